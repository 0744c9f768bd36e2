// Package owx reads and writes OWL/XML, with SWRL rules as the OWL API writes them.
package owx

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an ontology document.
func Read(file *source.File) (_ *source.Document, err error) {
	defer source.Recover(&err)
	doc := &source.Document{File: file}
	p := &parser{Scanner: xmlscan.New(file), file: file, prefixes: source.StandardPrefixes()}
	root := p.Root()
	if root.Local != "Ontology" {
		file.Fail(root.Offset, "expected <Ontology>, but found <%.60s>", root.Tag)
	}
	if name, ok := root.Attr("ontologyIRI"); ok {
		names := []kb.Term{kb.Leaf(kb.IRI, resolve(root.Base, name))}
		if version, ok := root.Attr("versionIRI"); ok {
			names = append(names, kb.Leaf(kb.IRI, resolve(root.Base, version)))
		}
		doc.Add(kb.New(kb.Ontology, names...), root.Offset)
	}
	var e xmlscan.Element
	for p.Child(&e) {
		switch e.Local {
		case "Prefix":
			name := p.required(&e, "name")
			p.prefixes[name] = iri.Resolve(e.Base, p.required(&e, "IRI"))
			doc.DeclarePrefix(name, p.prefixes[name], e.Offset)
			p.empty(&e)
		case "Import":
			doc.Add(kb.New(kb.Import, kb.Leaf(kb.IRI, iri.Resolve(e.Base, strings.TrimSpace(p.Text())))), e.Offset)
		default:
			statement := p.term(&e)
			if !statement.Is(kb.Statements) {
				file.Fail(e.Offset, "expected an axiom, but found <%s>", e.Tag)
			}
			doc.Add(rdf.Unwrap(statement), e.Offset)
		}
	}
	p.Finish()
	return doc, nil
}

// A parser reads terms by following the model's own grammar.
type parser struct {
	*xmlscan.Scanner
	file     *source.File
	prefixes source.Prefixes
	depth    int
	stack    []kb.Term // the operands of every term that is still open
	scratch  []byte
}

// kinds has the kind of term that each element stands for.
var kinds = func() map[string]kb.Kind {
	kinds := map[string]kb.Kind{"AbbreviatedIRI": kb.IRI}
	for kind := kb.Class; kind < kb.Triple; kind++ {
		if kind.String() != "" && !slices.Contains(notElements, kind) {
			kinds[kind.String()] = kind
		}
	}
	return kinds
}()

var notElements = []kb.Kind{kb.Text, kb.Number, kb.Parameter, kb.Prefix, kb.Ontology, kb.Import, kb.UniqueNames}

func (p *parser) term(e *xmlscan.Element) kb.Term {
	switch kind := kinds[e.Local]; {
	case kind == 0:
		var names []string
		for name := range kinds {
			names = append(names, name)
		}
		p.file.Fail(e.Offset, "unknown element %s%s", source.Excerpt(e.Tag), source.DidYouMean(e.Local, names))
		return 0
	case e.Local == "AbbreviatedIRI":
		return p.expand(kind, strings.TrimSpace(p.Text()), e.Offset)
	case kind == kb.IRI:
		return kb.Leaf(kind, resolve(e.Base, strings.TrimSpace(p.Text())))
	case kind == kb.Literal:
		return p.literal(e)
	case kind == kb.AnonymousIndividual:
		t := kb.Leaf(kind, rdf.Label(strings.TrimPrefix(p.required(e, "nodeID"), "_:")))
		p.empty(e)
		return t
	case kind.IsLeaf():
		t := p.name(kind, e)
		p.empty(e)
		return t
	default:
		return p.compound(kind, e)
	}
}

func (p *parser) required(e *xmlscan.Element, attr string) string {
	value, ok := e.Attr(attr)
	if !ok {
		p.file.Fail(e.Offset, "<%s> needs the attribute %s", e.Tag, attr)
	}
	return value
}

func (p *parser) empty(e *xmlscan.Element) {
	if text, more := p.Content(); more || !xmlscan.IsSpace(text) {
		p.file.Fail(e.Offset, "<%s> must be empty", e.Tag)
	}
}

