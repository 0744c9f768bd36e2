package explain

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Line is an axiom of a proof, and how far to indent it.
type Line struct {
	Axiom kb.Term
	Depth int
}

// subjects returns the names that an axiom says something of.
func subjects(axiom kb.Term) []kb.Term {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.SubDataPropertyOf, kb.ObjectPropertyDomain, kb.ObjectPropertyRange,
		kb.DataPropertyDomain, kb.DataPropertyRange, kb.HasKey, kb.DatatypeDefinition:
		return names(args[0])
	case kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion,
		kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion:
		return args[1:2]
	case kb.DLSafeRule:
		return names(args[0])
	case kb.EquivalentClasses:
		if args[0].Kind() == kb.Class {
			return slices.DeleteFunc(slices.Clone(args), func(c kb.Term) bool { return c.Kind() != kb.Class })
		}
	}
	return names(axiom)
}

func names(t kb.Term) []kb.Term { return slices.DeleteFunc(kb.Signature(t), kb.Term.IsBuiltIn) }

// Layout orders a justification as a proof of goal: it starts from the goal's subject, and puts
// under each axiom those that go on from a name in it.
func Layout(goal kb.Term, justification []kb.Term) []Line {
	rest := slices.SortedFunc(slices.Values(justification), kb.Compare)
	var lines []Line
	var follow func(name kb.Term, depth int)
	place := func(axiom kb.Term, depth int) {
		lines = append(lines, Line{axiom, depth})
		for _, name := range names(axiom) {
			if !slices.Contains(subjects(axiom), name) || len(subjects(axiom)) > 1 {
				follow(name, depth+1)
			}
		}
	}
	follow = func(name kb.Term, depth int) {
		var next []kb.Term
		rest = slices.DeleteFunc(rest, func(axiom kb.Term) bool {
			about := slices.Contains(subjects(axiom), name)
			if about {
				next = append(next, axiom)
			}
			return about
		})
		for _, axiom := range next {
			place(axiom, depth)
		}
	}
	for _, name := range slices.Concat(subjects(goal), names(goal)) {
		follow(name, 0)
	}
	for len(rest) > 0 {
		// Facts make the best start for a proof of inconsistency, which has no subject.
		i := max(0, slices.IndexFunc(rest, func(axiom kb.Term) bool { return axiom.Box() == kb.ABox }))
		axiom := rest[i]
		rest = slices.Delete(rest, i, i+1)
		place(axiom, 0)
	}
	return lines
}

// Nearest orders axioms by how few steps lead to them from the names in goal, and ties canonically,
// so that the first justification found is a direct one and always the same.
func Nearest(goal kb.Term, axioms []kb.Term) []kb.Term {
	axioms = slices.SortedFunc(slices.Values(axioms), kb.Compare)
	about := map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		for _, name := range subjects(axiom) {
			about[name] = append(about[name], axiom)
		}
	}
	var placed kb.Set
	ordered := []kb.Term{goal}
	for i := 0; i < len(ordered); i++ {
		for _, name := range names(ordered[i]) {
			for _, axiom := range about[name] {
				if placed.Add(axiom) {
					ordered = append(ordered, axiom)
				}
			}
			delete(about, name)
		}
	}
	return append(ordered[1:], slices.DeleteFunc(axioms, placed.Has)...)
}
