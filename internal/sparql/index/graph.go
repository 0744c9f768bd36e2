package index

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/eval"
)

// A graph keeps its triples in three orders, so that the matches of any pattern stand together in one of them.
type graph struct {
	// orders[i] is sorted by position i, and then by those that follow it round: SPO, POS and OSP.
	orders   [3]order
	distinct map[eval.ID][3]int
}

type order struct {
	triples []eval.Triple
	starts  []uint32 // where the triples of each ID start; nil in a graph that has few of the dataset's terms
}

// newGraph takes over the triples, whose IDs are below a limit, and drops repeats.
func newGraph(triples []eval.Triple, limit int) *graph {
	g := &graph{}
	// A stable sort by one position turns each order into the one before it.
	spare := make([]eval.Triple, len(triples))
	sortBy(spare, triples, 2, limit)
	sortBy(triples, spare, 1, limit)
	starts := sortBy(spare, triples, 0, limit)
	unique := slices.Compact(spare)
	if len(unique) < len(spare) && starts != nil {
		starts = startsOf(unique, 0, limit)
	}
	g.orders[0] = order{unique, starts}
	g.orders[2].triples, g.orders[1].triples = triples[:len(unique)], make([]eval.Triple, len(unique))
	g.orders[2].starts = sortBy(g.orders[2].triples, unique, 2, limit)
	g.orders[1].starts = sortBy(g.orders[1].triples, g.orders[2].triples, 1, limit)
	g.count()
	return g
}

func startsOf(triples []eval.Triple, position, limit int) []uint32 {
	starts := make([]uint32, limit+1)
	for i := range triples {
		starts[triples[i][position]+1]++
	}
	for id := range limit {
		starts[id+1] += starts[id]
	}
	return starts
}

// sortBy sorts stably, by counting unless the triples are few for their IDs.
func sortBy(to, from []eval.Triple, position, limit int) (starts []uint32) {
	if len(from) < limit/16 {
		copy(to, from)
		slices.SortStableFunc(to, func(a, b eval.Triple) int { return cmp.Compare(a[position], b[position]) })
		return nil
	}
	starts = startsOf(from, position, limit)
	for i := range from {
		next := &starts[from[i][position]]
		to[*next] = from[i]
		*next++
	}
	copy(starts[1:], starts) // each has moved on to the start of the next
	starts[0] = 0
	return starts
}

// count gathers the statistics.
func (g *graph) count() {
	g.distinct = map[eval.ID][3]int{}
	var all [3]int
	for position, o := range g.orders {
		for i := range o.triples {
			if i == 0 || o.triples[i][position] != o.triples[i-1][position] {
				all[position]++
			}
		}
	}
	tally := func(triples []eval.Triple, position int) {
		counts := map[eval.ID]int{}
		for i, t := range triples {
			if i == 0 || t[1] != triples[i-1][1] || t[position] != triples[i-1][position] {
				counts[t[1]]++
			}
		}
		for predicate, n := range counts {
			d := g.distinct[predicate]
			d[1], d[position] = 1, n
			g.distinct[predicate] = d
		}
	}
	tally(g.orders[0].triples, 0)
	tally(g.orders[1].triples, 2)
	g.distinct[0] = all
}

func (g *graph) Distinct(predicate eval.ID) [3]int { return g.distinct[predicate] }

func (g *graph) Match(pattern eval.Triple) []eval.Triple {
	position := 0
	switch s, p, o := pattern[0] != 0, pattern[1] != 0, pattern[2] != 0; {
	case p && !s:
		position = 1
	case o && !p:
		position = 2
	}
	triples, starts := g.orders[position].triples, g.orders[position].starts
	for i := 0; i < 3 && pattern[position] != 0; i, position = i+1, (position+1)%3 {
		switch id := pattern[position]; {
		case i > 0 || starts == nil:
			triples = triples[firstFrom(triples, position, id):]
			triples = triples[:firstFrom(triples, position, id+1)]
		case int(id)+1 < len(starts):
			triples = triples[starts[id]:starts[id+1]]
		default:
			return nil
		}
	}
	return triples
}

// firstFrom returns the index of the first triple that has id or a higher one at a position, by which they are sorted.
func firstFrom(triples []eval.Triple, position int, id eval.ID) int {
	low, high := 0, len(triples)
	for low < high {
		if middle := (low + high) / 2; triples[middle][position] < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
