// Package taxonomy reduces a subsumption relation to a class hierarchy.
package taxonomy

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Node is a set of equivalent classes.
type Node struct {
	// Members are in canonical order.
	Members []kb.Term
	// Parents are the direct superclass nodes. Top has none, and Bottom's are not listed.
	Parents []*Node

	listed bool // in Nodes
}

// A Taxonomy is the hierarchy of the named classes of a consistent ontology.
type Taxonomy struct {
	// Top holds Thing and its equivalents; Bottom holds Nothing and the unsatisfiable classes.
	Top, Bottom *Node
	// Nodes are all but Bottom, each after its parents.
	Nodes []*Node

	nodeOf func() map[kb.Term]*Node
}

// Node returns the node of a class, or nil if it was not classified.
func (t *Taxonomy) Node(class kb.Term) *Node { return t.nodeOf()[class] }

// Unsatisfiable returns the named classes that can have no members, in canonical order.
func (t *Taxonomy) Unsatisfiable() []kb.Term {
	return slices.DeleteFunc(slices.Clone(t.Bottom.Members), func(c kb.Term) bool { return c == kb.Nothing })
}

// Ancestors returns the nodes strictly above n, nearest first.
func (n *Node) Ancestors() []*Node {
	found := []*Node{n}
	seen := map[*Node]bool{}
	for i := 0; i < len(found); i++ {
		for _, parent := range found[i].Parents {
			if !seen[parent] {
				seen[parent] = true
				found = append(found, parent)
			}
		}
	}
	return found[1:]
}

// Direct returns the nodes of the most specific of the given classes, which must be closed upwards.
// If there is none, that is Top.
func (t *Taxonomy) Direct(classes []kb.Term) []*Node {
	covered := map[*Node]bool{}
	for _, c := range classes {
		for _, parent := range t.Node(c).Parents {
			covered[parent] = true
		}
	}
	var direct []*Node
	for _, c := range classes {
		if node := t.Node(c); !covered[node] {
			covered[node] = true
			direct = append(direct, node)
		}
	}
	if direct == nil {
		return []*Node{t.Top}
	}
	return direct
}

// Pairs calls yield for every class with each of its equivalents and each member of a direct superclass
// node, Thing aside; and for every unsatisfiable class with Nothing alone.
func (t *Taxonomy) Pairs(yield func(sub, super kb.Term) bool) {
	for _, c := range t.Unsatisfiable() {
		if !yield(c, kb.Nothing) {
			return
		}
	}
	for _, node := range t.Nodes {
		for _, sub := range node.Members {
			if !node.pairs(sub, yield) {
				return
			}
			for _, parent := range node.Parents {
				if !parent.pairs(sub, yield) {
					return
				}
			}
		}
	}
}

func (n *Node) pairs(sub kb.Term, yield func(sub, super kb.Term) bool) bool {
	for _, super := range n.Members {
		if super != sub && sub != kb.Thing && super != kb.Thing && !yield(sub, super) {
			return false
		}
	}
	return true
}
