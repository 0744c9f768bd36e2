package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// TestTranscripts runs each command that these pages show after "$ ", and compares what it prints.
func TestTranscripts(t *testing.T) {
	t.Parallel()
	replayPages(t, "examples/zoo.kb", "README.md", "docs/owl.md", "docs/defaults.md", "docs/rules.md", "docs/actions.md", "docs/fuzzy.md", "docs/sparql.md")
}

func TestTranscriptOfEditing(t *testing.T) {
	t.Parallel()
	replayPages(t, "", "docs/editing.md")
}

// replayPages starts from a knowledge base with one file, or with none.
func replayPages(t *testing.T, first string, pages ...string) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip(err)
	}
	d := newDesk(t, pgtest.URL(t))
	if err := os.CopyFS(filepath.Join(d.folder, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	if first != "" {
		d.run("commit", first)
	}
	for _, page := range pages {
		text, err := os.ReadFile(filepath.Join("../..", page))
		steps := regexp.MustCompile("(?m)^\\$ (.*)\n((?:[^$`\n].*\n|\n)*)").FindAllStringSubmatch(string(text), -1)
		if len(steps) == 0 {
			t.Fatalf("%s has no transcript: %v", page, err)
		}
		for _, step := range steps {
			cmd := d.command()
			cmd.Path, cmd.Args = shell, []string{"sh", "-c", step[1]}
			got, _ := cmd.CombinedOutput() // one is a refusal
			if strings.TrimSpace(string(got)) != strings.TrimSpace(step[2]) {
				t.Errorf("%s: %s prints\n%s", page, step[1], got)
			}
		}
	}
}
