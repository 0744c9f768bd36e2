// Package edit is the plugin for routine edits: it renames, obsoletes and merges terms, and adds those of a template.
package edit

import (
	"context"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "edit" }

func (plugin) Summary() string { return "rename, obsolete and merge terms, and add them from tables" }

func (plugin) Tasks() []plugins.Task {
	const named = ", by its label, CURIE or IRI"
	prefix := plugins.Param{Name: "prefix", Summary: `a further prefix, as "ex: http://example.org/"; may be repeated`, Option: true, Repeated: true}
	return []plugins.Task{
		task("rename", "give a term another IRI, wherever it is used", "rename XO:0000005 XO:0000050", rename,
			plugins.Param{Name: "old", Summary: "the term" + named},
			plugins.Param{Name: "new", Summary: "a CURIE or IRI that no term has"}, prefix),
		task("obsolete", "retire a term, and take it out of all logical axioms", "obsolete 'blood cell' --replaced-by cell", obsolete,
			plugins.Param{Name: "term", Summary: "the term" + named},
			plugins.Param{Name: "replaced-by", Summary: "the term to use in its place", Option: true},
			plugins.Param{Name: "consider", Summary: "a term that may serve in its place; may be repeated", Option: true, Repeated: true}, prefix),
		task("merge", "obsolete a term, and give its axioms and synonyms to another", "merge erythrocyte 'red cell'", merge,
			plugins.Param{Name: "term", Summary: "the term that goes" + named},
			plugins.Param{Name: "into", Summary: "the term that stays"}),
		task("template", "add the axioms of a ROBOT template", "template new-terms.xlsx", fillTemplate,
			plugins.Param{Name: "table", Summary: "a csv, tsv or xlsx file", Type: plugins.FileParam, Repeated: true},
			plugins.Param{Name: "sheet", Summary: "read only this sheet of a workbook; may be repeated", Option: true, Repeated: true}, prefix),
	}
}

func task(name, summary, example string, edit func(context.Context, *draft) error, params ...plugins.Param) plugins.Task {
	return plugins.Task{
		Name: name, Summary: summary, Example: example, Params: params, Boxes: kb.AllBoxes &^ kb.InferredBox, Edits: true,
		Run: func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
			d, err := newDraft(request)
			if err == nil {
				err = edit(ctx, d)
			}
			if err != nil {
				return nil, err
			}
			return d.result(), nil
		},
	}
}
