package defaults

import (
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
)

// mostSuccessors bounds the memory that one state takes, beyond so many for each named individual.
const mostSuccessors = 50_000

// expand adds the successors that the restrictions call for, all of which hold of their subjects, and returns them.
// Those of one subject are next to each other.
func (w *state) expand(due []firing) (joined []*subject) {
	var needed []firing
	for from, to := 0, 0; from < len(due); from = to {
		for to < len(due) && due[to].subject == due[from].subject {
			to++
		}
		for _, f := range due[from:to] {
			superseded := slices.ContainsFunc(due[from:to], func(other firing) bool {
				return other != f && w.covers(other.rule, f.rule) && (other.rule.index < f.rule.index || !w.covers(f.rule, other.rule))
			})
			if !superseded && !w.isWitnessed(f) && !w.repeats(w.successor(f)) {
				needed, joined = append(needed, f), append(joined, f.subject.successors[f.rule])
			}
		}
	}
	w.push(needed...)
	if len(w.subjects) > mostSuccessors+100*len(w.island.Individuals) {
		w.giveUp("the rules apply to too many unnamed individuals")
	}
	return joined
}

// covers reports whether the successor for one restriction will do for another.
func (w *state) covers(a, b *rule) bool {
	return w.serves(a.source.Arg(0), b.source, func(class kb.Term) bool { return w.schemaSays(kb.SubClassOf, a.source.Arg(1), class) })
}

// serves reports whether a neighbour by the given property, which is in the classes that pass the test, meets a restriction.
func (w *state) serves(property, restriction kb.Term, is func(class kb.Term) bool) bool {
	wanted := restriction.Arg(0)
	return (property == wanted || w.schemaSays(kb.SubObjectPropertyOf, property, wanted)) &&
		(is(restriction.Arg(1)) || w.schemaSays(kb.TransitiveObjectProperty, wanted) && is(restriction))
}

// isWitnessed reports whether the subject has a neighbour of the kind that a restriction asks for.
func (w *state) isWitnessed(f firing) bool {
	s := f.subject
	edges := slices.Clip(s.edges)
	if s.parent != nil {
		edges = append(edges, edge{property: inverse(s.restriction.source.Arg(0)), to: s.parent})
	}
	for _, r := range s.fired {
		if r.isRestriction() {
			edges = append(edges, edge{property: r.source.Arg(0), to: s.successors[r]})
		}
	}
	return slices.ContainsFunc(edges, func(e edge) bool {
		return e.property != 0 && w.serves(e.property, f.rule.source, func(class kb.Term) bool { return w.entails(e.to, w.anyGoal(class)) })
	})
}

// successor returns the subject that a restriction would add now.
func (w *state) successor(f firing) *subject {
	parent := f.subject
	s := parent.successors[f.rule]
	if s == nil {
		s = &subject{
			individual: unnamed(parent.individual.Text() + " " + strconv.Itoa(f.rule.index)), index: len(w.subjects),
			classes: initialClasses(f.rule.source), parent: parent, restriction: f.rule,
		}
		if parent.successors == nil {
			parent.successors = map[*rule]*subject{}
		}
		parent.successors[f.rule], w.subjects = s, append(w.subjects, s)
	}
	s.ancestry = s.ancestry[:0]
	for ancestor := parent; ancestor != nil; ancestor = ancestor.parent {
		s.ancestry = append(s.ancestry, and(slices.Collect(ancestor.known)...))
	}
	return s
}

// repeats reports whether an ancestor came of the same restriction and started with the same description: the same
// verdicts on the classes that rules test for, and on those that "only" can pass down.
func (w *state) repeats(s *subject) bool {
	for ancestor := s.parent; ancestor != nil; ancestor = ancestor.parent {
		if ancestor.restriction == s.restriction && !slices.ContainsFunc(w.distinguishing(s.restriction.source.Arg(0)),
			func(class kb.Term) bool { return w.startedAs(s, class) != w.startedAs(ancestor, class) }) {
			return true
		}
	}
	return false
}

func (w *state) distinguishing(property kb.Term) []kb.Term {
	_, classes := w.vocabulary(setting{})
	for universal, standIns := range w.connectionGraph.universals {
		if slices.ContainsFunc(standIns, w.view.isLive) && w.schemaSays(kb.SubObjectPropertyOf, property, universal.Arg(0)) {
			classes = append(classes, universal, universal.Arg(1))
		}
	}
	return classes
}

// startedAs reports whether the ancestry of a successor implies that it is in a class.
func (w *state) startedAs(s *subject, class kb.Term) bool {
	otherwise, step := and(s.restriction.source.Arg(1), not(class)), s
	for _, known := range s.ancestry {
		otherwise, step = and(known, some(step.restriction.source.Arg(0), otherwise)), step.parent
	}
	return w.schemaSays(kb.SubClassOf, otherwise, kb.Nothing)
}
