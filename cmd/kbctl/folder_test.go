package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// aquariumInGit makes the repository that docs/git.md speaks of.
const aquariumInGit = `
cd examples/aquarium
save() { git add -A; git commit -qm "$3" --author "$1 <$1@example.org>" --date "2025-03-0$2 10:00Z"; }
add() { sed '$d' "$1" >new; printf '%s\n)\n' "$2" >>new; mv new "$1"; }
git init -qb main; git config user.name editor; git config user.email editor@example.org
save editor 3 'Open the aquarium'
add aquarium.ofn 'SubClassOf(:Pond :Tank)'; save curator 4 'Count ponds as tanks'
add aquarium.ofn 'SubClassOf(:Reef :Tank)'; save editor 5 'Add a reef'
git switch -qc eels main; add modules/fish.ofn 'SubClassOf(:Eel :Fish)'; save editor 6 'Add eels'
git switch -qc pike main; add modules/fish.ofn 'SubClassOf(:Pike :Fish)'; save curator 6 'Add pike'
git switch -q main
`

const someoneInGit = "export GIT_AUTHOR_NAME=editor GIT_COMMITTER_NAME=editor EMAIL=editor@example.org\n"

// TestFolderPages runs the commands of each page in one shell, so that cd holds. A command goes on over lines indented by four.
func TestFolderPages(t *testing.T) {
	t.Parallel()
	shell, err := exec.LookPath("sh")
	if _, lacking := exec.LookPath("git"); err != nil || lacking != nil {
		t.Skip("needs sh and git")
	}
	const separator = "~~~"
	for page, script := range map[string]string{"folder.md": "", "git.md": aquariumInGit, "gate.md": "", "lint.md": "", "check.md": someoneInGit, "tutorial.md": someoneInGit, "obo.md": "", "obographs.md": "", "releases.md": ""} {
		d := newDesk(t, pgtest.URL(t))
		if err := os.CopyFS(filepath.Join(d.folder, "examples"), os.DirFS("../../examples")); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile("../../docs/" + page)
		steps := regexp.MustCompile("(?m)^\\$ (.*(?:\n    .*)*)\n((?:[^$`\n].*\n|\n)*)").FindAllStringSubmatch(string(text), -1)
		if len(steps) == 0 {
			t.Fatalf("%s has no transcript: %v", page, err)
		}
		for _, step := range steps {
			script += "echo '" + separator + "'\n" + step[1] + "\n"
		}
		cmd := d.command()
		cmd.Path, cmd.Args = shell, []string{"sh", "-c", script}
		cmd.Env = append(cmd.Env, "TZ=UTC", "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
		all, _ := cmd.CombinedOutput()                                                              // each failure shows in what is printed
		all = regexp.MustCompile(`\((revision \d+), \S+\)`).ReplaceAll(all, []byte("($1, editor)")) // the login is whoever runs the test
		outputs := strings.Split(string(all), separator)
		if len(outputs) != len(steps)+1 || outputs[0] != "" {
			t.Fatalf("%s prints\n%s", page, all)
		}
		for i, step := range steps {
			if got := strings.TrimSpace(outputs[i+1]); got != strings.TrimSpace(step[2]) {
				t.Errorf("%s: %s prints\n%s", page, step[1], got)
			}
		}
	}
}

// A large OBO file is committed from the terms that were edited. That must give what reading all of it does.
func TestEditsOfALargeFile(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	var text strings.Builder
	text.WriteString("ontology: x\n\n[Term]\nid: X:0\nname: top\n")
	for i := 1; i < 4000; i++ {
		fmt.Fprintf(&text, "\n[Term]\nid: X:%d\nname: term %[1]d\nsynonym: \"also %[1]d\" EXACT []\nis_a: X:%d\n", i, i/2)
	}
	content := text.String()
	d.run("commit", d.write("x.obo", content))
	edit := func(old, next string) string {
		content = strings.Replace(content, old, next, 1)
		return d.write("x.obo", content)
	}

	out, _ := d.command("commit", edit("is_a: X:1500\n", "is_a: X:1500\nis_a: X:9\n")).Output() // a refusal
	above, _, _ := strings.Cut(content, "is_a: X:1500\n")
	line := 2 + strings.Count(above, "\n")
	if !strings.Contains(string(out), fmt.Sprintf("(added, x.obo:%d;", line)) {
		t.Errorf("the refusal does not name line %d:\n%s", line, out)
	}
	d.run("commit", "x.obo", "--allow-change", "meant")
	d.run("commit", edit("synonym: \"also 77\" EXACT []\n", "def: \"The first.\" []\n"))
	d.run("commit", edit("\n[Term]\nid: X:50\n", "\n[Term]\nid: X:4000\nis_a: X:3\n\n[Term]\nid: X:50\n"))
	if differs := d.run("diff", "x.obo"); differs != "" {
		t.Errorf("the head differs from the file:\n%s", differs)
	}
	d.run("checkout", "copy")
	if copied, err := os.ReadFile(filepath.Join(d.folder, "copy/x.obo")); string(copied) != content {
		t.Errorf("the checkout differs from the file: %v", err)
	}
	d.run("verify")

	if _, err := exec.LookPath("git"); err != nil {
		return
	}
	for _, next := range []string{"top", "root", "thing"} {
		edit("\nname: ", "\nsynonym: \""+next+"\" EXACT []\nname: ")
		save := exec.Command("sh", "-c", someoneInGit+"git init -q && git add x.obo && git commit -qm Edit")
		if save.Dir = d.folder; save.Run() != nil {
			t.Fatal("git cannot commit")
		}
	}
	if out := d.run("git", "import", ".", "x.obo", "--kb", "imported"); !strings.Contains(out, "imported 3 ") || d.run("diff", "x.obo", "--kb", "imported") != "" {
		t.Errorf("the imported head differs from the file: %s", out)
	}
}
