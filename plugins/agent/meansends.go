package agent

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
)

// A setback says why a desire cannot be served for now.
type setback string

func (s setback) Error() string { return string(s) }

// meansTo returns actions that are sure to serve a desire and how they were found, or a [setback].
func (a *agent) meansTo(ctx context.Context, desire kb.Term) (actions []kb.Term, how string, err error) {
	if err := a.State.Validate("it", content(desire)); err != nil {
		return nil, "", setback(err.Error())
	}
	if isGoal(desire) {
		return a.meansToGoal(ctx, content(desire))
	}
	actions, obstacle, err := a.State.Resolve(ctx, content(desire))
	if obstacle != nil {
		err = setback(a.Describe(obstacle))
	}
	return actions, "from its program", err
}

func (a *agent) meansToGoal(ctx context.Context, goal kb.Term) (actions []kb.Term, how string, err error) {
	if reached, err := a.State.Holds(ctx, goal); reached || err != nil {
		return nil, "", err
	}
	actions, strategy, err := a.State.Strategy(ctx, goal)
	if strategy != 0 {
		return actions, "by the strategy " + a.Show(strategy), nil
	} else if _, undecided := errors.AsType[*reason.Undecided](err); err != nil && !undecided {
		return nil, "", err
	}
	actions, found, err := a.Plan(ctx, goal)
	if !found && err == nil {
		err = setback("no sequence of actions is sure to reach it")
	}
	return actions, "by planning", err
}

// whyInvalid returns why the intended actions will no longer do for a desire, or "" if they will.
func (a *agent) whyInvalid(ctx context.Context, desire kb.Term, actions []kb.Term) (string, error) {
	intended := program.Sequence(actions...)
	if slices.ContainsFunc(actions, func(action kb.Term) bool { return !a.State.IsAtomic(action) }) ||
		a.State.Validate("it", intended) != nil || a.State.Validate("it", content(desire)) != nil {
		return "the actions have changed", nil
	}
	if isGoal(desire) {
		if reached, err := a.State.Holds(ctx, content(desire)); reached || err != nil {
			return "the goal holds already", err
		}
		intended = program.Sequence(intended, kb.New(kb.Test, content(desire)))
	}
	_, obstacle, err := a.State.Resolve(ctx, intended)
	switch {
	case err != nil:
		return "", err
	case obstacle != nil && obstacle.Move.Kind() == kb.Test:
		return "they are no longer sure to reach the goal", nil
	case obstacle != nil:
		return a.Describe(obstacle), nil
	case isGoal(desire):
		return "", nil
	}
	// The tests of an event are not in the queue, and one may now fail.
	if now, _, err := a.State.Resolve(ctx, content(desire)); err != nil || !slices.Equal(now, actions) {
		return "the event no longer calls for them", err
	}
	return "", nil
}
