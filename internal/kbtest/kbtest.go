// Package kbtest lets tests write terms briefly, in functional syntax with bare names:
//
//	kbtest.Statements("SubClassOf(Cat ObjectSomeValuesFrom(eats Fish))")
package kbtest

import (
	_ "embed" // for the sample
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Namespace is where bare names live.
const Namespace = "http://example.org/t#"

// EveryConstruct is a functional-syntax document that uses all of OWL 2's structure, and SWRL.
//
//go:embed every-construct.ofn
var EveryConstruct string

var prefixes = source.StandardPrefixes()

func resolve(name string, kind kb.Kind, _ int) kb.Term {
	if name == "Thing" || name == "Nothing" {
		return kb.Leaf(kind, kb.OWL+name)
	}
	if prefix, local, ok := strings.Cut(name, ":"); ok && prefix != "" {
		return kb.Leaf(kind, prefixes[prefix]+local)
	}
	return kb.Leaf(kind, Namespace+strings.TrimPrefix(name, ":"))
}

// Terms reads any number of terms of one category. It panics on an error.
func Terms(want kb.Category, text string) []kb.Term {
	file := &source.File{Name: "test", Text: strings.TrimSpace(text)}
	var terms []kb.Term
	for at := 0; at < len(file.Text); {
		t, end, err := ofn.ReadTerm(file, at, want, resolve)
		if err != nil {
			panic(err)
		}
		terms, at = append(terms, t), end
	}
	return terms
}

// Statements reads any number of statements.
func Statements(text string) []kb.Term { return Terms(kb.Statements, text) }

// Statement reads one statement.
func Statement(text string) kb.Term { return Statements(text)[0] }

// Class reads one class expression.
func Class(text string) kb.Term { return Terms(kb.ClassExpressions, text)[0] }

// Show writes terms as this package reads them, a line each.
func Show(terms ...kb.Term) string {
	short := strings.NewReplacer(Namespace, "", kb.OWL+"Thing", "Thing", kb.OWL+"Nothing", "Nothing",
		kb.OWL, "owl:", kb.RDF, "rdf:", kb.RDFS, "rdfs:", kb.XSD, "xsd:")
	lines := make([]string, len(terms))
	for i, t := range terms {
		lines[i] = string(t.AppendFunctional(nil, func(b []byte, iri string) []byte { return append(b, short.Replace(iri)...) }))
	}
	return strings.Join(lines, "\n")
}
