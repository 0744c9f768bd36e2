// Package count decides how many neighbours of each sort an element needs in order to meet its number
// restrictions. The work does not grow with the numbers.
package count

import (
	"math"
	"slices"
)

// Unlimited is the number of an at-most restriction that does not bind.
const Unlimited = math.MaxInt64

// A Problem has the numbers of some at-least and at-most restrictions. A sort of neighbour is the Set of
// constraints that it meets: constraint i is that it counts towards AtLeast[i], and constraint
// len(AtLeast)+j that it does not count towards AtMost[j].
type Problem struct {
	AtLeast, AtMost []int64
	Sorts           []Set
}

// Solve returns how many neighbours of each sort meet the at-least restrictions within the at-most restrictions, if any number does.
func (p *Problem) Solve(poll func()) (numbers []int64, ok bool) {
	s := search{
		Problem: Problem{slices.Clone(p.AtLeast), slices.Clone(p.AtMost), p.Sorts},
		numbers: make([]int64, len(p.Sorts)), decided: make([]bool, len(p.Sorts)), steps: 100 + 2*len(p.AtLeast),
	}
	if found := s.run(); found || s.steps >= 0 {
		return s.numbers, found
	}
	return newSimplex(p, slices.Max(p.AtLeast), poll).solve()
}

// A search tries numbers greedily, which settles most problems, and gives up after some steps.
type search struct {
	Problem
	numbers []int64
	decided []bool
	steps   int
}

func (s *search) run() bool {
	sort, unmet := s.scarcest()
	if sort < 0 {
		return !unmet
	}
	s.decided[sort] = true
	for n := s.most(sort); n >= 0; n-- {
		if s.steps--; s.steps < 0 {
			break
		}
		s.take(sort, n)
		if s.run() {
			return true
		}
		s.take(sort, -n)
	}
	s.decided[sort] = false
	return false
}

// scarcest returns a sort for the unmet at-least restriction that has the fewest left, or -1.
func (s *search) scarcest() (sort int, unmet bool) {
	sort, fewest := -1, math.MaxInt
	for i, atLeast := range s.AtLeast {
		if atLeast <= 0 {
			continue
		}
		first, options := -1, 0
		for k := len(s.Sorts) - 1; k >= 0; k-- {
			if !s.decided[k] && s.Sorts[k].Has(i) && s.atMost(k) > 0 {
				first, options = k, options+1
			}
		}
		if options < fewest {
			sort, fewest, unmet = first, options, true
		}
	}
	return sort, unmet
}

func (s *search) atMost(sort int) int64 {
	atMost := int64(Unlimited)
	for j, left := range s.AtMost {
		if !s.Sorts[sort].Has(len(s.AtLeast) + j) {
			atMost = min(atMost, left)
		}
	}
	return atMost
}

// most returns the largest number of a sort that is allowed and of use.
func (s *search) most(sort int) int64 {
	var useful int64
	for i, atLeast := range s.AtLeast {
		if s.Sorts[sort].Has(i) {
			useful = max(useful, atLeast)
		}
	}
	return min(useful, s.atMost(sort))
}

func (s *search) take(sort int, n int64) {
	if n > math.MaxInt32 { // the sums could overflow, so leave it to exact arithmetic
		s.steps = -1
	}
	s.numbers[sort] += n
	for i := range s.AtLeast {
		if s.Sorts[sort].Has(i) {
			s.AtLeast[i] -= n
		}
	}
	for j := range s.AtMost {
		if !s.Sorts[sort].Has(len(s.AtLeast) + j) {
			s.AtMost[j] -= n
		}
	}
}

// Sum adds two numbers that are not negative, stopping at Unlimited.
func Sum(a, b int64) int64 { return a + min(b, Unlimited-a) }
