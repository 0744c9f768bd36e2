package count

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func setOf(size int, members ...int) Set {
	s := NewSet(size)
	for _, w := range members {
		s.Add(w)
	}
	return s
}

// feasible tries, for the first at-least restriction that is left, each sort that serves it.
func feasible(atLeast, atMost []int64, forbidden []Set, failed map[[8]int64]bool) bool {
	first, state := slices.IndexFunc(atLeast, func(n int64) bool { return n > 0 }), [8]int64{}
	if copy(state[:], slices.Concat(atLeast, atMost)); first < 0 || failed[state] {
		return first < 0
	}
	for bits := range uint64(1) << (len(atLeast) + len(atMost)) {
		sort := Set{bits}
		if !sort.Has(first) || slices.ContainsFunc(forbidden, sort.Contains) {
			continue
		}
		if atLeast, atMost := after(atLeast, atMost, sort, 1); slices.Min(atMost) >= 0 && feasible(atLeast, atMost, forbidden, failed) {
			return true
		}
	}
	failed[state] = true
	return false
}

func after(atLeast, atMost []int64, sort Set, n int64) (_, _ []int64) {
	atLeast, atMost = slices.Clone(atLeast), slices.Clone(atMost)
	for w := range len(atLeast) + len(atMost) {
		if w < len(atLeast) && sort.Has(w) {
			atLeast[w] = max(0, atLeast[w]-n)
		} else if w >= len(atLeast) && !sort.Has(w) {
			atMost[w-len(atLeast)] -= n
		}
	}
	return atLeast, atMost
}

func solve(t *testing.T, o *Open) bool {
	numbers, ok := o.Solve(func() {})
	if !ok {
		return false
	}
	atLeast, atMost := o.AtLeast, o.AtMost
	for k, sort := range o.Sorts {
		if atLeast, atMost = after(atLeast, atMost, sort, numbers[k]); slices.ContainsFunc(o.forbidden, sort.Contains) {
			t.Fatalf("%v is forbidden", sort)
		}
	}
	if slices.Max(atLeast) > 0 || slices.Min(atMost) < 0 {
		t.Fatalf("%v of %v leave %v and %v", numbers, o.Sorts, atLeast, atMost)
	}
	return true
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	defer func(few int) { fewSorts = few }(fewSorts)
	for seed := range uint64(600) {
		fewSorts = 64 * int(seed%2)
		random := rand.New(rand.NewPCG(seed, 0))
		var o Open
		for range 4 {
			o.AtLeast = append(o.AtLeast, random.Int64N(4))
		}
		for range 1 + random.IntN(3) {
			o.AtMost = append(o.AtMost, random.Int64N(5))
		}
		for ok := true; ok && len(o.forbidden) < 20; {
			constraints := random.Perm(o.constraints())[:2+random.IntN(2)]
			o.Forbid(setOf(o.constraints(), constraints...))
			if ok = solve(t, &o); ok != feasible(o.AtLeast, o.AtMost, o.forbidden, map[[8]int64]bool{}) {
				t.Fatalf("seed %d: got %v", seed, ok)
			}
		}
	}
}

// Thirty pairs of at-least restrictions exclude each other, which makes 2^30 sorts.
func TestManySortsAndLargeNumbers(t *testing.T) {
	const atLeasts, million = 60, 1_000_000
	for atMost, want := range map[int64]bool{2*million + 117: true, 2*million + 116: false} {
		o := Open{Problem: Problem{AtMost: []int64{atMost}}}
		for i := range int64(atLeasts) {
			o.AtLeast = append(o.AtLeast, million+i)
		}
		for i := range atLeasts {
			o.Forbid(setOf(atLeasts+1, i, atLeasts))
			o.Forbid(setOf(atLeasts+1, i, i^1))
		}
		if solve(t, &o) != want {
			t.Errorf("room %d: got %v", atMost, !want)
		}
	}
}
