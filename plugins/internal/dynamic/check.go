package dynamic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/operation"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Check returns the definitions that break a rule or can run in no state. It does not read the ABox
// but for UniqueNames. After an error it still returns the faults that it found.
func Check(ctx context.Context, base *kb.Base, show func(kb.Term) string) ([]*Fault, error) {
	if len(base.Statements(kb.ActionBox)) == 0 {
		return nil, nil
	}
	if !HasUniqueNamesIfNeeded(base) {
		return nil, ErrNoUniqueNames
	}
	s := newState(base, nil, regression.New(state.NewTheory(fuzzyowl.Certain(base), show).AnyState))
	faults := s.faults()
	if len(faults) > 0 {
		return faults, nil
	}
	checker := operation.Checker{Library: s.Library, Theory: s.AnyState.Reasoner(), Show: show}
	if !statesUniqueNames(base) {
		checker.Theory = reason.New(s.Axioms)
	}
	if err := checker.Theory.RequireConsistent(ctx); err != nil {
		return nil, err
	}
	var failure error
	for _, definition := range s.Definitions {
		if problem, err := s.inconsistency(ctx, definition, checker); err != nil {
			failure = err // a later definition may still settle the matter
		} else if problem != "" {
			faults = append(faults, &Fault{definition, problem})
		}
	}
	return faults, failure
}

// inconsistency returns why a definition can run in no state, or "".
func (s *State) inconsistency(ctx context.Context, definition kb.Term, checker operation.Checker) (string, error) {
	if s.calculusFor(definition) != program.Actions || s.TakesValue(definition) {
		why, err := checker.Impossibility(ctx, definition)
		if why == "" {
			return "", err
		}
		return "can run in no state: " + why, err
	}
	var fresh []kb.Term
	for _, parameter := range definition.Arg(1).Args() {
		fresh = append(fresh, kb.Leaf(kb.NamedIndividual, "urn:kbctl:argument:"+parameter.Text()))
	}
	if runs, err := s.canRun(ctx, program.CallOf(definition, fresh)); runs || err != nil {
		return "", err
	}
	problem := "can run in no state"
	if runs, err := s.canRunWithListed(ctx, definition, fresh); errors.Is(err, errTooManyCalls) {
		problem += " with fresh arguments"
	} else if runs || err != nil {
		return "", err
	}
	if definition.Kind() == kb.Procedure {
		return problem, nil
	}
	why, err := s.failingCondition(ctx, definition, fresh)
	return problem + ": " + why, err
}

func (s *State) canRun(ctx context.Context, call kb.Term) (bool, error) {
	execution, err := s.actions.Project(ctx, call, kb.New(kb.Not, kb.New(kb.True)))
	return execution != nil, err
}

var errTooManyCalls = errors.New("too many calls")

// mostAttempts limits the calls that are tried for one definition.
const mostAttempts = 10_000

// canRunWithListed tries, in the place of fresh arguments, the individuals that classes list as their members.
// A fresh name is in no class such as {red, green}, and yet an action on colours can run.
func (s *State) canRunWithListed(ctx context.Context, definition kb.Term, fresh []kb.Term) (bool, error) {
	var listed []kb.Term
	for _, statement := range slices.Concat(s.Axioms, s.Definitions) {
		for _, list := range terms.Find(statement, terms.OfKind(kb.ObjectOneOf, kb.ObjectHasValue, kb.SameIndividual)) {
			listed = append(listed, terms.Filter(list.Args(), terms.OfKind(kb.NamedIndividual))...)
		}
	}
	listed = terms.Sorted(listed)
	attempts := 0
	for arguments := range terms.Tuples(len(fresh), func(i int) []kb.Term { return slices.Concat(fresh[i:i+1], listed) }) {
		if attempts++; attempts > mostAttempts {
			return false, errTooManyCalls
		}
		if len(terms.Sorted(slices.Clone(arguments))) < len(arguments) {
			continue
		}
		if runs, err := s.canRun(ctx, program.CallOf(definition, arguments)); runs || err != nil {
			return runs, err
		}
	}
	return false, nil
}

// failingCondition names the condition of an action that cannot hold together with those before it.
func (s *State) failingCondition(ctx context.Context, action kb.Term, fresh []kb.Term) (string, error) {
	step, err := s.actions.Step(ctx, program.CallOf(action, fresh))
	if err != nil {
		return "", err
	}
	n := 1
	for ; n < len(step.Conditions); n++ {
		if possible, err := s.AnyState.Allows(ctx, s.AllOf(step.Conditions[:n])); err != nil {
			return "", err
		} else if !possible {
			break
		}
	}
	switch source := program.Substitute(step.Conditions[n-1].Source, fresh, action.Arg(1).Args()); {
	case source.Kind() == kb.Effects:
		return "its effects contradict each other", nil
	case source.Is(kb.Formulas):
		return fmt.Sprintf("its precondition \"%s\" cannot hold, given the TBox and its other preconditions", s.Show(source)), nil
	default:
		return fmt.Sprintf("it would break the constraint \"%s\"", s.Show(source)), nil
	}
}
