// Package actions is the plugin that reasons about change: what programs can do, what holds after them,
// how to reach a goal, and what the ABox becomes.
//
// This package has the tasks and the guard. The calculus, which agents share, is under plugins/internal/dynamic:
//
//   - [github.com/kbctl/kbctl/plugins/internal/dynamic/regression] decides executable, project and satisfiable.
//   - [github.com/kbctl/kbctl/plugins/internal/dynamic/update] calculates the ABox after execute and revise.
//   - [github.com/kbctl/kbctl/plugins/internal/dynamic/planning] makes a ground task of a goal, and
//     [github.com/kbctl/kbctl/plugins/internal/dynamic/search] solves it.
//   - [github.com/kbctl/kbctl/plugins/internal/dynamic/operation] does all that for operations, with the same search.
package actions

import (
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
)

type plugin struct{}

// New returns the plugin, which is also a [plugins.Guard].
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "actions" }

func (plugin) Summary() string { return "what actions do, and plans made of them" }

func (plugin) Tasks() []plugins.Task {
	return []plugins.Task{{
		Name: "check", Summary: "whether the knowledge base is consistent, and each action, operation and procedure can run in some state",
		Example: "check",
		Boxes:   acting.Boxes, Run: answer.Task(check, plugins.No),
	}, {
		Name: "satisfiable", Summary: "whether a formula holds in some state, whatever the ABox says",
		Example: `satisfiable "possibly(graduate(Peter), Peter Type Student)"`,
		Params:  []plugins.Param{acting.Formula},
		Boxes:   acting.Boxes, Run: acting.Task(satisfiable, plugins.No),
	}, {
		Name: "executable", Summary: "whether a program can run in every state that fits the ABox",
		Example: `executable "enrol(Mary); graduate(Mary)"`,
		Params:  []plugins.Param{acting.Program},
		Boxes:   acting.Boxes, Run: acting.Task(executable),
	}, {
		Name: "project", Summary: "whether a formula is sure to hold after a program",
		Example: `project "graduate(Peter)" "Peter Type not Student"`,
		Params:  []plugins.Param{acting.Program, acting.Formula},
		Boxes:   acting.Boxes, Run: acting.Task(project),
	}, {
		Name: "plan", Summary: "a shortest sequence of actions, or of operations, that is sure to make a formula hold",
		Example: `plan "order1 Type Shipped" --execute`,
		Params: []plugins.Param{
			acting.Formula, {Name: "execute", Summary: "run the plan, too", Type: plugins.SwitchParam, Option: true},
			acting.Using, acting.Any, acting.Budget, acting.MaxSize,
		},
		Boxes: acting.Boxes, Run: acting.Task(plan),
	}, {
		Name: "execute", Summary: "run a program, and store the ABox after each action or operation",
		Example: `execute "graduate(Peter)"`,
		Params:  []plugins.Param{acting.Program, acting.MaxSize},
		Boxes:   acting.Boxes, Run: acting.Task(execute),
	}, {
		Name: "revise", Summary: "make some facts true, and keep all else as it was",
		Example: `revise "Peter Type not Student, Peter worksFor acme"`,
		Params:  []plugins.Param{acting.Effects, acting.MaxSize},
		Boxes:   acting.Boxes, Run: acting.Task(acting.Revise),
	}}
}
