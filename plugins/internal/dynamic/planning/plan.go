// Package planning turns a goal and the actions into a ground task for the search: it finds the relevant calls,
// grounds those that are reachable, and encodes what they read as facts.
package planning

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
)

type planner struct{ *regression.Projector }

// Plan returns a sequence of calls of the given actions that is sure to run and to reach the goal.
// If found is false without an error, there is none.
func Plan(ctx context.Context, projector *regression.Projector, goal kb.Term, actions []kb.Term, options search.Options) (plan []kb.Term, found bool, err error) {
	s := planner{projector}
	target, err := s.Static(ctx, goal)
	if err != nil {
		return nil, false, err
	}
	if reached, err := s.Entails(ctx, target); reached || err != nil {
		return nil, reached, err
	}
	calls, err := s.relevantCalls(target, actions)
	if err != nil {
		return nil, false, err
	}
	steps, err := s.ground(ctx, calls)
	if err != nil {
		return nil, false, err
	}
	problem, steps, err := s.encode(ctx, steps, target)
	if problem == nil {
		return nil, false, err
	}
	positions, err := search.Solve(ctx, problem, options)
	if err != nil {
		return nil, false, Explain(err, options)
	}
	for _, i := range positions {
		plan = append(plan, steps[i].Term)
	}
	return plan, true, nil
}

// Explain turns the end of a search without a plan into nil if that is a proof, and otherwise into what the user can do.
func Explain(err error, options search.Options) error {
	switch {
	case errors.Is(err, search.ErrNoPlan):
		return nil
	case !errors.Is(err, search.ErrBudget):
		return err
	}
	why := fmt.Sprintf("no plan was found within the budget of %d states; --budget raises it", options.Budget)
	if !options.Any {
		why += ", and --any settles for a plan that need not be shortest"
	}
	return &reason.Undecided{Reason: why}
}
