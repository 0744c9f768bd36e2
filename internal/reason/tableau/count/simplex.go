package count

import (
	"math/big"
	"slices"
)

// A simplex solves a problem exactly, by branch and bound over the general simplex method of Dutertre
// and de Moura. Its variables are the total of each restriction, then the number of each sort.
type simplex struct {
	atLeasts int
	rows     [][]big.Rat // row i gives variable basic[i] in terms of those that are not basic
	basic    []int
	values   []big.Rat
	bounds   []interval
	poll     func()
}

type interval struct{ low, high int64 }

// newSimplex allows at most so many of each sort.
func newSimplex(p *Problem, most int64, poll func()) *simplex {
	s := &simplex{atLeasts: len(p.AtLeast), values: make([]big.Rat, p.constraints()), poll: poll}
	for _, atLeast := range p.AtLeast {
		s.bounds = append(s.bounds, interval{atLeast, Unlimited})
	}
	for _, atMost := range p.AtMost {
		s.bounds = append(s.bounds, interval{-Unlimited, atMost})
	}
	for w := range p.constraints() {
		s.rows, s.basic = append(s.rows, make([]big.Rat, p.constraints())), append(s.basic, w)
	}
	for _, sort := range p.Sorts {
		s.addSort(sort, most)
	}
	return s
}

func (s *simplex) addSort(sort Set, most int64) {
	s.poll()
	for i, row := range s.rows {
		s.rows[i] = append(row, big.Rat{})
		factor := &s.rows[i][len(row)]
		for w := range s.rows {
			switch adds := sort.Has(w) == (w < s.atLeasts); {
			case adds && w == s.basic[i]:
				factor.Add(factor, big.NewRat(1, 1))
			case adds && row[w].Sign() != 0:
				factor.Sub(factor, &row[w])
			}
		}
	}
	s.values, s.bounds = append(s.values, big.Rat{}), append(s.bounds, interval{0, most})
}

// prices returns how much a new sort would raise the variable of a row, for each total that it adds to.
func (s *simplex) prices(row int) []*big.Rat {
	prices := make([]*big.Rat, len(s.rows))
	for w := range prices {
		if prices[w] = new(big.Rat).Neg(&s.rows[row][w]); w == s.basic[row] {
			prices[w].SetInt64(1)
		}
	}
	return prices
}

func (s *simplex) solve() ([]int64, bool) {
	for open := [][]interval{s.bounds}; len(open) > 0; {
		s.bounds, open = open[len(open)-1], open[:len(open)-1]
		if stuck, _ := s.relax(); stuck >= 0 {
			continue
		}
		values, fractional := s.values[len(s.rows):], -1
		numbers := make([]int64, len(values))
		for k := range numbers {
			numbers[k] = new(big.Int).Quo(values[k].Num(), values[k].Denom()).Int64()
			if fractional < 0 && !values[k].IsInt() {
				fractional = k
			}
		}
		if fractional < 0 {
			return numbers, true
		}
		down, up, v := slices.Clone(s.bounds), slices.Clone(s.bounds), len(s.rows)+fractional
		down[v].high, up[v].low = numbers[fractional], numbers[fractional]+1
		open = append(open, down, up)
	}
	return nil, false
}

// slack compares variable v with its lower and upper bound: each result is negative if that is broken.
func (s *simplex) slack(v int) (below, above int) {
	var bound big.Rat
	below, above = s.values[v].Cmp(bound.SetInt64(s.bounds[v].low)), 1
	if s.bounds[v].high != Unlimited {
		above = bound.SetInt64(s.bounds[v].high).Cmp(&s.values[v])
	}
	return below, above
}

// excess returns how far v must move to be within its bounds, or nil if it is.
func (s *simplex) excess(v int) *big.Rat {
	below, above := s.slack(v)
	if below >= 0 && above >= 0 {
		return nil
	}
	target := big.NewRat(s.bounds[v].high, 1)
	if below < 0 {
		target.SetInt64(s.bounds[v].low)
	}
	return target.Sub(target, &s.values[v])
}

// relax looks for rational values within the bounds. Always choosing the least variable ensures an end.
// It returns -1, or else a row that cannot move in the direction that it must.
func (s *simplex) relax() (stuck, direction int) {
	for v := range s.values {
		if step := s.excess(v); step != nil && !slices.Contains(s.basic, v) {
			s.move(v, step)
		}
	}
	for {
		s.poll()
		row := -1
		for i, v := range s.basic {
			if (row < 0 || v < s.basic[row]) && s.excess(v) != nil {
				row = i
			}
		}
		if row < 0 {
			return -1, 0
		}
		step := s.excess(s.basic[row])
		v := s.entering(row, step.Sign())
		if v < 0 {
			return row, step.Sign()
		}
		s.move(v, step.Quo(step, &s.rows[row][v]))
		s.pivot(row, v)
	}
}

// entering returns a variable that can move a row in the given direction, or -1.
func (s *simplex) entering(row, direction int) int {
	for v := range s.values {
		if sign := s.rows[row][v].Sign() * direction; sign != 0 {
			if below, above := s.slack(v); sign > 0 && above > 0 || sign < 0 && below > 0 {
				return v
			}
		}
	}
	return -1
}

func (s *simplex) move(v int, step *big.Rat) {
	var product big.Rat
	s.values[v].Add(&s.values[v], step)
	for i, basic := range s.basic {
		s.values[basic].Add(&s.values[basic], product.Mul(step, &s.rows[i][v]))
	}
}

// pivot makes v the basic variable of a row.
func (s *simplex) pivot(row, v int) {
	var factor, product big.Rat
	solved := s.rows[row]
	factor.Neg(factor.Inv(&solved[v]))
	solved[v].SetInt64(0)
	solved[s.basic[row]].SetInt64(-1)
	s.basic[row] = v
	var terms []int
	for k := range solved {
		if solved[k].Sign() != 0 {
			solved[k].Mul(&solved[k], &factor)
			terms = append(terms, k)
		}
	}
	for _, other := range s.rows {
		if other[v].Sign() != 0 {
			for _, k := range terms {
				other[k].Add(&other[k], product.Mul(&other[v], &solved[k]))
			}
			other[v].SetInt64(0)
		}
	}
}
