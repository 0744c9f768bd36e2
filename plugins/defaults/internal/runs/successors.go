package runs

import (
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// mostSuccessors bounds the memory that one state takes, beyond so many for each named individual.
const mostSuccessors = 50_000

// expand adds the successors that the restrictions call for, all of which hold of their subjects, and returns them.
// Those of one subject are next to each other.
func (w *State) expand(due []Firing) (joined []*Subject) {
	var needed []Firing
	for from, to := 0, 0; from < len(due); from = to {
		for to < len(due) && due[to].Subject == due[from].Subject {
			to++
		}
		for _, f := range due[from:to] {
			superseded := slices.ContainsFunc(due[from:to], func(other Firing) bool {
				return other != f && w.covers(other.Rule, f.Rule) && (other.Rule.Index < f.Rule.Index || !w.covers(f.Rule, other.Rule))
			})
			if !superseded && !w.isWitnessed(f) && !w.repeats(w.successor(f)) {
				needed, joined = append(needed, f), append(joined, f.Subject.Successors[f.Rule])
			}
		}
	}
	w.Push(needed...)
	if len(w.Subjects) > mostSuccessors+100*len(w.Island.Individuals) {
		w.giveUp("the rules apply to too many unnamed individuals")
	}
	return joined
}

// covers reports whether the successor for one restriction will do for another.
func (w *State) covers(a, b *theory.Rule) bool {
	property := a.Source.Arg(0)
	filler := dl.And(append(w.Ranges(property), a.Source.Arg(1))...)
	return w.serves(property, b.Source, func(class kb.Term) bool { return w.SchemaSays(kb.SubClassOf, filler, class) })
}

// serves reports whether a neighbour by the given property, which is in the classes that pass the test, meets a restriction.
func (w *State) serves(property, restriction kb.Term, is func(class kb.Term) bool) bool {
	wanted, filler := restriction.Arg(0), restriction.Arg(1)
	if w.IsSubProperty(property, wanted) && (is(filler) || w.SchemaSays(kb.TransitiveObjectProperty, wanted) && is(restriction)) {
		return true
	}
	return slices.ContainsFunc(w.Continuations(property, wanted), func(steps []kb.Term) bool {
		class := filler
		for _, step := range slices.Backward(steps) {
			class = dl.Some(step, class)
		}
		return is(class)
	})
}

// isWitnessed reports whether the subject has a neighbour of the kind that a restriction asks for.
func (w *State) isWitnessed(f Firing) bool {
	s := f.Subject
	edges := slices.Clip(s.edges)
	if s.Parent != nil {
		edges = append(edges, edge{property: dl.Inverse(s.restriction.Source.Arg(0)), to: s.Parent})
	}
	for _, r := range s.Fired {
		if r.IsRestriction() {
			edges = append(edges, edge{property: r.Source.Arg(0), to: s.Successors[r]})
		}
	}
	return slices.ContainsFunc(edges, func(e edge) bool {
		return e.property != 0 && w.serves(e.property, f.Rule.Source, func(class kb.Term) bool { return w.Entails(e.to, w.AnyGoal(class)) })
	})
}

// successor returns the subject that a restriction would add now.
func (w *State) successor(f Firing) *Subject {
	parent := f.Subject
	s := parent.Successors[f.Rule]
	if s == nil {
		s = &Subject{
			Individual: unnamed(parent.Individual.Text() + " " + strconv.Itoa(f.Rule.Index)), Index: len(w.Subjects),
			classes: theory.InitialClasses(f.Rule.Source), Parent: parent, restriction: f.Rule,
		}
		if parent.Successors == nil {
			parent.Successors = map[*theory.Rule]*Subject{}
		}
		parent.Successors[f.Rule], w.Subjects = s, append(w.Subjects, s)
	}
	s.ancestry = s.ancestry[:0]
	for ancestor := parent; ancestor != nil; ancestor = ancestor.Parent {
		s.ancestry = append(s.ancestry, dl.And(slices.Collect(ancestor.known)...))
	}
	return s
}

// repeats reports whether an ancestor came of the same restriction and started with the same description: the same
// verdicts on the classes that rules test for, and on those that "only" can pass down.
func (w *State) repeats(s *Subject) bool {
	for ancestor := s.Parent; ancestor != nil; ancestor = ancestor.Parent {
		if ancestor.restriction == s.restriction && !slices.ContainsFunc(w.distinguishing(s.restriction.Source.Arg(0)),
			func(class kb.Term) bool { return w.startedAs(s, class) != w.startedAs(ancestor, class) }) {
			return true
		}
	}
	return false
}

func (w *State) distinguishing(property kb.Term) []kb.Term {
	_, classes := w.Vocabulary(theory.Setting{})
	for universal, standIns := range w.Graph.Universals {
		if slices.ContainsFunc(standIns, w.View.IsLive) && w.SchemaSays(kb.SubObjectPropertyOf, property, universal.Arg(0)) {
			classes = append(classes, universal, universal.Arg(1))
		}
	}
	return classes
}

// startedAs reports whether the ancestry of a successor implies that it is in a class.
func (w *State) startedAs(s *Subject, class kb.Term) bool {
	otherwise, step := dl.And(s.restriction.Source.Arg(1), dl.Not(class)), s
	for _, known := range s.ancestry {
		otherwise, step = dl.And(known, dl.Some(step.restriction.Source.Arg(0), otherwise)), step.Parent
	}
	return w.SchemaSays(kb.SubClassOf, otherwise, kb.Nothing)
}
