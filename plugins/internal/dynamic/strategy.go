package dynamic

import (
	"context"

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
			statements = append(statements, s.actions.About(individual)...)
		}
		return terms.NamedIn(statements...)
	}
	var tried kb.Set
	for _, individuals := range []func() []kb.Term{func() []kb.Term { return inGoal }, linked, s.actions.Everyone} {
		calls := terms.Filter(s.callsWith(procedures, individuals(), goal), tried.Add)
		if actions, strategy, err = s.bestOf(ctx, calls, goal); strategy != 0 || err != nil {
			break
		}
	}
	return actions, strategy, err
}

func (s *State) callsWith(procedures, individuals []kb.Term, goal kb.Term) (calls []kb.Term) {
	for _, procedure := range procedures {
		choices, count := make([][]kb.Term, len(procedure.Arg(1).Args())), 1.0
		for i := range choices {
			if choices[i] = individuals; s.SortAt(procedure, i) == program.Value {
				choices[i] = s.operations().ValuesFor(goal)
			}
			count *= float64(len(choices[i]))
		}
		if count > mostAttempts {
			continue
		}
		for arguments := range terms.Tuples(len(choices), func(i int) []kb.Term { return choices[i] }) {
			calls = append(calls, program.CallOf(procedure, arguments))
		}
	}
	return calls
}

func (s *State) bestOf(ctx context.Context, calls []kb.Term, goal kb.Term) (best []kb.Term, strategy kb.Term, err error) {
	for _, call := range calls {
		actions, found, err := s.shortest(ctx, program.Sequence(call, kb.New(kb.Test, goal)))
		if err != nil {
			return nil, 0, err
		}
		if found && (strategy == 0 || len(actions) < len(best)) {
			best, strategy = actions, call
		}
	}
	return best, strategy, nil
}

// IsAtomic reports whether a program is the call of an action or an operation.
func (s *State) IsAtomic(p kb.Term) bool {
	return p.Kind() == kb.Call && terms.OfKind(kb.Action, kb.Operation)(s.Named[p.Arg(0)])
}
