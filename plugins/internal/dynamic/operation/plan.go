package operation

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/planning"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
)

// Plan returns a sequence of calls of the given operations that reaches the goal. If found is false without an error, there is none.
//
// Calls that can only help by removing a fact that is in the way are many. So they are left out at first,
// and that is enough unless the search comes upon a call whose result is inconsistent.
func (s State) Plan(ctx context.Context, goal kb.Term, operations []kb.Term, options search.Options) (plan []kb.Term, found bool, err error) {
	if reached, err := s.Holds(ctx, goal); reached || err != nil {
		return nil, reached, err
	}
	calls := s.relevantCalls(goal, operations, false)
	plan, conflicts, err := s.search(ctx, goal, calls, options)
	if conflicts && (errors.Is(err, search.ErrNoPlan) || err == nil && !options.Any) {
		if more := s.relevantCalls(goal, operations, true); !slices.Equal(more, calls) {
			plan, _, err = s.search(ctx, goal, more, options)
		}
	}
	return plan, err == nil, planning.Explain(err, options)
}

// search also reports whether it met a call that would have led to an inconsistent state.
func (s State) search(ctx context.Context, goal kb.Term, calls []kb.Term, options search.Options) (plan []kb.Term, conflicts bool, err error) {
	g, err := s.ground(ctx, goal, calls)
	if err != nil {
		return nil, false, err
	}
	e, err := encode(ctx, g, goal)
	if err != nil {
		return nil, false, err
	}
	positions, err := search.Solve(ctx, &e.problem, options)
	for _, i := range positions {
		plan = append(plan, e.actions[i])
	}
	return plan, e.conflicts, err
}
