package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
)

var shellWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

// Every command has an example that the command line accepts, and no flag hides one from further out.
func TestCommands(t *testing.T) {
	app := newApp(kbctl.Plugins())
	var check func(path []*cli.Command)
	check = func(path []*cli.Command) {
		command := path[len(path)-1]
		if command.Usage == "" || !strings.Contains(command.UsageText, "kbctl ") {
			t.Errorf("%s lacks a summary or an example", verb.FullName(path))
		}
		seen := map[string]bool{}
		for _, owner := range path {
			for _, flag := range owner.Flags {
				for _, name := range flag.Names() {
					if seen[name] {
						t.Errorf("%s has two flags called %s", verb.FullName(path), name)
					}
					seen[name] = true
				}
			}
		}
		if command.Action != nil {
			checkExamples(t, app, command.UsageText)
		}
		for _, sub := range command.Subcommands {
			check(append(path, sub))
		}
	}
	check(verb.ParseLine(app, nil).Path)
}

func checkExamples(t *testing.T, app *cli.App, examples string) {
	t.Helper()
	for example := range strings.Lines(examples) {
		words := shellWord.FindAllString(example, -1)
		if len(words) == 0 || words[0] != "kbctl" {
			continue // kbctl is inside another program's command line
		}
		for i, word := range words {
			if word == "|" || word == ">" || word == "<" || word == "#" {
				words = words[:i]
				break
			}
		}
		line := verb.ParseLine(app, words[1:])
		if _, err := line.Arrange(); line.Err != nil || err != nil {
			t.Errorf("the example %q is refused: %v, %v", example, line.Err, err)
		}
	}
}
