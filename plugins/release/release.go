// Package release is the plugin that makes an ontology fit to publish, or to import. Each task derives another
// ontology from the one it reads, and moves no branch.
package release

import (
	"github.com/kbctl/kbctl/internal/release"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "release" }

func (plugin) Summary() string { return "an ontology to publish or import, which --output writes" }

func (plugin) Tasks() []plugins.Task {
	const logical, all = answer.Boxes | kb.DeclarationBox, kb.AllBoxes &^ kb.InferredBox
	return []plugins.Task{{
		Name: "reason", Summary: "state the direct superclasses of each class",
		Example: "reason --output reasoned.owl",
		Boxes:   logical, Run: answer.Deduction(ifCoherent(reasonTask), answer.Hierarchy, incoherent, inconsistent),
	}, {
		Name: "relax", Summary: "state the parts of each definition as superclasses",
		Example: "relax --output relaxed.owl",
		Boxes:   logical, Run: relax,
	}, {
		Name: "reduce", Summary: "drop the superclasses that closer ones imply",
		Example: "reduce --output reduced.owl",
		Params:  []plugins.Param{{Name: "keep-annotated", Summary: "drop no axiom that has annotations", Type: plugins.SwitchParam, Option: true}},
		Boxes:   logical, Run: ifCoherent(reduce),
	}, {
		Name: "prepare", Summary: "merge the imports, reason, relax and reduce, as \"kbctl release\" does",
		Example: "prepare --as 2026-01-01 --output zoo.owl",
		Params: []plugins.Param{
			{Name: "as", Summary: "the version, for the version IRI", Option: true},
			{Name: "name", Summary: "with --as, the name of the file in that IRI", Option: true},
		},
		Boxes: all, Run: answer.Deduction(ifCoherent(prepare), answer.Hierarchy, incoherent, inconsistent),
	}, {
		Name: "base", Summary: "keep only what is said about the ontology's own terms",
		Example: "base --own 'CL:*' --output cl-base.owl",
		Params:  []plugins.Param{{Name: "own", Summary: "a term, or the start of IRIs followed by *; may be repeated", Option: true, Repeated: true}},
		Boxes:   all, Run: base,
	}, {
		Name: "extract", Summary: "a module for some terms, with their annotations",
		Example: "extract terms.txt --file ro.owl --output imports/ro_import.owl",
		Params: []plugins.Param{
			{Name: "termfile", Summary: "a file with an IRI, ID or label on each line", Type: plugins.FileParam},
			{Name: "method", Summary: "bot keeps superclasses, top subclasses, star what links the terms, mireot only stated ancestors",
				Option: true, Choices: []string{release.Bottom, release.Top, release.Star, release.MIREOT}, Default: release.Bottom},
			{Name: "iri", Summary: "the module's own IRI", Option: true},
		},
		Boxes: all, Run: extract,
	}}
}
