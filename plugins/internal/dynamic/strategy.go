package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Strategy looks for a call of a procedure that is sure to reach the goal, and returns the one with the fewest
// actions, or zero. As arguments it tries the individuals in the goal, then those linked to them too, then all;
// but no more than [mostAttempts] calls of one procedure.
func (s *State) Strategy(ctx context.Context, goal kb.Term) (actions []kb.Term, strategy kb.Term, err error) {
	procedures := filter(s.programs, ofKind(kb.Procedure))
	if len(procedures) == 0 {
		return nil, 0, nil
	}
	inGoal := namedIn(goal)
	linked := func() []kb.Term {
		statements := []kb.Term{goal}
		for _, individual := range inGoal {
			statements = append(statements, s.about()[individual]...)
		}
		return namedIn(statements...)
	}
	var tried kb.Set
	for _, circle := range []func() []kb.Term{func() []kb.Term { return inGoal }, linked, s.individuals} {
		calls := filter(callsWith(procedures, circle()), tried.Add)
		if actions, strategy, err = s.bestOf(ctx, calls, goal); strategy != 0 || err != nil {
			break
		}
	}
	return actions, strategy, err
}

func callsWith(procedures, individuals []kb.Term) (calls []kb.Term) {
	for _, procedure := range procedures {
		arity := len(procedure.Arg(1).Args())
		if math.Pow(float64(len(individuals)), float64(arity)) > mostAttempts {
			continue
		}
		for arguments := range tuples(arity, func(int) []kb.Term { return individuals }) {
			calls = append(calls, callOf(procedure, arguments))
		}
	}
	return calls
}

func (s *State) bestOf(ctx context.Context, calls []kb.Term, goal kb.Term) (best []kb.Term, strategy kb.Term, err error) {
	for _, call := range calls {
		actions, found, err := s.shortest(ctx, Sequence(call, kb.New(kb.Test, goal)), &blockage{})
		if err != nil {
			return nil, 0, err
		}
		if found && (strategy == 0 || len(actions) < len(best)) {
			best, strategy = actions, call
		}
	}
	return best, strategy, nil
}

// IsAtomic reports whether a program is the call of an action.
func (s *State) IsAtomic(program kb.Term) bool {
	return program.Kind() == kb.Call && s.named[program.Arg(0)].Kind() == kb.Action
}

// individuals returns the named individuals of the knowledge base.
func (s *State) individuals() []kb.Term { return namedIn(s.base.Axioms(Boxes | kb.AgentBox)...) }

func namedIn(terms ...kb.Term) []kb.Term {
	return sorted(slices.DeleteFunc(kb.Signature(terms...), func(t kb.Term) bool { return t.Kind() != kb.NamedIndividual }))
}
