// Package index keeps RDF datasets in memory, for the evaluator to match triples in.
package index

import (
	"iter"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/kb"
)

// A Dataset is an [eval.Store]. Any number of queries may read it at once, if it is never updated.
type Dataset struct {
	dictionary
	graphs map[eval.ID]*graph
	// changes holds what is to be in a graph, and what not. It is sorted anew only when it is next read.
	changes map[eval.ID]map[eval.Triple]bool
}

// New indexes some quads. The named graphs exist even if they have none.
func New(quads iter.Seq[rdf.Quad], named ...kb.Term) *Dataset {
	d := &Dataset{graphs: map[eval.ID]*graph{}, changes: map[eval.ID]map[eval.Triple]bool{}}
	d.terms = []kb.Term{0}
	triples := map[kb.Term][]eval.Triple{0: nil}
	for _, name := range named {
		triples[name] = nil
	}
	var name kb.Term
	var current []eval.Triple
	for q := range quads {
		if q.Graph != name {
			triples[name] = current
			name, current = q.Graph, triples[q.Graph]
		}
		if len(current) == cap(current) {
			current = slices.Grow(current, len(current))
		}
		current = append(current, eval.Triple{d.add(q.Subject), d.add(q.Predicate), d.add(q.Object)})
	}
	triples[name] = current
	for _, name := range slices.SortedFunc(maps.Keys(triples), kb.Compare) {
		d.graphs[d.add(name)] = newGraph(triples[name], len(d.terms))
	}
	return d
}

// Graph returns the default graph for zero, and nil for a name that the dataset lacks.
func (d *Dataset) Graph(name eval.ID) eval.Graph {
	g := d.graphs[name]
	if g == nil {
		return nil
	}
	if changes := d.changes[name]; changes != nil {
		triples := slices.DeleteFunc(slices.Clone(g.orders[0].triples), func(t eval.Triple) bool {
			present, changed := changes[t]
			return changed && !present
		})
		for t, present := range changes {
			if present {
				triples = append(triples, t)
			}
		}
		g = newGraph(triples, len(d.terms))
		d.graphs[name] = g
		delete(d.changes, name)
	}
	return g
}

// Names returns those of the named graphs, in order.
func (d *Dataset) Names() []eval.ID { return slices.Sorted(maps.Keys(d.graphs))[1:] }

// Merge returns the union of those of the graphs that exist.
func (d *Dataset) Merge(names []eval.ID) eval.Graph {
	var triples []eval.Triple
	for _, name := range names {
		if g := d.Graph(name); g != nil && len(names) == 1 {
			return g
		} else if g != nil {
			triples = append(triples, g.Match(eval.Triple{})...)
		}
	}
	return newGraph(triples, len(d.terms))
}

// Insert adds a quad, and its graph if need be.
func (d *Dataset) Insert(q term.Quad) { d.change(q, true) }

// Delete removes a quad, if it is there.
func (d *Dataset) Delete(q term.Quad) { d.change(q, false) }

func (d *Dataset) change(q term.Quad, present bool) {
	name := d.add(q.Graph.Intern())
	if d.graphs[name] == nil {
		if !present {
			return
		}
		d.Clear(q.Graph)
	}
	if d.changes[name] == nil {
		d.changes[name] = map[eval.Triple]bool{}
	}
	d.changes[name][eval.Triple{d.add(q.Triple[0].Intern()), d.add(q.Triple[1].Intern()), d.add(q.Triple[2].Intern())}] = present
}

// Clear leaves an empty graph of that name.
func (d *Dataset) Clear(name term.Term) {
	id := d.add(name.Intern())
	d.graphs[id] = newGraph(nil, len(d.terms))
	delete(d.changes, id)
}

// Drop removes a named graph, or empties the default graph.
func (d *Dataset) Drop(name term.Term) {
	if d.Clear(name); name.IsBound() {
		delete(d.graphs, d.ID(name))
	}
}

// Triples returns those of the default graph as it is now.
func (d *Dataset) Triples() iter.Seq[rdf.Quad] {
	triples := d.Graph(0).Match(eval.Triple{})
	return func(yield func(rdf.Quad) bool) {
		for _, t := range triples {
			if !yield(rdf.Quad{Subject: d.terms[t[0]], Predicate: d.terms[t[1]], Object: d.terms[t[2]]}) {
				return
			}
		}
	}
}
