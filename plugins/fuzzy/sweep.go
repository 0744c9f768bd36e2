package fuzzy

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// sweep returns the n at which a crisp statement is entailed.
//
// It tests the first cell between crossings, and then finds how far that verdict carries. A proof carries on
// until it needs a clause that has ceased to hold, and a model until it cannot take one that has begun to.
// So the reasoner is asked about the places where a proof or model fails, and never about the cells between.
func (t *translation) sweep(ctx context.Context, statement kb.Term) (entailed set, err error) {
	entails := func(holds func(span) bool) (bool, error) { return reason.New(t.axioms(holds)).Entails(ctx, statement) }
	for rest := t.over; !rest.isEmpty(); {
		first := span{rest.from, t.crossings(rest)[0]}
		verdict, err := entails(throughout(first))
		if err != nil {
			return nil, err
		}
		across := somewhere
		if verdict {
			across = throughout
		}
		reach := furthest(t.threats(first, verdict), func(to edge) bool {
			// An undecided question shortens the stride: clauses that never hold together may be past the reasoner.
			same, err := entails(across(span{rest.from, to}))
			return err == nil && same == verdict
		})
		if verdict {
			entailed = entailed.extend(span{rest.from, reach})
		}
		rest.from = reach
	}
	return entailed, nil
}

// crossings returns the edges inside s at which a clause begins or ceases to hold, and then the end of s.
func (t *translation) crossings(s span) []edge {
	var edges []edge
	for _, c := range t.clauses {
		edges = append(edges, c.when.from, c.when.to)
	}
	return ascending(edges, s)
}

// threats returns the edges at which the verdict on a cell might turn, and then the end of the range.
func (t *translation) threats(cell span, entailed bool) []edge {
	var edges []edge
	for _, c := range t.clauses {
		if !entailed {
			edges = append(edges, c.when.from)
		} else if c.when.contains(cell) {
			edges = append(edges, c.when.to)
		}
	}
	return ascending(edges, span{cell.from, t.over.to})
}

func ascending(edges []edge, s span) []edge {
	edges = slices.DeleteFunc(edges, func(e edge) bool { return e.compare(s.from) <= 0 || e.compare(s.to) >= 0 })
	slices.SortFunc(edges, edge.compare)
	return append(slices.CompactFunc(edges, func(a, b edge) bool { return a.compare(b) == 0 }), s.to)
}

// furthest returns the last edge that passes the test, given that the first does. It tries the last one first.
func furthest(edges []edge, passes func(edge) bool) edge {
	good, bad := 0, len(edges)
	for next := bad - 1; next > good; next = (good + bad) / 2 {
		if passes(edges[next]) {
			good = next
		} else {
			bad = next
		}
	}
	return edges[good]
}
