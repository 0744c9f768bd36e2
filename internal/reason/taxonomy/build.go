package taxonomy

import (
	"runtime"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// Build makes the hierarchy of classes, the first of which must be Thing. For each class, subsumers
// lists the positions in classes of all that subsume it, itself and Thing included, each once.
// For an unsatisfiable class it is empty.
func Build(classes []kb.Term, subsumers [][]int32) *Taxonomy {
	b := &builder{
		classes: slices.Clone(classes), subsumers: subsumers,
		depths: make([]int32, len(classes)), nodes: make([]Node, len(classes)),
	}
	t := &Taxonomy{Top: &b.nodes[0], Bottom: &Node{Members: []kb.Term{kb.Nothing}}, Nodes: make([]*Node, 0, len(classes))}
	for c, above := range subsumers {
		if b.depths[c] = int32(len(above)); len(above) == 0 {
			t.Bottom.Members = append(t.Bottom.Members, classes[c])
		}
	}
	slices.SortFunc(t.Bottom.Members, kb.Compare)

	var group sync.WaitGroup
	cores := min(runtime.GOMAXPROCS(0), 1+len(classes)/4096)
	for core := 1; core < cores; core++ {
		group.Go(func() { b.reduce(core*len(classes)/cores, (core+1)*len(classes)/cores) })
	}
	b.reduce(0, len(classes)/cores)
	group.Wait()

	for c := range b.nodes {
		t.list(&b.nodes[c])
	}
	t.nodeOf = sync.OnceValue(t.index)
	return t
}

// list adds a node to Nodes, after its ancestors.
func (t *Taxonomy) list(n *Node) {
	if n.listed || n.Members == nil {
		return
	}
	n.listed = true
	for _, parent := range n.Parents {
		t.list(parent)
	}
	t.Nodes = append(t.Nodes, n)
}

func (t *Taxonomy) index() map[kb.Term]*Node {
	nodeOf := make(map[kb.Term]*Node, len(t.Nodes)+len(t.Bottom.Members))
	for _, n := range append(slices.Clip(t.Nodes), t.Bottom) {
		for _, class := range n.Members {
			nodeOf[class] = n
		}
	}
	return nodeOf
}

type builder struct {
	classes   []kb.Term
	subsumers [][]int32
	// depths count the subsumers. A class has more than any strict superclass, and as many as its equivalents.
	depths []int32
	// nodes has the node of some equivalent classes at the position of the first.
	nodes []Node
}

// A ranked is a class below its depth, in one number.
type ranked int64

func (b *builder) rank(c int32) ranked { return ranked(b.depths[c])<<32 | ranked(c) }

func (r ranked) class() int32 { return int32(r) }

// reduce fills the nodes at some positions.
func (b *builder) reduce(from, to int) {
	coveredIn := make([]int32, len(b.classes)) // one more than the last class for which each was found to be above a parent
	parents := make([]*Node, 0, 2*(to-from))
	var rest []ranked
	for c := int32(from); c < int32(to); c++ {
		members, deepest := b.survey(c)
		if b.nodes[c].Members = members; deepest == 0 {
			continue
		}
		start := len(parents)
		adopt := func(parent int32) {
			first, depth := parent, b.depths[parent]
			for _, above := range b.subsumers[parent] {
				if coveredIn[above] = c + 1; above < first && b.depths[above] == depth {
					first = above
				}
			}
			parents = append(parents, &b.nodes[first])
		}
		// Taken from the most specific up, a superclass is direct unless an earlier one lies below it.
		// The first covers most of the others, which then need no sorting.
		adopt(deepest.class())
		rest = rest[:0]
		for _, s := range b.subsumers[c] {
			if coveredIn[s] != c+1 && b.depths[s] < b.depths[c] {
				rest = append(rest, b.rank(s))
			}
		}
		slices.Sort(rest)
		for _, r := range slices.Backward(rest) {
			if coveredIn[r.class()] != c+1 {
				adopt(r.class())
			}
		}
		b.nodes[c].Parents = slices.Clip(parents[start:])
	}
}

// survey returns the classes that are equivalent to c, and its deepest strict superclass or else zero.
// It returns neither if c is unsatisfiable, or is not the first of its equivalents.
func (b *builder) survey(c int32) (members []kb.Term, deepest ranked) {
	if b.depths[c] == 0 {
		return nil, 0
	}
	members = b.classes[c : c+1 : c+1]
	for _, s := range b.subsumers[c] {
		switch {
		case b.depths[s] < b.depths[c]:
			deepest = max(deepest, b.rank(s))
		case s < c:
			return nil, 0
		case s > c:
			members = append(members, b.classes[s])
		}
	}
	slices.SortFunc(members, kb.Compare)
	return members, deepest
}
