package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// overflow learns that, of too many known neighbours, one escapes the at-most restriction or two are the same.
func (c *checker) overflow(atMost concept, counted []neighbour) {
	most := int(c.entries[atMost].n)
	if c.n.anonymous == nil { // merging individuals costs far more than another choice would
		c.abox.solver.Reconsider(c.abox.ground(c.n.who, atMost.pos()).Var())
	}
	for _, extra := range counted[most:] {
		if c.learn(c.appendCounted([]sat.Lit{atMost.neg()}, atMost, append(counted[:most:most], extra))...); most > 1 {
			return
		}
	}
}

// appendCounted appends literals that are false because the neighbours each count towards the at-most restriction.
func (c *checker) appendCounted(lemma []sat.Lit, atMost concept, counted []neighbour) []sat.Lit {
	e := c.entries[atMost]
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
	var atLeasts, atMosts []concept
	essential := func(number *int64, harmless int64, w int) bool {
		kept := *number
		*number = harmless
		if _, ok := g.Solve(c.poll); ok {
			*number = kept
			return true
		}
		failures = slices.DeleteFunc(failures, func(f failure) bool { return slices.Contains(f.constraints, constraint(w)) })
		return false
	}
	for i, atLeast := range g.atLeasts {
		if essential(&g.AtLeast[i], 0, i) {
			atLeasts = append(atLeasts, atLeast)
		}
	}
	for j, atMost := range g.atMosts {
		if essential(&g.AtMost[j], count.Unlimited, len(g.atLeasts)+j) {
			atMosts = append(atMosts, atMost)
		}
	}
	c.refute(atLeasts, atMosts, failures...)
}

// refute learns that at-least restrictions cannot be met within at-most restrictions, since what the known neighbours leave of them
// calls for a successor that the failures rule out.
func (c *checker) refute(atLeasts, atMosts []concept, failures ...failure) {
	var lemma []sat.Lit
	var known []neighbour
	var outsiders []individual
	for _, f := range failures {
		lemma, outsiders = append(lemma, f.lits...), append(outsiders, f.individuals...)
	}
	for _, atMost := range atMosts {
		counted := c.matching(atMost, false)
		lemma, known = c.appendCounted(append(lemma, atMost.neg()), atMost, counted), append(known, counted...)
	}
	for _, atLeast := range atLeasts {
		lemma = append(lemma, atLeast.neg())
		for _, k := range c.matching(atLeast, true) {
			lemma, known = c.appendLink(lemma, c.linkBy(c.entries[atLeast].role, k), k), append(known, k)
		}
	}
	for _, k := range known {
		for _, atLeast := range atLeasts {
			if e := c.entries[atLeast]; c.linkBy(e.role, k) == top || !c.holdsAt(k.who, e.filler) {
				lemma = append(lemma, c.lit(c.served(atLeast, k.who)))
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
		for _, atLeast := range atLeasts {
			options = append(options, c.served(atLeast, who))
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

// served returns the concept which says that who is a neighbour such as an at-least restriction asks for.
func (c *checker) served(atLeast concept, who individual) concept {
	e := c.entries[atLeast]
	return c.conjunction(c.link(e.role, who), c.at(who, e.filler))
}
