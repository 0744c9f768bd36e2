package eval

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
)

// selection compiles a query or subquery, which starts from an empty row. What follows it may read only the projected variables.
func (e *evaluator) selection(q *algebra.Select, graph Graph) stage {
	s := setting{graph: graph}
	solutions := e.group(q.Where, nil, s)
	s = s.then(e.scopes.Of(q.Where))
	if q.Grouped {
		solutions = e.grouping(q, solutions, s)
		s.Scope = algebra.Scope{}
		for _, key := range q.GroupBy {
			s.Possible = s.Possible.With(key.Var)
		}
		for _, a := range q.Aggregates {
			s.Possible = s.Possible.With(a.Var)
		}
	}
	stages := []stage{solutions, e.pipeline(nil, q.Having, s)}
	if q.Values != nil {
		stages, s = append(stages, e.values(q.Values)), s.then(e.scopes.Of(q.Values))
	}
	for _, b := range q.Binds {
		stages = append(stages, e.extend(b, s))
		s.Possible = s.Possible.With(b.Var)
	}
	if solutions = chain(stages...); q.OrderBy != nil {
		solutions = e.sorting(q, solutions, s)
	}
	return e.slicing(q, solutions)
}

// slicing applies DISTINCT, OFFSET and LIMIT.
func (e *evaluator) slicing(q *algebra.Select, solutions stage) stage {
	return func(next run) run {
		var seen tuples
		count, more := 0, true
		all := solutions(func() bool {
			if q.Distinct && !seen.isNew(e, q.Projection) {
				return true
			}
			if count++; count <= q.Offset {
				return true
			}
			more = next()
			return more && count-q.Offset != q.Limit
		})
		return func() bool {
			if seen, count, more = (tuples{}), 0, true; q.Limit != 0 {
				all()
			}
			return more
		}
	}
}

// A sortedRow is a solution's projected values and its keys.
type sortedRow struct {
	cells []ID
	keys  []functions.Value
}

func (e *evaluator) sorting(q *algebra.Select, solutions stage, s setting) stage {
	var keys []expression
	for _, order := range q.OrderBy {
		keys = append(keys, e.expression(order.Expression, s))
	}
	compare := func(a, b sortedRow) int {
		e.check()
		for i, order := range q.OrderBy {
			if c := functions.Order(&a.keys[i], &b.keys[i]); c != 0 && order.Descending {
				return -c
			} else if c != 0 {
				return c
			}
		}
		// Ties fall the same way whatever the LIMIT, so that pages neither overlap nor leave gaps.
		return slices.Compare(a.cells, b.cells)
	}
	size := func(r sortedRow) int {
		bytes := 2*termSize + 4*len(r.cells)
		for i := range r.keys {
			bytes += 2*termSize + len(r.keys[i].Value)
		}
		return bytes
	}
	var rows []sortedRow
	keep := func(n int) {
		for _, r := range rows[n:] {
			e.hold(-size(r))
		}
		rows = slices.Delete(rows, n, len(rows))
	}
	collect := solutions(func() bool {
		r := sortedRow{make([]ID, len(q.Projection)), make([]functions.Value, len(keys))}
		for i, v := range q.Projection {
			r.cells[i] = e.row[v]
		}
		for i, key := range keys {
			r.keys[i] = functions.ValueOf(key())
		}
		e.hold(size(r))
		// Under a LIMIT only the first rows matter.
		if rows = append(rows, r); q.Limit >= 0 && !q.Distinct && len(rows) > 2*(q.Offset+q.Limit)+16 {
			slices.SortFunc(rows, compare)
			keep(q.Offset + q.Limit)
		}
		return true
	})
	return func(next run) run {
		return func() bool {
			collect()
			slices.SortFunc(rows, compare)
			defer clear(e.row)
			defer keep(0)
			for _, r := range rows {
				for i, v := range q.Projection {
					e.row[v] = r.cells[i]
				}
				if e.step(); !next() {
					return false
				}
			}
			return true
		}
	}
}
