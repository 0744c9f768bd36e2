package tableau

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A neighbour is an element that the node has links to, under one name or several.
type neighbour struct {
	who   individual
	links []concept
}

// findNeighbours groups the links, which are those that matter, by the element that they lead to.
func (c *checker) findNeighbours() {
	c.neighbours = c.neighbours[:0]
	if len(c.links) == 0 {
		return
	}
	type named struct {
		who  individual
		link concept
	}
	ends := make([]named, 0, len(c.links))
	for _, link := range c.links {
		e := c.entries[link]
		// An individual has a copy of each link for every name of its far end.
		if who := c.identify(e.who); c.n.anonymous != nil || who == e.who {
			ends = append(ends, named{who, link})
		}
	}
	slices.SortFunc(ends, func(a, b named) int { return cmp.Or(cmp.Compare(a.who, b.who), cmp.Compare(a.link, b.link)) })
	c.links = c.links[:len(ends)]
	for i, start := 0, 0; i < len(ends); i++ {
		if c.links[i] = ends[i].link; i+1 == len(ends) || ends[i+1].who != ends[i].who {
			c.neighbours = append(c.neighbours, neighbour{ends[i].who, c.links[start : i+1]})
			c.checkDisjoint(c.neighbours[len(c.neighbours)-1])
			start = i + 1
		}
	}
}

// isServed reports whether an individual has a link that meets an at-least restriction for one neighbour.
// Its check then depends on that neighbour alone, however many others it has.
func (c *checker) isServed(atLeast concept) bool {
	w, e := &c.abox, c.entries[atLeast]
	serves := func(v sat.Var) bool {
		who := c.entries[w.meanings[v].concept].who
		return w.solver.True(v) && w.holds(who, e.filler) && c.holdsAt(who, e.filler)
	}
	return e.n == 1 && slices.ContainsFunc(w.nominalNodes[c.n.who].edges, func(b roleLinks) bool {
		return c.implies(b.role, e.role) && slices.ContainsFunc(b.links, serves)
	})
}

// matters reports whether a link of a role could serve an at-least restriction, count towards an at-most restriction or clash with another.
// An individual's at-least restrictions for one neighbour are those that [checker.isServed] has found no link for.
func (c *checker) matters(r role) bool {
	covers := func(restriction concept) bool { return c.implies(r, c.entries[restriction].role) }
	serves := func(atLeast concept) bool {
		return (c.n.anonymous != nil || c.entries[atLeast].n > 1) && covers(atLeast)
	}
	return len(c.roles[r].disjoint) > 0 || slices.ContainsFunc(c.atLeasts, serves) || slices.ContainsFunc(c.atMosts, covers)
}

// identify returns the name by which the check knows an element.
func (c *checker) identify(who individual) individual {
	if who == parent {
		who = c.parentAlias()
	}
	if who <= parent {
		return who
	}
	c.read(who)
	return c.abox.representative(who)
}

// parentAlias returns an individual that the label says the parent is, or else parent.
func (c *checker) parentAlias() individual {
	for _, at := range c.ats {
		if alias := c.aliasIn(at); alias != parent {
			return alias
		}
	}
	return parent
}

func (c *checker) aliasIn(at concept) individual {
	if e := c.entries[at]; e.who == parent && c.kinds[e.filler] == isNominal {
		return c.entries[e.filler].who
	}
	return parent
}

// appendAlias appends literals that are false because who is the neighbour known by the given name.
func (c *checker) appendAlias(lemma []sat.Lit, who, name individual) []sat.Lit {
	if who == parent && name != parent {
		who = c.parentAlias()
		lemma = append(lemma, c.same(parent, who).neg())
	}
	if who != name {
		lemma = append(lemma, c.lit(c.same(who, name)).Not())
	}
	return lemma
}

// appendLink appends literals that are false because of a link to a neighbour.
func (c *checker) appendLink(lemma []sat.Lit, link concept, to neighbour) []sat.Lit {
	return c.appendAlias(append(lemma, link.neg()), c.entries[link].who, to.who)
}

// linkBy returns a link to the neighbour that implies r, or top if there is none.
func (c *checker) linkBy(r role, to neighbour) concept {
	for _, link := range to.links {
		if c.implies(c.entries[link].role, r) {
			return link
		}
	}
	return top
}

func (c *checker) checkDisjoint(to neighbour) {
	for _, link := range to.links {
		for _, forbidden := range c.roles[c.entries[link].role].disjoint {
			if other := c.linkBy(forbidden, to); other != top {
				c.learn(c.appendLink(c.appendLink(nil, link, to), other, to)...)
				return
			}
		}
	}
}
