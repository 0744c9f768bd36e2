package agent

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/update"
)

// The agent's own answers.
const (
	idle    = "idle"    // it had no goal, event or intention
	waiting = "waiting" // it has goals or events left, and has found no way to serve any
)

const unlimited = math.MaxInt

// An agent is at work on one task.
type agent struct {
	*acting.Actor
	log      []string
	executed []kb.Term
	// setbacks says why each desire that is left cannot be served. Undecided is one that is not proved.
	setbacks  []string
	undecided error
}

func (a *agent) notef(format string, args ...any) {
	a.log = append(a.log, fmt.Sprintf(format, args...))
}

func (a *agent) mind() mind { return mindOf(a.State.Base()) }

// work returns the task that executes up to so many intentions.
func work(most int) func(context.Context, *acting.Actor) (*plugins.Result, error) {
	return func(ctx context.Context, actor *acting.Actor) (*plugins.Result, error) {
		a := &agent{Actor: actor}
		for {
			desire, err := a.deliberate(ctx)
			if err == nil && desire != 0 && most > 0 {
				err = a.step(ctx, desire)
			}
			if err != nil {
				return nil, err
			}
			if desire == 0 || len(a.executed) >= most {
				return a.result()
			}
		}
	}
}

func (a *agent) result() (*plugins.Result, error) {
	m := a.mind()
	result := &plugins.Result{
		Answer: plugins.Done, Steps: a.Steps,
		Report: func() string { return strings.Join(slices.Concat(a.log, a.setbacks), "\n") },
		Fields: func() map[string]any {
			fields := m.fields(a.Request)
			fields["actions"], fields["log"] = a.ShowAll(a.executed), append(append([]string{}, a.log...), a.setbacks...)
			return fields
		},
	}
	switch {
	case len(a.setbacks) > 0 && len(a.Steps) == 0 && a.undecided != nil:
		return nil, a.undecided
	case len(a.setbacks) > 0:
		result.Answer = waiting
	case len(a.Steps) == 0 && len(m.desires) == 0:
		result.Answer = idle
	}
	return result, nil
}

// deliberate leaves the agent with intentions that are sure to serve one desire, which it returns, or with none.
// It keeps those that it has while they will do, and otherwise takes the first desire for which it finds a way.
func (a *agent) deliberate(ctx context.Context) (kb.Term, error) {
	if desire, err := a.review(ctx); desire != 0 || err != nil {
		return desire, err
	}
	a.setbacks, a.undecided = nil, nil
	for _, desire := range a.mind().desires {
		actions, how, err := a.meansTo(ctx, desire)
		if undecided, ok := errors.AsType[*reason.Undecided](err); ok {
			a.undecided, err = undecided, setback("undecided: "+undecided.Reason)
		} else if errors.Is(err, dynamic.ErrMixed) {
			err = setback(err.Error())
		}
		var why setback
		switch {
		case errors.As(err, &why):
			a.setbacks = append(a.setbacks, fmt.Sprintf("%s waits: %s", title(desire), why))
		case err != nil:
			return 0, err
		case len(actions) == 0:
			a.Take(update.KeepNames(a.State.Base(), kb.Change{Removed: []kb.Term{desire}}), 0)
			a.notef("%s needs no action", title(desire))
		default:
			a.setbacks = nil
			a.intend(desire, actions, how)
			return desire, nil
		}
	}
	return 0, nil
}

func (a *agent) intend(desire kb.Term, actions []kb.Term, how string) {
	var intentions []kb.Term
	for i, action := range actions {
		intentions = append(intentions, kb.New(kb.Intention, number(desire), kb.Int(i+1), action))
	}
	a.Take(kb.Change{Added: intentions}, 0)
	a.notef("for %s it intends, %s: %s", title(desire), how, a.Show(program.Sequence(actions...)))
}

// review returns the desire that the intentions are still sure to serve. It drops all other intentions.
func (a *agent) review(ctx context.Context) (served kb.Term, err error) {
	m := a.mind()
	dropped, why := m.intentions, "they serve no goal or event"
	for _, desire := range m.desires {
		queue := numbered(m.intentions, number(desire))
		if len(queue) == 0 {
			continue
		}
		if why, err = a.whyInvalid(ctx, desire, contents(queue)); err != nil {
			return 0, err
		} else if why == "" {
			// There are others only after a merge or an edit.
			dropped = slices.DeleteFunc(slices.Clone(dropped), func(s kb.Term) bool { return slices.Contains(queue, s) })
			served, why = desire, "it serves one goal or event at a time"
			break
		}
	}
	if len(dropped) > 0 {
		a.Take(kb.Change{Removed: dropped}, 0)
		a.notef("it drops its intentions, %s: %s", a.Show(program.Sequence(contents(dropped)...)), why)
	} else if served != 0 && len(a.log) == 0 {
		a.notef("for %s it still intends: %s", title(served), a.Show(program.Sequence(contents(m.intentions)...)))
	}
	return served, nil
}

// step executes the first intention. The same revision takes it off the queue and records what is left of the desire.
func (a *agent) step(ctx context.Context, desire kb.Term) error {
	queue := a.mind().intentions
	action := content(queue[0])
	change, err := a.Update(ctx, action)
	if err != nil {
		return err
	}
	change.Removed = append(change.Removed, queue[0])
	a.notef("it executes %s", a.Show(action))
	switch {
	case len(queue) == 1:
		change.Removed = append(change.Removed, desire)
		a.notef("%s is done", title(desire))
	case !isGoal(desire):
		// So that, if the rest cannot run, it does not start again from the top.
		rest, err := a.State.Remainder(ctx, content(desire), action)
		if err != nil {
			return err
		}
		if left := kb.Annotate(kb.New(kb.Event, number(desire), rest), desire.Annotations()...); left != desire {
			change.Removed, change.Added = append(change.Removed, desire), append(change.Added, left)
		}
	}
	a.Take(update.KeepNames(a.State.Base(), change), action)
	a.executed = append(a.executed, action)
	return nil
}
