package agent

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/update"
)

// A mind is the agent box, in order. Its statements are as they are stored, annotations and all.
type mind struct {
	// desires are the goals and the events.
	desires, intentions []kb.Term
}

func mindOf(base *kb.Base) (m mind) {
	statements := base.Statements(kb.AgentBox)
	slices.SortFunc(statements, func(a, b kb.Term) int {
		return cmp.Or(number(a).Rat().Cmp(number(b).Rat()), place(a)-place(b), kb.Compare(a, b))
	})
	for _, s := range statements {
		if s.Bare().Kind() == kb.Intention {
			m.intentions = append(m.intentions, s)
		} else {
			m.desires = append(m.desires, s)
		}
	}
	return m
}

// number returns the Number of a desire, or of the desire that an intention serves.
func number(statement kb.Term) kb.Term { return statement.Bare().Arg(0) }

func place(statement kb.Term) int {
	if bare := statement.Bare(); bare.Kind() == kb.Intention {
		return bare.Arg(1).Int()
	}
	return 0
}

// content returns the formula of a goal, the program of an event, or the action of an intention.
func content(statement kb.Term) kb.Term {
	args := statement.Bare().Args()
	return args[len(args)-1]
}

func contents(statements []kb.Term) (terms []kb.Term) {
	for _, s := range statements {
		terms = append(terms, content(s))
	}
	return terms
}

func isGoal(desire kb.Term) bool { return desire.Bare().Kind() == kb.Goal }

// title returns "goal 1" or "event 2".
func title(desire kb.Term) string {
	return strings.ToLower(desire.Bare().Kind().String()) + " " + number(desire).Text()
}

func numbered(statements []kb.Term, n kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return number(s) != n })
}

// adopt adds a goal or an event, under the next number. An event may happen twice, but a goal is held once.
func adopt(a *acting.Actor, kind kb.Kind, wanted kb.Term) (desire kb.Term) {
	m, last := mindOf(a.Base), 0
	if i := slices.Index(contents(m.desires), wanted); i >= 0 && kind == kb.Goal {
		return m.desires[i].Bare()
	}
	for _, s := range slices.Concat(m.desires, m.intentions) {
		last = max(last, number(s).Int())
	}
	desire = kb.New(kind, kb.Int(last+1), wanted)
	a.Take(kb.Change{Added: []kb.Term{desire}}, desire)
	return desire
}

// accept returns the task that adopts a goal or an event.
func accept(kind kb.Kind, param plugins.Param) func(context.Context, *acting.Actor) (*plugins.Result, error) {
	return func(_ context.Context, a *acting.Actor) (*plugins.Result, error) {
		desire := adopt(a, kind, a.Term(param.Name))
		return &plugins.Result{
			Answer: plugins.Done, Steps: a.Steps,
			Report: func() string { return a.Show(desire) },
			Fields: func() map[string]any { return map[string]any{"number": number(desire).Int()} },
		}, nil
	}
}

func drop(_ context.Context, a *acting.Actor) (*plugins.Result, error) {
	m, n := mindOf(a.Base), kb.Int(a.Values["number"].Number)
	dropped := numbered(slices.Concat(m.desires, m.intentions), n)
	if len(dropped) == 0 {
		return nil, fmt.Errorf("the agent has no goal or event %s; \"kbctl run agent show\" lists them", n.Text())
	}
	a.Take(update.KeepNames(a.Base, kb.Change{Removed: dropped}), 0)
	return &plugins.Result{Answer: plugins.Done, Steps: a.Steps}, nil
}

func show(_ context.Context, request *plugins.Request) (*plugins.Result, error) {
	m := mindOf(request.Base)
	return &plugins.Result{
		Answer: plugins.Done,
		Report: func() string {
			var lines []string
			for _, s := range slices.Concat(m.desires, m.intentions) {
				lines = append(lines, request.Show(s.Bare()))
			}
			return cmp.Or(strings.Join(lines, "\n"), "the agent has no goals, events or intentions")
		},
		Fields: func() map[string]any { return m.fields(request) },
	}, nil
}

func (m mind) fields(request *plugins.Request) map[string]any {
	goals, events, intentions := []any{}, []any{}, []any{}
	for _, s := range m.desires {
		if n, text := number(s).Int(), request.Show(content(s)); isGoal(s) {
			goals = append(goals, map[string]any{"number": n, "formula": text})
		} else {
			events = append(events, map[string]any{"number": n, "program": text})
		}
	}
	for _, s := range m.intentions {
		intentions = append(intentions, map[string]any{"for": number(s).Int(), "action": request.Show(content(s))})
	}
	return map[string]any{"goals": goals, "events": events, "intentions": intentions}
}
