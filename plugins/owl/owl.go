// Package owl is the plugin that reasons with OWL 2 DL, under the Direct Semantics.
package owl

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

type plugin struct{}

// New returns the plugin, which is also a [plugins.Guard].
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "owl" }

func (plugin) Summary() string { return "what follows from the OWL 2 axioms, and why" }

// named is for the tasks that list names, since a name that is only declared counts too.
const named = answer.Boxes | kb.DeclarationBox

func (plugin) Tasks() []plugins.Task {
	class := plugins.Param{Name: "class", Summary: "a class expression", Type: plugins.ClassParam}
	axiom := plugins.Param{Name: "axiom", Summary: "an axiom of any kind", Type: plugins.StatementParam, Optional: true}
	return []plugins.Task{{
		Name: "consistent", Summary: "whether the axioms have a model",
		Example: "consistent",
		Boxes:   answer.Boxes, Run: answer.Deduction(consistent, answer.Terms, plugins.No),
	}, {
		Name: "satisfiable", Summary: "whether a class can have members",
		Example: `satisfiable "Bird and not Animal"`,
		Params:  []plugins.Param{class},
		Boxes:   answer.Boxes, Run: answer.Deduction(satisfiable, answer.Terms, plugins.No),
	}, {
		Name: "entails", Summary: "whether an axiom follows, or all the logical axioms of a file",
		Example: `entails "Penguin SubClassOf Animal"`,
		Params:  []plugins.Param{axiom, {Name: "from", Summary: "a file of axioms", Type: plugins.BaseParam, Option: true}},
		Boxes:   answer.Boxes, Run: answer.Deduction(entails, answer.Terms, plugins.Yes),
	}, {
		Name: "classify", Summary: "the hierarchy of the named classes",
		Example: "classify --format tree",
		Params:  []plugins.Param{format("text lists what was not asserted; the others give the whole hierarchy", "text", "tree", "tsv")},
		Boxes:   named, Run: answer.Deduction(classify, answer.Hierarchy),
	}, {
		Name: "realize", Summary: "the most specific classes of each individual",
		Example: "realize",
		Params:  []plugins.Param{format("tsv has full IRIs", "text", "tsv")},
		Boxes:   named, Run: answer.Deduction(realize, answer.Types),
	}, {
		Name: "instances", Summary: "the individuals that must be in a class",
		Example: `instances "eats some Fish"`,
		Params:  []plugins.Param{class},
		Boxes:   named, Run: answer.Deduction(instances, answer.Members),
	}, {
		Name: "explain", Summary: "minimal sets of axioms from which something follows",
		Example: `explain "Penguin SubClassOf Animal"`,
		Params: []plugins.Param{
			axiom,
			{Name: "inconsistent", Summary: "explain why there is no model", Type: plugins.SwitchParam, Option: true},
			{Name: "unsatisfiable", Summary: "explain the classes that can have no members, root causes first", Type: plugins.SwitchParam, Option: true},
			{Name: "max", Summary: "the most justifications to find of each", Type: plugins.NumberParam, Option: true, Default: "1"},
		},
		Boxes: answer.Boxes, Run: explainTask,
	}, {
		Name: "module", Summary: "the axioms that matter to some terms",
		Example: "module Penguin eats",
		Params: []plugins.Param{
			{Name: "term", Summary: "a class, property or individual", Type: plugins.EntityParam, Repeated: true},
			{Name: "type", Summary: "the locality: bottom keeps superclasses, top subclasses, star only what links the terms",
				Option: true, Choices: []string{"star", "bottom", "top"}, Default: "star"},
			format("ofn is a file in functional syntax", "text", "ofn"),
		},
		Boxes: answer.Boxes, Run: answer.Task(extractModule, plugins.Done),
	}, {
		Name: "profile", Summary: "which OWL 2 profiles apply, and the axioms that break the others",
		Example: "profile --require EL",
		Params:  []plugins.Param{{Name: "require", Summary: "fail unless this profile applies", Option: true, Choices: []string{"DL", "EL", "QL", "RL"}}},
		Boxes:   named | kb.AnnotationBox | kb.TripleBox, Run: profiles,
	}}
}

func format(summary string, choices ...string) plugins.Param {
	return plugins.Param{Name: "format", Summary: summary, Option: true, Choices: choices, Default: choices[0]}
}
