package operation

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// clausesOf returns the first clause of an operation, and then those after "each".
func clausesOf(operation kb.Term) []kb.Term { return terms.Find(operation, terms.OfKind(kb.Clause)) }

// effectsOf returns what the clauses of an operation add, or what they remove, with parameters.
func effectsOf(operation kb.Term, part int) (effects []kb.Term) {
	for _, clause := range clausesOf(operation) {
		effects = append(effects, clause.Arg(part).Args()...)
	}
	return effects
}

// eachClauses returns the kb.Each parts of the operation that is called, with the arguments put in.
func (s State) eachClauses(call kb.Term) (found []kb.Term) {
	for i := 3; i < len(s.Named[call.Arg(0)].Args()); i++ {
		found = append(found, s.Body(call, i))
	}
	return found
}

// Effects returns the bare facts that a call adds, and those that it removes and does not add, whether they are stated or not.
// It takes the precondition for granted.
func (s State) Effects(ctx context.Context, call kb.Term) (kb.Change, error) {
	m := matcher{State: s, values: s.facts.Values, entails: s.facts.Entails, candidates: s.candidates}
	effects, err := m.effects(ctx, call, func(clause kb.Term) (bool, error) {
		obstacle, err := s.failure(ctx, clause)
		return obstacle == nil, err
	})
	effects.Removed = slices.DeleteFunc(effects.Removed, kb.NewBase(effects.Added...).Has)
	return effects, err
}

func (s State) candidates(ctx context.Context, pattern, variable kb.Term) ([]kb.Term, error) {
	return s.facts.Candidates(ctx, pattern, variable, s.everyone)
}

// effects gathers the effects of the first clause, and of each instance of another that applies.
func (m *matcher) effects(ctx context.Context, call kb.Term, applies func(clause kb.Term) (bool, error)) (kb.Change, error) {
	var change kb.Change
	take := func(clause kb.Term) {
		change.Added, change.Removed = append(change.Added, clause.Arg(adds).Args()...), append(change.Removed, clause.Arg(removes).Args()...)
	}
	take(m.Body(call, 2))
	for _, each := range m.eachClauses(call) {
		variables, clause := each.Arg(0).Args(), each.Arg(1)
		err := m.match(ctx, each, variables, func(arguments []kb.Term) error {
			instance := program.Substitute(clause, variables, arguments)
			yes, err := applies(instance)
			if yes {
				take(instance)
			}
			return err
		})
		if err != nil {
			return kb.Change{}, err
		}
	}
	return kb.Change{Added: terms.Sorted(change.Added), Removed: terms.Sorted(change.Removed)}, nil
}

// StillEntailed returns those of the removed facts that are entailed after the effects, and those of which that is undecided.
func (s State) StillEntailed(ctx context.Context, effects kb.Change) (entailed, undecided []kb.Term, err error) {
	next := s.apply(effects)
	for _, fact := range effects.Removed {
		switch yes, err := next.facts.Entails(ctx, fact); {
		case isUndecided(err):
			undecided = append(undecided, fact)
		case err != nil:
			return nil, nil, err
		case yes:
			entailed = append(entailed, fact)
		}
	}
	return entailed, undecided, nil
}

func isUndecided(err error) bool {
	_, undecided := errors.AsType[*reason.Undecided](err)
	return undecided
}
