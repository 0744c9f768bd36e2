package dynamic

import (
	"context"
	"math"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Strategy looks for a call of a procedure that is sure to reach the goal, and returns the one with the fewest
// actions, or zero. As arguments it tries the individuals in the goal, then those linked to them too, then all;
// but no more than [mostAttempts] calls of one procedure.
func (s *State) Strategy(ctx context.Context, goal kb.Term) (actions []kb.Term, strategy kb.Term, err error) {
	procedures := terms.Filter(s.Definitions, terms.OfKind(kb.Procedure))
	if len(procedures) == 0 {
		return nil, 0, nil
	}
	inGoal := terms.NamedIn(goal)
	linked := func() []kb.Term {
		statements := []kb.Term{goal}
		for _, individual := range inGoal {
			statements = append(statements, s.About()[individual]...)
		}
		return terms.NamedIn(statements...)
	}
	var tried kb.Set
	for _, circle := range []func() []kb.Term{func() []kb.Term { return inGoal }, linked, s.Everyone} {
		calls := terms.Filter(callsWith(procedures, circle()), tried.Add)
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
		for arguments := range terms.Tuples(arity, func(int) []kb.Term { return individuals }) {
			calls = append(calls, program.CallOf(procedure, arguments))
		}
	}
	return calls
}

func (s *State) bestOf(ctx context.Context, calls []kb.Term, goal kb.Term) (best []kb.Term, strategy kb.Term, err error) {
	for _, call := range calls {
		actions, found, err := s.Shortest(ctx, program.Sequence(call, kb.New(kb.Test, goal)))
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
func (s *State) IsAtomic(p kb.Term) bool {
	return p.Kind() == kb.Call && s.Named[p.Arg(0)].Kind() == kb.Action
}
