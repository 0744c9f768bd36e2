package acting

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
)

// mostShown is how many statements of a conflict fit in a message.
const mostShown = 12

// Blocked returns a result with the given answer, which says where a program stops.
func (a *Actor) Blocked(word string, o *program.Obstacle) *plugins.Result {
	result := &plugins.Result{Answer: word, Reason: a.Describe(o), Fields: func() map[string]any {
		obstacle := map[string]any{
			"step": len(o.Before) + 1, "move": a.Show(o.Move), "before": a.ShowAll(o.Before),
			"kind": kindOf(o), "condition": a.Show(o.Condition), "certain": o.Certain,
		}
		if len(o.Conflict) > 0 {
			obstacle["conflict"] = a.ShowAll(o.Conflict)
		}
		return map[string]any{"obstacle": obstacle}
	}}
	if len(o.Before) > 0 {
		result.Report = func() string { return "The steps before it are sure to run:\n" + a.Numbered(o.Before) }
	}
	return result
}

func kindOf(o *program.Obstacle) string {
	switch {
	case o.Move.Kind() == kb.Test:
		return "test"
	case o.Exception:
		return "unless"
	case len(o.Conflict) > 0:
		return "constraint"
	case o.Condition.Kind() == kb.Effects:
		return "effects"
	case o.Condition.Is(kb.Formulas):
		return "precondition"
	}
	return "constraint"
}

// Describe says in a line which condition fails, and at which step.
func (a *Actor) Describe(o *program.Obstacle) string {
	fails, breaks := "is not known to hold", "might break"
	if o.Certain {
		fails, breaks = "is false", "would break"
	}
	var problem string
	switch kindOf(o) {
	case "test":
		problem = "the test " + fails
	case "effects":
		problem = "the effects contradict each other"
	case "precondition":
		problem = fmt.Sprintf(`the precondition "%s" %s`, a.Show(o.Condition), fails)
	case "unless":
		problem = fmt.Sprintf(`the precondition says unless "%s", and that holds`, a.Show(o.Condition))
	default:
		problem = fmt.Sprintf(`it %s the constraint "%s"`, breaks, a.Show(o.Condition))
		if others := slices.DeleteFunc(slices.Clone(o.Conflict), func(t kb.Term) bool { return t == o.Condition }); len(others) > 0 {
			problem += ", which is inconsistent with " + strings.Join(a.ShowAll(others[:min(len(others), mostShown)]), "; ")
			if len(others) > mostShown {
				problem += fmt.Sprintf(" and %d more", len(others)-mostShown)
			}
		}
	}
	if o.Move.Kind() == kb.Effects {
		return a.Show(o.Move) + ": " + problem
	}
	return fmt.Sprintf("step %d, %s: %s", len(o.Before)+1, a.Show(o.Move), problem)
}
