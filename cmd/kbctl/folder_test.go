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
	for page, script := range map[string]string{"folder.md": "", "git.md": aquariumInGit, "gate.md": "", "check.md": someoneInGit, "tutorial.md": someoneInGit, "obo.md": "", "obographs.md": ""} {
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
