package nnf

import (
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/kb"
)

func TestPiecesSayWhatTheAxiomDoes(t *testing.T) {
	for seed := range 3000 {
		g := naive.NewGenerator(seed, naive.ALC, "ABCrsab").Mix(5)
		axiom := g.Axioms(1)[0]
		pieces := Pieces(axiom)
		presented := mapped(pieces, Present)
		for range 12 {
			w := naive.RandomWorld(g.Rand, 1+g.IntN(3), naive.Names(g.Names))
			if holds := w.Satisfies(axiom); holds != w.Satisfies(pieces...) || holds != w.Satisfies(presented...) {
				t.Fatalf("%s\ndiffers from\n%s", kbtest.Show(axiom), kbtest.Show(presented...))
			}
		}
	}
}

func TestELStaysEL(t *testing.T) {
	for seed := range 1000 {
		for _, piece := range Pieces(naive.NewGenerator(seed, naive.EL, "ABCrs").Axioms(1)...) {
			if !IsEL(Present(piece)) {
				t.Fatalf("%s is not in EL", kbtest.Show(Present(piece)))
			}
		}
	}
}

func TestPresent(t *testing.T) {
	for from, want := range map[string]string{
		"SubClassOf(A ObjectSomeValuesFrom(r ObjectUnionOf(ObjectComplementOf(B) C)))": "SubClassOf(ObjectIntersectionOf(A ObjectAllValuesFrom(r B)) ObjectSomeValuesFrom(r C))",
		"SubClassOf(ObjectComplementOf(A) ObjectComplementOf(B))":                      "SubClassOf(B A)",
		"ObjectPropertyDomain(r A)":                                                    "SubClassOf(ObjectSomeValuesFrom(r Thing) A)",
		"SubClassOf(A ObjectHasValue(r a))":                                            "",
		"SubClassOf(A ObjectOneOf(a b))":                                               "",
		"TransitiveObjectProperty(r)":                                                  "",
		"InverseFunctionalObjectProperty(r)":                                           "",
		"IrreflexiveObjectProperty(r)":                                                 "",
		"FunctionalDataProperty(d)":                                                    "",
	} {
		if want == "" {
			want = from
		}
		if got := mapped(Pieces(kbtest.Statement(from)), Present); len(got) != 1 || got[0] != kbtest.Statement(want) {
			t.Errorf("%s is presented as %s", from, kbtest.Show(got...))
		}
	}
}

func TestReplaceRefusesWhatCannotStand(t *testing.T) {
	axiom := kbtest.Statement("DisjointUnion(A B C)")
	if got := Replace(axiom, kbtest.Class("A"), kb.New(kb.ObjectComplementOf, kbtest.Class("D"))); got != 0 {
		t.Errorf("got %s", kbtest.Show(got))
	}
}
