package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// overflow learns that, of too many known neighbours, one escapes the limit or two are the same.
func (c *checker) overflow(limit concept, counted []neighbour) {
	most := int(c.entries[limit].n)
	if c.n.pattern == nil { // merging individuals costs far more than another choice would
		c.world.solver.Reconsider(c.world.ground(c.n.who, limit.pos()).Var())
	}
	for _, extra := range counted[most:] {
		if c.learn(c.appendCounted([]sat.Lit{limit.neg()}, limit, append(counted[:most:most], extra))...); most > 1 {
			return
		}
	}
}

// appendCounted appends literals that are false because the neighbours each count towards the limit.
func (c *checker) appendCounted(lemma []sat.Lit, limit concept, counted []neighbour) []sat.Lit {
	e := c.entries[limit]
	for _, k := range counted {
		lemma = append(c.appendLink(lemma, c.linkBy(e.role, k), k), c.lit(c.at(k.who, e.filler)))
	}
	for i, k := range counted {
		c.afford(400 * len(lemma))
		for _, other := range counted[:i] {
			if !c.distinct(k.who, other.who) {
				lemma = append(lemma, c.lit(c.same(k.who, other.who)))
			}
		}
	}
	return lemma
}

// refuteGroup learns from a least part of a group whose numbers cannot be met.
func (c *checker) refuteGroup(g *group, failures []failure) {
	var needs, limits []concept
	essential := func(number *int64, harmless int64, w int) bool {
		kept := *number
		*number = harmless
		if _, ok := g.Solve(c.poll); ok {
			*number = kept
			return true
		}
		failures = slices.DeleteFunc(failures, func(f failure) bool { return slices.Contains(f.wishes, wish(w)) })
		return false
	}
	for i, need := range g.needs {
		if essential(&g.Need[i], 0, i) {
			needs = append(needs, need)
		}
	}
	for j, limit := range g.limits {
		if essential(&g.Room[j], count.Unlimited, len(g.needs)+j) {
			limits = append(limits, limit)
		}
	}
	c.refute(needs, limits, failures...)
}

// refute learns that needs cannot be met within limits, since what the known neighbours leave of them
// calls for a successor that the failures rule out.
func (c *checker) refute(needs, limits []concept, failures ...failure) {
	var lemma []sat.Lit
	var known []neighbour
	var outsiders []individual
	for _, f := range failures {
		lemma, outsiders = append(lemma, f.lits...), append(outsiders, f.individuals...)
	}
	for _, limit := range limits {
		counted := c.matching(limit, false)
		lemma, known = c.appendCounted(append(lemma, limit.neg()), limit, counted), append(known, counted...)
	}
	for _, need := range needs {
		lemma = append(lemma, need.neg())
		for _, k := range c.matching(need, true) {
			lemma, known = c.appendLink(lemma, c.linkBy(c.entries[need].role, k), k), append(known, k)
		}
	}
	for _, k := range known {
		for _, need := range needs {
			if e := c.entries[need]; c.linkBy(e.role, k) == top || !c.holdsAt(k.who, e.filler) {
				lemma = append(lemma, c.lit(c.served(need, k.who)))
			}
		}
	}
	var options []concept
	for _, who := range outsiders {
		if who == parent { // the successor's, which is this node
			who = c.n.who
		}
		if name := c.identify(who); slices.ContainsFunc(known, func(k neighbour) bool { return k.who == name }) {
			lemma = c.appendAlias(lemma, who, name)
			continue
		}
		for _, need := range needs {
			options = append(options, c.served(need, who))
		}
	}
	c.learn(c.appendOptions(lemma, options)...)
}

// mostOptions is how many alternatives a lemma spells out.
const mostOptions = 32

// appendOptions appends alternatives. If they are many, most wait in a union until they are wanted.
func (c *checker) appendOptions(lemma []sat.Lit, options []concept) []sat.Lit {
	if len(options) > mostOptions {
		options = append(options[:mostOptions/4], c.conjunction(complements(options[mostOptions/4:])...).not())
	}
	for _, option := range options {
		lemma = append(lemma, c.lit(option))
	}
	return lemma
}

// served returns the concept which says that who is a neighbour such as a need asks for.
func (c *checker) served(need concept, who individual) concept {
	e := c.entries[need]
	return c.conjunction(c.link(e.role, who), c.at(who, e.filler))
}
