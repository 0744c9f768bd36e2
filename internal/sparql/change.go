package sparql

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Patch applies an update to the RDF form of a knowledge base, and returns the difference that it makes to the statements.
// A statement of an import is named as its own file has it.
func (q *Query) Patch(ctx context.Context, base *kb.Base) (patch kb.Change, warnings []string, err error) {
	name := q.File.Name
	if q.Form != algebra.UpdateForm {
		return patch, nil, source.ErrorIn(name, "this is a %v query, and an update is needed, such as INSERT or DELETE", q.Form)
	}
	data := DatasetOf(base)
	before, oldTriples := data.Graph(0), data.Triples()
	if err := eval.Update(ctx, data, q.Request, q.Options); err != nil {
		return patch, nil, err
	}
	for _, graph := range data.Names() {
		if len(data.Graph(graph).Match(eval.Triple{})) > 0 {
			return patch, nil, source.ErrorIn(name, "this leaves triples in the graph %v, and a knowledge base has only the default graph", data.Term(graph))
		}
	}
	if data.Graph(0) == before {
		return patch, nil, nil
	}
	if lost := sweep(data, before); lost > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: deleted triples take their annotations (owl:Axiom) with them, %d in all", name, lost))
	}
	// Both sides go through the same mapping, so that what it adds, such as the types of undeclared names, cancels out.
	known := kb.Signature(base.Statements(kb.AllBoxes)...)
	old, oldWarnings, err := syntax.Statements(name, oldTriples, known)
	if err != nil {
		return patch, nil, err
	}
	next, newWarnings, err := syntax.Statements(name, data.Triples(), known)
	if err != nil {
		return patch, nil, err
	}
	patch = kb.NewBase(old...).Diff(kb.NewBase(next...))
	declared := kb.NewBase(base.Axioms(kb.DeclarationBox)...)
	patch.Removed = slices.DeleteFunc(patch.Removed, func(s kb.Term) bool { return s.Kind() == kb.Declaration && !declared.Has(s) })
	warnings = append(warnings, slices.DeleteFunc(newWarnings, func(w string) bool { return slices.Contains(oldWarnings, w) })...)
	return patch, warnings, cmp.Or(ctx.Err(), checkPatch(name, patch))
}

func checkPatch(name string, patch kb.Change) error {
	isImport := func(s kb.Term) bool { return s.Kind() == kb.Import }
	if slices.ContainsFunc(patch.Added, isImport) || slices.ContainsFunc(patch.Removed, func(s kb.Term) bool { return isImport(s) || s.Kind() == kb.Ontology }) {
		return source.ErrorIn(name, "an update cannot change the ontology's name, version IRI or imports; edit its file for that")
	}
	for _, s := range patch.Added {
		if s.Kind() == kb.Triple && s.Arg(0).Kind() == kb.AnonymousIndividual && strings.HasPrefix(s.Arg(1).Text(), kb.OWL) {
			return source.ErrorIn(name, "this leaves a blank node with <%s> that is no whole expression or axiom of OWL; "+
				"add what it lacks, or delete the triple that leads to it", s.Arg(1).Text())
		}
	}
	return nil
}
