package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// variables numbers the assertions that the ABox's solver knows of. Work on one individual comes in
// bursts, so each has a small hash table of its own: one large map would miss the cache on every lookup.
type variables struct {
	meanings []meaning // by variable
	tables   []slots   // by individual
}

type meaning struct {
	assertion
	listed     bool // in the label of its individual
	propagated bool // see merge.go
	was        bool // true, when the assignment was last read
}

type slots struct {
	slots []slot // a power of two of them
	used  int
}

type slot struct {
	concept concept
	next    sat.Var // one more than the variable, and zero in a free slot
}

func (t *slots) find(c concept) *slot {
	for i := uint64(c) * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		if s := &t.slots[i&uint64(len(t.slots)-1)]; s.next == 0 || s.concept == c {
			return s
		}
	}
}

func (t *slots) grow() {
	old := t.slots
	t.slots = make([]slot, max(16, 2*len(old)))
	for _, s := range old {
		if s.next != 0 {
			*t.find(s.concept) = s
		}
	}
}

func (vs *variables) lookup(a assertion) (sat.Var, bool) {
	if int(a.who) >= len(vs.tables) || vs.tables[a.who].used == 0 {
		return 0, false
	}
	next := vs.tables[a.who].find(a.concept).next
	return next - 1, next != 0
}

// variable is lookup, but makes what it does not find.
func (vs *variables) variable(a assertion) sat.Var {
	if missing := int(a.who) + 1 - len(vs.tables); missing > 0 {
		vs.tables = append(vs.tables, make([]slots, missing)...)
	}
	t := &vs.tables[a.who]
	if 4*t.used >= 3*len(t.slots) {
		t.grow()
	}
	s := t.find(a.concept)
	if s.next == 0 {
		if len(vs.meanings) == cap(vs.meanings) {
			vs.meanings = slices.Grow(vs.meanings, len(vs.meanings))
		}
		vs.meanings = append(vs.meanings, meaning{assertion: a})
		*s = slot{a.concept, sat.Var(len(vs.meanings))}
		t.used++
	}
	return s.next - 1
}
