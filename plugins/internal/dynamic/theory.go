// Package dynamic is the calculus of actions over OWL that the actions and agent plugins share.
//
// A later state is the first one plus a set of changed facts. So whatever is asked about a later state
// can be translated into a question about the first, and that is put to the ordinary reasoner.
package dynamic

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// A theory is what all states share: the TBox, the RBox and the action box.
type theory struct {
	*form.Table
	show func(kb.Term) string

	axioms []kb.Term
	// mentions lists the axioms in which each class and object property occurs.
	mentions map[kb.Term][]kb.Term
	classes
	properties

	// programs has the actions and procedures in canonical order, and named has them by name.
	programs []kb.Term
	named    map[kb.Term]kb.Term

	// anyState is a state of which nothing is known.
	anyState    *State
	steps       map[kb.Term]*step
	constraints map[kb.Term][]constraint
	implied     map[signedName]bool
	plans       continuations
}

var uniqueNames = kb.New(kb.UniqueNames)

func newTheory(base *kb.Base, show func(kb.Term) string) *theory {
	axioms := base.Axioms(kb.TBox | kb.RBox)
	t := &theory{
		show: show, axioms: axioms, mentions: mentions(axioms),
		classes: newClasses(axioms), properties: newProperties(axioms),
		programs: sorted(base.Axioms(kb.ActionBox)), named: map[kb.Term]kb.Term{},
		steps: map[kb.Term]*step{}, constraints: map[kb.Term][]constraint{}, implied: map[signedName]bool{},
	}
	t.Table = form.NewTable(t.definitions)
	for _, program := range t.programs {
		t.named[program.Arg(0)] = program
	}
	t.anyState = t.newState(kb.NewBase(uniqueNames))
	return t
}

// prepare returns a reasoner, made at first use, for the theory and some assertions.
func (t *theory) prepare(assertions []kb.Term) func() *reason.Reasoner {
	return sync.OnceValue(func() *reason.Reasoner { return reason.New(slices.Concat(t.axioms, assertions)) })
}

func mentions(axioms []kb.Term) map[kb.Term][]kb.Term {
	return index(axioms, func(t kb.Term) bool { return t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty })
}

// index lists the statements under each of their leaves that is wanted.
func index(statements []kb.Term, wanted func(kb.Term) bool) map[kb.Term][]kb.Term {
	under := map[kb.Term][]kb.Term{}
	for _, statement := range statements {
		statement.Walk(func(t kb.Term) bool {
			if wanted(t) {
				if list := under[t]; len(list) == 0 || list[len(list)-1] != statement {
					under[t] = append(list, statement)
				}
			}
			return true
		})
	}
	return under
}

// closure returns what can be reached from start, which comes first.
func closure(start kb.Term, next func(kb.Term) []kb.Term) []kb.Term {
	var seen kb.Set
	seen.Add(start)
	found := []kb.Term{start}
	for i := 0; i < len(found); i++ {
		for _, t := range next(found[i]) {
			if seen.Add(t) {
				found = append(found, t)
			}
		}
	}
	return found
}

// sorted puts terms in an order that is the same in every run, in place, and drops repeats.
func sorted(terms []kb.Term) []kb.Term {
	slices.SortFunc(terms, kb.Compare)
	return slices.Compact(terms)
}

// find returns the terms inside t that match, without looking inside those.
func find(t kb.Term, matches func(kb.Term) bool) (found []kb.Term) {
	var seen kb.Set
	t.Walk(func(t kb.Term) bool {
		if !seen.Add(t) {
			return false
		}
		if matches(t) {
			found = append(found, t)
			return false
		}
		return true
	})
	return found
}

func ofKind(kinds ...kb.Kind) func(kb.Term) bool {
	return func(t kb.Term) bool { return slices.Contains(kinds, t.Kind()) }
}

func filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
