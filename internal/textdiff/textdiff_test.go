package textdiff

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomText(random *rand.Rand) (text []byte) {
	for range random.IntN(40) {
		text = fmt.Appendf(text, "%d\n", random.IntN(1+random.IntN(30)))
	}
	return text[:max(0, len(text)-random.IntN(2))]
}

func TestEditsTurnOneTextIntoTheOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		old, next := randomText(random), randomText(random)
		if got := apply(old, 0, len(old), Diff(old, next)); !bytes.Equal(got, next) {
			t.Fatalf("from %q to %q gives %q", old, next, got)
		}
		for _, got := range [][]byte{Merge(old, old, next, nil), Merge(old, next, old, nil), Merge(old, next, next, nil)} {
			if !bytes.Equal(got, next) {
				t.Fatalf("merging %q into %q gives %q", next, old, got)
			}
		}
	}
}

func TestMerge(t *testing.T) {
	marked := func(base, ours, theirs []byte) []byte {
		return slices.Concat([]byte("<"), ours, []byte("|"), base, []byte("|"), theirs, []byte(">"))
	}
	for _, c := range [][4]string{
		{"a\nb\nc\n", "A\nb\nc\n", "a\nB\nc\nd\n", "A\nB\nc\nd\n"},
		{"a\nb\n", "a\nx\nb\n", "a\nB\n", "a\nx\nB\n"},
		{"a\nb\n", "a\nx\nb\n", "a\ny\nb\n", "a\n<x\n||y\n>b\n"},
		{"a\nb\nc\nd\n", "a\nd\n", "a\nb\nx\nc\nd\n", "a\n<|b\nc\n|b\nx\nc\n>d\n"},
	} {
		if got := Merge([]byte(c[0]), []byte(c[1]), []byte(c[2]), marked); string(got) != c[3] {
			t.Errorf("%q: got %q", c, got)
		}
	}
}
