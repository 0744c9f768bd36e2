package eval

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
)

// An aggregation computes one aggregate for all groups.
type aggregation struct {
	algebra.Aggregate
	id    func() ID // for COUNT and DISTINCT; nil for COUNT(*)
	value expression
	all   []algebra.Var // what COUNT(DISTINCT *) looks at

	seen         tuples
	counts       []int
	accumulators []functions.Accumulator
}

func (a *aggregation) open(e *evaluator) {
	if a.Function == "COUNT" {
		e.hold(16)
		a.counts = append(a.counts, 0)
	} else {
		e.hold(3 * termSize)
		a.accumulators = append(a.accumulators, functions.NewAccumulator(&e.calls, a.Function, a.Separator))
	}
}

func (a *aggregation) add(e *evaluator, group int) {
	if a.value != nil {
		e.hold(a.accumulators[group].Add(a.value()))
		return
	}
	var id ID
	if a.id != nil {
		id = a.id()
	}
	if a.Distinct {
		a.seen.push(ID(group))
		a.seen.push(id)
		if !a.seen.isNew(e, a.all) {
			return
		}
	}
	if a.Function != "COUNT" {
		e.hold(a.accumulators[group].Add(e.term(id)))
	} else if id != 0 || a.id == nil {
		a.counts[group]++
	}
}

func (a *aggregation) result(e *evaluator, group int) ID {
	if a.Function == "COUNT" {
		return e.id(functions.Integer(a.counts[group]))
	}
	return e.id(a.accumulators[group].Result())
}

func (e *evaluator) aggregation(a algebra.Aggregate, s setting) *aggregation {
	compiled := &aggregation{Aggregate: a}
	switch {
	case a.Expression == nil:
		compiled.all = slices.DeleteFunc(slices.Collect(s.Possible.All()), func(v algebra.Var) bool { return e.request.Variables[v] == "" })
	case a.Distinct || a.Function == "COUNT":
		compiled.id = e.identifier(a.Expression, s)
	default:
		compiled.value = e.expression(a.Expression, s)
	}
	return compiled
}

// grouping gives a row for each group of the solutions, with its keys and its aggregates.
func (e *evaluator) grouping(q *algebra.Select, solutions stage, s setting) stage {
	// A key with a new name is bound first, since aggregates may use it.
	var keys []func() ID
	for _, key := range q.GroupBy {
		if !s.Possible.Has(key.Var) {
			solutions, key.Expression = chain(solutions, e.extend(key, s)), algebra.Node{Var: key.Var}
			s.Possible = s.Possible.With(key.Var)
		}
		keys = append(keys, e.identifier(key.Expression, s))
	}
	var aggregations []*aggregation
	for _, a := range q.Aggregates {
		aggregations = append(aggregations, e.aggregation(a, s))
	}
	var groups tuples
	var cells []ID // the keys of one group after another
	find := func() int {
		start := len(cells)
		for _, key := range keys {
			cells = append(cells, key())
			groups.push(cells[len(cells)-1])
		}
		group, isNew := groups.number(e)
		if !isNew {
			cells = cells[:start]
			return group
		}
		for _, a := range aggregations {
			a.open(e)
		}
		return group
	}
	collect := solutions(func() bool {
		group := find()
		for _, a := range aggregations {
			a.add(e, group)
		}
		return true
	})
	return func(next run) run {
		return func() bool {
			groups, cells = tuples{}, nil
			for _, a := range aggregations {
				a.seen, a.counts, a.accumulators = tuples{}, nil, nil
			}
			if len(keys) == 0 {
				find() // there is one group even of no solutions
			}
			collect()
			defer clear(e.row)
			for group := range len(groups.numbers) {
				for i, key := range q.GroupBy {
					e.row[key.Var] = cells[group*len(keys)+i]
				}
				for _, a := range aggregations {
					e.row[a.Var] = a.result(e, group)
				}
				if e.step(); !next() {
					return false
				}
			}
			return true
		}
	}
}
