package rdf

import (
	"runtime"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// NewPart returns an empty graph for the triples between two offsets of a file, to be given to [Graph.Append].
func NewPart(file *source.File, start, end int) *Graph {
	g := NewGraph(file)
	g.start, g.end = start, end
	return g
}

// Append adds the next part of the file, with the same outcome as if it had been parsed into g.
func (g *Graph) Append(part *Graph) {
	nodes := make([]Node, len(part.names))
	for label, n := range part.labelled {
		nodes[n] = g.labelled[label]
	}
	g.names = slices.Grow(g.names, len(part.names))
	for n := First; int(n) < len(nodes); n++ {
		if name := part.names[n]; name != 0 {
			nodes[n] = g.nodeOf(name)
		} else if nodes[n] == none {
			nodes[n] = g.Blank()
		}
	}
	for label, n := range part.labelled {
		g.labelled[label] = nodes[n]
	}
	for i := range part.implied {
		g.implied[int32(len(g.triples))+i] = true
	}
	g.triples, g.offsets = slices.Grow(g.triples, len(part.triples)), append(g.offsets, part.offsets...)
	for _, t := range part.triples {
		if !t.o.isLiteral() {
			t.o = nodes[t.o]
		}
		g.triples = append(g.triples, triple{nodes[t.s], nodes[t.p], t.o})
	}
	for i, s := range part.head.Statements {
		g.head.Add(s, part.head.Offsets[i])
	}
	for format, warning := range part.reported {
		if g.reported[format] == nil {
			g.reported[format] = warning
		} else {
			part.head.Warnings = slices.DeleteFunc(part.head.Warnings, func(w *source.Error) bool { return w == warning })
		}
	}
	g.head.Warnings = append(g.head.Warnings, part.head.Warnings...)
}

// isFact reports whether a triple is a fact or a declaration with no blank node, whose meaning depends on roles alone.
func (m *mapper) isFact(t triple) bool {
	return m.isNamed(t.s) && !m.isBlank(t.o) && (!t.p.isWord() || t.p == Type && (!t.o.isWord() || declares[t.o] != 0))
}

// readFacts maps those triples ahead of the others, on all cores, if there are many.
func (m *mapper) readFacts() {
	const leastPart = 1 << 14
	parts := min(runtime.GOMAXPROCS(0), len(m.triples)/leastPart, 8)
	if parts < 2 {
		return
	}
	docs := make([]source.Document, parts)
	errs := source.InParallel(parts, func(part int) {
		worker := *m
		worker.doc, docs[part].File, worker.trail = &docs[part], m.doc.File, nil
		if part > 0 {
			worker.entities = make([]kb.Term, len(m.names))
		}
		for i := len(m.triples) * part / parts; i < len(m.triples)*(part+1)/parts; i++ {
			if t := m.triples[i]; !m.used[i] && m.isFact(t) {
				worker.begin(i)
				m.results[i] = worker.axiom(t)
			}
		}
	})
	for part := range parts {
		source.Raise(errs[part])
		m.doc.Warnings = append(m.doc.Warnings, docs[part].Warnings...)
	}
}

// axiomAt returns the statement of a triple, which [mapper.readFacts] may have made already.
func (m *mapper) axiomAt(i int) kb.Term {
	if m.results[i] != 0 {
		return m.results[i]
	}
	return m.axiom(m.triples[i])
}
