package rdf

import "github.com/kbctl/kbctl/kb"

// parts are the structure of a node, which maps only if all of it is taken.
type parts struct {
	triples []triple
	of      []int32
	left    uint64 // a bit for each predicate that has not been taken
}

func (m *mapper) partsOf(n Node) parts {
	p := parts{triples: m.triples, of: m.structureOf(n)}
	m.trail = append(m.trail, p.of...)
	for _, i := range p.of {
		if predicate := m.triples[i].p; predicate != Type {
			p.left |= 1 << predicate
		}
	}
	return p
}

func (p *parts) has(predicate Node) bool { return p.left&(1<<predicate) != 0 }

// take returns the value of the predicate, or none unless it has exactly one.
func (p *parts) take(predicate Node) Node {
	value := none
	for _, i := range p.of {
		if t := p.triples[i]; t.p == predicate {
			if value != none && value != t.o {
				return none
			}
			value = t.o
		}
	}
	p.left &^= 1 << predicate
	return value
}

// takeAny takes the first predicate of a range that the node has.
func (p *parts) takeAny(first, last Node) (predicate, value Node) {
	for predicate := first; predicate <= last; predicate++ {
		if p.has(predicate) {
			return predicate, p.take(predicate)
		}
	}
	return none, none
}

// typeIn returns the first type of the node within a range.
func (p *parts) typeIn(first, last Node) Node {
	for _, i := range p.of {
		if t := p.triples[i]; t.p == Type && t.o.in(first, last) {
			return t.o
		}
	}
	return none
}

// whole returns t if it accounts for all the parts.
func (p *parts) whole(t kb.Term) kb.Term {
	if p.left != 0 {
		return 0
	}
	return t
}

// peek returns the parts of a node without drawing on them.
func (m *mapper) peek(n Node) parts {
	mark := len(m.trail)
	p := m.partsOf(n)
	m.trail = m.trail[:mark]
	return p
}

// items returns the members of a list. One that is broken or circular has the single member none.
func (m *mapper) items(list Node) []Node {
	var items []Node
	for landmark := none; list != Nil; {
		if len(items) > 0 && m.isNamed(list) && m.names[list].Text() == kb.RDF {
			break // rdf:nil without its local name, as some of the W3C's own files have it
		}
		p := m.partsOf(list)
		item, rest := p.take(First), p.take(Rest)
		if item == none || rest == none || p.left != 0 || list == landmark {
			return []Node{none}
		}
		if len(items)&(len(items)-1) == 0 { // Brent's way to find a cycle
			landmark = list
		}
		items, list = append(items, item), rest
	}
	return items
}

// each appends what read makes of each node.
func each(terms []kb.Term, nodes []Node, read func(Node) kb.Term) []kb.Term {
	for _, n := range nodes {
		terms = append(terms, read(n))
	}
	return terms
}
