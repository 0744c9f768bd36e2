package alc

import (
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

func TestSeparateAgreesWithAllPairsOfTypes(t *testing.T) {
	hidden, counts := naive.Among("XYp"), map[bool]int{}
	for seed := range 1200 {
		visible := []string{"Ar", "ABr", "Ars"}[seed%3]
		g := naive.NewGenerator(seed, naive.ALC, visible+[]string{"", "X"}[seed%2])
		old := g.Axioms(2)
		g.Names = visible + "XXYrp"
		next := g.Axioms(2 + g.IntN(2))
		want, ok := naive.HasALCWitness(old, next, naive.Names(visible))
		if !ok {
			continue
		}
		before, after := reason.New(old), reason.New(next)
		problem := Problem{
			Given: nnf.Pieces(old...), Wanted: nnf.Pieces(next...), Hidden: hidden,
			Transitive:        func(kb.Term) bool { return false },
			GivenSatisfiable:  func(class kb.Term) (bool, error) { return before.Satisfiable(t.Context(), class) },
			WantedSatisfiable: func(class kb.Term) (bool, error) { return after.Satisfiable(t.Context(), class) },
		}
		class, err := Separate(t.Context(), problem)
		if counts[want]++; err != nil || (class != 0) != want {
			t.Fatalf("seed %d: want %v, got error %v, from\n%s\nto\n%s", seed, want, err, kbtest.Show(old...), kbtest.Show(next...))
		}
		if class != 0 {
			inOld, _ := problem.GivenSatisfiable(class)
			if inNew, _ := problem.WantedSatisfiable(class); inNew || !inOld || nnf.Has(class, hidden) {
				t.Fatalf("seed %d: %s separates nothing", seed, kbtest.Show(class))
			}
		}
	}
	if counts[true] < 100 || counts[false] < 100 {
		t.Errorf("too few cases of each kind: %v", counts)
	}
}
