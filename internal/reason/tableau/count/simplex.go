package count

import (
	"math/big"
	"slices"
)

// A simplex solves a problem exactly, by branch and bound over the general simplex method of Dutertre
// and de Moura. Its variables are the number of each sort, then the total of each need and limit.
type simplex struct {
	sorts  int
	rows   [][]big.Rat // row i gives variable basic[i] in terms of those that are not basic
	basic  []int
	values []big.Rat
	bounds []interval
	poll   func()
}

type interval struct{ low, high int64 }

func newSimplex(p *Problem, poll func()) *simplex {
	size := len(p.Sorts) + len(p.Need) + len(p.Room)
	s := &simplex{sorts: len(p.Sorts), values: make([]big.Rat, size), poll: poll}
	for range p.Sorts {
		s.bounds = append(s.bounds, interval{0, slices.Max(p.Need)})
	}
	for _, need := range p.Need {
		s.bounds = append(s.bounds, interval{need, Unlimited})
	}
	for _, room := range p.Room {
		s.bounds = append(s.bounds, interval{0, room})
	}
	for w := range len(p.Need) + len(p.Room) {
		row := make([]big.Rat, size)
		for k, sort := range p.Sorts {
			if sort.Has(w) == (w < len(p.Need)) {
				row[k].SetInt64(1)
			}
		}
		s.rows, s.basic = append(s.rows, row), append(s.basic, s.sorts+w)
	}
	return s
}

func (s *simplex) solve() ([]int64, bool) {
	for open := [][]interval{s.bounds}; len(open) > 0; {
		s.bounds, open = open[len(open)-1], open[:len(open)-1]
		if !s.relax() {
			continue
		}
		numbers, fractional := make([]int64, s.sorts), -1
		for k := range numbers {
			numbers[k] = new(big.Int).Quo(s.values[k].Num(), s.values[k].Denom()).Int64()
			if fractional < 0 && !s.values[k].IsInt() {
				fractional = k
			}
		}
		if fractional < 0 {
			return numbers, true
		}
		down, up := slices.Clone(s.bounds), slices.Clone(s.bounds)
		down[fractional].high, up[fractional].low = numbers[fractional], numbers[fractional]+1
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
func (s *simplex) relax() bool {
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
			return true
		}
		step := s.excess(s.basic[row])
		v := s.entering(row, step.Sign())
		if v < 0 {
			return false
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
