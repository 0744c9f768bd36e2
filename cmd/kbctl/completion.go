package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/terminal"
)

// Each script asks "kbctl completion words", and offers files when that has nothing.
const (
	bashCompletion = `_kbctl() {
	local IFS=$'\n'
	COMPREPLY=($(kbctl completion words -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _kbctl kbctl
`
	zshCompletion = `_kbctl() {
	local -a offers=(${(f)"$(kbctl completion words -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	(( $#offers )) && compadd -a offers || _files
}
compdef _kbctl kbctl
`
	fishCompletion = `function __kbctl_words
	set -l current (commandline -ct)
	kbctl completion words -- (commandline -opc)[2..] "$current" 2>/dev/null
end
complete -c kbctl -n 'count (__kbctl_words) >/dev/null' -f -a '(__kbctl_words)'
`
)

func completionCommand() *cli.Command {
	script := func(shell, text, example string) *cli.Command {
		return &cli.Command{Name: shell, Usage: "print the script that " + shell + " should source", UsageText: example, Action: func(*cli.Context) error {
			_, err := fmt.Fprint(terminal.Stdout, text)
			return err
		}}
	}
	return &cli.Command{
		Name:      "completion",
		Usage:     "let a shell complete commands, tasks and flags",
		ArgsUsage: "SHELL",
		UsageText: "kbctl completion bash > ~/.local/share/bash-completion/completions/kbctl",
		Subcommands: []*cli.Command{
			script("bash", bashCompletion, "kbctl completion bash > ~/.local/share/bash-completion/completions/kbctl"),
			script("zsh", zshCompletion, "kbctl completion zsh > ~/.kbctl.zsh"),
			script("fish", fishCompletion, "kbctl completion fish > ~/.config/fish/completions/kbctl.fish"),
			{
				Name: "words", Hidden: true, Usage: "print what the last word may become",
				ArgsUsage: "WORD...", UsageText: "kbctl completion words -- run owl cl", Action: complete,
			},
		},
	}
}

func complete(c *cli.Context) error {
	words := c.Args().Slice()
	before, begun := words[:len(words)-1], words[len(words)-1]
	_, line := withOutsidePlugins(c.Context, newApp(verb.PluginsOf(c)), before)
	var offers []string
	switch last := len(line.Flags) - 1; {
	case last >= 0 && !line.Flags[last].HasValue && line.TakesValue(line.Flags[last].Name):
	case strings.HasPrefix(begun, "-"):
		for _, command := range line.Path {
			for _, flag := range command.VisibleFlags() {
				offers = append(offers, verb.Dashed(flag.Names()[0]))
			}
		}
	case len(line.Arguments) == 0:
		offers = verb.CommandNames(line.Command())
	}
	slices.Sort(offers)
	for _, offer := range slices.Compact(offers) {
		if strings.HasPrefix(offer, begun) {
			fmt.Fprintln(terminal.Stdout, offer)
		}
	}
	return nil
}
