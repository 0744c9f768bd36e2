package theory

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// precedence remembers which defaults go before which. Specificity is transitive and so are priorities,
// but the two together need not be, and can even go in a circle.
type precedence struct {
	// precedes has 1 or -1 for each pair that has been asked about.
	precedes [][]int8
	// circular marks the defaults that are on a circle, or wait for one that is.
	circular []bool
}

// Precedes reports whether the second default waits while the first is ready: by priority, or else by a narrower prerequisite.
func (q *Session) Precedes(first, second int) bool {
	k := q.about
	if k.precedes == nil {
		k.precedes = make([][]int8, len(k.Defaults))
	}
	if k.precedes[first] == nil {
		k.precedes[first] = make([]int8, len(k.Defaults))
	}
	known := &k.precedes[first][second]
	if *known == 0 && q.Err == nil {
		sub, super := k.Defaults[first].Arg(1), k.Defaults[second].Arg(1)
		if *known = -1; k.IsPreferred(first, second) || sub != super && !k.IsPreferred(second, first) &&
			q.SchemaSays(kb.SubClassOf, sub, super) && !q.SchemaSays(kb.SubClassOf, super, sub) {
			*known = 1
		}
	}
	return *known > 0
}

// AlwaysPrecedes is [Session.Precedes] even when every ready rule waits, and priorities alone decide.
func (q *Session) AlwaysPrecedes(first, second int) bool {
	return q.about.IsPreferred(first, second) || q.Precedes(first, second) && !q.IsCircular(second)
}

// Eligible returns those of the defaults that are ready for a subject which wait for no other.
// Where all wait, priorities alone decide.
func (q *Session) Eligible(ready []int) []int {
	unheld := func(precedes func(first, second int) bool) []int {
		return slices.DeleteFunc(slices.Clone(ready), func(second int) bool {
			return slices.ContainsFunc(ready, func(first int) bool { return precedes(first, second) })
		})
	}
	if eligible := unheld(q.Precedes); len(eligible) > 0 {
		return eligible
	}
	return unheld(q.about.IsPreferred)
}

// IsCircular reports whether a default can be among ready rules that all wait.
func (q *Session) IsCircular(d int) bool {
	k := q.about
	if len(k.preferred) == 0 {
		return false
	}
	if k.circular == nil {
		k.circular = slices.Repeat([]bool{true}, len(k.Defaults))
		for shrunk := true; shrunk; {
			shrunk = false
			for second := range k.Defaults {
				if k.circular[second] && !q.waitsForAny(second, k.circular) {
					k.circular[second], shrunk = false, true
				}
			}
		}
	}
	return k.circular[d]
}

func (q *Session) waitsForAny(second int, among []bool) bool {
	for first, is := range among {
		if is && q.Precedes(first, second) {
			return true
		}
	}
	return false
}

// linkDelays links the defaults that the search may not take apart, however unrelated their conclusions: where one
// passes a delay on between two that are not ordered themselves, and where all may wait.
func (t *Theory) linkDelays(q *Session) {
	if len(t.preferred) == 0 {
		return
	}
	join := func(a, b int) { t.Rules[b].from[a].Delays = relevance.Near }
	for middle := range t.Defaults {
		for first := range t.Defaults {
			if q.IsCircular(first) && q.IsCircular(middle) {
				join(first, middle)
			}
			if !q.Precedes(first, middle) {
				continue
			}
			for last := range t.Defaults {
				if q.Precedes(middle, last) && !q.Precedes(first, last) {
					join(first, middle)
					join(middle, last)
				}
			}
		}
	}
}

// PassesDelays reports whether it can matter when a default stops being ready, for the same reasons.
func (q *Session) PassesDelays(middle int) bool {
	k := q.about
	if len(k.preferred) == 0 || q.IsCircular(middle) {
		return len(k.preferred) > 0
	}
	for first := range k.Defaults {
		for last := 0; last < len(k.Defaults) && q.Precedes(first, middle); last++ {
			if q.Precedes(middle, last) && !q.Precedes(first, last) {
				return true
			}
		}
	}
	return false
}
