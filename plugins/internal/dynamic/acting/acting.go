// Package acting holds what the tasks of the actions and agent plugins share: their parameters, and how they tell what happened.
package acting

import (
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
)

// Boxes are those that a [Task] reads. The annotations tell which datatypes are fuzzy.
const Boxes = answer.Boxes | dynamic.Boxes | kb.AnnotationBox

// NotExecutable is the answer when a change is not sure to be possible.
const NotExecutable = "not-executable"

// The parameters.
var (
	Formula = plugins.Param{Name: "formula", Summary: "assertions, joined by !, &&, ||, possibly and after", Type: plugins.FormulaParam}
	Program = plugins.Param{Name: "program", Summary: "calls and tests, joined by ;, | and *", Type: plugins.ProgramParam}
	Effects = plugins.Param{Name: "effects", Summary: "plain facts, with commas between them", Type: plugins.EffectsParam}
	Budget  = plugins.Param{Name: "budget", Summary: "the most states to keep while planning", Type: plugins.NumberParam, Option: true, Default: "2000000"}
	Using   = plugins.Param{Name: "using", Summary: "plan with these actions or operations only, with commas between them", Type: plugins.TextParam, Option: true}
	Any     = plugins.Param{Name: "any", Summary: "settle for a plan that need not be shortest, which is found much sooner", Type: plugins.SwitchParam, Option: true}
	MaxSize = plugins.Param{Name: "max-update", Summary: "the most symbols that one action may add to the ABox", Type: plugins.NumberParam, Option: true, Default: "20000"}
)

// An Actor answers one request. Its State moves on with each step that it takes.
type Actor struct {
	*plugins.Request
	State *dynamic.State
	Steps []plugins.Step
	// warnings are about the steps.
	warnings []string
}

// Task opens the state that the request describes, and checks its arguments, before it calls run.
func Task(run func(context.Context, *Actor) (*plugins.Result, error), proofs ...string) answer.Run {
	return answer.Task(func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		state, err := dynamic.Open(ctx, request.Base, request.Show)
		if err != nil {
			return nil, err
		}
		for _, argument := range [][2]string{{Program.Name, "the program"}, {Formula.Name, "the formula"}, {Effects.Name, "the change"}} {
			if err := state.Validate(argument[1], request.Term(argument[0])); err != nil {
				return nil, err
			}
		}
		actor := &Actor{Request: request, State: state}
		result, err := run(ctx, actor)
		if err == nil && len(result.Steps) > 0 {
			result.Warnings = append(result.Warnings, actor.warnings...)
		}
		return result, err
	}, proofs...)
}

// Plan looks for a plan in the way that the request asks.
func (a *Actor) Plan(ctx context.Context, goal kb.Term) (plan []kb.Term, found bool, err error) {
	names := strings.FieldsFunc(a.Values[Using.Name].Text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	abilities, err := a.State.Abilities(names...)
	if err != nil {
		return nil, false, fmt.Errorf("--using: %w", err)
	}
	return a.State.Plan(ctx, goal, abilities, search.Options{Any: a.Has(Any.Name), Budget: a.Values[Budget.Name].Number, Progress: a.Progress})
}

// Take makes a change as the next step.
func (a *Actor) Take(change kb.Change, cause kb.Term) {
	a.State, a.Steps = a.State.After(change), append(a.Steps, plugins.Step{Change: change, Cause: cause})
}

// Update returns the change for an action or an operation that is sure to run.
func (a *Actor) Update(ctx context.Context, action kb.Term) (kb.Change, error) {
	outcome, err := a.State.Do(ctx, action, a.Values[MaxSize.Name].Number)
	warn := func(facts []kb.Term, how string) {
		if len(facts) > 0 {
			a.warnings = append(a.warnings, fmt.Sprintf("what %s removes %s still entailed: %s", a.Show(action), how, answer.Some(a.Request, facts)))
		}
	}
	warn(outcome.StillEntailed, "is")
	warn(outcome.Undecided, "may be")
	return outcome.Change, err
}

// Perform takes a step for each of a sequence of actions that is sure to run.
func (a *Actor) Perform(ctx context.Context, actions []kb.Term) error {
	for i, action := range actions {
		a.Progress("executing", i, len(actions))
		change, err := a.Update(ctx, action)
		if err != nil {
			return err
		}
		a.Take(change, action)
	}
	return nil
}

// Execute performs a program or a kb.Effects, or says why it cannot.
func (a *Actor) Execute(ctx context.Context, program kb.Term) (*plugins.Result, error) {
	actions, obstacle, err := a.State.Resolve(ctx, program)
	if err != nil {
		return nil, err
	}
	if obstacle != nil {
		result := a.Blocked(NotExecutable, obstacle)
		result.Refused = true
		return result, nil
	}
	if err := a.Perform(ctx, actions); err != nil {
		return nil, err
	}
	result := &plugins.Result{Answer: plugins.Done, Steps: a.Steps}
	if program.Kind() != kb.Effects {
		result.Report = func() string { return a.Numbered(actions) }
		result.Fields = func() map[string]any { return map[string]any{"actions": a.ShowAll(actions)} }
	}
	return result, nil
}

// Revise is the task that executes the effects of the request.
func Revise(ctx context.Context, a *Actor) (*plugins.Result, error) {
	return a.Execute(ctx, a.Term(Effects.Name))
}

// ShowAll shows each term. The result is not nil, so that it is a list in JSON.
func (a *Actor) ShowAll(terms []kb.Term) []string {
	shown := make([]string, len(terms))
	for i, term := range terms {
		shown[i] = a.Show(term)
	}
	return shown
}

// Numbered shows moves, a line each.
func (a *Actor) Numbered(moves []kb.Term) string {
	var text strings.Builder
	for i, move := range moves {
		fmt.Fprintf(&text, "%3d. %s\n", i+1, a.Show(move))
	}
	return text.String()
}
