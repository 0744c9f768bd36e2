package textdiff

import "bytes"

// A Resolver returns what is to stand where two sides have changed the same lines in different ways.
type Resolver func(base, ours, theirs []byte) []byte

// Merge makes the edits of both sides to their base.
func Merge(base, ours, theirs []byte, resolve Resolver) []byte {
	sides := [2][]Edit{Diff(base, ours), Diff(base, theirs)}
	merged, done := make([]byte, 0, max(len(ours), len(theirs))), 0
	for len(sides[0])+len(sides[1]) > 0 {
		start, end, taken := nextRegion(sides)
		a, b := apply(base, start, end, sides[0][:taken[0]]), apply(base, start, end, sides[1][:taken[1]])
		switch {
		case taken[0] == 0:
			a = b
		case taken[1] > 0 && !bytes.Equal(a, b):
			a = resolve(base[start:end], a, b)
		}
		merged, done = append(append(merged, base[done:start]...), a...), end
		sides = [2][]Edit{sides[0][taken[0]:], sides[1][taken[1]:]}
	}
	return append(merged, base[done:]...)
}

// nextRegion returns the span of the first edit and of all that overlap it, and how many of them each side has.
// Edits that only touch do not overlap, unless both insert at one place.
func nextRegion(sides [2][]Edit) (start, end int, taken [2]int) {
	first := 0
	if a, b := sides[0], sides[1]; len(a) == 0 || len(b) > 0 && (b[0].Start < a[0].Start || b[0].Start == a[0].Start && b[0].End < a[0].End) {
		first = 1
	}
	start, end, taken[first] = sides[first][0].Start, sides[first][0].End, 1
	for grown := true; grown; {
		grown = false
		for side, edits := range sides {
			if rest := edits[taken[side]:]; len(rest) > 0 && (rest[0].Start < end || rest[0].End == start) {
				end, grown = max(end, rest[0].End), true
				taken[side]++
			}
		}
	}
	return start, end, taken
}

func apply(base []byte, start, end int, edits []Edit) (text []byte) {
	for _, e := range edits {
		text, start = append(append(text, base[start:e.Start]...), e.Text...), e.End
	}
	return append(text, base[start:end]...)
}
