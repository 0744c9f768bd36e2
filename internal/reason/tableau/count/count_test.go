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

// feasible tries, for the first need that is left, each sort that serves it.
func feasible(need, room []int64, forbidden []Set, failed map[[8]int64]bool) bool {
	first, state := slices.IndexFunc(need, func(n int64) bool { return n > 0 }), [8]int64{}
	if copy(state[:], slices.Concat(need, room)); first < 0 || failed[state] {
		return first < 0
	}
	for bits := range uint64(1) << (len(need) + len(room)) {
		sort := Set{bits}
		if !sort.Has(first) || slices.ContainsFunc(forbidden, sort.Contains) {
			continue
		}
		if need, room := after(need, room, sort, 1); slices.Min(room) >= 0 && feasible(need, room, forbidden, failed) {
			return true
		}
	}
	failed[state] = true
	return false
}

func after(need, room []int64, sort Set, n int64) (_, _ []int64) {
	need, room = slices.Clone(need), slices.Clone(room)
	for w := range len(need) + len(room) {
		if w < len(need) && sort.Has(w) {
			need[w] = max(0, need[w]-n)
		} else if w >= len(need) && !sort.Has(w) {
			room[w-len(need)] -= n
		}
	}
	return need, room
}

func solve(t *testing.T, o *Open) bool {
	numbers, ok := o.Solve(func() {})
	if !ok {
		return false
	}
	need, room := o.Need, o.Room
	for k, sort := range o.Sorts {
		if need, room = after(need, room, sort, numbers[k]); slices.ContainsFunc(o.forbidden, sort.Contains) {
			t.Fatalf("%v is forbidden", sort)
		}
	}
	if slices.Max(need) > 0 || slices.Min(room) < 0 {
		t.Fatalf("%v of %v leave %v and %v", numbers, o.Sorts, need, room)
	}
	return true
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	defer func(few int) { fewWishes = few }(fewWishes)
	for seed := range uint64(600) {
		fewWishes = 10 * int(seed%2)
		random := rand.New(rand.NewPCG(seed, 0))
		var o Open
		for range 4 {
			o.Need = append(o.Need, random.Int64N(4))
		}
		for range 1 + random.IntN(3) {
			o.Room = append(o.Room, random.Int64N(5))
		}
		for ok := true; ok && len(o.forbidden) < 20; {
			wishes := random.Perm(o.wishes())[:2+random.IntN(2)]
			o.Forbid(setOf(o.wishes(), wishes...))
			if ok = solve(t, &o); ok != feasible(o.Need, o.Room, o.forbidden, map[[8]int64]bool{}) {
				t.Fatalf("seed %d: got %v", seed, ok)
			}
		}
	}
}

// Thirty pairs of needs exclude each other, which makes 2^30 sorts.
func TestManySortsAndLargeNumbers(t *testing.T) {
	const needs, million = 60, 1_000_000
	for room, want := range map[int64]bool{2*million + 117: true, 2*million + 116: false} {
		o := Open{Problem: Problem{Room: []int64{room}}}
		for i := range int64(needs) {
			o.Need = append(o.Need, million+i)
		}
		for i := range needs {
			o.Forbid(setOf(needs+1, i, needs))
			o.Forbid(setOf(needs+1, i, i^1))
		}
		if solve(t, &o) != want {
			t.Errorf("room %d: got %v", room, !want)
		}
	}
}
