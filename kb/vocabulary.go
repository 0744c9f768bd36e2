package kb

import "strings"

// The namespaces of the built-in vocabulary.
const (
	OWL  = "http://www.w3.org/2002/07/owl#"
	RDF  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS = "http://www.w3.org/2000/01/rdf-schema#"
	XSD  = "http://www.w3.org/2001/XMLSchema#"
)

// Built-in entities.
var (
	Thing                = Leaf(Class, OWL+"Thing")
	Nothing              = Leaf(Class, OWL+"Nothing")
	TopObjectProperty    = Leaf(ObjectProperty, OWL+"topObjectProperty")
	BottomObjectProperty = Leaf(ObjectProperty, OWL+"bottomObjectProperty")
	TopDataProperty      = Leaf(DataProperty, OWL+"topDataProperty")
	BottomDataProperty   = Leaf(DataProperty, OWL+"bottomDataProperty")
	RDFSLiteral          = Leaf(Datatype, RDFS+"Literal")
	PlainLiteral         = Leaf(Datatype, RDF+"PlainLiteral")
	XSDString            = Leaf(Datatype, XSD+"string")
	Label                = Leaf(AnnotationProperty, RDFS+"label")
)

// IsBuiltIn reports whether t is an entity or IRI in the OWL, RDF, RDFS or XSD namespace.
func (t Term) IsBuiltIn() bool {
	iri := t.Text()
	return t.Kind() <= IRI && strings.HasPrefix(iri, "http://www.w3.org/") &&
		(strings.HasPrefix(iri, OWL) || strings.HasPrefix(iri, RDF) || strings.HasPrefix(iri, RDFS) || strings.HasPrefix(iri, XSD))
}
