package el

import (
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// A Model is the canonical model of some axioms. It has a node for each concept that it is asked about or that an
// axiom asks a value to be in, and a node is in an EL concept just when its own is entailed to be a subclass of that.
type Model struct {
	*rules
	nodes map[kb.Term]*Node
	todo  []func()
}

// A Node stands for the typical member of a concept.
type Node struct {
	Concept kb.Term
	// Classes are the names that it is in, Thing aside. Nothing among them means that there is no such member.
	Classes []kb.Term
	Edges   []Edge

	has    map[kb.Term]bool
	linked map[Edge]bool
	in     []Edge
}

// An Edge leads to a value of a property.
type Edge struct {
	Role kb.Term
	To   *Node
	// Implied says that it follows from other edges by property axioms.
	Implied bool
}

// NewModel returns the model of axioms from [Inclusions] or [Supported], as yet without nodes.
func NewModel(axioms []kb.Term) *Model {
	return &Model{rules: newRules(axioms), nodes: map[kb.Term]*Node{}}
}

// Node returns the node of an EL concept, complete with all that it leads to.
func (m *Model) Node(ctx context.Context, concept kb.Term) (*Node, error) {
	n := m.node(concept)
	for ; len(m.todo) > 0 && ctx.Err() == nil; m.todo = m.todo[1:] {
		m.todo[0]()
	}
	return n, ctx.Err()
}

func (m *Model) node(concept kb.Term) *Node {
	if m.nodes[concept] == nil {
		n := &Node{Concept: concept, has: map[kb.Term]bool{}, linked: map[Edge]bool{}}
		m.nodes[concept] = n
		m.require(n, kb.Thing)
		m.require(n, concept)
	}
	return m.nodes[concept]
}

// require makes a concept true of a node.
func (m *Model) require(n *Node, c kb.Term) {
	if !m.observe(n, c) {
		return
	}
	m.todo = append(m.todo, func() {
		switch c.Kind() {
		case kb.ObjectIntersectionOf:
			for _, part := range c.Args() {
				m.require(n, part)
			}
		case kb.ObjectSomeValuesFrom:
			m.link(n, Edge{Role: c.Arg(0), To: m.node(nnf.And(c.Arg(1), m.rangeOf(c.Arg(0))))})
		}
	})
}

// observe notes that a concept is true of a node, and reports whether that is news.
func (m *Model) observe(n *Node, c kb.Term) bool {
	if n.has[c] {
		return false
	}
	if n.has[c] = true; c.Kind() == kb.Class && c != kb.Thing {
		n.Classes = append(n.Classes, c)
	}
	m.todo = append(m.todo, func() {
		for _, super := range m.told[c] {
			m.require(n, super)
		}
		for _, whole := range m.partOf[c] {
			if whole.Kind() == kb.ObjectIntersectionOf && !slices.ContainsFunc(whole.Args(), func(part kb.Term) bool { return !n.has[part] }) {
				m.observe(n, whole)
			}
		}
		for _, back := range n.in {
			m.propagate(back.To, back.Role, c)
		}
	})
	return true
}

// propagate tells a node that it has a value in a concept.
func (m *Model) propagate(n *Node, role, c kb.Term) {
	if c == kb.Nothing {
		m.observe(n, c)
	}
	for _, whole := range m.partOf[c] {
		if whole.Kind() == kb.ObjectSomeValuesFrom && whole.Arg(0) == role {
			m.observe(n, whole)
		}
	}
}

func (m *Model) link(n *Node, e Edge) {
	key := Edge{Role: e.Role, To: e.To}
	if n.linked[key] {
		return
	}
	n.linked[key], n.Edges, e.To.in = true, append(n.Edges, e), append(e.To.in, Edge{Role: e.Role, To: n})
	m.todo = append(m.todo, func() {
		for _, c := range nnf.Sorted(slices.Collect(maps.Keys(e.To.has))) {
			m.propagate(n, e.Role, c)
		}
		m.imply(n, m.supers[e.Role], e.To)
		for _, next := range e.To.Edges {
			m.imply(n, m.chains[[2]kb.Term{e.Role, next.Role}], next.To)
		}
		for _, back := range n.in {
			m.imply(back.To, m.chains[[2]kb.Term{back.Role, e.Role}], e.To)
		}
	})
}

func (m *Model) imply(from *Node, roles []kb.Term, to *Node) {
	for _, role := range roles {
		m.link(from, Edge{role, to, true})
	}
}

// Reach returns the node and all that it leads to, nearest first.
func (n *Node) Reach() []*Node {
	nodes, seen := []*Node{n}, map[*Node]bool{n: true}
	for i := 0; i < len(nodes); i++ {
		for _, e := range nodes[i].Edges {
			if !seen[e.To] {
				seen[e.To], nodes = true, append(nodes, e.To)
			}
		}
	}
	return nodes
}

// BrokenRanges returns the range axioms that the edges of the nodes do not satisfy. Only a chain
// can break one, by ending outside the range of the property that it implies.
func (m *Model) BrokenRanges(nodes []*Node) (broken []kb.Term) {
	for _, n := range nodes {
		for _, e := range n.Edges {
			for _, class := range m.ranges[e.Role] {
				if !e.To.has[class] {
					broken = append(broken, kb.New(kb.ObjectPropertyRange, e.Role, class))
				}
			}
		}
	}
	return nnf.Sorted(broken)
}
