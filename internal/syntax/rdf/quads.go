package rdf

import (
	"iter"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
)

// A Quad is a triple and its graph, with no meaning in OWL attached. Each term is a kb.IRI, a kb.Literal, or a
// kb.AnonymousIndividual for a blank node. The default graph is the zero Term.
type Quad struct{ Subject, Predicate, Object, Graph kb.Term }

// DefaultGraph is the name of the graph that has none.
const DefaultGraph = none

// A namedGraph has the triples from first up to the next one's.
type namedGraph struct {
	name  Node
	first int
}

// Len returns the number of triples so far.
func (g *Graph) Len() int { return len(g.triples) }

// Enter says which graph the next triples are in. An ontology is all the graphs of its file together.
func (g *Graph) Enter(name Node, offset int) {
	if n := len(g.graphs); n == 0 && name == DefaultGraph || n > 0 && g.graphs[n-1].name == name {
		return
	}
	g.graphs = append(g.graphs, namedGraph{name, len(g.triples)})
	if !g.head.File.Strict {
		g.WarnOncef(offset, "named graphs are read together as one ontology, and their names are not kept")
	}
}

// Quads returns the triples as they were parsed. The labels of blank nodes start with the given stem.
func (g *Graph) Quads(stem string) iter.Seq[Quad] {
	return func(yield func(Quad) bool) {
		terms := slices.Clone(g.names)
		term := func(n Node) kb.Term {
			if n <= none {
				return n.literal()
			}
			if terms[n] == 0 {
				terms[n] = kb.Leaf(kb.AnonymousIndividual, stem+strconv.Itoa(int(n-vocabularySize)))
			}
			return terms[n]
		}
		name, graphs := DefaultGraph, g.graphs
		for i, t := range g.triples {
			for len(graphs) > 0 && graphs[0].first <= i {
				name, graphs = graphs[0].name, graphs[1:]
			}
			if !yield(Quad{term(t.s), term(t.p), term(t.o), term(name)}) {
				return
			}
		}
	}
}

// Triples returns the triples that [Describe] gives for the statements, but faster, since they come in no fixed order.
func Triples(statements []kb.Term) iter.Seq[Quad] {
	var name, header, body []kb.Term
	for _, s := range statements {
		switch {
		case s.Kind() == kb.Prefix:
		case s.Kind() == kb.Ontology:
			name = append(name, s)
		case s.Box() == kb.HeaderBox:
			header = append(header, s)
		default:
			body = append(body, s)
		}
	}
	return func(yield func(Quad) bool) {
		f := flattener{yield: yield}
		for r := range describeAll(slices.Concat(name, header, body), Nested) {
			if f.node(r); f.stopped {
				return
			}
		}
	}
}

// A flattener turns resources into triples.
type flattener struct {
	yield   func(Quad) bool
	stopped bool
	blanks  int
	recent  [1 << 12]struct{ entity, iri kb.Term }
}

func (f *flattener) state(subject, predicate, object kb.Term) {
	f.stopped = f.stopped || !f.yield(Quad{Subject: subject, Predicate: predicate, Object: object})
}

// blank returns a new node. Its label is no anonymous individual's, since [writtenLabel] changes those that look like this.
func (f *flattener) blank() kb.Term {
	f.blanks++
	return kb.Leaf(kb.AnonymousIndividual, "genid"+strconv.Itoa(f.blanks))
}

// node states what is said of a resource, and returns its term.
func (f *flattener) node(r *Resource) (node kb.Term) {
	switch {
	case r.Name != 0:
		node = f.plain(r.Name)
	case r.Label != "":
		node = kb.Leaf(kb.AnonymousIndividual, r.Label)
	case r.Items != nil:
		node = words[Nil]
		for i := range slices.Backward(r.Items) {
			cell := f.blank()
			f.state(cell, words[First], f.node(&r.Items[i]))
			f.state(cell, words[Rest], node)
			node = cell
		}
	default:
		node = f.blank()
	}
	for i := range r.Properties {
		f.state(node, f.plain(r.Properties[i].Predicate), f.node(&r.Properties[i].Object))
	}
	return node
}

// plain returns an entity as its IRI.
func (f *flattener) plain(t kb.Term) kb.Term {
	if kind := t.Kind(); kind == kb.IRI || kind == kb.Literal {
		return t
	}
	slot := &f.recent[int(t)%len(f.recent)]
	if slot.entity != t {
		slot.entity, slot.iri = t, kb.Leaf(kb.IRI, t.Text())
	}
	return slot.iri
}
