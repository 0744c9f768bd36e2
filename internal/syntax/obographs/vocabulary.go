// Package obographs reads and writes OBO Graphs JSON, by the mapping to OWL that ROBOT uses.
//
// The format holds only part of OWL. [Write] takes the statements that come back exactly, and [Simplify] brings
// an ontology down to such statements.
package obographs

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

const (
	purl     = "http://purl.obolibrary.org/obo/"
	oboInOwl = "http://www.geneontology.org/formats/oboInOwl#"
)

func annotationProperty(iri string) kb.Term { return kb.Leaf(kb.AnnotationProperty, iri) }

// The properties that have members of their own.
var (
	definition  = annotationProperty(purl + "IAO_0000115")
	comment     = annotationProperty(kb.RDFS + "comment")
	deprecated  = annotationProperty(kb.OWL + "deprecated")
	xref        = annotationProperty(oboInOwl + "hasDbXref")
	subset      = annotationProperty(oboInOwl + "inSubset")
	synonymType = annotationProperty(oboInOwl + "hasSynonymType")
	synonyms    = []kb.Term{
		annotationProperty(oboInOwl + "hasBroadSynonym"), annotationProperty(oboInOwl + "hasExactSynonym"),
		annotationProperty(oboInOwl + "hasNarrowSynonym"), annotationProperty(oboInOwl + "hasRelatedSynonym"),
	}

	boolean = kb.Leaf(kb.Datatype, kb.XSD+"boolean")
	yes     = kb.TypedLiteral("true", boolean)
)

// A nodeType is how a node names a kind of entity.
type nodeType struct {
	kind           kb.Kind
	name, property string
}

// nodeTypes are in the order in which nodes are listed.
var nodeTypes = []nodeType{
	{kb.Class, "CLASS", ""},
	{kb.ObjectProperty, "PROPERTY", "OBJECT"},
	{kb.DataProperty, "PROPERTY", "DATA"},
	{kb.NamedIndividual, "INDIVIDUAL", ""},
	{kb.AnnotationProperty, "PROPERTY", "ANNOTATION"},
}

// rank returns the index of a kind in nodeTypes, or their number if it has none.
func rank(kind kb.Kind) int {
	if i := slices.IndexFunc(nodeTypes, func(t nodeType) bool { return t.kind == kind }); i >= 0 {
		return i
	}
	return len(nodeTypes)
}

// isIRI reports whether an ID stands for itself, rather than being short for an IRI as GO:0005634 is.
func isIRI(id string) bool {
	scheme, rest, ok := strings.Cut(id, ":")
	return ok && (strings.HasPrefix(rest, "/") || scheme == "urn" || scheme == "mailto" || scheme == "tag")
}

// valueOf returns what a string means as a value of a property, since the format does not tell a text from an IRI.
func valueOf(property kb.Term, text string) kb.Term {
	scheme, _, _ := strings.Cut(text, ":")
	switch {
	case property == deprecated && (text == "true" || text == "false"):
		return kb.TypedLiteral(text, boolean)
	case property == kb.Label, property == definition, property == comment, property == xref, slices.Contains(synonyms, property):
	case (scheme == "http" || scheme == "https" || scheme == "urn") && isIRI(text) && !strings.ContainsFunc(text, isNotInIRI):
		return kb.Leaf(kb.IRI, text)
	}
	return kb.StringLiteral(text, "")
}

func isNotInIRI(r rune) bool { return r <= ' ' || strings.ContainsRune("<>\"{}|\\^`\u00a0", r) }

// textOf returns the string for a literal or an IRI.
func textOf(value kb.Term) string {
	if value.Kind() == kb.Literal {
		text, _, _ := value.Literal()
		return text
	}
	return value.Text()
}