func (p *parser) name(kind kb.Kind, e *xmlscan.Element) kb.Term {
	if name, ok := e.Attr("abbreviatedIRI"); ok {
		return p.expand(kind, name, e.Offset)
	}
	return kb.Leaf(kind, resolve(e.Base, p.required(e, "IRI")))
}

// resolve also undoes the way that the OWL API shortens an IRI, which is by cutting off the base.
func resolve(base, ref string) string {
	cutAtSlash := strings.HasPrefix(ref, "/") && !strings.HasPrefix(ref, "//") && !strings.HasSuffix(base, "/")
	cutAtHash := strings.HasSuffix(base, "#") && !strings.HasPrefix(ref, "#") && !iri.IsAbsolute(ref)
	if cutAtSlash || cutAtHash {
		return base + ref
	}
	return iri.Resolve(base, ref)
}

func (p *parser) expand(kind kb.Kind, name string, offset int) kb.Term {
	prefix, local, ok := strings.Cut(name, ":")
	if !ok {
		prefix, local = "", name
	}
	namespace, ok := p.prefixes[prefix]
	if !ok {
		p.file.Fail(offset, "the prefix %s is not declared%s", source.Excerpt(prefix), source.DidYouMean(prefix, p.prefixes.Names()))
	}
	p.Allowance.Use(offset, namespace)
	p.scratch = append(append(p.scratch[:0], namespace...), local...)
	return kb.Leaf(kind, source.View(p.scratch))
}

func (p *parser) literal(e *xmlscan.Element) kb.Term {
	datatype, typed := e.Attr("datatypeIRI")
	text := p.Text()
	if typed && datatype != kb.RDF+"PlainLiteral" && (datatype != kb.RDF+"langString" || e.Language == "") {
		return kb.TypedLiteral(text, kb.Leaf(kb.Datatype, resolve(e.Base, datatype)))
	}
	if e.Language != "" && !source.IsLanguageTag(e.Language) {
		p.file.Fail(e.Offset, "%s is not a language tag", source.Excerpt(e.Language))
	}
	return kb.StringLiteral(text, e.Language)
}

func isCardinality(kind kb.Kind) bool {
	return kind.Is(kb.ClassExpressions) && kind.Operand(0) == kb.Numbers
}

// attribute returns the first operand of the kinds that have it as an attribute, and otherwise zero.
func (p *parser) attribute(kind kb.Kind, e *xmlscan.Element) kb.Term {
	switch {
	case kind == kb.FacetRestriction:
		return kb.Leaf(kb.IRI, resolve(e.Base, p.required(e, "facet")))
	case kind == kb.BuiltInAtom:
		return p.name(kb.IRI, e)
	case isCardinality(kind):
		text := p.required(e, "cardinality")
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 63)
		if err != nil {
			p.file.Fail(e.Offset, "a cardinality is a whole number below 2^62, not %s", source.Excerpt(text))
		}
		return kb.Leaf(kb.Number, strconv.FormatInt(n, 10))
	}
	return 0
}

func (p *parser) compound(kind kb.Kind, e *xmlscan.Element) kb.Term {
	p.file.CheckDepth(e.Offset, p.depth)
	p.depth++
	first := len(p.stack)
	if operand := p.attribute(kind, e); operand != 0 {
		p.stack = append(p.stack, operand)
	}
	var annotations []kb.Term
	var child xmlscan.Element
	for p.Child(&child) {
		t := p.term(&child)
		if child.Local == "Annotation" && kind.Is(kb.Statements) {
			annotations = append(annotations, t)
			continue
		}
		if want := kind.Operand(len(p.stack) - first); want != 0 && !t.Is(want) {
			p.file.Fail(child.Offset, "expected %v in <%s>, but found <%s>", want, e.Tag, child.Tag)
		}
		p.stack = append(p.stack, t)
	}
	if isCardinality(kind) && len(p.stack) == first+2 {
		p.stack = append(p.stack, anything(kind))
	}
	t, err := kb.Make(kind, p.stack[first:]...)
	if err != nil {
		p.file.Fail(e.Offset, "%v", err)
	}
	p.stack = p.stack[:first]
	p.depth--
	return kb.Annotate(t, annotations...)
}

// anything returns the filler of a cardinality that has none.
func anything(cardinality kb.Kind) kb.Term {
	if cardinality.Operand(2) == kb.DataRanges {
		return kb.RDFSLiteral
	}
	return kb.Thing
}
