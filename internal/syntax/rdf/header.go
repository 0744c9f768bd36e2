package rdf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// readHeader finds the node of the ontology itself, and reads its name.
func (m *mapper) readHeader() {
	// OWL 1 has the ontologies that a header refers to typed as well.
	referredTo := map[Node]bool{}
	links := []Node{imports, m.find(kb.OWL + "priorVersion"), m.find(kb.OWL + "backwardCompatibleWith"), m.find(kb.OWL + "incompatibleWith")}
	var typings []int
	for i, t := range m.triples {
		if t.p == Type && t.o == ontologyType {
			typings = append(typings, i)
		} else if slices.Contains(links, t.p) && t.s != t.o {
			referredTo[t.o] = true
		}
	}
	best := -1
	for _, i := range typings {
		m.begin(i)
		s := m.triples[i].s
		weight := m.weightAsHeader(s)
		if !referredTo[s] {
			weight += 3
		}
		if weight > best {
			m.header, best = s, weight
		}
	}
	name := m.ontologyName()
	for _, i := range typings {
		if s := m.triples[i].s; s == m.header {
			m.results[i], m.used[i] = name, true
		} else if referredTo[s] {
			m.used[i] = true
		}
	}
}

// weightAsHeader is 2 for an ontology with imports or a version, 1 for one with annotations, and otherwise 0.
func (m *mapper) weightAsHeader(n Node) (weight int) {
	m.spend(len(m.statementsAbout(n)))
	for _, i := range m.statementsAbout(n) {
		switch p := m.triples[i].p; {
		case p == imports, p == versionIRI:
			return 2
		case !p.isWord():
			weight = 1
		}
	}
	return weight
}

func (m *mapper) ontologyName() kb.Term {
	name := m.names[m.header]
	if name.Text() == "" {
		return 0
	}
	version := none
	for _, i := range m.statementsAbout(m.header) {
		if t := m.triples[i]; t.p == versionIRI && m.isNamed(t.o) && (version == none || version == t.o) {
			version, m.used[i] = t.o, true
		}
	}
	if version == none {
		return kb.New(kb.Ontology, name)
	}
	return kb.New(kb.Ontology, name, m.names[version])
}
