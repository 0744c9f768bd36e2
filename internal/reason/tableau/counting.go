package tableau

import (
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
)

// A group is some needs that the known neighbours leave open, and the limits that they compete for.
// Its problem has what is left of each.
type group struct {
	needs, limits []concept
	count.Open
}

// findSuccessors meets the needs of the node within its limits.
func (c *checker) findSuccessors() {
	var all group
	for _, limit := range c.limits {
		counted := c.matching(limit, false)
		if most := c.entries[limit].n; int64(len(counted)) > most {
			c.overflow(limit, counted)
		} else {
			all.limits, all.Room = append(all.limits, limit), append(all.Room, most-int64(len(counted)))
		}
	}
	for _, need := range c.needs {
		if left := c.entries[need].n - int64(len(c.matching(need, true))); left > 0 {
			all.needs, all.Need = append(all.needs, need), append(all.Need, left)
		}
	}
	for c.regroup = true; c.regroup && len(c.lemmas) == 0; {
		c.regroup, c.n.successors = false, c.n.successors[:0]
		for g := range c.partition(&all) {
			c.serve(g)
		}
	}
}

// matching returns the neighbours along a restriction's role that are in its filler, or those that are not.
func (c *checker) matching(restriction concept, in bool) (found []neighbour) {
	e := c.entries[restriction]
	for _, k := range c.neighbours {
		if c.linkBy(e.role, k) != top && c.holdsAt(k.who, e.filler) == in {
			found = append(found, k)
		}
	}
	return found
}

// reaches reports whether a successor that is made for a need may count towards a limit.
func (c *checker) reaches(need, limit concept) bool {
	r, s := c.entries[need].role, c.entries[limit].role
	return c.implies(r, s) || slices.ContainsFunc(c.companions[r], func(companion role) bool { return c.implies(companion, s) })
}

// accompany notes that an edge may get one more role, which can bring it under other limits.
func (c *checker) accompany(edge []strand, extra role) {
	for _, s := range edge {
		if s.need != noWish && !slices.Contains(c.companions[s.role], extra) {
			c.companions[s.role] = append(c.companions[s.role], extra)
			c.regroup = true
		}
	}
}

// partition yields the groups that can be dealt with apart. A limit with room for all plays no part.
func (c *checker) partition(all *group) iter.Seq[*group] {
	return func(yield func(*group) bool) {
		var tight []int
		for j, limit := range all.limits {
			var total int64
			for i, need := range all.needs {
				if c.reaches(need, limit) {
					total = count.Sum(total, all.Need[i])
				}
			}
			if total > all.Room[j] {
				tight = append(tight, j)
			}
		}
		for first, placed := 0, make([]bool, len(all.needs)); first < len(all.needs); first++ {
			if placed[first] {
				continue
			}
			g := &group{needs: all.needs[first : first+1 : first+1]}
			g.Need = all.Need[first : first+1 : first+1]
			for k := 0; k < len(g.needs) && len(tight) > 0; k++ {
				tight = slices.DeleteFunc(tight, func(j int) bool {
					if !c.reaches(g.needs[k], all.limits[j]) {
						return false
					}
					g.limits, g.Room = append(g.limits, all.limits[j]), append(g.Room, all.Room[j])
					for i := first + 1; i < len(all.needs); i++ {
						if !placed[i] && c.reaches(all.needs[i], all.limits[j]) {
							placed[i], g.needs, g.Need = true, append(g.needs, all.needs[i]), append(g.Need, all.Need[i])
						}
					}
					return true
				})
			}
			if !yield(g) {
				return
			}
		}
	}
}

// orderFor describes a neighbour that grants the wishes of a sort. The next call overwrites its premises.
func (c *checker) orderFor(g *group, grants func(wish int) bool) order {
	o := order{premises: c.premises[:0]}
	for j, limit := range g.limits {
		if w := len(g.needs) + j; grants(w) {
			o.escapes = append(o.escapes, escape{limit, wish(w)})
		}
	}
	for i, need := range g.needs {
		if e := c.entries[need]; grants(i) {
			o.premises = append(o.premises, premise{c.lit(e.filler), 0, wish(i), noWish})
			c.addStrand(&o, strand{e.role, wish(i)})
		}
	}
	c.premises = o.premises
	return o
}

// serve finds the successors of a group, or learns why there are none.
func (c *checker) serve(g *group) {
	if len(g.limits) > 0 && c.exhausted(g) {
		return
	}
	if len(g.limits) > 0 && !c.functional(g) {
		c.distribute(g)
		return
	}
	next, failures := c.fill(c.orderFor(g, func(w int) bool { return w < len(g.needs) }))
	if failures == nil {
		c.n.successors = append(c.n.successors, next)
	}
	for _, f := range failures {
		needs := []concept{g.needs[0]}
		for i, w := range f.wishes {
			needs = append(needs[:i], g.needs[w])
		}
		c.refute(needs, g.limits[:min(len(needs)-1, 1)], f)
	}
}

// binds reports whether every neighbour that serves a need counts towards a limit.
func (c *checker) binds(limit, need concept) bool {
	l, n := c.entries[limit], c.entries[need]
	return (l.filler == bottom || l.filler == n.filler.not()) && c.implies(n.role, l.role)
}

// exhausted learns about the needs that only a known neighbour could serve, and reports whether there are any.
func (c *checker) exhausted(g *group) bool {
	before := len(c.lemmas)
	for j, limit := range g.limits {
		for _, need := range g.needs {
			if g.Room[j] == 0 && c.binds(limit, need) {
				c.refute([]concept{need}, []concept{limit})
			}
		}
	}
	return len(c.lemmas) > before
}

// functional reports whether one successor must serve all the needs of a group, and is free to.
func (c *checker) functional(g *group) bool {
	return slices.Min(g.Room) == 1 && g.Room[0] == 1 && slices.Max(g.Need) == 1 &&
		!slices.ContainsFunc(g.needs, func(need concept) bool { return !c.binds(g.limits[0], need) })
}

// distribute assumes that every sort of neighbour exists, and rules sorts out until those that the
// numbers call for do, or no numbers are left.
func (c *checker) distribute(g *group) {
	var failures []failure
	forbid := func(f failure) {
		wishes := count.NewSet(len(g.needs) + len(g.limits))
		for _, w := range f.wishes {
			wishes.Add(int(w))
		}
		g.Forbid(wishes)
		failures = append(failures, f)
	}
	for j, limit := range g.limits {
		for i, need := range g.needs {
			if c.binds(limit, need) {
				forbid(failure{wishes: []wish{wish(i), wish(len(g.needs) + j)}})
			}
		}
	}
	for before := len(c.n.successors); ; c.n.successors = c.n.successors[:before] {
		numbers, ok := g.Solve(c.poll)
		if !ok {
			c.refuteGroup(g, failures)
			return
		}
		known := len(failures)
		for k, sort := range g.Sorts {
			if numbers[k] == 0 {
				continue
			}
			if next, failed := c.fill(c.orderFor(g, sort.Has)); failed == nil {
				c.n.successors = append(c.n.successors, next)
			} else {
				forbid(failed[0])
			}
		}
		if len(failures) == known {
			return
		}
	}
}
