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
	// assertions are bare, and in order of number. Only actions need them filed.
	assertions []kb.Term
	filed      func() filing

	// Now simplifies formulas by the stated facts.
	Now      *form.Regression
	Reasoner func() *reason.Reasoner
	// about lists the assertions under each individual in them: at first only under those that were asked for.
	about    map[kb.Term][]kb.Term
	indexed  bool
	favoured func() map[SignedName]bool
	answers  map[form.Form]bool
}

// A filing sorts assertions into plain facts about named individuals, and others.
type filing struct {
	facts  map[form.Atom]bool
	others []kb.Term
}

// NewState returns the state that the ABox of a base describes.
func (t *Theory) NewState(base *kb.Base) *State {
	s := &State{Theory: t, base: base, assertions: base.Axioms(kb.ABox), about: map[kb.Term][]kb.Term{}, answers: map[form.Form]bool{}}
	slices.Sort(s.assertions)
	s.Now, s.Reasoner = s.Regress(nil, s.Stated), s.prepare(s.assertions)
	s.filed, s.favoured = sync.OnceValue(s.file), sync.OnceValue(s.favouredByAssertions)
	return s
}

// After returns the state that the base describes after a change, which leaves the theory alone.
func (s *State) After(change kb.Change) *State {
	if len(kb.NewBase(slices.Concat(change.Added, change.Removed)...).Statements(kb.ABox)) > 0 {
		return s.NewState(s.base.Apply(change))
	}
	next := *s
	next.base, next.about = s.base.Apply(change), maps.Clone(s.about)
	return &next
}

func (s *State) file() filing {
	f := filing{facts: make(map[form.Atom]bool, len(s.assertions))}
	for _, assertion := range s.assertions {
		if l, plain := form.LiteralOf(assertion); plain && l.IsGround() {
			f.facts[l.Atom] = l.Holds
		} else {
			f.others = append(f.others, assertion)
		}
	}
	return f
}

// Facts returns the value of each atom that a plain fact is about. Callers must not change it.
func (s *State) Facts() map[form.Atom]bool { return s.filed().facts }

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
		terms.Filter(s.filed().others, func(assertion kb.Term) bool {
			return assertion.Kind() == kb.ClassAssertion && len(terms.Find(assertion, func(t kb.Term) bool { return t == individual })) > 0
		})))
	return s.about[individual]
}

// Stated looks up a plain fact.
func (s *State) Stated(atom form.Atom) (holds, known bool) {
	holds, known = s.Facts()[atom]
	return holds, known
}

// Changeable returns the assertions, other than plain facts about primitive names, that a change might reach.
func (s *State) Changeable() []kb.Term {
	found := terms.Filter(s.filed().others, terms.OfKind(kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion))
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
