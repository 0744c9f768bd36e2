package defaults

import "slices"

// An item is a firing that may yet happen.
type item struct {
	firing
	ready bool
}

// An agenda is a list of items in which those of one subject are next to each other.
type agenda []item

// agendaFor lists every rule that may come to fire for the subjects, and perhaps others.
func (w *world) agendaFor(subjects []*subject) (a agenda) {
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

// exception returns one that is entailed, or nil.
func (w *world) exception(f firing) *probe {
	for _, p := range f.rule.exceptions {
		if w.entails(f.subject, p) {
			return p
		}
	}
	return nil
}

// refresh is advance, and also leaves out what can no longer become ready.
func (w *world) refresh(old agenda, blocked func(firing)) agenda {
	a := w.advance(old, blocked)
	reachable := a.mark(func(it item) bool { return it.ready })
	a.spread(reachable, enabling)
	return a.only(reachable)
}

// advance returns an agenda brought up to date. It adds the successors that are due, with their items,
// and leaves out what has fired or is blocked. Blocked, if not nil, hears of the latter.
func (w *world) advance(old agenda, blocked func(firing)) agenda {
	a := make(agenda, 0, len(old))
	for len(old) > 0 && w.err == nil {
		var due []firing
		for _, it := range old {
			if it.hasHappened() {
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
			old = w.agendaFor(w.beget(due))
		}
	}
	return a
}

// eligible returns the ready items that no narrower one holds back.
func (w *world) eligible(a agenda) (firings []firing) {
	for i, it := range a {
		if from, to := a.around(i); it.ready && !slices.ContainsFunc(a[from:to], func(other item) bool {
			return other.ready && w.isNarrower(other.rule, it.rule)
		}) {
			firings = append(firings, it.firing)
		}
	}
	return firings
}

// uncontested returns the ready items that every run fires, and whose place in the order is of no consequence:
// they can neither block nor be blocked, nor enable an item that can.
func (a agenda) uncontested() (firings []firing) {
	contested, expanded := make([]bool, len(a)), expansions{}
	for i := range a {
		a.neighbours(i, either(blocking), expanded, func(j int) { contested[i], contested[j] = true, true })
	}
	a.spread(contested, func(x, y item) distance { return enabling(y, x) })
	for i, it := range a {
		if it.ready && !contested[i] {
			firings = append(firings, it.firing)
		}
	}
	return firings
}

// groups splits the agenda into parts whose conclusions cannot bear on each other.
func (a agenda) groups() (groups []agenda) {
	placed, expanded := make([]bool, len(a)), expansions{}
	for i := range a {
		if !placed[i] {
			placed[i] = true
			members := a.follow([]int{i}, placed, either(bearing), expanded)
			slices.Sort(members)
			group := make(agenda, len(members))
			for at, member := range members {
				group[at] = a[member]
			}
			groups = append(groups, group)
		}
	}
	return groups
}

// A relation gives the distance over which one item may act on another.
type relation func(x, y item) distance

func blocking(x, y item) distance { return linkBetween(x.rule, y.rule).blocks }

func enabling(x, y item) distance {
	if y.ready {
		return unrelated
	}
	return linkBetween(x.rule, y.rule).enables
}

func bearing(x, y item) distance {
	l := linkBetween(x.rule, y.rule)
	return max(enabling(x, y), l.blocks, l.clashes)
}

func either(r relation) relation { return func(x, y item) distance { return max(r(x, y), r(y, x)) } }

// expansions are the items, less their subjects, whose neighbours at other subjects have been visited.
// Those are the same for every subject, so once is enough.
type expansions map[item]bool

func (a agenda) neighbours(i int, related relation, expanded expansions, visit func(j int)) {
	from, to := a.around(i)
	if kind := (item{firing{nil, a[i].rule}, a[i].ready}); a[i].rule.remote && to-from < len(a) && !expanded[kind] {
		expanded[kind], from, to = true, 0, len(a)
	}
	for j := from; j < to; j++ {
		if d := related(a[i], a[j]); j != i && (d == far || d == near && a[j].subject == a[i].subject) {
			visit(j)
		}
	}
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

// spread marks every item that the marked ones lead to.
func (a agenda) spread(marked []bool, related relation) {
	var queue []int
	for i, is := range marked {
		if is {
			queue = append(queue, i)
		}
	}
	if len(queue) < len(a) {
		a.follow(queue, marked, related, expansions{})
	}
}

// follow extends the queue by the unmarked items that it leads to, and marks them.
func (a agenda) follow(queue []int, marked []bool, related relation, expanded expansions) []int {
	for at := 0; at < len(queue); at++ {
		a.neighbours(queue[at], related, expanded, func(j int) {
			if !marked[j] {
				marked[j], queue = true, append(queue, j)
			}
		})
	}
	return queue
}

func (a agenda) mark(test func(item) bool) []bool {
	marked := make([]bool, len(a))
	for i, it := range a {
		marked[i] = test(it)
	}
	return marked
}

// only keeps the marked items, in place.
func (a agenda) only(marked []bool) agenda {
	kept := a[:0]
	for i, it := range a {
		if marked[i] {
			kept = append(kept, it)
		}
	}
	return kept
}
