package tableau

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A checker compares the label of one node with what its neighbours are or could be. Where they cannot
// agree it finds a lemma: a clause that holds in every model, and that the label breaks.
type checker struct {
	*session
	n      *node
	lemmas [][]sat.Lit

	// The label, by kind. Self links count among the links of a pattern.
	needs, alls, limits, links, data, ats []concept
	neighbours                            []neighbour

	// stamps marks the label of the pattern that was last stamped.
	stamps  []uint32
	stamp   uint32
	stamped successor

	// companions are roles that a successor has been seen to add to an edge of another.
	companions map[role][]role
	regroup    bool
	rosters    map[assertion]roster
	// lastResorts are the literals that a lemma offers only after all others.
	lastResorts map[sat.Lit]bool
	premises    []premise
	key         []sat.Lit
}

// check chooses successors for a node. A pattern is solved again until that works, or it fails.
func (s *session) check(n *node) bool {
	c := &s.checker
	if n.pattern == nil {
		c.inspect(n)
		for _, lemma := range c.lemmas {
			s.world.residents[n.who].add(lemma...)
		}
		return len(c.lemmas) == 0
	}
	for s.refresh(n); !n.failed; s.solve(n) {
		if c.inspect(n); len(c.lemmas) == 0 {
			return true
		}
		for _, lemma := range c.lemmas {
			s.teach(n, lemma)
		}
	}
	return false
}

func (c *checker) inspect(n *node) {
	c.n, c.lemmas, n.successors, n.worldly = n, c.lemmas[:0], n.successors[:0], false
	c.sortLabel()
	if n.pattern != nil {
		c.checkLinks()
	} else if c.checkKeys(); c.world.representative(n.who) != n.who {
		return
	}
	c.checkData()
	if c.findNeighbours(); len(c.lemmas) == 0 {
		c.findSuccessors()
	}
}

func (c *checker) sortLabel() {
	c.needs, c.alls, c.limits, c.links, c.data, c.ats = c.needs[:0], c.alls[:0], c.limits[:0], c.links[:0], c.data[:0], c.ats[:0]
	if c.n.pattern != nil {
		for _, concept := range c.n.label {
			c.file(concept)
		}
		return
	}
	w, r := &c.world, c.world.residents[c.n.who]
	for _, v := range w.current(&r.label) {
		c.file(w.meanings[v].concept)
	}
	c.links = c.links[:0]
	for _, v := range w.current(&r.edges) {
		c.links = append(c.links, w.meanings[v].concept)
	}
}

func (c *checker) file(concept concept) {
	switch c.kinds[concept] {
	case isSome:
		c.needs = append(c.needs, concept)
	case isAll:
		c.alls = append(c.alls, concept)
	case isMost:
		c.limits = append(c.limits, concept)
	case isLink:
		c.links = append(c.links, concept)
	case isDataSome, isDataAll, isDataMost:
		c.data = append(c.data, concept)
	case isAt:
		c.ats = append(c.ats, concept)
	}
}

// holds reports whether the node is promised to be in a concept.
func (c *checker) holds(concept concept) bool {
	switch {
	case c.aboutWorld(concept):
		return c.holdsAt(c.entries[concept].who, c.entries[concept].filler)
	case c.n.pattern == nil:
		return c.world.holds(c.n.who, concept)
	}
	if c.stamped.node != c.n || c.stamped.version != c.n.version {
		c.stampLabel()
	}
	l := c.lit(concept)
	return (int(l.Var()) < len(c.stamps) && c.stamps[l.Var()] == c.stamp) == l.Positive()
}

func (c *checker) stampLabel() {
	if missing := len(c.kinds) - len(c.stamps); missing > 0 {
		c.stamps = append(c.stamps, make([]uint32, missing)...)
	}
	if c.stamp++; c.stamp == 0 {
		clear(c.stamps)
		c.stamp++
	}
	for _, concept := range c.n.label {
		c.stamps[concept] = c.stamp
	}
	c.stamped = successor{node: c.n, version: c.n.version}
}

// holdsAt is holds for a neighbour.
func (c *checker) holdsAt(who individual, concept concept) bool {
	switch {
	case concept <= bottom:
		return concept == top
	case who <= parent || c.kinds[concept] == isAt:
		return c.holds(c.at(who, concept))
	}
	c.read(who)
	return c.world.holds(who, concept)
}

// read notes that the check depends on the label of an individual.
func (c *checker) read(who individual) *resident {
	r := c.world.resident(who)
	c.n.worldly, r.readers = true, enlist(r.readers, c.n)
	return r
}

func (c *checker) learn(lemma ...sat.Lit) {
	var last []sat.Lit
	lemma = slices.DeleteFunc(lemma, func(l sat.Lit) bool {
		if c.lastResorts[l] {
			last = append(last, l)
		}
		return l == top.neg() || c.lastResorts[l]
	})
	c.lemmas = append(c.lemmas, append(lemma, last...))
}

// A neighbour is an element that the node has links to, under one name or several.
type neighbour struct {
	who   individual
	links []concept
}

// findNeighbours groups the links by the element that they lead to.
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
		if !c.matters(e.role) {
			continue
		}
		// An individual has a copy of each link for every name of its far end.
		if who := c.identify(e.who); c.n.pattern != nil || who == e.who {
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

// matters reports whether a link of a role could serve a need, count towards a limit or clash with another.
func (c *checker) matters(r role) bool {
	covers := func(restriction concept) bool { return c.implies(r, c.entries[restriction].role) }
	return len(c.roles[r].disjoint) > 0 || slices.ContainsFunc(c.needs, covers) || slices.ContainsFunc(c.limits, covers)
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
	return c.world.representative(who)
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
