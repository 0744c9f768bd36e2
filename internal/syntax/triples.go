package syntax

import (
	"errors"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Statements is the inverse of [Triples]: it maps triples to OWL. The known entities give their kind to names that the triples
// leave without one. Errors and warnings have the given name, and no line.
func Statements(name string, triples iter.Seq[rdf.Quad], known []kb.Term) (statements []kb.Term, warnings []string, err error) {
	g := rdf.NewGraph(&source.File{Name: name})
	node := func(t kb.Term) rdf.Node {
		switch t.Kind() {
		case kb.Literal:
			return rdf.Literal(t)
		case kb.AnonymousIndividual:
			return g.Labelled(t.Text())
		}
		return g.IRI(t.Text())
	}
	for t := range triples {
		g.Add(node(t.Subject), node(t.Predicate), node(t.Object), 0)
	}
	declared := map[string]bool{}
	for _, entity := range g.Declarations() {
		declared[entity.Text()] = true
	}
	doc, err := g.Document(slices.DeleteFunc(slices.Clone(known), func(entity kb.Term) bool { return declared[entity.Text()] }))
	if err == nil {
		err = restore(doc)
	}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return nil, nil, source.ErrorIn(name, "%s", fault.Cause)
	} else if err != nil {
		return nil, nil, err
	}
	for _, w := range doc.Warnings {
		warnings = append(warnings, name+": "+w.Cause)
	}
	return doc.Statements, warnings, nil
}
