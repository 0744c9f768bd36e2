package module

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Dependents returns names such that the ⊥-module of all the others holds none of the edits, which are among the axioms.
// So only these can owe a superclass to an edit. It reports false if an edit may be in every module.
//
// An axiom that is an edit, or mentions a dependent, must hold when the dependents are empty. If it
// does not, more of its names become dependents, until it does.
func Dependents(axioms, edits []kb.Term) (names []kb.Term, ok bool) {
	var found kb.Set
	admit := func(axiom kb.Term) bool {
		needed, ok := emptying(axiom, &found)
		for _, name := range needed {
			if found.Add(name) {
				names = append(names, name)
			}
		}
		return ok
	}
	for _, edit := range edits {
		if !admit(edit) {
			return nil, false
		}
	}
	uses, ok := usesOf(axioms), true
	for i := 0; ok && i < len(names); i++ {
		uses.each(names[i], func(axiom int32) { ok = ok && admit(axioms[axiom]) })
	}
	return names, ok
}

// emptying returns a minimal set of further names whose being empty makes an axiom hold, if there is one.
func emptying(axiom kb.Term, already *kb.Set) (names []kb.Term, ok bool) {
	holdsWithout := func(names []kb.Term) bool {
		test := locality{outside: empty, inside: func(name kb.Term) bool { return !already.Has(name) && !slices.Contains(names, name) }}
		return test.isLocal(axiom)
	}
	if holdsWithout(nil) {
		return nil, true
	}
	test := locality{outside: empty}
	if !test.isLocal(axiom) {
		return nil, false
	}
	const mostTried = 8
	names = test.relied
	for i := len(names) - 1; i >= 0 && len(names) > 1 && len(names) <= mostTried; i-- {
		if fewer := slices.Delete(slices.Clone(names), i, i+1); holdsWithout(fewer) {
			names = fewer
		}
	}
	return names, true
}

// usesOf files each axiom under all its names.
func usesOf(axioms []kb.Term) *watches {
	uses := &watches{links: make([]link, 0, 3*len(axioms))}
	if len(axioms) >= manyAxioms {
		uses.dense = make([]int32, slices.Max(axioms))
	} else {
		uses.sparse = make(map[kb.Term]int32, len(axioms)/2)
	}
	var names []kb.Term
	for i, axiom := range axioms {
		names = names[:0]
		axiom.Walk(func(t kb.Term) bool {
			if t.Kind().IsEntity() {
				names = append(names, t)
			}
			return true
		})
		uses.add(int32(i), names)
	}
	return uses
}
