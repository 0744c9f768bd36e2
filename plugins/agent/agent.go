// Package agent is the plugin that makes a knowledge base an agent. The ABox is what it believes, actions and operations are
// what it can do, and procedures are its strategies. Its goals, events and intentions are statements too,
// so it keeps nothing between tasks but revisions.
package agent

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/acting"
)

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "agent" }

func (plugin) Summary() string {
	return "an agent that pursues goals with the actions, and plans again when it must"
}

func (plugin) Tasks() []plugins.Task {
	const boxes = acting.Boxes | kb.AgentBox
	return []plugins.Task{{
		Name: "observe", Summary: "revise the beliefs by some facts",
		Example: `observe "visa Type not Valid"`,
		Params:  []plugins.Param{acting.Effects, acting.MaxSize},
		Boxes:   boxes, Run: acting.Task(acting.Revise),
	}, {
		Name: "goal", Summary: "accept a formula to bring about",
		Example: `goal "order1 Type Shipped"`,
		Params:  []plugins.Param{acting.Formula},
		Boxes:   boxes, Run: acting.Task(accept(kb.Goal, acting.Formula)),
	}, {
		Name: "event", Summary: "accept a program to run",
		Example: `event "refund(order1)"`,
		Params:  []plugins.Param{acting.Program},
		Boxes:   boxes, Run: acting.Task(accept(kb.Event, acting.Program)),
	}, {
		Name: "drop", Summary: "give up a goal or an event, and the intentions that serve it",
		Example: "drop 2",
		Params:  []plugins.Param{{Name: "number", Summary: "as show lists it", Type: plugins.NumberParam}},
		Boxes:   boxes, Run: acting.Task(drop),
	}, {
		Name: "deliberate", Summary: "turn a goal or an event into intentions, unless those it has will do",
		Example: "deliberate",
		Params:  []plugins.Param{acting.Using, acting.Any, acting.Budget},
		Boxes:   boxes, Run: acting.Task(work(0)),
	}, {
		Name: "step", Summary: "deliberate, and execute the next intention",
		Example: "step",
		Params:  []plugins.Param{acting.Using, acting.Any, acting.Budget, acting.MaxSize},
		Boxes:   boxes, Run: acting.Task(work(1)),
	}, {
		Name: "run", Summary: "step until there is nothing that it can do",
		Example: "run",
		Params:  []plugins.Param{acting.Using, acting.Any, acting.Budget, acting.MaxSize},
		Boxes:   boxes, Run: acting.Task(work(unlimited)),
	}, {
		Name: "show", Summary: "the goals, events and intentions",
		Example: "show",
		Boxes:   kb.AgentBox, Run: show,
	}}
}
