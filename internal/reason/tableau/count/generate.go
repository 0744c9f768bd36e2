package count

import (
	"math/big"
	"slices"
)

// generate adds to Sorts until fractions of them solve the problem, and reports whether any can. This
// is column generation: each time that the simplex method is stuck, it says what each constraint is worth.
func (o *Open) generate(poll func()) bool {
	s := newSimplex(&o.Problem, Unlimited, poll)
	for {
		row, direction := s.relax()
		if row < 0 {
			return true
		}
		prices, cost := s.prices(row), new(big.Rat)
		for w, price := range prices {
			if (direction < 0) == (w < len(o.AtLeast)) {
				price.Neg(price)
			}
			if w >= len(o.AtLeast) {
				cost.Add(cost, price)
			}
		}
		sort, worth := o.dearest(prices, poll)
		if worth.Cmp(cost) <= 0 {
			return false
		}
		for w := range o.constraints() {
			o.grant(sort, w)
		}
		o.Sorts = append(o.Sorts, sort)
		s.addSort(sort, Unlimited)
	}
}

// dearest returns the sort whose constraints are worth most. Constraints that nothing forbids together are chosen apart.
func (o *Open) dearest(prices []*big.Rat, poll func()) (Set, *big.Rat) {
	sort, placed, total := NewSet(len(prices)), NewSet(len(prices)), new(big.Rat)
	for first := range prices {
		a := pricing{Open: o, prices: prices, poll: poll, sort: NewSet(len(prices)), record: new(big.Rat)}
		a.gather(first, placed)
		slices.SortStableFunc(a.lots, func(v, w int) int { return prices[w].Cmp(prices[v]) })
		a.bid(a.lots, new(big.Rat))
		for w := range a.best.All {
			sort.Add(w)
		}
		total.Add(total, a.record)
	}
	return sort, total
}

// A pricing problem finds the dearest sort that can be made of some constraints, by branch and bound.
type pricing struct {
	*Open
	prices     []*big.Rat
	poll       func()
	lots       []int
	sort, best Set
	record     *big.Rat
}

// gather collects the constraints of any worth that forbidden sets connect with w.
func (a *pricing) gather(w int, placed Set) {
	if placed.Has(w) || a.prices[w].Sign() == 0 {
		return
	}
	placed.Add(w)
	if a.lots = append(a.lots, w); a.against == nil {
		return
	}
	for _, constraints := range a.against[w] {
		for other := range constraints.All {
			a.gather(other, placed)
		}
	}
}

func (a *pricing) bid(lots []int, worth *big.Rat) {
	if a.poll(); worth.Cmp(a.record) > 0 {
		a.best, a.record = slices.Clone(a.sort), worth
	}
	var open []int
	hope := new(big.Rat).Set(worth)
	for _, w := range lots {
		if a.grant(a.sort, w) {
			a.sort.Remove(w)
			open = append(open, w)
			hope.Add(hope, a.prices[w])
		}
	}
	for i := 0; i < len(open) && hope.Cmp(a.record) > 0; i++ {
		a.sort.Add(open[i])
		a.bid(open[i+1:], new(big.Rat).Add(worth, a.prices[open[i]]))
		a.sort.Remove(open[i])
		hope.Sub(hope, a.prices[open[i]])
	}
}
