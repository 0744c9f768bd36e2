package state

import (
	"maps"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Boxes are those that a [State] reasons with. An individual that is only declared can be an argument too.
const Boxes = kb.LogicalBoxes | kb.ActionBox | kb.DeclarationBox

// A State is what an ABox knows of the present. It is not safe for concurrent use,
// and nor are two states that come from one [Theory].
type State struct {
	*Theory
	base *kb.Base
	// The bare assertions are either plain facts about named individuals, or others.
	assertions, others []kb.Term
	Facts              map[form.Atom]bool

	// Now simplifies formulas by the stated facts.
	Now      *form.Regression
	Reasoner func() *reason.Reasoner
	// about lists the assertions under each individual in them: at first only under those that were asked for.
	about   map[kb.Term][]kb.Term
	indexed bool
	favoured func() map[SignedName]bool
	answers  map[form.Form]bool
}

// NewState returns the state that the ABox of a base describes.
func (t *Theory) NewState(base *kb.Base) *State {
	s := &State{Theory: t, base: base, assertions: byNumber(base.Axioms(kb.ABox))}
	s.Facts = make(map[form.Atom]bool, len(s.assertions))
	return s.with(s.assertions)
}

// After returns the state that the base describes after a change, which leaves the theory alone
// and removes every copy of an assertion that it removes.
func (s *State) After(change kb.Change) *State {
	next := *s
	next.base = s.base.Apply(change)
	added, removed := kb.NewBase(change.Added...).Axioms(kb.ABox), kb.NewBase(change.Removed...).Axioms(kb.ABox)
	if len(added)+len(removed) == 0 {
		return &next
	}
	next.assertions, next.Facts = byNumber(next.base.Axioms(kb.ABox)), maps.Clone(s.Facts)
	gone := kb.NewBase(slices.Concat(removed, added)...)
	next.others = slices.DeleteFunc(slices.Clone(s.others), gone.Has)
	for _, assertion := range removed {
		if l, plain := form.LiteralOf(assertion); plain {
			delete(next.Facts, l.Atom)
		}
	}
	return next.with(added)
}

func byNumber(assertions []kb.Term) []kb.Term {
	slices.Sort(assertions)
	return assertions
}

// with files some of the assertions of a state in the making, and finishes it.
func (s *State) with(assertions []kb.Term) *State {
	for _, assertion := range assertions {
		if l, plain := form.LiteralOf(assertion); plain && l.IsGround() {
			s.Facts[l.Atom] = l.Holds
		} else {
			s.others = append(s.others, assertion)
		}
	}
	s.Now, s.Reasoner, s.answers = s.Regress(nil, s.Stated), s.prepare(s.assertions), map[form.Form]bool{}
	s.about, s.indexed = map[kb.Term][]kb.Term{}, false
	s.favoured = sync.OnceValue(s.favouredByAssertions)
	return s
}

// Base returns the knowledge base that describes the state.
func (s *State) Base() *kb.Base { return s.base }

// Assertions returns the bare ABox, which callers must not change.
func (s *State) Assertions() []kb.Term { return s.assertions }

// Asserts reports whether a bare fact is stated, with annotations or without.
func (s *State) Asserts(fact kb.Term) bool {
	_, found := slices.BinarySearch(s.assertions, fact)
	return found
}

// About returns the assertions in which an individual occurs. For the few that one action asks about, a scan costs less than an index.
func (s *State) About(individual kb.Term) []kb.Term {
	const mostScans = 4
	if found, done := s.about[individual]; done || s.indexed {
		return found
	}
	if s.indexed = len(s.about) == mostScans; s.indexed {
		s.about = terms.Index(s.assertions, func(t kb.Term) bool { return t.Is(kb.Individuals) })
		return s.about[individual]
	}
	s.about[individual] = terms.Sorted(slices.Concat(
		terms.Filter(s.assertions, func(assertion kb.Term) bool { return slices.Contains(assertion.Args(), individual) }),
		terms.Filter(s.others, func(assertion kb.Term) bool {
			return assertion.Kind() == kb.ClassAssertion && len(terms.Find(assertion, func(t kb.Term) bool { return t == individual })) > 0
		})))
	return s.about[individual]
}

// Stated looks up a plain fact.
func (s *State) Stated(atom form.Atom) (holds, known bool) {
	holds, known = s.Facts[atom]
	return holds, known
}

// Changeable returns the assertions, other than plain facts about primitive names, that a change might reach.
func (s *State) Changeable() []kb.Term {
	found := terms.Filter(s.others, terms.OfKind(kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion))
	if len(s.Bodies) > 0 {
		found = append(found, terms.Filter(s.assertions, func(assertion kb.Term) bool {
			l, plain := form.LiteralOf(assertion)
			return plain && s.Bodies[l.Name] != 0
		})...)
	}
	return terms.Sorted(found)
}

func (s *State) favouredByAssertions() map[SignedName]bool {
	favoured := map[SignedName]bool{}
	for _, assertion := range s.Changeable() {
		for _, read := range s.Reads(s.Assertion(assertion)) {
			favoured[SignedNameOf(read)] = true
		}
	}
	return favoured
}

// OnlyIfStated reports whether literals like this one are entailed only where they are stated. That is so when
// no axiom or assertion favours them, since a model then stays one if any other is made false.
func (s *State) OnlyIfStated(l form.Literal) bool {
	return !s.MayImply(l) && !s.favoured()[SignedNameOf(l)]
}

// Everyone returns the named individuals of the knowledge base.
func (s *State) Everyone() []kb.Term { return terms.NamedIn(s.base.Axioms(Boxes | kb.AgentBox)...) }
