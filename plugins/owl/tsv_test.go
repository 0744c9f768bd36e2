package owl

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/kb"
)

func TestRowsAreSortedBytewise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	iri := func() string {
		text := "urn:x:"
		for range random.IntN(5) {
			text += []string{"a", "b", "/long/and/shared/", "é"}[random.IntN(4)]
		}
		return text
	}
	var axioms []kb.Term
	var want []string
	for range 5000 {
		sub, super := iri(), iri()
		axioms, want = append(axioms, kb.New(kb.SubClassOf, kb.Leaf(kb.Class, sub), kb.Leaf(kb.Class, super))), append(want, sub+"\t"+super+"\n")
	}
	if slices.Sort(want); tsv(axioms, 0, 1) != strings.Join(want, "") {
		t.Error("the lines are out of order")
	}
}
