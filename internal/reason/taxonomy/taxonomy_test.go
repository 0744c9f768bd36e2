package taxonomy

import (
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

func TestBuild(t *testing.T) {
	classes := kbtest.Terms(kb.ClassExpressions, "Thing All Animal Beast Cat Pet Yeti")
	built := Build(classes, [][]int32{{0, 1}, {0, 1}, {0, 1, 2, 3}, {0, 1, 2, 3}, {0, 1, 2, 3, 4, 5}, {0, 1, 5}, nil})
	var got []string
	for sub, super := range built.Pairs {
		got = append(got, kbtest.Show(sub)+" "+kbtest.Show(super))
	}
	slices.Sort(got)
	want := []string{"Animal All", "Animal Beast", "Beast All", "Beast Animal", "Cat Animal", "Cat Beast", "Cat Pet", "Pet All", "Yeti Nothing"}
	if !slices.Equal(got, want) {
		t.Errorf("the pairs are %q", got)
	}
	cat := built.Node(classes[4])
	if n := len(cat.Ancestors()); n != 3 {
		t.Errorf("Cat has %d ancestors", n)
	}
	if direct := built.Direct(classes[:6]); !slices.Equal(direct, []*Node{cat}) {
		t.Errorf("a cat is directly in %v", direct)
	}
}
