package actions

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
)

func satisfiable(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
	return answer.YesOrNo(a.State.Satisfiable(ctx, a.Term(acting.Formula.Name)))
}

func executable(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
	obstacle, err := a.State.Executable(ctx, a.Term(acting.Program.Name))
	if obstacle == nil {
		return answer.YesOrNo(true, err)
	}
	return a.Blocked(plugins.No, obstacle), nil
}

func project(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
	counter, err := a.State.Project(ctx, a.Term(acting.Program.Name), a.Term(acting.Formula.Name))
	if counter == nil {
		return answer.YesOrNo(true, err)
	}
	when := "after this execution:"
	if !counter.Traced {
		when = "after every execution; there are too many cases to single one out"
	} else if len(counter.Moves) == 0 {
		when = "if the program takes no step"
	}
	return &plugins.Result{
		Answer: plugins.No,
		Report: func() string {
			return fmt.Sprintf("\"%s\" need not hold %s\n%s", a.Show(counter.Part), when, a.Numbered(counter.Moves))
		},
		Fields: func() map[string]any {
			fields := map[string]any{"fails": a.Show(counter.Part)}
			if counter.Traced {
				fields["execution"] = a.ShowAll(counter.Moves)
			}
			return fields
		},
	}, nil
}

func plan(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
	actions, found, err := a.Plan(ctx, a.Term(acting.Formula.Name))
	if err != nil {
		return nil, err
	}
	if !found {
		why := "no sequence of actions is sure to run and to reach the goal"
		if slices.ContainsFunc(a.State.Definitions, a.State.TakesValue) {
			why += ", with values that are stated, or named in the goal or in a definition"
		}
		return &plugins.Result{Answer: plugins.No, Reason: why}, nil
	}
	if a.Has("execute") {
		if err := a.Perform(ctx, actions); err != nil {
			return nil, err
		}
	}
	return &plugins.Result{
		Answer: plugins.Yes, Steps: a.Steps,
		Report: func() string {
			if len(actions) == 0 {
				return "the goal holds already"
			}
			return a.Numbered(actions)
		},
		Fields: func() map[string]any { return map[string]any{"plan": a.ShowAll(actions)} },
	}, nil
}

func execute(ctx context.Context, a *acting.Actor) (*plugins.Result, error) {
	return a.Execute(ctx, a.Term(acting.Program.Name))
}
