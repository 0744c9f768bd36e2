package dynamic

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// Boxes are those that a [State] reasons with. An individual that is only declared can be an argument too.
const Boxes = kb.LogicalBoxes | kb.ActionBox | kb.DeclarationBox

// A State is what an ABox knows of the present. It is not safe for concurrent use,
// and nor are two states that come from one [Open].
type State struct {
	*theory
	base *kb.Base
	// The bare assertions are either plain facts about named individuals, or others.
	assertions, others []kb.Term
	facts              map[form.Atom]bool

	now      *form.Regression
	reasoner func() *reason.Reasoner
	about    func() map[kb.Term][]kb.Term
	favoured func() map[signedName]bool
	answers  map[form.Form]bool
}

// Open returns the state that a knowledge base describes. It fails if that is inconsistent or an action breaks a rule.
// Show writes terms for messages.
func Open(ctx context.Context, base *kb.Base, show func(kb.Term) string) (*State, error) {
	s := newTheory(base, show).newState(base)
	if !slices.Contains(s.others, uniqueNames) {
		return nil, ErrNoUniqueNames
	}
	if faults := s.faults(); len(faults) > 0 {
		return nil, faults[0]
	}
	consistent, err := s.reasoner().Consistent(ctx)
	if err == nil && !consistent {
		err = reason.ErrInconsistent
	}
	return s, err
}

func (t *theory) newState(base *kb.Base) *State {
	s := &State{theory: t, base: base, assertions: base.Axioms(kb.ABox)}
	s.facts = make(map[form.Atom]bool, len(s.assertions))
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
	next.assertions, next.facts = next.base.Axioms(kb.ABox), maps.Clone(s.facts)
	gone := kb.NewBase(slices.Concat(removed, added)...)
	next.others = slices.DeleteFunc(slices.Clone(s.others), gone.Has)
	for _, assertion := range removed {
		if l, plain := form.LiteralOf(assertion); plain {
			delete(next.facts, l.Atom)
		}
	}
	return next.with(added)
}

// with files some of the assertions of a state in the making, and finishes it.
func (s *State) with(assertions []kb.Term) *State {
	for _, assertion := range assertions {
		if l, plain := form.LiteralOf(assertion); plain && l.IsGround() {
			s.facts[l.Atom] = l.Holds
		} else {
			s.others = append(s.others, assertion)
		}
	}
	s.now, s.reasoner, s.answers = s.Regress(nil, s.stated), s.prepare(s.assertions), map[form.Form]bool{}
	s.about = sync.OnceValue(func() map[kb.Term][]kb.Term {
		return index(s.assertions, func(t kb.Term) bool { return t.Is(kb.Individuals) })
	})
	s.favoured = sync.OnceValue(s.favouredByAssertions)
	return s
}

// Base returns the knowledge base that describes the state.
func (s *State) Base() *kb.Base { return s.base }

func (s *State) stated(atom form.Atom) (holds, known bool) {
	holds, known = s.facts[atom]
	return holds, known
}

// changeable returns the assertions, other than plain facts about primitive names, that a change might reach.
func (s *State) changeable() []kb.Term {
	found := filter(s.others, ofKind(kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion))
	if len(s.definitions) > 0 {
		found = append(found, filter(s.assertions, func(assertion kb.Term) bool {
			l, plain := form.LiteralOf(assertion)
			return plain && s.definitions[l.Name] != 0
		})...)
	}
	return sorted(found)
}

func (s *State) favouredByAssertions() map[signedName]bool {
	favoured := map[signedName]bool{}
	for _, assertion := range s.changeable() {
		for _, read := range s.Reads(s.Assertion(assertion)) {
			favoured[signedNameOf(read)] = true
		}
	}
	return favoured
}

// onlyIfStated reports whether literals like this one are entailed only where they are stated. That is so when
// no axiom or assertion favours them, since a model then stays one if any other is made false.
func (s *State) onlyIfStated(l form.Literal) bool {
	return !s.mayImply(l) && !s.favoured()[signedNameOf(l)]
}

