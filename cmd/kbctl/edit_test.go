package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// A lock keeps all from writing until each has chosen the same identifier. Those on other branches see no head move.
func TestRacersMintDistinctIdentifiers(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("cells.kb", "Cell SubClassOf Part"))
	d.run("policy", "mint=http://example.org/T_01")
	var commands [][]string
	for i, branch := range []string{"main", "main", "a", "b"} {
		if branch != "main" {
			d.run("branch", branch)
		}
		command := []string{"commit", "--add", d.write(fmt.Sprint(i, ".kb"), fmt.Sprintf("Class: 'cell %d'\n'cell %[1]d' SubClassOf Cell", i))}
		if i%2 == 1 {
			command = []string{"run", "edit", "template", d.write(fmt.Sprint(i, ".csv"), fmt.Sprintf("LABEL,SC %%\ncell %d,Cell", i))}
		}
		commands = append(commands, append(command, "--branch", branch))
	}
	referee, watcher := d.connect(), d.connect()
	d.execute(referee, "BEGIN; SELECT FROM kb_private.kbs FOR UPDATE")
	finished := make(chan []string, 1)
	go func() { finished <- d.race(commands...) }()
	d.await(watcher, `(SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock') = 4`)
	d.execute(referee, "ROLLBACK")
	if answers := <-finished; !slices.Equal(slices.Compact(answers), []string{"committed"}) {
		t.Fatalf("the answers are %q", answers)
	}
	d.run("merge", "a")
	d.run("merge", "b")
	export := d.run("export", "--format", "nt")
	for n := 1; n <= 4; n++ {
		if strings.Count(export, fmt.Sprintf("T_0%d> <http://www.w3.org/2000/01/rdf-schema#label>", n)) != 1 {
			t.Fatalf("identifier %d has not just one label in\n%s", n, export)
		}
	}
}
