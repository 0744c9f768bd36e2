package runs

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// An item is a firing that may yet happen.
type item struct {
	Firing
	ready bool
	// bounded says that no run from here clashes, and safe that none blocks this item.
	bounded, safe bool
	// seen is one more than how many rules had fired for the subject when the item was last tested, or zero.
	seen int32
}

// An agenda is a list of items in which those of one subject are next to each other.
type agenda []item

// agendaFor lists every rule that may come to fire for the subjects, and perhaps others.
func (w *State) agendaFor(subjects []*Subject) (a agenda) {
	listed := make([]bool, len(w.Rules))
	for _, s := range subjects {
		start := len(a)
		list := func(rules []*theory.Rule) {
			for _, r := range rules {
				if !listed[r.Index] {
					listed[r.Index], a = true, append(a, item{Firing: Firing{s, r}})
				}
			}
		}
		list(w.Unconditional)
		for class := range s.known {
			list(w.SetsOff[class])
		}
		if len(w.links) > 0 || len(w.Rules) > len(w.Defaults) {
			list(w.Distant)
		}
		for i := start; i < len(a); i++ {
			list(a[i].Rule.Enables)
		}
		slices.SortFunc(a[start:], func(x, y item) int { return x.Rule.Index - y.Rule.Index })
		for _, it := range a[start:] {
			listed[it.Rule.Index] = false
		}
	}
	return a
}

func (f Firing) hasHappened() bool { return slices.Contains(f.Subject.Fired, f.Rule) }

// update reports whether the item has fired since it was last tested and, if not, whether anything has that may bear on it.
func (it *item) update() (fired, affected bool) {
	recent := it.Subject.Fired[max(it.seen-1, 0):]
	affected, it.seen = it.seen == 0 || it.Rule.Reach > relevance.Near, int32(len(it.Subject.Fired)+1)
	for _, r := range recent {
		if r == it.Rule {
			return true, false
		}
		affected = affected || theory.LinkBetween(r, it.Rule).Distance() != relevance.Unrelated
	}
	return false, affected
}

// exception returns one that is entailed, or nil.
func (w *State) exception(f Firing) *relevance.Goal {
	for _, p := range f.Rule.Exceptions {
		if w.Entails(f.Subject, p) {
			return p
		}
	}
	return nil
}

// advance returns an agenda brought up to date. It adds the successors that are due, with their items,
// and leaves out what has fired or is blocked. Blocked, if not nil, hears of the latter.
func (w *State) advance(old agenda, blocked func(Firing)) agenda {
	a := make(agenda, 0, len(old))
	for len(old) > 0 && w.Err == nil {
		var due []Firing
		for _, it := range old {
			switch fired, affected := it.update(); {
			case fired:
				continue
			case !affected:
				a = append(a, it)
				continue
			}
			switch it.ready = it.ready || w.Entails(it.Subject, it.Rule.Prerequisite); {
			case it.ready && it.Rule.IsRestriction():
				due = append(due, it.Firing)
			case !it.ready || w.exception(it.Firing) == nil:
				a = append(a, it)
			case blocked != nil:
				blocked(it.Firing)
			}
		}
		if old = nil; len(due) > 0 {
			old = w.agendaFor(w.expand(due))
		}
	}
	return a
}

// ready returns the ready items at the positions that pass the test.
func (a agenda) ready(test func(i int) bool) (firings []Firing) {
	for i, it := range a {
		if it.ready && test(i) {
			firings = append(firings, it.Firing)
		}
	}
	return firings
}

// around returns the range of the items that have the subject of item i.
func (a agenda) around(i int) (from, to int) {
	for from = i; from > 0 && a[from-1].Subject == a[i].Subject; {
		from--
	}
	for to = i; to < len(a) && a[to].Subject == a[i].Subject; {
		to++
	}
	return from, to
}

// eligible returns the ready items that wait for no other.
func (w *State) eligible(a agenda) (firings []Firing) {
	for len(a) > 0 {
		_, to := a.around(0)
		var ready []int
		for _, it := range a[:to] {
			if it.ready {
				ready = append(ready, it.Rule.Index)
			}
		}
		for _, i := range w.Eligible(ready) {
			firings = append(firings, Firing{a[0].Subject, w.Rules[i]})
		}
		a = a[to:]
	}
	return firings
}
