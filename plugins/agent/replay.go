package agent

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/update"
)

// replayedSize bounds what one action may add when it is executed again. It may first have run with a raised --max-update.
const replayedSize = 1_000_000

// Replay returns a function that takes the steps of another branch again, in order, on the base of each request.
// Those of the actions plugin are steps that leave the agent's mind alone.
func (plugin) Replay() func(context.Context, *plugins.Request, plugins.Step, *kb.Base) (*plugins.Result, error) {
	numbers := renumbering{}
	return func(ctx context.Context, request *plugins.Request, step plugins.Step, found *kb.Base) (*plugins.Result, error) {
		request.Values = map[string]plugins.Value{acting.MaxSize.Name: {Number: replayedSize}}
		result, err := acting.Task(func(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
			return numbers.replay(ctx, a, step, mindOf(found))
		})(ctx, request)
		if err != nil && ctx.Err() == nil { // it made sense where it was taken, so the fault is in this state
			return &plugins.Result{Answer: acting.NotExecutable, Refused: true, Reason: err.Error()}, nil
		}
		return result, err
	}
}

// A renumbering gives the desires that the other branch accepted their numbers on this one. Older desires have the same on both.
type renumbering map[kb.Term]kb.Term

func (r renumbering) apply(statement kb.Term) kb.Term {
	bare := statement.Bare()
	if n, ok := r[number(bare)]; ok {
		return kb.Annotate(kb.New(bare.Kind(), append([]kb.Term{n}, bare.Args()[1:]...)...), statement.Annotations()...)
	}
	return statement
}

func (r renumbering) mindOf(statements []kb.Term) mind {
	renumbered := kb.NewBase(statements...).Statements(kb.AgentBox)
	for i, s := range renumbered {
		renumbered[i] = r.apply(s)
	}
	return mindOf(kb.NewBase(renumbered...))
}

func (r renumbering) replay(ctx context.Context, a *acting.Actor, step plugins.Step, found mind) (*plugins.Result, error) {
	if accepted := mindOf(kb.NewBase(step.Change.Added...)).desires; len(accepted) == 1 && len(step.Change.Removed) == 0 {
		r[number(accepted[0])] = number(adopt(a, accepted[0].Bare().Kind(), content(accepted[0])))
		return &plugins.Result{Answer: plugins.Done, Steps: a.Steps}, nil
	}
	theirs, added, removed := r.mindOf(found.desires), r.mindOf(step.Change.Added), r.mindOf(step.Change.Removed)
	if step.Cause == 0 {
		err := reconsider(a, theirs, added, removed)
		return &plugins.Result{Answer: plugins.Done, Steps: a.Steps}, err
	}

	ours := mindOf(a.Base)
	for _, intention := range removed.intentions {
		n := number(intention)
		if queue := numbered(ours.intentions, n); !ours.shares(theirs, n) || len(queue) == 0 || queue[0] != intention {
			return nil, fmt.Errorf("the agent no longer intends %s: it has done that, or given it up", a.Show(content(intention)))
		}
	}
	if err := a.State.Validate("it", step.Cause); err != nil {
		return nil, err
	}
	result, err := a.Execute(ctx, step.Cause)
	if err == nil && !result.Refused && len(removed.intentions) > 0 {
		a.Take(update.KeepNames(a.State.Base(), kb.Change{Added: added.desires, Removed: slices.Concat(removed.desires, removed.intentions)}), 0)
		result.Steps = a.Steps
	}
	return result, err
}

// shares reports whether two minds hold the same desire under a number, with as much of it left to do.
func (m mind) shares(other mind, n kb.Term) bool {
	desires := numbered(m.desires, n)
	return len(desires) > 0 && slices.Equal(desires, numbered(other.desires, n))
}

// reconsider repeats a step that only formed or dropped intentions, or gave up a desire. Intentions follow from
// desires, so those for a desire that this side has served, or has its own intentions for, are left out.
func reconsider(a *acting.Actor, theirs, added, removed mind) error {
	ours := mindOf(a.Base)
	var change kb.Change
	for _, desire := range removed.desires {
		n := number(desire)
		if len(numbered(ours.desires, n)) > 0 && !ours.shares(theirs, n) {
			return fmt.Errorf("it gives up %s, which has changed here", title(desire))
		}
		change.Removed = append(change.Removed, numbered(slices.Concat(ours.desires, ours.intentions), n)...)
	}
	for _, intention := range removed.intentions {
		if n := number(intention); ours.shares(theirs, n) {
			change.Removed = append(change.Removed, numbered(ours.intentions, n)...)
		}
	}
	for _, intention := range added.intentions {
		if n := number(intention); ours.shares(theirs, n) && len(numbered(ours.intentions, n)) == 0 {
			change.Added = append(change.Added, intention)
		}
	}
	if !change.IsEmpty() {
		a.Take(update.KeepNames(a.Base, change), 0)
	}
	return nil
}
