package workdir

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

func ontology(name string, lines ...string) string {
	return fmt.Sprintf("Prefix(:=<urn:zoo:>)\nOntology(<urn:%s>\n%s\n)\n", name, strings.Join(lines, "\n"))
}

// twoRevisions differ in the edit file and a module, and each has a module that the other lacks.
func (d desk) twoRevisions() (first, second store.Revision) {
	d.put("zoo.ofn", ontology("zoo", "Import(<urn:fish>)", "Import(<urn:old>)", "SubClassOf(:Bird :Animal)"))
	d.put("fish.ofn", ontology("fish", `AnnotationAssertion(rdfs:label :Trout "trout")`))
	d.put("old.ofn", ontology("old", "SubClassOf(:Dodo :Bird)"))
	first = d.commit("zoo.ofn")
	d.put("zoo.ofn", ontology("zoo", "Import(<urn:fish>)", "Import(<urn:new>)", "SubClassOf(:Bird :Animal)", "SubClassOf(:Crow :Bird)"))
	d.put("fish.ofn", ontology("fish", `AnnotationAssertion(rdfs:label :Trout "brown trout")`))
	d.put("new.ofn", ontology("new", "SubClassOf(:Bee :Insect)"))
	return first, d.commit("zoo.ofn")
}

func (d desk) add(path, line string) {
	d.put(path, strings.TrimSuffix(d.text(path), ")\n")+line+"\n)\n")
}

// interrupt leaves the folder as an update does that is killed after some of its moves. It reports whether there were so many.
func (d desk) interrupt(head store.Revision, moves int) bool {
	notes, err := List(d.Repo.Lineage)
	d.check(err)
	j, err := d.plan(d.Context(), &notes[0], UpdateOptions{}, &Update{Head: head})
	d.check(err)
	folder := nearestFolder()
	d.check(os.Mkdir(pendingPath(folder), 0o777))
	d.check(stage(d.Context(), folder, *j))
	if moves == 0 {
		d.check(os.Remove(pendingPath(folder, journalName)))
		return true
	}
	all := []func() error{func() error { return nil }} // the journal is written
	for i, s := range j.Steps {
		all = append(all, func() error { return d.take(d.Context(), folder, i, s) })
	}
	all = append(all,
		func() error { return keepIn(folder, j.Note) },
		func() error { return os.Remove(pendingPath(folder, journalName)) })
	for _, move := range all[:min(moves, len(all))] {
		d.check(move())
	}
	return moves <= len(all)
}

func TestAnInterruptedUpdateLosesNoEdit(t *testing.T) {
	d := newDesk(t)
	first, second := d.twoRevisions()
	const early, late = "SubClassOf(:Owl  :Bird) # early", "SubClassOf(:Pike  :Fish) # late"
	for moves := 0; ; moves++ {
		d.enter(first)
		if d.add("zoo.ofn", early); !d.interrupt(second, moves) {
			break
		}
		d.add("fish.ofn", late)
		if isFile(pendingPath(".", journalName)) {
			if statuses, err := d.Status(t.Context(), second); err != nil || len(statuses) != 1 || statuses[0].State != "interrupted" {
				t.Errorf("after %d moves: %+v, %v", moves, statuses, err)
			}
			if _, err := d.Commit(t.Context(), []string{"zoo.ofn"}, "", repo.Options{}); err == nil {
				t.Fatalf("after %d moves, files of two revisions are committed", moves)
			}
		}

		u, err := d.Update(t.Context(), UpdateOptions{})
		d.check(err)
		all := d.text("zoo.ofn") + d.text("fish.ofn") + d.text("new.ofn")
		for _, want := range []string{early, late, ":Crow", "brown trout", ":Bee"} {
			if strings.Count(all, want) != 1 {
				t.Errorf("after %d moves, %q is not there once:\n%s", moves, want, all)
			}
		}
		if u.Edits != 2 || isFile("old.ofn") {
			t.Errorf("after %d moves: %+v", moves, u)
		}
	}
}

func TestAConflictWithALateEditIsTold(t *testing.T) {
	d := newDesk(t)
	first, second := d.twoRevisions()
	d.enter(first)
	d.interrupt(second, 1)
	d.put("fish.ofn", strings.Replace(d.text("fish.ofn"), `"trout"`, `"my trout"`, 1))
	var warnings string
	d.Warn = func(warning string) { warnings += warning }
	_, err := d.Update(t.Context(), UpdateOptions{})
	if d.check(err); !strings.Contains(d.text("fish.ofn"), "my trout") || !strings.Contains(warnings, `"brown trout"`) {
		t.Errorf("warned %q of\n%s", warnings, d.text("fish.ofn"))
	}
}

func TestCheckoutsInOneFolderTakeTurns(t *testing.T) {
	d := newDesk(t)
	first, second := d.twoRevisions()
	want := d.text("zoo.ofn")
	d.enter(first)
	var all sync.WaitGroup
	for range 4 {
		all.Go(func() {
			if _, err := d.Checkout(t.Context(), ".", second, false); err != nil {
				t.Error(err)
			}
		})
	}
	if all.Wait(); d.text("zoo.ofn") != want || isFile("old.ofn") {
		t.Errorf("got\n%s", d.text("zoo.ofn"))
	}
}

func TestNoLinkLeadsAWriteOutside(t *testing.T) {
	d := newDesk(t)
	first, second := d.twoRevisions()
	for _, path := range []string{"zoo.ofn", "fish.ofn", "new.ofn"} {
		d.enter(first)
		outside, before := t.TempDir()+"/"+path, d.text(path)
		_ = os.Rename(path, outside) // for the new module, the link leads nowhere
		if err := os.Symlink(outside, path); err != nil {
			t.Skip(err)
		}
		_, updating := d.Update(t.Context(), UpdateOptions{})
		_, checkingOut := d.Checkout(t.Context(), ".", second, true)
		if updating == nil || checkingOut == nil || d.text(outside) != before || strings.Contains(d.text("zoo.ofn"), "Crow") {
			t.Errorf("%s: %v; %v", path, updating, checkingOut)
		}
	}
}
