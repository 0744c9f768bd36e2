package el

import (
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/kb"
)

func node(t *testing.T, m *Model, concept kb.Term) *Node {
	n, err := m.Node(t.Context(), concept)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func subsumes(t *testing.T, axioms []kb.Term, sub, super kb.Term) saturation.Verdict {
	verdict, err := saturation.New(axioms).Subsumes(t.Context(), sub, super)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

// C ⊑ D is entailed just when the node of C simulates the bare tree of D.
func TestSubsumptionBySimulation(t *testing.T) {
	kinds := slices.Concat(naive.EL, naive.EL, []kb.Kind{
		kb.EquivalentClasses, kb.DisjointClasses, kb.SubObjectPropertyOf, kb.ObjectPropertyChain,
		kb.TransitiveObjectProperty, kb.ObjectPropertyDomain, kb.ObjectPropertyRange,
	})
	counts := map[saturation.Verdict]int{}
	for seed := range 1500 {
		g := naive.NewGenerator(seed, kinds[:len(kinds)-seed%2*7], "ABCrs")
		axioms := g.Axioms(6)
		supported, beyond := Supported(axioms)
		if len(beyond) > 0 {
			t.Fatalf("not supported: %s", kbtest.Show(beyond...))
		}
		m, trees, simulation := NewModel(supported), NewModel(nil), NewSimulation(naive.Among(""))
		for g.Kinds = naive.EL; g.IntN(8) > 0; {
			sub, super := g.Class(2), g.Class(3)
			want, root := subsumes(t, axioms, sub, super), node(t, m, sub)
			simulates := simulation.Difference(node(t, trees, super), root) == 0
			if counts[want]++; want != saturation.Open && len(m.BrokenRanges(root.Reach())) == 0 && simulates != (want == saturation.Yes) {
				t.Fatalf("simulation says %v of %s ⊑ %s under\n%s", simulates, kbtest.Show(sub), kbtest.Show(super), kbtest.Show(axioms...))
			}
		}
	}
	if counts[saturation.Yes] < 1000 || counts[saturation.No] < 1000 {
		t.Errorf("too few cases of each kind: %v", counts)
	}
}

// concepts returns all concepts over A, B and r that take up to the given number of steps to build.
func concepts(steps int) []kb.Term {
	all := append(naive.Names("AB"), kb.Thing)
	for range steps {
		for _, c := range all[:len(all):len(all)] {
			all = append(all, nnf.Some(naive.Names("r")[0], c))
		}
		some := all[:min(len(all), 14)]
		for i, c := range some {
			for _, d := range some[:i] {
				all = append(all, nnf.And(c, d))
			}
		}
		all = nnf.Sorted(all)
		slices.SortStableFunc(all, func(a, b kb.Term) int { return nnf.Size(a) - nnf.Size(b) })
	}
	return all
}

func TestSeparateAgreesWithEnumeration(t *testing.T) {
	hidden, lefts, found := naive.Among("XYp"), concepts(3), 0
	const cases = 500
	for seed := range cases {
		g := naive.NewGenerator(seed, naive.EL, []string{"ABr", "ABXr"}[seed%2])
		old := g.Axioms(3)
		g.Names = "ABXXYYrrp"
		next := append(g.Axioms(4), old...)
		given, _ := Inclusions(old)
		wanted, _ := Inclusions(next)
		witness, err := Separate(t.Context(), given, wanted, hidden)
		if err != nil {
			t.Fatal(err)
		}
		if witness != 0 {
			found++
			sub, super := witness.Arg(0), witness.Arg(1)
			if nnf.Has(witness, hidden) || subsumes(t, old, sub, super) != saturation.No || subsumes(t, next, sub, super) != saturation.Yes {
				t.Fatalf("seed %d: %s is no witness", seed, kbtest.Show(witness))
			}
			continue
		}
		before, after, simulation := NewModel(given), NewModel(wanted), NewSimulation(hidden)
		for _, sub := range lefts {
			if super := simulation.Difference(node(t, after, sub), node(t, before, sub)); super != 0 {
				t.Fatalf("seed %d: missed %s ⊑ %s", seed, kbtest.Show(sub), kbtest.Show(super))
			}
		}
	}
	if found < cases/10 || found > cases*9/10 {
		t.Errorf("%d of %d cases have a witness", found, cases)
	}
}
