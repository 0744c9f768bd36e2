// Package count decides how many neighbours of each sort an element needs in order to meet its number
// restrictions. The work does not grow with the numbers.
package count

import (
	"math"
	"slices"
)

// Unlimited is the room of a limit that does not bind.
const Unlimited = math.MaxInt64

// A Problem has needs, which ask for at least so many neighbours, and limits, which leave room for at
// most so many. A sort of neighbour is the Set of wishes that it grants: wish i is that it serves
// need i, and wish len(Need)+j that it does not count towards limit j.
type Problem struct {
	Need, Room []int64
	Sorts      []Set
}

// Solve returns how many neighbours of each sort meet the needs within the limits, if any number does.
func (p *Problem) Solve(poll func()) (numbers []int64, ok bool) {
	s := search{
		Problem: Problem{slices.Clone(p.Need), slices.Clone(p.Room), p.Sorts},
		numbers: make([]int64, len(p.Sorts)), decided: make([]bool, len(p.Sorts)), steps: 100 + 2*len(p.Need),
	}
	if found := s.run(); found || s.steps >= 0 {
		return s.numbers, found
	}
	return newSimplex(p, slices.Max(p.Need), poll).solve()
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

// scarcest returns a sort for the unmet need that has the fewest left, or -1.
func (s *search) scarcest() (sort int, unmet bool) {
	sort, fewest := -1, math.MaxInt
	for i, need := range s.Need {
		if need <= 0 {
			continue
		}
		first, options := -1, 0
		for k := len(s.Sorts) - 1; k >= 0; k-- {
			if !s.decided[k] && s.Sorts[k].Has(i) && s.room(k) > 0 {
				first, options = k, options+1
			}
		}
		if options < fewest {
			sort, fewest, unmet = first, options, true
		}
	}
	return sort, unmet
}

func (s *search) room(sort int) int64 {
	room := int64(Unlimited)
	for j, left := range s.Room {
		if !s.Sorts[sort].Has(len(s.Need) + j) {
			room = min(room, left)
		}
	}
	return room
}

// most returns the largest number of a sort that is allowed and of use.
func (s *search) most(sort int) int64 {
	var useful int64
	for i, need := range s.Need {
		if s.Sorts[sort].Has(i) {
			useful = max(useful, need)
		}
	}
	return min(useful, s.room(sort))
}

func (s *search) take(sort int, n int64) {
	if n > math.MaxInt32 { // the sums could overflow, so leave it to exact arithmetic
		s.steps = -1
	}
	s.numbers[sort] += n
	for i := range s.Need {
		if s.Sorts[sort].Has(i) {
			s.Need[i] -= n
		}
	}
	for j := range s.Room {
		if !s.Sorts[sort].Has(len(s.Need) + j) {
			s.Room[j] -= n
		}
	}
}

// Sum adds two numbers that are not negative, stopping at Unlimited.
func Sum(a, b int64) int64 { return a + min(b, Unlimited-a) }
