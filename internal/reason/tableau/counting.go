package tableau

import (
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
)

// A group is some at-least restrictions that the known neighbours leave open, and the at-most restrictions that they compete for.
// Its problem has what is left of each.
type group struct {
	atLeasts, atMosts []concept
	count.Open
}

// findSuccessors meets the at-least restrictions of the node within its at-most restrictions.
func (c *checker) findSuccessors() {
	all := &c.all
	all.atLeasts, all.AtLeast, all.atMosts, all.AtMost = all.atLeasts[:0], all.AtLeast[:0], all.atMosts[:0], all.AtMost[:0]
	for _, atMost := range c.atMosts {
		counted := c.matching(atMost, false)
		if most := c.entries[atMost].n; int64(len(counted)) > most {
			c.overflow(atMost, counted)
		} else {
			all.atMosts, all.AtMost = append(all.atMosts, atMost), append(all.AtMost, most-int64(len(counted)))
		}
	}
	for _, atLeast := range c.atLeasts {
		if left := c.entries[atLeast].n - int64(len(c.matching(atLeast, true))); left > 0 {
			all.atLeasts, all.AtLeast = append(all.atLeasts, atLeast), append(all.AtLeast, left)
		}
	}
	for c.regroup = true; c.regroup && len(c.lemmas) == 0; {
		c.regroup, c.n.successors = false, slices.Grow(c.n.successors[:0], len(all.atLeasts))
		for g := range c.partition(all) {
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

// reaches reports whether a successor that is made for an at-least restriction may count towards an at-most restriction.
func (c *checker) reaches(atLeast, atMost concept) bool {
	r, s := c.entries[atLeast].role, c.entries[atMost].role
	return c.implies(r, s) || slices.ContainsFunc(c.companions[r], func(companion role) bool { return c.implies(companion, s) })
}

// accompany notes that an edge may get one more role, which can bring it under other at-most restrictions.
func (c *checker) accompany(edge []edgeRole, extra role) {
	for _, s := range edge {
		if s.atLeast != noConstraint && !slices.Contains(c.companions[s.role], extra) {
			c.companions[s.role] = append(c.companions[s.role], extra)
			c.regroup = true
		}
	}
}

// partition yields the groups that can be dealt with apart, each in the place of the last. An at-most restriction with room for all plays no part.
func (c *checker) partition(all *group) iter.Seq[*group] {
	return func(yield func(*group) bool) {
		tight := make([]int, 0, 16)
		for j, atMost := range all.atMosts {
			var total int64
			for i, atLeast := range all.atLeasts {
				if c.reaches(atLeast, atMost) {
					total = count.Sum(total, all.AtLeast[i])
				}
			}
			if total > all.AtMost[j] {
				tight = append(tight, j)
			}
		}
		for first, placed := 0, make([]bool, len(all.atLeasts)); first < len(all.atLeasts); first++ {
			if placed[first] {
				continue
			}
			g := &c.part
			*g = group{atLeasts: all.atLeasts[first : first+1 : first+1]}
			g.AtLeast = all.AtLeast[first : first+1 : first+1]
			for k := 0; k < len(g.atLeasts) && len(tight) > 0; k++ {
				tight = slices.DeleteFunc(tight, func(j int) bool {
					if !c.reaches(g.atLeasts[k], all.atMosts[j]) {
						return false
					}
					g.atMosts, g.AtMost = append(g.atMosts, all.atMosts[j]), append(g.AtMost, all.AtMost[j])
					for i := first + 1; i < len(all.atLeasts); i++ {
						if !placed[i] && c.reaches(all.atLeasts[i], all.atMosts[j]) {
							placed[i], g.atLeasts, g.AtLeast = true, append(g.atLeasts, all.atLeasts[i]), append(g.AtLeast, all.AtLeast[i])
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

// requirementOf describes a neighbour that meets the constraints of a sort. The next call overwrites its premises.
func (c *checker) requirementOf(g *group, meets func(constraint int) bool) requirement {
	o := requirement{premises: c.premises[:0]}
	for j, atMost := range g.atMosts {
		if w := len(g.atLeasts) + j; meets(w) {
			o.escapes = append(o.escapes, escape{atMost, constraint(w)})
		}
	}
	for i, atLeast := range g.atLeasts {
		if e := c.entries[atLeast]; meets(i) {
			o.premises = append(o.premises, premise{c.lit(e.filler), 0, constraint(i), noConstraint})
			c.addRole(&o, edgeRole{e.role, constraint(i)})
		}
	}
	c.premises = o.premises
	return o
}

// serve finds the successors of a group, or learns why there are none.
func (c *checker) serve(g *group) {
	if len(g.atMosts) > 0 && c.exhausted(g) {
		return
	}
	if len(g.atMosts) > 0 && !c.functional(g) {
		c.distribute(g)
		return
	}
	next, failures := c.findSuccessor(c.requirementOf(g, func(w int) bool { return w < len(g.atLeasts) }))
	if failures == nil {
		c.n.successors = append(c.n.successors, next)
	}
	for _, f := range failures {
		atLeasts := []concept{g.atLeasts[0]}
		for i, w := range f.constraints {
			atLeasts = append(atLeasts[:i], g.atLeasts[w])
		}
		c.refute(atLeasts, g.atMosts[:min(len(atLeasts)-1, 1)], f)
	}
}

// binds reports whether every neighbour that serves an at-least restriction counts towards an at-most restriction.
func (c *checker) binds(atMost, atLeast concept) bool {
	l, n := c.entries[atMost], c.entries[atLeast]
	return (l.filler == bottom || l.filler == n.filler.not()) && c.implies(n.role, l.role)
}

// exhausted learns about the at-least restrictions that only a known neighbour could serve, and reports whether there are any.
func (c *checker) exhausted(g *group) bool {
	before := len(c.lemmas)
	for j, atMost := range g.atMosts {
		for _, atLeast := range g.atLeasts {
			if g.AtMost[j] == 0 && c.binds(atMost, atLeast) {
				c.refute([]concept{atLeast}, []concept{atMost})
			}
		}
	}
	return len(c.lemmas) > before
}

// functional reports whether one successor must serve all the at-least restrictions of a group, and is free to.
func (c *checker) functional(g *group) bool {
	return slices.Min(g.AtMost) == 1 && g.AtMost[0] == 1 && slices.Max(g.AtLeast) == 1 &&
		!slices.ContainsFunc(g.atLeasts, func(atLeast concept) bool { return !c.binds(g.atMosts[0], atLeast) })
}

// distribute assumes that every sort of neighbour exists, and rules sorts out until those that the
// numbers call for do, or no numbers are left.
func (c *checker) distribute(g *group) {
	var failures []failure
	forbid := func(f failure) {
		constraints := count.NewSet(len(g.atLeasts) + len(g.atMosts))
		for _, w := range f.constraints {
			constraints.Add(int(w))
		}
		g.Forbid(constraints)
		failures = append(failures, f)
	}
	for j, atMost := range g.atMosts {
		for i, atLeast := range g.atLeasts {
			if c.binds(atMost, atLeast) {
				forbid(failure{constraints: []constraint{constraint(i), constraint(len(g.atLeasts) + j)}})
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
			if next, failed := c.findSuccessor(c.requirementOf(g, sort.Has)); failed == nil {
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
