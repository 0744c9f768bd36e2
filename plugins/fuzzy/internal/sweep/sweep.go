// Package sweep decides questions about cuts. Axioms that hold for every n are replaced by instances (schema.go,
// instances.go), cuts become plain names (translation.go), and the range of n is searched for the places where the answer turns.
package sweep

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// sweep returns the n at which a crisp statement is entailed.
//
// It tests the first cell between crossings, and then finds how far that verdict carries. A proof carries on
// until it needs a clause that has ceased to hold, and a model until it cannot take one that has begun to.
// So the reasoner is asked about the places where a proof or model fails, and never about the cells between.
func (t *translation) sweep(ctx context.Context, statement kb.Term) (entailed cuts.Set, err error) {
	entails := func(holds func(cuts.Span) bool) (bool, error) {
		return reason.New(t.axioms(holds)).Entails(ctx, statement)
	}
	for rest := t.over; !rest.IsEmpty(); {
		first := cuts.Span{From: rest.From, To: t.crossings(rest)[0]}
		entailedHere, err := entails(throughout(first))
		if err != nil {
			return nil, err
		}
		across := somewhere
		if entailedHere {
			across = throughout
		}
		reach := furthest(t.threats(first, entailedHere), func(to cuts.Edge) bool {
			// An undecided question shortens the stride: clauses that never hold together may be past the reasoner.
			same, err := entails(across(cuts.Span{From: rest.From, To: to}))
			return err == nil && same == entailedHere
		})
		if entailedHere {
			entailed = entailed.Extend(cuts.Span{From: rest.From, To: reach})
		}
		rest.From = reach
	}
	return entailed, nil
}

// crossings returns the edges inside s at which a clause begins or ceases to hold, and then the end of s.
func (t *translation) crossings(s cuts.Span) []cuts.Edge {
	var edges []cuts.Edge
	for _, c := range t.clauses {
		edges = append(edges, c.when.From, c.when.To)
	}
	return ascending(edges, s)
}

// threats returns the edges at which the verdict on a cell might turn, and then the end of the range.
func (t *translation) threats(cell cuts.Span, entailed bool) []cuts.Edge {
	var edges []cuts.Edge
	for _, c := range t.clauses {
		if !entailed {
			edges = append(edges, c.when.From)
		} else if c.when.Contains(cell) {
			edges = append(edges, c.when.To)
		}
	}
	return ascending(edges, cuts.Span{From: cell.From, To: t.over.To})
}

func ascending(edges []cuts.Edge, s cuts.Span) []cuts.Edge {
	edges = slices.DeleteFunc(edges, func(e cuts.Edge) bool { return e.Compare(s.From) <= 0 || e.Compare(s.To) >= 0 })
	slices.SortFunc(edges, cuts.Edge.Compare)
	return append(slices.CompactFunc(edges, func(a, b cuts.Edge) bool { return a.Compare(b) == 0 }), s.To)
}

// furthest returns the last edge that passes the test, given that the first does. It tries the last one first.
func furthest(edges []cuts.Edge, passes func(cuts.Edge) bool) cuts.Edge {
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
