package anonymous

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

// graph returns assertions of the edges, between anonymous individuals with the given labels.
func graph(edges [][2]int, labels []int) *kb.Base {
	var statements []kb.Term
	for _, edge := range edges {
		statements = append(statements, kbtest.Statement(fmt.Sprintf("ObjectPropertyAssertion(r _:n%d _:n%d)", labels[edge[0]], labels[edge[1]])))
	}
	return kb.NewBase(statements...)
}

// isomorphic tries every labelling that starts with the given one.
func isomorphic(edges [][2]int, other *kb.Base, labels []int, nodes int) bool {
	if len(labels) == nodes {
		return graph(edges, labels).Diff(other).IsEmpty()
	}
	for label := range nodes {
		if !slices.Contains(labels, label) && isomorphic(edges, other, append(slices.Clip(labels), label), nodes) {
			return true
		}
	}
	return false
}

func TestAlignmentChangesOnlyLabels(t *testing.T) {
	const nodes = 4
	random := rand.New(rand.NewPCG(5, 6))
	someEdges := func() [][2]int {
		edges := make([][2]int, 1+random.IntN(4))
		for i := range edges {
			edges[i] = [2]int{random.IntN(nodes), random.IntN(nodes)}
		}
		return edges
	}
	for range 1000 {
		edges, others := someEdges(), someEdges()
		old := graph(edges, random.Perm(nodes))
		if change := old.Diff(Align(old, graph(edges, random.Perm(nodes)))); !change.IsEmpty() {
			t.Fatalf("%v under other labels differs by %v", edges, change)
		}
		if !isomorphic(others, Align(old, graph(others, random.Perm(nodes))), nil, nodes) {
			t.Fatalf("aligning %v with %v changed what it says", others, edges)
		}
	}
}
