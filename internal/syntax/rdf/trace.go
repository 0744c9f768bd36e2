package rdf

import "github.com/kbctl/kbctl/kb"

// A Trace tells which triples each statement was read from, for taking statements out of a text.
type Trace struct {
	Triples []Traced // in the order in which they were parsed
	Uses    []Use
	Header  Resource // the ontology's own node
}

// A Traced is a triple, and where it is written.
type Traced struct {
	Offset    int
	Subject   Resource // with the label that the file gives it
	Predicate kb.Term
	// Axiom is what the triple says without any reification, if it is the main triple of an axiom.
	Axiom kb.Term
	// Implied is the entity that the triple types, if it is followed by [ImpliedComment].
	Implied kb.Term
	// IsOntology says that the subject is the ontology's own node.
	IsOntology bool
}

// IsType reports whether the predicate is rdf:type.
func (t *Traced) IsType() bool { return t.Predicate == words[Type] }

// IsVersion reports whether the predicate is owl:versionIRI.
func (t *Traced) IsVersion() bool { return t.Predicate == words[versionIRI] }

// A Use says that one triple is a part of the statement that stands at another, its root.
type Use struct{ Triple, Root int32 }

// A tracer takes notes for a [Trace] while a graph is mapped. A nil one takes none.
type tracer struct {
	uses   []Use
	axioms []kb.Term
	groups map[kb.Term]int32 // the first root of each axiom that was split into pairs
	header Node
}

// StartTrace makes [Graph.Document] take notes for [Graph.Trace].
func (g *Graph) StartTrace() { g.tracer = &tracer{} }

func (t *tracer) begin(m *mapper) {
	if t != nil {
		*t = tracer{axioms: make([]kb.Term, len(m.triples)), groups: map[kb.Term]int32{}, header: m.header}
	}
}

func (t *tracer) noteAxiom(i int, axiom kb.Term) kb.Term {
	if t != nil {
		t.axioms[i] = axiom
	}
	return axiom
}

func (t *tracer) noteUses(i int, statement kb.Term, trail []int32) {
	if t == nil {
		return
	}
	root := int32(i)
	if mark := marker(statement, partOf); mark != 0 {
		if _, ok := t.groups[mark]; !ok {
			t.groups[mark] = root
		}
		root = t.groups[mark]
	}
	t.uses = append(t.uses, Use{int32(i), root})
	for _, j := range trail {
		t.uses = append(t.uses, Use{j, root})
	}
}

// Trace returns the trace of the last [Graph.Document].
func (g *Graph) Trace() *Trace {
	labels := make(map[Node]string, len(g.labelled))
	for label, n := range g.labelled {
		labels[n] = label
	}
	resource := func(n Node) Resource { return Resource{Name: g.names[n], Label: labels[n]} }
	trace := &Trace{Triples: make([]Traced, len(g.triples)), Uses: g.tracer.uses, Header: resource(g.tracer.header)}
	for i, t := range g.triples {
		trace.Triples[i] = Traced{Offset: g.offsets[i], Subject: resource(t.s), Predicate: g.names[t.p], Axiom: g.tracer.axioms[i], IsOntology: t.s == g.tracer.header}
		if g.implied[int32(i)] && g.isNamed(t.s) && t.declared() != 0 {
			trace.Triples[i].Implied = kb.Leaf(t.declared(), g.names[t.s].Text())
		}
	}
	return trace
}
