package count

import (
	"cmp"
	"math"
	"slices"
)

// An Open problem allows every sort of neighbour that has not been forbidden. Those can be far too
// many to list, so Solve makes up the ones that it has use for, and leaves them in Sorts.
type Open struct {
	Problem
	forbidden []Set
	// against has the forbidden sets by each constraint in them.
	against [][]Set
	// maximal has the sorts that no other surpasses, as far as the first applied of the forbidden sets go.
	maximal []Set
	applied int
}

func (p *Problem) constraints() int { return len(p.AtLeast) + len(p.AtMost) }

// Forbid rules out the sorts that meet all of the given constraints.
func (o *Open) Forbid(constraints Set) {
	if o.against == nil {
		o.against = make([][]Set, o.constraints())
	}
	o.forbidden = append(o.forbidden, constraints)
	for w := range constraints.All {
		o.against[w] = append(o.against[w], constraints)
	}
}

// grant adds a constraint to a sort, unless that is forbidden.
func (o *Open) grant(sort Set, w int) bool {
	if sort.Add(w); o.against != nil && slices.ContainsFunc(o.against[w], sort.Contains) {
		sort.Remove(w)
		return false
	}
	return true
}

// fewSorts is the number up to which listing every sort is the quickest exact method.
var fewSorts = 64

// Solve returns how many neighbours of each of Sorts meet the at-least restrictions within the at-most restrictions, if any numbers do.
func (o *Open) Solve(poll func()) (numbers []int64, ok bool) {
	if slices.ContainsFunc(o.forbidden, Set.Empty) {
		o.Sorts = nil
		return nil, slices.Max(o.AtLeast) == 0
	}
	for _, merge := range []bool{false, true} {
		if numbers, ok = o.pack(merge, poll); ok {
			return numbers, true
		}
	}
	if !o.list(fewSorts, poll) {
		if !o.generate(poll) {
			return nil, false
		}
		if numbers, ok = o.Problem.Solve(poll); ok {
			return numbers, true
		}
	}
	o.list(math.MaxInt, poll)
	return o.Problem.Solve(poll)
}

// pack serves the largest at-least restriction that is left and, if it may merge, as many others as it can along with it.
func (o *Open) pack(merge bool, poll func()) (numbers []int64, ok bool) {
	atLeast, atMost := slices.Clone(o.AtLeast), slices.Clone(o.AtMost)
	for o.Sorts = nil; slices.Max(atLeast) > 0; {
		poll()
		served, atMosts := NewSet(o.constraints()), byAmount(atMost)
		var sort Set
		var number int64
		for _, i := range slices.Backward(byAmount(atLeast)) {
			if atLeast[i] == 0 || sort != nil && !merge || !o.grant(served, i) {
				continue
			}
			if wider, n := o.complete(served, atLeast, atMost, atMosts); n > 0 {
				sort, number = wider, n
			} else {
				served.Remove(i)
			}
		}
		if sort == nil {
			return nil, false
		}
		for i := range atLeast {
			if sort.Has(i) {
				atLeast[i] -= number
			}
		}
		for j := range atMost {
			if !sort.Has(len(atLeast) + j) {
				atMost[j] -= number
			}
		}
		o.Sorts, numbers = append(o.Sorts, sort), append(numbers, number)
	}
	return numbers, true
}

// byAmount returns the positions of amounts, that of the least first.
func byAmount(amounts []int64) []int {
	order := make([]int, len(amounts))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(amounts[a], amounts[b]) })
	return order
}

// complete returns the sort that serves some at-least restrictions and escapes what at-most restrictions it can, and how many are of use.
func (o *Open) complete(served Set, atLeast, atMost []int64, atMosts []int) (sort Set, number int64) {
	sort, number = slices.Clone(served), Unlimited
	for i := range served.All {
		number = min(number, atLeast[i])
	}
	for _, j := range atMosts {
		if !o.grant(sort, len(atLeast)+j) {
			number = min(number, atMost[j])
		}
	}
	return sort, number
}

// list puts every sort that no other surpasses in Sorts, unless there come to be too many.
func (o *Open) list(most int, poll func()) bool {
	if o.applied == 0 {
		o.maximal = []Set{NewSet(o.constraints())}
		for w := range o.constraints() {
			o.maximal[0].Add(w)
		}
	}
	for ; o.applied < len(o.forbidden) && len(o.maximal) <= most; o.applied++ {
		o.maximal = split(o.maximal, o.forbidden[o.applied], poll)
	}
	if len(o.maximal) > most {
		return false
	}
	o.Sorts = o.maximal
	return true
}

// split replaces each sort that meets all of some constraints by those that lack one of them.
func split(sorts []Set, constraints Set, poll func()) []Set {
	kept := slices.DeleteFunc(slices.Clone(sorts), func(sort Set) bool { return sort.Contains(constraints) })
	untouched := len(kept)
	for _, sort := range sorts {
		if poll(); !sort.Contains(constraints) {
			continue
		}
		for w := range constraints.All {
			smaller := slices.Clone(sort)
			smaller.Remove(w)
			if !slices.ContainsFunc(kept[:untouched], func(s Set) bool { return s.Contains(smaller) }) {
				kept = append(kept, smaller)
			}
		}
	}
	return kept
}
