package rdf_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/kb"
)

// damaged returns N-Triples of a few real statements, with some lines dropped and some words swapped.
func damaged(t *testing.T, random *rand.Rand, statements []kb.Term) string {
	var chosen []kb.Term
	for range 4 {
		chosen = append(chosen, statements[random.IntN(len(statements))])
	}
	var triples [][]string
	for line := range strings.Lines(formats["nt"].Text(t, chosen)) {
		if triple, _, _ := strings.Cut(line, " ."); line[0] != '#' && random.IntN(8) > 0 {
			triples = append(triples, strings.SplitN(triple, " ", 3))
		}
	}
	var text strings.Builder
	for _, triple := range triples {
		if random.IntN(8) == 0 {
			place := random.IntN(3)
			other := triples[random.IntN(len(triples))][random.IntN(3)]
			if other[0] == '<' || place == 2 || place == 0 && other[0] == '_' {
				triple[place] = other
			}
		}
		text.WriteString(strings.Join(triple, " ") + " .\n")
	}
	return text.String()
}

// Whatever a graph is read as, malformed or not, RDF can hold it, and an export is read as the same again.
func TestDamagedGraphsRoundTrip(t *testing.T) {
	statements := everyConstruct(t)
	slices.SortFunc(statements, kb.Compare)
	for seed := range uint64(2000) {
		read := ttl.Statements(t, damaged(t, rand.New(rand.NewPCG(seed, 0)), statements))
		holdsAll(t, ttl, read)
		ttl.RoundTrip(t, read)
	}
}

func holdsAll(t *testing.T, f formattest.Format, statements []kb.Term) {
	t.Helper()
	for _, s := range statements {
		if !f.Holds(s) {
			t.Errorf("does not hold %s", kbtest.Show(s))
		}
	}
}
