package state

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Entails reports whether a formula holds in every state that fits the ABox.
func (s *State) Entails(ctx context.Context, f form.Form) (bool, error) {
	if f.IsConstant() {
		return f == form.True, nil
	}
	if yes, asked := s.answers[f]; asked {
		return yes, nil
	}
	yes, err := s.decide(ctx, s.Now.Formula(f))
	if err == nil {
		s.answers[f] = yes
	}
	return yes, err
}

// FewAssertions is the size of ABox that is quick to reason with as a whole.
const FewAssertions = 256

func (s *State) decide(ctx context.Context, f form.Form) (bool, error) {
	if f.IsConstant() || s.canFail(f) {
		return f == form.True, nil
	}
	if parts := s.Conjuncts(f); len(parts) > 1 {
		return s.entailsAll(ctx, parts)
	}
	l, plain := s.Literal(f)
	if plain && l.Holds { // which saturation may know already
		return s.Reasoner().Entails(ctx, l.Assertion())
	}
	if len(s.assertions) > FewAssertions {
		if follows, err := s.Follows(ctx, f, s.Near(f)); follows || err != nil {
			return follows, err
		}
	}
	if statement := s.Statement(f); !slices.ContainsFunc(s.Individuals(f), terms.OfKind(kb.AnonymousIndividual)) {
		return s.Reasoner().Entails(ctx, statement)
	}
	// In a question to Entails an anonymous individual is "something", but here it is the ABox's own.
	possible, err := s.Reasoner().Consistent(ctx, s.Statement(f.Not()))
	return !possible && err == nil, err
}

func (s *State) entailsAll(ctx context.Context, formulas []form.Form) (bool, error) {
	for _, f := range formulas {
		if yes, err := s.Entails(ctx, f); !yes {
			return false, err
		}
	}
	return true, nil
}

// Allows reports whether a formula holds in some state that fits the ABox.
func (s *State) Allows(ctx context.Context, f form.Form) (bool, error) {
	refuted, err := s.Entails(ctx, f.Not())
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
			failed[f] = !failed[f.Not()] && s.OnlyIfStated(l)
		} else if all := s.Conjuncts(f); len(all) > 1 {
			failed[f] = slices.ContainsFunc(all, fail)
		} else if none := s.Conjuncts(f.Not()); len(none) > 1 {
			failed[f] = !slices.ContainsFunc(none, func(denied form.Form) bool { return !fail(denied.Not()) })
		}
		return failed[f]
	}
	return fail(f)
}

// Near returns a few of the assertions about the individuals in a formula.
func (s *State) Near(f form.Form) (assertions []kb.Term) {
	for _, individual := range s.Individuals(f) {
		assertions = append(assertions, s.About(individual)...)
	}
	return s.mostRelevant(assertions, f)
}

// mostRelevant keeps a few of the assertions: first those about the names that the formula reads.
func (t *Theory) mostRelevant(assertions []kb.Term, f form.Form) []kb.Term {
	if assertions = terms.Sorted(assertions); len(assertions) <= FewAssertions {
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
	return append(read, unread...)[:FewAssertions]
}

// Follows tries to prove a formula from the TBox, the RBox and some assertions. False means only that it did not.
func (t *Theory) Follows(ctx context.Context, f form.Form, assertions []kb.Term) (bool, error) {
	assumptions := append(slices.Clip(assertions), t.Statement(f.Not()))
	possible, err := t.AnyState.Reasoner().Consistent(ctx, assumptions...)
	return !possible && err == nil, ctx.Err()
}

// EntailsFact is [State.Entails] for a ground literal.
func (s *State) EntailsFact(ctx context.Context, l form.Literal) (bool, error) {
	if holds, known := s.Stated(l.Atom); known || s.OnlyIfStated(l) {
		return known && holds == l.Holds, nil
	}
	return s.Entails(ctx, s.Fact(l))
}
