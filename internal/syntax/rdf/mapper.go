package rdf

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A mapper turns a graph into statements. Its methods return the zero Term for what does not map,
// and a term with such an operand does not map either.
type mapper struct {
	*Graph
	doc *source.Document

	// bySubject lists the triples of node n from starts[2n]: those that give it its structure,
	// then from starts[2n+1] the others.
	bySubject, starts []int32
	roles             []roles
	clues             map[Node]*clues // to each undeclared property
	prefer            roles           // the role that a punned name has in the axiom at hand
	entities          []kb.Term       // what each node was last read as
	header            Node
	combined          bool // a restriction with several constraints has been reported

	results []kb.Term // the statement that each triple stands for
	used    []bool    // triples that are part of some statement
	trail   []int32   // triples that the statement at hand has drawn on
	offset  int       // of the statement at hand
	active  []bool    // nodes that the expression at hand is nested in
	depth   int
	steps   int // left before shared nodes count as unfolding without bound

	reifications map[triple][]Node // of the annotations on axiom nodes and the ontology
	reified      kb.Set            // axioms whose plain triple is only there for a reification

	labels    []string
	mentioned []Node // blank nodes that statements refer to by label
}

// Document returns the statements that the graph stands for. Known are entities that are declared
// elsewhere, such as in the ontologies that it imports.
func (g *Graph) Document(known []kb.Term) (_ *source.Document, err error) {
	defer source.Recover(&err)
	m := g.startMapping()
	m.tracer.begin(m)
	m.assignRoles(known)
	m.readAxiomNodes()
	m.readFacts()
	m.readTriples()
	m.collect()
	m.keepTheRest()
	return m.doc, nil
}

// Name returns the graph's Ontology statement, or zero, without mapping the rest. A fault shows in [Graph.Document].
func (g *Graph) Name() (name kb.Term) {
	var fault error
	defer source.Recover(&fault)
	return g.startMapping().ontologyName()
}

// startMapping returns a mapper that has read the header.
func (g *Graph) startMapping() *mapper {
	nodes, triples := len(g.names), len(g.triples)
	m := &mapper{
		Graph: g, doc: &source.Document{File: g.head.File, Warnings: slices.Clone(g.head.Warnings)},
		roles: make([]roles, nodes), entities: make([]kb.Term, nodes), active: make([]bool, nodes),
		results: make([]kb.Term, triples), used: make([]bool, triples), steps: 1<<20 + 32*triples,
	}
	m.index()
	m.readHeader()
	return m
}

// isStructure reports whether the triple is a part of its subject, rather than a statement about it.
func (g *Graph) isStructure(t triple) bool {
	if t.p == Type {
		return t.o.in(axiomType, differentIndividualsAtom) || t.o.in(classType, objectPropertyType) && g.isBlank(t.s)
	}
	return t.p <= head || t.p <= inverseOf && g.isBlank(t.s)
}

func (m *mapper) index() {
	bucket := func(t triple) int {
		if m.isStructure(t) {
			return 2 * int(t.s)
		}
		return 2*int(t.s) + 1
	}
	m.starts, m.bySubject = make([]int32, 2*len(m.names)+1), make([]int32, len(m.triples))
	for _, t := range m.triples {
		m.starts[bucket(t)]++
	}
	for i := 1; i < len(m.starts); i++ {
		m.starts[i] += m.starts[i-1]
	}
	for i, t := range slices.Backward(m.triples) {
		b := bucket(t)
		m.starts[b]--
		m.bySubject[m.starts[b]] = int32(i)
	}
}

func (m *mapper) structureOf(n Node) []int32 {
	if n.isLiteral() {
		return nil
	}
	structure := m.bySubject[m.starts[2*n]:m.starts[2*n+1]]
	m.spend(len(structure))
	return structure
}

func (m *mapper) statementsAbout(n Node) []int32 { return m.bySubject[m.starts[2*n+1]:m.starts[2*n+2]] }

// spend keeps time and output linear, however nodes are shared.
func (m *mapper) spend(steps int) {
	if m.steps -= steps; m.steps < 0 {
		m.doc.File.Fail(m.offset, "blank nodes are shared so often that the axioms would be vastly larger than the file; name the shared expressions")
	}
}

// begin starts on the statement of triple i.
func (m *mapper) begin(i int) { m.trail, m.offset = m.trail[:0], m.offsets[i] }

// accept makes statement, which may be zero, the meaning of triple i and of those on the trail.
func (m *mapper) accept(i int, statement kb.Term) {
	m.results[i], m.used[i] = statement, true
	m.tracer.noteUses(i, statement, m.trail)
	for _, j := range m.trail {
		m.used[j] = true
	}
}

func (m *mapper) readTriples() {
	for i, t := range m.triples {
		if m.used[i] {
			continue
		}
		m.begin(i)
		if m.implied[int32(i)] && t.p == Type && t.o.isWord() && declares[t.o] != 0 && m.isNamed(t.s) {
			m.accept(i, 0)
		} else if axiom := m.tracer.noteAxiom(i, m.axiomAt(i)); m.reified.Has(axiom) {
			m.accept(i, 0)
		} else if axiom != 0 {
			m.accept(i, axiom)
		}
	}
}

// keepTheRest keeps the triples that are part of no statement. Where a statement names a blank node
// that is also an expression, it keeps that node's structure too, or the name would refer to nothing.
// Of an axiom's node it keeps only the type, since the rest would state the axiom a second time.
func (m *mapper) keepTheRest() {
	keep := func(i int32) {
		t := m.triples[i]
		m.doc.Add(kb.New(kb.Triple, m.value(t.s), m.names[t.p], m.value(t.o)), m.offsets[i])
	}
	for i := range m.triples {
		if !m.used[i] {
			keep(int32(i))
		}
	}
	kept := make([]bool, len(m.names))
	for i := 0; i < len(m.mentioned); i++ {
		n := m.mentioned[i]
		if kept[n] {
			continue
		}
		kept[n] = true
		isAxiom := m.isAxiomNode(n)
		for _, j := range m.structureOf(n) {
			if t := m.triples[j]; m.used[j] && (t.p == Type || !isAxiom && m.results[j] == 0) {
				keep(j)
			}
		}
	}
}

func (m *mapper) collect() {
	count := len(m.head.Statements)
	for _, s := range m.results {
		if s != 0 {
			count++
		}
	}
	m.doc.Statements = append(make([]kb.Term, 0, count), m.head.Statements...)
	m.doc.Offsets = append(make([]int, 0, count), m.head.Offsets...)
	for i, s := range m.results {
		if s != 0 {
			m.doc.Add(s, m.offsets[i])
		}
	}
}

// build returns the term with these operands, if they fit.
func build(kind kb.Kind, args ...kb.Term) kb.Term {
	if kind == 0 || slices.Contains(args, 0) {
		return 0
	}
	t, _ := kb.Make(kind, args...)
	return t
}
