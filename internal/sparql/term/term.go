// Package term holds RDF terms as plain values. Unlike a kb.Term they are not interned, so what a query computes is freed with it.
package term

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// A Kind tells IRIs, blank nodes and literals apart. Kinds are numbered as ORDER BY sorts them.
type Kind uint8

// The kinds.
const (
	Unbound Kind = iota
	Blank
	IRI
	Literal
)

// The datatypes that SPARQL's operators know.
const (
	XSDString   = kb.XSD + "string"
	XSDBoolean  = kb.XSD + "boolean"
	XSDInteger  = kb.XSD + "integer"
	XSDDecimal  = kb.XSD + "decimal"
	XSDFloat    = kb.XSD + "float"
	XSDDouble   = kb.XSD + "double"
	XSDDateTime = kb.XSD + "dateTime"
	XSDDate     = kb.XSD + "date"
	LangString  = kb.RDF + "langString"
)

// A Term is an RDF term. The zero Term is an unbound variable, or the value of an expression in error.
type Term struct {
	Kind     Kind
	Value    string // the IRI, the label or the lexical form
	Datatype string // of every literal
	Language string // in lower case
}

// A Triple is a subject, a predicate and an object.
type Triple [3]Term

// A Quad is a triple in a graph. The default graph is the zero Term.
type Quad struct {
	Triple
	Graph Term
}

// NewIRI returns an IRI.
func NewIRI(iri string) Term { return Term{Kind: IRI, Value: iri} }

// NewBlank returns a blank node.
func NewBlank(label string) Term { return Term{Kind: Blank, Value: label} }

// Typed returns a literal of a datatype.
func Typed(lexical, datatype string) Term {
	return Term{Kind: Literal, Value: lexical, Datatype: datatype}
}

// Text returns a string, with a language unless that is empty.
func Text(text, language string) Term {
	if language == "" {
		return Typed(text, XSDString)
	}
	return Term{Literal, text, LangString, language}
}

// Of returns the term for a kb.IRI, a kb.AnonymousIndividual or a kb.Literal.
func Of(t kb.Term) Term {
	switch t.Kind() {
	case kb.IRI:
		return NewIRI(t.Text())
	case kb.AnonymousIndividual:
		return NewBlank(t.Text())
	case kb.Literal:
		lexical, datatype, language := t.Literal()
		if language != "" {
			return Text(lexical, language)
		}
		return Typed(lexical, datatype.Text())
	}
	return Term{}
}

// Intern is the inverse of [Of].
func (t Term) Intern() kb.Term {
	switch {
	case t.Kind == Unbound:
		return 0
	case t.Kind == IRI:
		return kb.Leaf(kb.IRI, t.Value)
	case t.Kind == Blank:
		return kb.Leaf(kb.AnonymousIndividual, t.Value)
	case t.Language != "":
		return kb.StringLiteral(t.Value, t.Language)
	}
	return kb.TypedLiteral(t.Value, kb.Leaf(kb.Datatype, t.Datatype))
}

// IsBound reports whether t is a term at all.
func (t Term) IsBound() bool { return t.Kind != Unbound }

// IsText reports whether t is a string, with a language or without.
func (t Term) IsText() bool { return t.Datatype == XSDString || t.Language != "" }

// String returns the term as N-Triples has it, and nothing for the zero Term.
func (t Term) String() string {
	switch {
	case t.Kind == Unbound:
		return ""
	case t.Kind == IRI:
		return turtle.Bracketed(t.Value)
	case t.Kind == Blank:
		return "_:" + t.Value
	case t.Language != "":
		return `"` + turtle.Escaped(t.Value) + `"@` + t.Language
	case t.Datatype == XSDString:
		return `"` + turtle.Escaped(t.Value) + `"`
	}
	return `"` + turtle.Escaped(t.Value) + `"^^` + turtle.Bracketed(t.Datatype)
}

// String returns the triple as a line of N-Triples, without the line's end.
func (t Triple) String() string {
	return t[0].String() + " " + t[1].String() + " " + t[2].String() + " ."
}

// IsLanguage reports whether tag has the form that RDF asks of a language tag.
func IsLanguage(tag string) bool {
	first, _, _ := strings.Cut(tag, "-")
	return source.IsLanguageTag(tag) && !strings.Contains(tag, "_") && !strings.ContainsAny(first, "0123456789")
}
