package forget

import (
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

var chosen = naive.Among("XYp")

var hidden Hidden = func(t kb.Term) bool {
	return chosen(t) || t.Kind() == kb.Class && strings.HasPrefix(t.Text(), "urn:kbctl:") && !IsParameter(t)
}

// forAllWorlds calls check with random axioms, and with small worlds that interpret their visible names.
func forAllWorlds(cases int, check func(axioms []kb.Term, worlds []naive.World)) {
	for seed := range cases {
		g := naive.NewGenerator(seed, naive.ALC, "ABXXYrpa").Mix(seed % 5)
		if seed%4 == 0 {
			g.Kinds = append(g.Kinds, kb.FunctionalObjectProperty, kb.SubObjectPropertyOf)
		}
		worlds := make([]naive.World, 8)
		for i := range worlds {
			worlds[i] = naive.RandomWorld(g.Rand, min(2, 1+i), naive.Names("ABra"))
		}
		check(g.Axioms(2+g.IntN(3)), worlds)
	}
}

func TestReduceIsExact(t *testing.T) {
	forAllWorlds(2000, func(axioms []kb.Term, worlds []naive.World) {
		reduced := Reduce(t.Context(), axioms, hidden)
		for _, w := range worlds {
			if w.Extends(axioms, hidden) != w.Extends(reduced, hidden) {
				t.Fatalf("\n%s\ndiffers from\n%s", kbtest.Show(axioms...), kbtest.Show(reduced...))
			}
		}
	})
}

func TestGuessesSayNoLess(t *testing.T) {
	forAllWorlds(800, func(axioms []kb.Term, worlds []naive.World) {
		worlds = slices.DeleteFunc(worlds, func(w naive.World) bool { return w.Extends(axioms, hidden) })
		for guess := range Guesses(nnf.Pieces(axioms...), hidden) {
			if slices.ContainsFunc(worlds, func(w naive.World) bool { return w.Extends(guess, hidden) }) {
				t.Fatalf("\n%s\nsays more than the guess\n%s", kbtest.Show(axioms...), kbtest.Show(guess...))
			}
		}
	})
}

func TestReduce(t *testing.T) {
	for axioms, want := range map[string]string{
		"SubClassOf(X A) SubClassOf(Y X)":                                               "",
		"SubClassOf(A X) SubClassOf(X B)":                                               "SubClassOf(A B)",
		"EquivalentClasses(X ObjectSomeValuesFrom(r A)) SubClassOf(X B)":                "SubClassOf(ObjectSomeValuesFrom(r A) B)",
		"SubClassOf(A ObjectAllValuesFrom(r X)) SubClassOf(X B)":                        "SubClassOf(A ObjectAllValuesFrom(r B))",
		"InverseObjectProperties(p r) FunctionalObjectProperty(p)":                      "InverseFunctionalObjectProperty(r)",
		"SubClassOf(A X) SubClassOf(B Y) DisjointClasses(X Y) SubObjectPropertyOf(p r)": "DisjointClasses(A B)",
	} {
		if got := Reduce(t.Context(), kbtest.Statements(axioms), hidden); !slices.Equal(got, nnf.Pieces(kbtest.Statements(want)...)) {
			t.Errorf("%s leaves\n%s", axioms, kbtest.Show(got...))
		}
	}
}
