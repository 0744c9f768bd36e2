package defaults

import "slices"

// An item is a firing that may yet happen.
type item struct {
	firing
	ready bool
	// bounded says that no run from here clashes, and safe that none blocks this item.
	bounded, safe bool
	// seen is one more than how many rules had fired for the subject when the item was last tested, or zero.
	seen int32
}

// An agenda is a list of items in which those of one subject are next to each other.
type agenda []item

// agendaFor lists every rule that may come to fire for the subjects, and perhaps others.
func (w *state) agendaFor(subjects []*subject) (a agenda) {
	listed := make([]bool, len(w.rules))
	for _, s := range subjects {
		start := len(a)
		list := func(rules []*rule) {
			for _, r := range rules {
				if !listed[r.index] {
					listed[r.index], a = true, append(a, item{firing: firing{s, r}})
				}
			}
		}
		list(w.unconditional)
		for class := range s.known {
			list(w.setsOff[class])
		}
		if len(w.links) > 0 || len(w.rules) > len(w.defaults) {
			list(w.distant)
		}
		for i := start; i < len(a); i++ {
			list(a[i].rule.enables)
		}
		slices.SortFunc(a[start:], func(x, y item) int { return x.rule.index - y.rule.index })
		for _, it := range a[start:] {
			listed[it.rule.index] = false
		}
	}
	return a
}

func (f firing) hasHappened() bool { return slices.Contains(f.subject.fired, f.rule) }

// update reports whether the item has fired since it was last tested and, if not, whether anything has that may bear on it.
func (it *item) update() (fired, affected bool) {
	recent := it.subject.fired[max(it.seen-1, 0):]
	affected, it.seen = it.seen == 0 || it.rule.reach > near, int32(len(it.subject.fired)+1)
	for _, r := range recent {
		if r == it.rule {
			return true, false
		}
		affected = affected || linkBetween(r, it.rule).distance() != unrelated
	}
	return false, affected
}

// exception returns one that is entailed, or nil.
func (w *state) exception(f firing) *goal {
	for _, p := range f.rule.exceptions {
		if w.entails(f.subject, p) {
			return p
		}
	}
	return nil
}

// advance returns an agenda brought up to date. It adds the successors that are due, with their items,
// and leaves out what has fired or is blocked. Blocked, if not nil, hears of the latter.
func (w *state) advance(old agenda, blocked func(firing)) agenda {
	a := make(agenda, 0, len(old))
	for len(old) > 0 && w.err == nil {
		var due []firing
		for _, it := range old {
			switch fired, affected := it.update(); {
			case fired:
				continue
			case !affected:
				a = append(a, it)
				continue
			}
			switch it.ready = it.ready || w.entails(it.subject, it.rule.prerequisite); {
			case it.ready && it.rule.isRestriction():
				due = append(due, it.firing)
			case !it.ready || w.exception(it.firing) == nil:
				a = append(a, it)
			case blocked != nil:
				blocked(it.firing)
			}
		}
		if old = nil; len(due) > 0 {
			old = w.agendaFor(w.expand(due))
		}
	}
	return a
}

// eligible returns the ready items that no narrower one holds back.
func (w *state) eligible(a agenda) []firing {
	return a.ready(func(i int) bool {
		from, to := a.around(i)
		return !slices.ContainsFunc(a[from:to], func(other item) bool { return other.ready && w.isNarrower(other.rule, a[i].rule) })
	})
}

// ready returns the ready items at the positions that pass the test.
func (a agenda) ready(test func(i int) bool) (firings []firing) {
	for i, it := range a {
		if it.ready && test(i) {
			firings = append(firings, it.firing)
		}
	}
	return firings
}

// around returns the range of the items that have the subject of item i.
func (a agenda) around(i int) (from, to int) {
	for from = i; from > 0 && a[from-1].subject == a[i].subject; {
		from--
	}
	for to = i; to < len(a) && a[to].subject == a[i].subject; {
		to++
	}
	return from, to
}