// entails reports whether a formula holds in every state that fits the ABox.
func (s *State) entails(ctx context.Context, f form.Form) (bool, error) {
	if f.IsConstant() {
		return f == form.True, nil
	}
	if yes, asked := s.answers[f]; asked {
		return yes, nil
	}
	yes, err := s.decide(ctx, s.now.Formula(f))
	if err == nil {
		s.answers[f] = yes
	}
	return yes, err
}

// fewAssertions is the size of ABox that is quick to reason with as a whole.
const fewAssertions = 256

func (s *State) decide(ctx context.Context, f form.Form) (bool, error) {
	if f.IsConstant() || s.canFail(f) {
		return f == form.True, nil
	}
	if parts := s.Conjuncts(f); len(parts) > 1 {
		return s.entailsAll(ctx, parts)
	}
	l, plain := s.Literal(f)
	if plain && l.Holds { // which saturation may know already
		return s.reasoner().Entails(ctx, l.Assertion())
	}
	if len(s.assertions) > fewAssertions {
		if follows, err := s.follows(ctx, f, s.near(f)); follows || err != nil {
			return follows, err
		}
	}
	if statement := s.Statement(f); !slices.ContainsFunc(s.Individuals(f), ofKind(kb.AnonymousIndividual)) {
		return s.reasoner().Entails(ctx, statement)
	}
	// In a question to Entails an anonymous individual is "something", but here it is the ABox's own.
	possible, err := s.reasoner().Consistent(ctx, s.Statement(f.Not()))
	return !possible && err == nil, err
}

func (s *State) entailsAll(ctx context.Context, formulas []form.Form) (bool, error) {
	for _, f := range formulas {
		if yes, err := s.entails(ctx, f); !yes {
			return false, err
		}
	}
	return true, nil
}

// allows reports whether a formula holds in some state that fits the ABox.
func (s *State) allows(ctx context.Context, f form.Form) (bool, error) {
	refuted, err := s.entails(ctx, f.Not())
	return !refuted && err == nil, err
}

// canFail tries to make a formula false by denying literals that nothing forces. No fact in it is a stated one.
func (s *State) canFail(f form.Form) bool {
	failed := map[form.Form]bool{}
	var fail func(form.Form) bool
	fail = func(f form.Form) bool {
		if result, tried := failed[f]; tried {
			return result
		}
		if l, plain := s.Literal(f); plain {
			failed[f] = !failed[f.Not()] && s.onlyIfStated(l)
		} else if all := s.Conjuncts(f); len(all) > 1 {
			failed[f] = slices.ContainsFunc(all, fail)
		} else if none := s.Conjuncts(f.Not()); len(none) > 1 {
			failed[f] = !slices.ContainsFunc(none, func(denied form.Form) bool { return !fail(denied.Not()) })
		}
		return failed[f]
	}
	return fail(f)
}

// near returns a few of the assertions about the individuals in a formula.
func (s *State) near(f form.Form) (assertions []kb.Term) {
	for _, individual := range s.Individuals(f) {
		assertions = append(assertions, s.about()[individual]...)
	}
	return s.mostTelling(assertions, f)
}

// mostTelling keeps a few of the assertions: first those about the names that the formula reads.
func (t *theory) mostTelling(assertions []kb.Term, f form.Form) []kb.Term {
	if assertions = sorted(assertions); len(assertions) <= fewAssertions {
		return assertions
	}
	var read, unread []kb.Term
	for _, assertion := range assertions {
		if l, plain := form.LiteralOf(assertion); !plain || t.Reads(f).Touch(l) {
			read = append(read, assertion)
		} else {
			unread = append(unread, assertion)
		}
	}
	return append(read, unread...)[:fewAssertions]
}

// follows tries to prove a formula from the TBox, the RBox and some assertions. False means only that it did not.
func (t *theory) follows(ctx context.Context, f form.Form, assertions []kb.Term) (bool, error) {
	assumptions := append(slices.Clip(assertions), t.Statement(f.Not()))
	possible, err := t.anyState.reasoner().Consistent(ctx, assumptions...)
	return !possible && err == nil, ctx.Err()
}
