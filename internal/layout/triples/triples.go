// Package triples splices the formats of RDF. It finds the triples that only removed statements need, takes
// them out of the text, and adds the triples of new statements to the node of their subject.
package triples

import (
	"slices"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/kb"
)

// A graph is the triples of a text, and what the change does to each.
type graph struct {
	*edit.Job
	*rdf.Trace
	byOffset []int32
	gone     []bool
	stated   kb.Set // the bare axioms whose triples stay
}

func newGraph(job *edit.Job, trace *rdf.Trace) *graph {
	g := &graph{Job: job, Trace: trace, byOffset: make([]int32, len(trace.Triples)), gone: make([]bool, len(trace.Triples))}
	for i := range g.byOffset {
		g.byOffset[i] = int32(i)
	}
	slices.SortStableFunc(g.byOffset, func(a, b int32) int { return g.Triples[a].Offset - g.Triples[b].Offset })
	g.condemn()
	return g
}

// condemn finds the triples that go: those that serve a removed statement and no other.
func (g *graph) condemn() {
	removedAt := map[int]bool{}
	var touched, wanted kb.Set
	for i, s := range g.Document.Statements {
		if g.Removed.Has(s) && s.Kind() != kb.Ontology && s.Kind() != kb.Prefix {
			removedAt[g.Document.Offsets[i]] = true
			touched.Add(s.Bare())
		}
	}
	for _, s := range g.After.Statements(kb.AllBoxes) {
		wanted.Add(s.Bare())
	}
	iris, renamed := g.Renamed()
	isGone := func(t *rdf.Traced) bool {
		switch {
		case t.Implied != 0:
			return g.After.Has(kb.New(kb.Declaration, t.Implied)) || g.Drops(t.Implied)
		case t.Axiom != 0:
			return (removedAt[t.Offset] || touched.Has(t.Axiom)) && !wanted.Has(t.Axiom)
		}
		return removedAt[t.Offset] || renamed && t.IsVersion() && t.IsOntology && !g.keepsVersion(iris)
	}
	for i := range g.Triples {
		if g.gone[i] = isGone(&g.Triples[i]); !g.gone[i] && g.Triples[i].Axiom != 0 {
			g.stated.Add(g.Triples[i].Axiom)
		}
	}
	roots := slices.Clone(g.gone)
	for _, use := range g.Uses {
		g.gone[use.Triple] = true
	}
	for _, use := range g.Uses {
		g.gone[use.Triple] = g.gone[use.Triple] && roots[use.Root]
	}
}

func (g *graph) keepsVersion(iris []kb.Term) bool {
	i := slices.IndexFunc(g.Document.Statements, edit.IsName)
	return i >= 0 && len(iris) == 2 && slices.Equal(g.Document.Statements[i].Args()[1:], iris[1:])
}

// within returns the triples that are written in a span, in order.
func (g *graph) within(s edit.Span) []int32 {
	from := func(offset int) int {
		i, _ := slices.BinarySearchFunc(g.byOffset, offset, func(t int32, offset int) int { return g.Triples[t].Offset - offset })
		return i
	}
	return g.byOffset[from(s.Start):from(s.End)]
}

// own returns the triple of the property at an offset, or -1. Those of a list's cells may stand there too, but come first.
func (g *graph) own(offset int) int32 {
	if here := g.within(edit.Span{Start: offset, End: offset + 1}); len(here) > 0 {
		return here[len(here)-1]
	}
	return -1
}

func (g *graph) isGoneAt(offset int) bool { return g.own(offset) >= 0 && g.gone[g.own(offset)] }

// loses reports whether a span loses some of its triples, and whether it loses all.
func (g *graph) loses(s edit.Span) (some, all bool) {
	triples := g.within(s)
	some = slices.ContainsFunc(triples, func(t int32) bool { return g.gone[t] })
	return some, some && !slices.ContainsFunc(triples, func(t int32) bool { return !g.gone[t] })
}
