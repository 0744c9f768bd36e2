package obo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

func randomFrame(random *rand.Rand) string {
	id := func() string {
		return fmt.Sprintf([]string{"X:%d", "X:%d", "X:%d", "http://purl.obolibrary.org/obo/X_%d"}[random.IntN(4)], random.IntN(25))
	}
	frame := "[Term]\nid: " + id() + "\n"
	for range random.IntN(4) {
		frame += fmt.Sprintf([]string{
			"is_a: %s", "disjoint_from: %s", "equivalent_to: %s", "alt_id: %s", "intersection_of: part_of %s", "relationship: part_of %s",
			"name: called %.3s", "is_obsolete: true ! %s", "replaced_by: %s", "  alt_id : %s", "synonym: \"%.3s\" EXACT []",
		}[random.IntN(11)], id()) + "\n"
	}
	return frame + "\n"
}

func TestExcerptsGiveTheChangeOfTheWhole(t *testing.T) {
	content := func(text string) *kb.Base {
		document, err := Read(&source.File{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		return kb.NewBase(document.Statements...)
	}
	random, sure := rand.New(rand.NewPCG(1, 2)), 0
	for range 1500 {
		frames := []string{"ontology: x\n\n", "[Typedef]\nid: part_of\nxref: BFO:0000050\n\n"}
		for range 30 {
			frames = append(frames, randomFrame(random))
		}
		old, at := strings.Join(frames, ""), 2+random.IntN(30)
		opening := strings.Join(strings.SplitAfter(frames[at], "\n")[:2], "")
		edits := [][]string{nil, {randomFrame(random)}, {opening}, {frames[at], randomFrame(random)}, {frames[at] + "is_a: X:1\n"}}
		next := strings.Join(slices.Replace(frames, at, at+1, edits[random.IntN(len(edits))]...), "")
		e := Excerpt(old, next)
		if e == nil {
			continue
		}
		change := content(e.Old).Diff(content(e.New))
		if slices.ContainsFunc(change.Removed, func(s kb.Term) bool { return !e.Loses(s) }) {
			continue
		}
		if rest := content(old).Apply(change).Diff(content(next)); !rest.IsEmpty() || strings.Count(e.New, "\n") != strings.Count(next, "\n") {
			t.Fatalf("from\n%s\nto\n%s\nthe excerpts miss %v", old, next, rest)
		}
		sure++
	}
	if sure < 500 {
		t.Errorf("only %d edits were read from excerpts", sure)
	}
}
