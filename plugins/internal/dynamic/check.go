package dynamic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// Check returns the actions and procedures that break a rule or can run in no state. It does not read the ABox
// but for UniqueNames. After an error it still returns the faults that it found.
func Check(ctx context.Context, base *kb.Base, show func(kb.Term) string) ([]*Fault, error) {
	if len(base.Statements(kb.ActionBox)) == 0 {
		return nil, nil
	}
	if !StatesUniqueNames(base) {
		return nil, ErrNoUniqueNames
	}
	t := newTheory(base, show)
	faults := t.faults()
	if len(faults) > 0 {
		return faults, nil
	}
	if consistent, err := t.anyState.reasoner().Consistent(ctx); err != nil {
		return nil, err
	} else if !consistent {
		return nil, reason.ErrInconsistent
	}
	var failure error
	for _, definition := range t.programs {
		if problem, err := t.inconsistency(ctx, definition); err != nil {
			failure = err // a later definition may still settle the matter
		} else if problem != "" {
			faults = append(faults, &Fault{definition, problem})
		}
	}
	return faults, failure
}

// StatesUniqueNames reports whether the base does, in an import or with annotations if need be.
func StatesUniqueNames(base *kb.Base) bool {
	return base.Has(uniqueNames) || slices.Contains(base.Axioms(kb.ABox), uniqueNames)
}

// inconsistency returns why a definition can run in no state, or "".
func (t *theory) inconsistency(ctx context.Context, definition kb.Term) (string, error) {
	var fresh []kb.Term
	for _, parameter := range definition.Arg(1).Args() {
		fresh = append(fresh, kb.Leaf(kb.NamedIndividual, "urn:kbctl:argument:"+parameter.Text()))
	}
	if runs, err := t.canRun(ctx, callOf(definition, fresh)); runs || err != nil {
		return "", err
	}
	problem := "can run in no state"
	if runs, err := t.canRunWithListed(ctx, definition, fresh); errors.Is(err, errTooManyCases) {
		problem += " with fresh arguments"
	} else if runs || err != nil {
		return "", err
	}
	if definition.Kind() == kb.Procedure {
		return problem, nil
	}
	culprit, err := t.culprit(ctx, definition, fresh)
	return problem + ": " + culprit, err
}

func (t *theory) canRun(ctx context.Context, call kb.Term) (bool, error) {
	execution, err := t.anyState.Project(ctx, call, kb.New(kb.Not, kb.New(kb.True)))
	return execution != nil, err
}

// mostAttempts limits the calls that are tried for one definition.
const mostAttempts = 10_000

// canRunWithListed tries, in the place of fresh arguments, the individuals that classes list as their members.
// A fresh name is in no class such as {red, green}, and yet an action on colours can run.
func (t *theory) canRunWithListed(ctx context.Context, definition kb.Term, fresh []kb.Term) (bool, error) {
	var listed []kb.Term
	for _, statement := range slices.Concat(t.axioms, t.programs) {
		for _, list := range find(statement, ofKind(kb.ObjectOneOf, kb.ObjectHasValue, kb.SameIndividual)) {
			listed = append(listed, filter(list.Args(), ofKind(kb.NamedIndividual))...)
		}
	}
	listed = sorted(listed)
	attempts := 0
	for arguments := range tuples(len(fresh), func(i int) []kb.Term { return slices.Concat(fresh[i:i+1], listed) }) {
		if attempts++; attempts > mostAttempts {
			return false, errTooManyCases
		}
		if len(sorted(slices.Clone(arguments))) < len(arguments) {
			continue
		}
		if runs, err := t.canRun(ctx, callOf(definition, arguments)); runs || err != nil {
			return runs, err
		}
	}
	return false, nil
}

// culprit names the condition of an action that cannot hold together with those before it.
func (t *theory) culprit(ctx context.Context, action kb.Term, fresh []kb.Term) (string, error) {
	s, err := t.step(ctx, callOf(action, fresh))
	if err != nil {
		return "", err
	}
	n := 1
	for ; n < len(s.conditions); n++ {
		if possible, err := t.anyState.allows(ctx, t.allOf(s.conditions[:n])); err != nil {
			return "", err
		} else if !possible {
			break
		}
	}
	switch source := substitute(s.conditions[n-1].source, fresh, action.Arg(1).Args()); {
	case source.Kind() == kb.Effects:
		return "its effects contradict each other", nil
	case source.Is(kb.Formulas):
		return fmt.Sprintf("its precondition \"%s\" cannot hold, given the TBox and its other preconditions", t.show(source)), nil
	default:
		return fmt.Sprintf("it would break the constraint \"%s\"", t.show(source)), nil
	}
}

// tuples yields each way to choose n terms. It reuses the slice.
func tuples(n int, choices func(position int) []kb.Term) func(yield func([]kb.Term) bool) {
	return func(yield func([]kb.Term) bool) {
		tuple := make([]kb.Term, n)
		var fill func(int) bool
		fill = func(i int) bool {
			if i == n {
				return yield(tuple)
			}
			return !slices.ContainsFunc(choices(i), func(choice kb.Term) bool {
				tuple[i] = choice
				return !fill(i + 1)
			})
		}
		fill(0)
	}
}
