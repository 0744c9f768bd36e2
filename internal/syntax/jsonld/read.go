// Package jsonld reads JSON-LD 1.1 by the W3C's algorithms for expansion and for conversion to RDF, and writes it.
// Where those drop a part of the input, it warns. It never uses the network.
package jsonld

import (
	"cmp"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

type reader struct {
	file      *source.File
	own       origin
	graph     *rdf.Graph
	allowance *iri.Allowance
	offset    int // of what is being expanded
	defining  int // terms that are waiting for others

	derived map[derivation]*context
	remotes map[string]remoteContext
	indexes map[[2]rdf.Node]string // of each node in each graph
}

// Parse reads the graphs of a file.
func Parse(file *source.File) (_ *rdf.Graph, err error) {
	defer source.Recover(&err)
	r := &reader{
		file: file, own: origin{File: file, address: file.Base}, graph: rdf.NewGraph(file), allowance: iri.NewAllowance(file),
		derived: map[derivation]*context{}, remotes: map[string]remoteContext{}, indexes: map[[2]rdf.Node]string{},
	}
	root, start := parseJSON(file), &context{terms: map[string]*term{}, base: file.Base}
	if root.kind != object && root.kind != array {
		file.Fail(root.offset, "JSON-LD is an object or an array")
	}
	if !file.Strict && len(root.items) == 1 && root.get("@context") != nil {
		file.Fail(root.offset, "this is a JSON-LD context, not an ontology")
	}
	elements, isArray := r.expand(start, "", root, false)
	if !isArray && len(elements) == 1 && elements[0].keywords == hasGraph {
		elements = elements[0].graph
	}
	if local := root.get("@context"); local != nil {
		r.declarePrefixes(r.derive(start, local, r.own, embedded), local)
	}
	r.nodes(elements, rdf.DefaultGraph)
	return r.graph, nil
}

// spend counts work on contexts as expansion, since a short reference can stand for any amount of it.
func (r *reader) spend(bytes int) { r.allowance.Spend(r.offset, bytes) }

// declarePrefixes keeps those that the file itself has at its top. The vocabulary is the empty prefix.
func (r *reader) declarePrefixes(c *context, local *value) {
	for _, definition := range local.each() {
		for _, entry := range definition.items {
			switch t := c.term(entry.key); {
			case entry.key == "@vocab" && iri.IsAbsolute(c.vocabulary):
				r.graph.DeclarePrefix("", c.vocabulary, entry.offset)
			case (t.isPrefix || entry.get("@prefix") != nil) && iri.IsAbsolute(t.iri) && source.IsPrefixName(entry.key):
				r.graph.DeclarePrefix(entry.key, t.iri, entry.offset)
			}
		}
	}
}

// ignored is a node, or a graph, of which nothing can be said, since its name is no IRI.
const ignored rdf.Node = 1<<31 - 1

// resource returns the node with the given name. In an ontology, a faulty IRI is kept, to be mended with those of other formats.
func (r *reader) resource(name string, offset int) rdf.Node {
	switch {
	case isBlank(name):
		return r.graph.Labelled(name[2:])
	case name == unmapped || isKeyword(name):
		r.graph.WarnOncef(offset, "what is said with a name that stands for no IRI is left out")
	case r.file.Strict && (!isIRI(name) || strings.Count(name, "#") > 1):
		r.graph.WarnOncef(offset, "what is said with a relative or faulty IRI is left out, such as %s", source.Excerpt(name))
	default:
		return r.graph.IRI(r.graph.Resolve("", name, offset))
	}
	return ignored
}

func (r *reader) state(subject, predicate, object, graph rdf.Node, offset int) {
	if subject != ignored && predicate != ignored && object != ignored && graph != ignored {
		r.graph.Enter(graph, offset)
		r.graph.Add(subject, predicate, object, offset)
	}
}

func (r *reader) nodes(elements []*element, graph rdf.Node) {
	for _, e := range elements {
		if !e.isNoNode() {
			r.node(e, graph)
		}
	}
}

// node states what an element says of a node, and returns the node.
func (r *reader) node(e *element, graph rdf.Node) (subject rdf.Node) {
	if e.has(hasID) {
		subject = r.resource(e.id, e.offset)
	} else {
		subject = r.graph.Blank()
	}
	if key := [2]rdf.Node{subject, graph}; e.has(hasIndex) && subject != ignored && graph != ignored {
		if other, ok := r.indexes[key]; ok && other != e.index {
			r.file.Fail(e.offset, "this node has two indexes, %s and %s", source.Excerpt(other), source.Excerpt(e.index))
		}
		r.indexes[key] = e.index
	}
	for _, name := range e.types {
		if r.state(subject, rdf.Type, r.resource(name, e.offset), graph, e.offset); e.index == rdf.ImpliedComment {
			r.graph.MarkImplied()
		}
	}
	for _, p := range e.properties {
		r.property(subject, p, graph)
	}
	r.nodes(e.graph, subject)
	r.nodes(e.included, graph)
	return subject
}

func (r *reader) property(subject rdf.Node, p property, graph rdf.Node) {
	predicate := ignored
	if isBlank(p.iri) {
		r.graph.WarnOncef(p.offset, "a blank node cannot be a property, so what is said with it is left out")
	} else {
		predicate = r.resource(p.iri, p.offset)
	}
	for _, e := range p.values {
		if object := r.object(e, graph, subject != ignored && predicate != ignored); p.isReverse {
			r.state(object, predicate, subject, graph, e.offset)
		} else {
			r.state(subject, predicate, object, graph, e.offset)
		}
	}
}

// object returns the node of a property's value. A list is only stated if it is used, but the nodes in it always are.
func (r *reader) object(e *element, graph rdf.Node, used bool) rdf.Node {
	if e.has(hasValue) {
		return r.literal(e)
	} else if !e.has(hasList) {
		return r.node(e, graph)
	}
	cells := graph
	if !used {
		cells = ignored
	}
	first, last := rdf.Nil, ignored
	for _, item := range e.items {
		cell := r.graph.Blank()
		if first == rdf.Nil {
			first = cell
		}
		r.state(last, rdf.Rest, cell, cells, item.offset)
		r.state(cell, rdf.First, r.object(item, graph, used), cells, item.offset)
		last = cell
	}
	r.state(last, rdf.Rest, rdf.Nil, cells, e.offset)
	return first
}

func (r *reader) literal(e *element) rdf.Node {
	lexical, datatype := e.value.text, ""
	if len(e.types) > 0 {
		datatype = e.types[0]
	}
	if e.direction != "" {
		r.graph.WarnOncef(e.offset, "RDF 1.1 has no place for the direction of a text, which is left out")
	}
	switch {
	case e.isJSON():
		lexical, datatype = string(e.value.appendCanonical(nil)), kb.RDF+"JSON"
	case e.value.kind == boolean:
		datatype = cmp.Or(datatype, kb.XSD+"boolean")
	case e.value.kind == number:
		var isDouble bool
		if lexical, isDouble = e.value.numeral(datatype == kb.XSD+"double"); isDouble {
			datatype = cmp.Or(datatype, kb.XSD+"double")
		}
		datatype = cmp.Or(datatype, kb.XSD+"integer")
	case r.file.Strict && e.language != "" && (!source.IsLanguageTag(e.language) || iri.MendLanguage(e.language) != e.language):
		r.graph.WarnOncef(e.offset, "texts with a faulty language tag are left out, such as %s", source.Excerpt(e.language))
		return ignored
	case len(e.types) == 0:
		r.allowance.Use(e.offset, e.language)
		return r.graph.Text(lexical, e.language, e.offset)
	}
	r.allowance.Use(e.offset, datatype)
	return rdf.Literal(kb.TypedLiteral(lexical, kb.Leaf(kb.Datatype, r.graph.Resolve("", datatype, e.offset))))
}
