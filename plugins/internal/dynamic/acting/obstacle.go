package acting

import (
	"fmt"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
)

// Blocked returns a result with the given answer, which says where a program stops.
func (a *Actor) Blocked(answer string, o *program.Obstacle) *plugins.Result {
	result := &plugins.Result{Answer: answer, Reason: a.Describe(o), Fields: func() map[string]any {
		return map[string]any{"obstacle": map[string]any{
			"step": len(o.Before) + 1, "move": a.Show(o.Move), "before": a.ShowAll(o.Before),
			"kind": kindOf(o), "condition": a.Show(o.Condition), "certain": o.Certain,
		}}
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
	default:
		problem = fmt.Sprintf(`it %s the constraint "%s"`, breaks, a.Show(o.Condition))
	}
	if o.Move.Kind() == kb.Effects {
		return a.Show(o.Move) + ": " + problem
	}
	return fmt.Sprintf("step %d, %s: %s", len(o.Before)+1, a.Show(o.Move), problem)
}
