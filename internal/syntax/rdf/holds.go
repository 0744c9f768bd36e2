package rdf

import (
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether RDF can carry the statement. It cannot where a word of the mapping itself would
// stand as the ontology's own predicate or type, since that triple already means something else.
func Holds(statement kb.Term) bool {
	switch bare := statement.Bare(); {
	case bare.Kind() == kb.Triple:
		return bare == statement
	case bare.Kind() == kb.UniqueNames, bare.Kind() > kb.Triple, bare.HasCut():
		return false
	}
	holds := true
	statement.Walk(func(t kb.Term) bool {
		switch t.Kind() {
		case kb.FacetRestriction:
			holds = holds && wordNamed[t.Arg(0).Text()].in(length, langRange)
		case kb.Annotation, kb.AnnotationAssertion, kb.ObjectPropertyAssertion, kb.DataPropertyAssertion, kb.ClassAssertion:
			holds = holds && wordNamed[t.Arg(0).Text()] == none
		}
		return holds
	})
	return holds
}

// IsAbsolute reports whether all the IRIs in a statement are.
func IsAbsolute(statement kb.Term) bool {
	absolute := true
	statement.Walk(func(t kb.Term) bool {
		kind := t.Kind()
		absolute = absolute && (kind > kb.IRI && kind != kb.Variable || iri.IsAbsolute(t.Text()))
		return absolute
	})
	return absolute
}
