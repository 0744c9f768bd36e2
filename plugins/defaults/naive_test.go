package defaults

import (
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
)

// naive follows the definition to the letter: it tries every order of firings, with no successors.
// A state is a set of bits, one for each rule at each subject.
type naive struct {
	defaults, priorities, subjects []kb.Term
	// refutes reports whether class assertions contradict the axioms.
	refutes  func(assertions []kb.Term) bool
	narrower func(a, b kb.Term) bool
}

func is(individual, class kb.Term) kb.Term { return kb.New(kb.ClassAssertion, class, individual) }

func (n *naive) entails(known []kb.Term, individual, class kb.Term) bool {
	return n.refutes(append(slices.Clip(known), is(individual, dl.Not(class))))
}

// ends returns what is known at the end of each clash-free run.
func (n *naive) ends(given ...kb.Term) (ends [][]kb.Term) {
	seen := map[uint64]bool{}
	var run func(state uint64, known []kb.Term)
	run = func(state uint64, known []kb.Term) {
		if seen[state] {
			return
		}
		if seen[state] = true; n.refutes(known) {
			return
		}
		finished := true
		for i, subject := range n.subjects {
			bit := func(rule int) uint64 { return 1 << (i*len(n.defaults) + rule) }
			var ready []int
			for j, d := range n.defaults {
				if state&bit(j) == 0 && n.entails(known, subject, d.Arg(1)) &&
					!slices.ContainsFunc(d.Arg(2).Args(), func(x kb.Term) bool { return n.entails(known, subject, x) }) {
					ready, finished = append(ready, j), false
				}
			}
			for _, j := range n.eligible(ready) {
				run(state|bit(j), append(slices.Clip(known), is(subject, n.defaults[j].Arg(3))))
			}
		}
		if finished {
			ends = append(ends, known)
		}
	}
	run(0, given)
	return ends
}

func (n *naive) preferred(a, b kb.Term) bool {
	return slices.ContainsFunc(n.priorities, func(p kb.Term) bool { return p.Arg(0) == a && (p.Arg(1) == b || n.preferred(p.Arg(1), b)) })
}

// eligible returns those of the ready rules that may fire next.
func (n *naive) eligible(ready []int) (free []int) {
	for _, specificity := range []bool{true, false} {
		free = slices.DeleteFunc(slices.Clone(ready), func(j int) bool {
			return slices.ContainsFunc(ready, func(i int) bool {
				a, b := n.defaults[i], n.defaults[j]
				return n.preferred(a.Arg(0), b.Arg(0)) || specificity && !n.preferred(b.Arg(0), a.Arg(0)) && n.narrower(a.Arg(1), b.Arg(1))
			})
		})
		if len(free) > 0 {
			break
		}
	}
	return free
}

func ofKind(base *kb.Base, kind kb.Kind) []kb.Term {
	return slices.DeleteFunc(base.Axioms(kb.DefaultBox), func(s kb.Term) bool { return s.Kind() != kind })
}

// answer is the table of the specification, for a claim about a subject.
func (n *naive) answer(subject, class kb.Term, given ...kb.Term) string {
	if n.entails(given, subject, class) {
		return isStrict
	}
	ends := n.ends(given...)
	switch {
	case len(ends) == 0:
		return isConflict
	case !slices.ContainsFunc(ends, func(known []kb.Term) bool { return !n.entails(known, subject, class) }):
		return isDefault
	case !slices.ContainsFunc(ends, func(known []kb.Term) bool { return n.entails(known, subject, dl.Not(class)) }) &&
		len(n.ends(append(given, is(subject, dl.Not(class)))...)) == 0:
		return isDefault
	}
	return "no"
}

// byTruthTable is the oracle for one subject and axioms without properties. It uses no reasoner.
func byTruthTable(base *kb.Base, subject kb.Term) *naive {
	names := slices.DeleteFunc(kb.Signature(base.Axioms(kb.AllBoxes)...), func(t kb.Term) bool { return t.Kind() != kb.Class || t.IsBuiltIn() })
	var holds func(t kb.Term, row int) bool
	holds = func(t kb.Term, row int) bool {
		switch t.Kind() {
		case kb.ObjectComplementOf:
			return !holds(t.Arg(0), row)
		case kb.ObjectIntersectionOf:
			return !slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return !holds(arg, row) })
		case kb.ObjectUnionOf:
			return slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return holds(arg, row) })
		case kb.SubClassOf:
			return !holds(t.Arg(0), row) || holds(t.Arg(1), row)
		case kb.EquivalentClasses:
			return holds(t.Arg(0), row) == holds(t.Arg(len(t.Args())-1), row)
		case kb.ClassAssertion:
			return holds(t.Arg(0), row)
		}
		return t == kb.Thing || t != kb.Nothing && row>>slices.Index(names, t)&1 == 1
	}
	var models []int
	for row := range 1 << len(names) {
		if fails := func(axiom kb.Term) bool { return !holds(axiom, row) }; !slices.ContainsFunc(base.Axioms(kb.TBox), fails) {
			models = append(models, row)
		}
	}
	n := &naive{defaults: ofKind(base, kb.Default), priorities: ofKind(base, kb.Priority), subjects: []kb.Term{subject}}
	n.refutes = func(assertions []kb.Term) bool {
		return !slices.ContainsFunc(models, func(row int) bool {
			return !slices.ContainsFunc(assertions, func(a kb.Term) bool { return !holds(a, row) })
		})
	}
	within := func(a, b kb.Term) bool { return n.entails([]kb.Term{is(subject, a)}, subject, b) }
	n.narrower = func(a, b kb.Term) bool { return within(a, b) && !within(b, a) }
	return n
}

// byReasoner is the oracle for any axioms. It gives the reasoner all the facts with every question.
func byReasoner(t *testing.T, base *kb.Base, subjects []kb.Term) *naive {
	whole, schema := reason.New(base.Axioms(reason.Boxes)), reason.New(base.Axioms(kb.TBox|kb.RBox))
	must := func(answer bool, err error) bool {
		if err != nil {
			t.Fatal(err)
		}
		return answer
	}
	within := func(a, b kb.Term) bool { return must(schema.Entails(t.Context(), kb.New(kb.SubClassOf, a, b))) }
	return &naive{
		defaults: ofKind(base, kb.Default), priorities: ofKind(base, kb.Priority), subjects: subjects,
		refutes:  func(assertions []kb.Term) bool { return !must(whole.Consistent(t.Context(), assertions...)) },
		narrower: func(a, b kb.Term) bool { return within(a, b) && !within(b, a) },
	}
}
