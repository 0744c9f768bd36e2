package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

var full = flag.Bool("full", false, "run the tests of many processes at full size, which takes minutes")

// scaled returns how often to repeat something.
func scaled(quick, thorough int) int {
	if *full {
		return thorough
	}
	return quick
}

// A desk is a folder in which to run kbctl, as processes of its own.
type desk struct {
	*testing.T
	folder, database string
}

// newDesk uses a private server if the database is "".
func newDesk(t *testing.T, database string) desk {
	d := desk{t, t.TempDir(), database}
	if database == "" {
		t.Cleanup(func() { d.run("db", "stop") })
	}
	return d
}

func (d desk) command(args ...string) *exec.Cmd {
	cmd := exec.Command("kbctl", args...) // which TestMain has put on the PATH
	cmd.Dir, cmd.Env = d.folder, append(os.Environ(), "KBCTL_DB="+d.database, "KBCTL_KB=default", "PGOPTIONS=-c timezone=UTC",
		"KBCTL_HOME="+filepath.Join(d.folder, "home"))
	return cmd
}

// run returns the output of a command that has to succeed.
func (d desk) run(args ...string) string {
	d.Helper()
	var errors strings.Builder
	cmd := d.command(args...)
	cmd.Stderr = &errors
	out, err := cmd.Output()
	if err != nil {
		d.Errorf("kbctl %q: %v\n%s%s", args, err, out, &errors)
	}
	return string(out)
}

func (d desk) write(name, text string) string {
	if err := os.WriteFile(filepath.Join(d.folder, name), []byte(text), 0o600); err != nil {
		d.Error(err)
	}
	return name
}

// race starts commands at once, and returns the answer of each.
func (d desk) race(commands ...[]string) []string {
	answers := make([]string, len(commands))
	var all sync.WaitGroup
	for i, args := range commands {
		all.Go(func() {
			out, _ := d.command(append(args, "--json")...).Output() // a refusal is an answer
			var reply struct{ Answer, Error string }
			if err := json.Unmarshal(out, &reply); err != nil {
				d.Errorf("kbctl %q: %v", args, err)
			}
			answers[i] = reply.Answer + reply.Error
		})
	}
	all.Wait()
	return answers
}

func TestConcurrentCommitsAllLand(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("zoo.kb", "Cat SubClassOf Animal\n"))
	editors, commits := scaled(4, 8), scaled(4, 50)
	var all sync.WaitGroup
	for editor := range editors {
		all.Go(func() {
			// Half of them send patches, and half go on editing a whole file, which falls further and further behind.
			file := fmt.Sprintf("editor%d.kb", editor)
			d.run("export", "-o", file)
			text, _ := os.ReadFile(filepath.Join(d.folder, file)) // the export has reported any failure
			for i := range commits {
				if line := fmt.Sprintf("Breed%d_%d SubClassOf Cat\n", editor, i); editor%2 == 0 {
					d.run("commit", "--add", d.write(file, line))
				} else {
					text = append(text, line...)
					d.run("commit", d.write(file, string(text)))
				}
			}
		})
	}
	all.Wait()
	if got := strings.Count(d.run("export"), "SubClassOf Cat"); got != editors*commits {
		t.Errorf("%d of %d commits are in the head", got, editors*commits)
	}
	if got, want := d.run("verify"), fmt.Sprintf("intact: %d revisions checked\n", 1+editors*commits); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRacingCommitsAreGatedTogether(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("zoo.kb", "Cat SubClassOf Animal\nDog SubClassOf Animal\n"))
	for i := range scaled(3, 50) {
		below, above := d.write("below.kb", fmt.Sprintf("Cat SubClassOf X%d\n", i)), d.write("above.kb", fmt.Sprintf("X%d SubClassOf Dog\n", i))
		if got := strings.Join(d.race([]string{"commit", "--add", below}, []string{"commit", "--add", above}), " "); got != "committed refused" && got != "refused committed" {
			t.Errorf("round %d: %s", i, got)
		}
	}
}

func TestRacingStepsHappenOnce(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("zoo.kb", "Class: Hungry\nIndividual: tom\n"))
	for i := range scaled(2, 50) {
		d.run("commit", "--add", d.write("fact.kb", "tom Type Hungry\n"))
		feed := []string{"run", "toy", "retract", "tom Type Hungry"}
		if got := strings.Join(d.race(feed, feed), " "); got != "done not-executable" && got != "not-executable done" {
			t.Errorf("round %d: %s", i, got)
		}
	}
}
