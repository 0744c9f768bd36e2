package tableau

import (
	"fmt"
	"testing"

	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/kb"
)

// Each level settles one more name for all below it, so that no two of the 2^60 leaves are alike.
func TestSymmetricTreeIsExploredAlongOnePath(t *testing.T) {
	const depth = 60
	and := func(operands ...kb.Term) kb.Term { return kb.New(kb.ObjectIntersectionOf, operands...) }
	r, tree := oracle.Properties[0], kb.Thing
	for level := range depth {
		name := kb.Leaf(kb.Class, fmt.Sprint("http://example.org/P", level))
		yes, no := name, not(name)
		for range level {
			yes, no = and(name, kb.New(kb.ObjectAllValuesFrom, r, yes)), and(not(name), kb.New(kb.ObjectAllValuesFrom, r, no))
		}
		tree = and(kb.New(kb.ObjectSomeValuesFrom, r, yes), kb.New(kb.ObjectSomeValuesFrom, r, no), kb.New(kb.ObjectAllValuesFrom, r, tree))
	}
	if ok, err := New(nil).Satisfiable(&fuse{t.Context(), 1_000_000}, tree); !ok || err != nil {
		t.Errorf("got %v, %v", ok, err)
	}
}

// A class is asked of one successor and its image of another, under a few axioms that may mention the flipped name.
func TestSymmetryChangesNoAnswer(t *testing.T) {
	defer func(cost int) { symmetryCost = cost }(symmetryCost)
	name, r := oracle.Classes[0], oracle.Properties[0]
	var flip func(kb.Term) kb.Term
	flip = func(c kb.Term) kb.Term {
		if c == name {
			return not(c)
		}
		return c.Map(flip)
	}
	for seed := *firstSeed; seed < *firstSeed+20**seeds; seed++ {
		g := oracle.NewGenerator(seed, []oracle.Features{alc | oracle.Inverses, shiq, shiq | oracle.Chains | oracle.Nominals}[seed%3])
		axioms, filler := g.Axioms(int(seed%4)), kb.New(kb.ObjectIntersectionOf, name, g.Class(3))
		class := kb.New(kb.ObjectIntersectionOf, g.Class(1), kb.New(kb.ObjectSomeValuesFrom, r, filler), kb.New(kb.ObjectSomeValuesFrom, r, flip(filler)))
		satisfiable := func(cost int) string {
			symmetryCost = cost
			return fmt.Sprint(New(axioms).Satisfiable(t.Context(), class))
		}
		if with, without := satisfiable(0), satisfiable(1<<20); with != without {
			t.Fatalf("seed %d: %s with symmetry, %s without\n%s\n%s", seed, with, without, show(axioms...), show(class))
		}
	}
}
