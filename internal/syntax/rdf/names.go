package rdf

import "github.com/kbctl/kbctl/kb"

// A nodeTable has the node of each IRI. Terms are numbered densely, so it needs no hashing, and it is
// paged so that a small file costs little however many terms there are.
type nodeTable []*[nodePage]Node

const nodePage = 1 << 10

// at returns the place of a name's node, which holds none until it is set.
func (t *nodeTable) at(name kb.Term) *Node {
	page := int(name / nodePage)
	if page >= len(*t) {
		*t = append(*t, make(nodeTable, page+1-len(*t))...)
	}
	if (*t)[page] == nil {
		(*t)[page] = new([nodePage]Node)
	}
	return &(*t)[page][name%nodePage]
}

// IRI returns the node with the given name. It keeps no reference to the string.
func (g *Graph) IRI(name string) Node { return g.nodeOf(kb.Leaf(kb.IRI, name)) }

func (g *Graph) nodeOf(term kb.Term) Node {
	n := g.named.at(term)
	if *n == none {
		*n = Node(len(g.names))
		g.names = append(g.names, term)
	}
	return *n
}

// find returns the node with the given name, or none.
func (g *Graph) find(name string) Node { return *g.named.at(kb.Leaf(kb.IRI, name)) }
