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
}

// A Taxonomy is the hierarchy of the named classes of a consistent ontology.
type Taxonomy struct {
	// Top holds Thing and its equivalents; Bottom holds Nothing and the unsatisfiable classes.
	Top, Bottom *Node
	// Nodes are all but Bottom, each after its parents.
	Nodes []*Node

	nodeOf map[kb.Term]*Node
}

// Build makes the hierarchy of classes, the first of which must be Thing. For each class, subsumers
// lists the positions in classes of all that subsume it, itself and Thing included, each once.
// For an unsatisfiable class it is empty.
func Build(classes []kb.Term, subsumers [][]int32) *Taxonomy {
	t := &Taxonomy{Bottom: &Node{Members: []kb.Term{kb.Nothing}}, nodeOf: make(map[kb.Term]*Node, len(classes)+1)}
	t.nodeOf[kb.Nothing] = t.Bottom

	b := builder{classes: classes, subsumers: subsumers, nodes: make([]*Node, len(classes)), facts: make([]facts, len(classes))}
	for c, above := range subsumers {
		b.facts[c].depth = int32(len(above))
	}
	var missing []ranked
	for c, above := range subsumers {
		if len(above) == 0 {
			b.nodes[c] = t.Bottom
			t.Bottom.Members = append(t.Bottom.Members, classes[c])
		}
		if b.nodes[c] == nil {
			missing = b.rank(missing, above, func(s int32) bool { return b.nodes[s] == nil })
			for _, r := range missing {
				if b.nodes[r.class()] == nil {
					t.Nodes = append(t.Nodes, b.node(r.class()))
				}
			}
		}
		t.nodeOf[classes[c]] = b.nodes[c]
	}
	slices.SortFunc(t.Bottom.Members, kb.Compare)
	t.Top = b.nodes[0]
	return t
}

type builder struct {
	classes   []kb.Term
	subsumers [][]int32
	nodes     []*Node
	facts     []facts
	above     []ranked
}

// facts are what is looked up of every subsumer of every class, kept small so that they stay in the cache.
type facts struct {
	// depth counts the subsumers. A class has more than any strict superclass, and as many as its equivalents.
	depth     int32
	coveredIn int32 // one more than the last class for which this one was found to be indirect
}

// A ranked is a class below its depth, in one number.
type ranked int64

func (r ranked) class() int32 { return int32(r) }

// rank overwrites a list with the wanted classes, the most general first.
func (b *builder) rank(list []ranked, classes []int32, wanted func(int32) bool) []ranked {
	list = list[:0]
	for _, c := range classes {
		if wanted(c) {
			list = append(list, ranked(b.facts[c].depth)<<32|ranked(c))
		}
	}
	slices.Sort(list)
	return list
}

// node makes the node of class c, whose strict superclasses have theirs already.
func (b *builder) node(c int32) *Node {
	node := &Node{}
	b.above = b.rank(b.above, b.subsumers[c], func(int32) bool { return true })
	// Taken from the most specific up, a superclass is direct unless an earlier one lies below it.
	for _, r := range slices.Backward(b.above) {
		switch s := r.class(); {
		case b.facts[s].depth == b.facts[c].depth:
			node.Members, b.nodes[s] = append(node.Members, b.classes[s]), node
		case b.facts[s].coveredIn != c+1:
			node.Parents = append(node.Parents, b.nodes[s])
			for _, above := range b.subsumers[s] {
				b.facts[above].coveredIn = c + 1
			}
		}
	}
	slices.SortFunc(node.Members, kb.Compare)
	return node
}

// Node returns the node of a class, or nil if it was not classified.
func (t *Taxonomy) Node(class kb.Term) *Node { return t.nodeOf[class] }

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
		for _, parent := range t.nodeOf[c].Parents {
			covered[parent] = true
		}
	}
	var direct []*Node
	for _, c := range classes {
		if node := t.nodeOf[c]; !covered[node] {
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
