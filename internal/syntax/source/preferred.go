package source

import "github.com/kbctl/kbctl/kb"

var preferredLabel = kb.Leaf(kb.AnnotationProperty, "http://www.w3.org/2004/02/skos/core#prefLabel")

// IsPreferredLabel reports whether a statement gives an IRI a skos:prefLabel, which names it where no rdfs:label does.
func IsPreferredLabel(statement kb.Term) bool {
	s := statement.Bare()
	return s.Kind() == kb.AnnotationAssertion && s.Arg(0) == preferredLabel && s.Arg(1).Kind() == kb.IRI && s.Arg(2).Kind() == kb.Literal
}
