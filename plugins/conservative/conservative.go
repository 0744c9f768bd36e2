// Package conservative is the plugin that tells whether a change alters the meaning of existing terms.
package conservative

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

type plugin struct{}

// New returns the plugin, which is also a [plugins.Guard].
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string    { return "conservative" }
func (plugin) Summary() string { return "whether a change alters the meaning of existing terms" }

func (plugin) Tasks() []plugins.Task {
	next := plugins.Param{Name: "newfile", Summary: "the new version", Type: plugins.BaseParam}
	logic := plugins.Param{
		Name: "logic", Summary: "what witnesses may use: dl is ALC and all that the versions use; el is only \"and\" and \"some\"",
		Option: true, Choices: []string{"dl", "el"}, Default: "dl",
	}
	protect := plugins.Param{
		Name: "protect", Summary: "compare only these terms: imports, IRI prefixes ending in *, or full IRIs, separated by spaces",
		Option: true,
	}
	return []plugins.Task{{
		Name: "check", Summary: "whether a new version says just what the old one does about the old terms",
		Example: "check zoo.kb",
		Params:  []plugins.Param{next, logic, protect},
		Boxes:   answer.Boxes | kb.DeclarationBox, Run: answer.Comparison(check, next.Name),
	}, {
		Name: "diff", Summary: "the effect of each edit in a new version, and the inferences gained and lost",
		Example: "diff zoo.kb --format markdown",
		Params:  []plugins.Param{next, logic, protect, format("markdown suits a pull request", "text", "markdown")},
		Boxes:   answer.Boxes | kb.DeclarationBox, Run: answer.Comparison(answer.Task(diff, plugins.Done), next.Name),
	}, {
		Name: "model", Summary: "the canonical model of an EL class: its typical member, and all that this must be linked to",
		Example: "model Sparrow --format dot",
		Params: []plugins.Param{
			{Name: "class", Summary: `a class expression made with "and" and "some"`, Type: plugins.ClassParam},
			format("dot is for Graphviz", "text", "dot"),
		},
		Boxes: answer.Boxes, Run: answer.Task(model, plugins.Done),
	}}
}

func format(summary string, choices ...string) plugins.Param {
	return plugins.Param{Name: "format", Summary: summary, Option: true, Choices: choices, Default: choices[0]}
}
