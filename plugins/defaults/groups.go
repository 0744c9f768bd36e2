package defaults

import "slices"

// reachable leaves out, in place, what can no longer become ready.
func (a agenda) reachable() agenda {
	marked := make([]bool, len(a))
	for i, it := range a {
		marked[i] = it.ready
	}
	a.spread(marked, enabling)
	kept := a[:0]
	for i, it := range a {
		if marked[i] {
			kept = append(kept, it)
		}
	}
	return kept
}

// contested marks the items that can block or be blocked, or enable one that can. Each other item fires in every
// run in which it becomes ready, and its place in the order is of no consequence.
func (a agenda) contested() []bool {
	contested, expanded := make([]bool, len(a)), expansions{}
	for i := range a {
		a.neighbours(i, either(blocking), expanded, func(j int) { contested[i], contested[j] = true, true })
	}
	a.spread(contested, func(x, y item) distance { return enabling(y, x) })
	return contested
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
	if kind := (item{firing: firing{nil, a[i].rule}, ready: a[i].ready}); a[i].rule.remote && to-from < len(a) && !expanded[kind] {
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
