package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A checker compares the label of one node with what its neighbours are or could be. Where they cannot
// agree it finds a lemma: a clause that holds in every model, and that the label breaks.
type checker struct {
	*session
	n      *node
	lemmas [][]sat.Lit

	// The label, by kind. Self links count among the links of an anonymous node.
	atLeasts, universals, atMosts, links, data, ats []concept
	neighbours                                      []neighbour

	// stamps marks the label of the anonymous node that was last stamped.
	stamps  []uint32
	stamp   uint32
	stamped successor

	// companions are roles that a successor has been seen to add to an edge of another.
	companions map[role][]role
	// regroup means that companions has grown since the at-least restrictions were grouped.
	regroup    bool
	nnNominals map[assertion]nnNominals
	// lastResorts are the literals that a lemma offers only after all others.
	lastResorts map[sat.Lit]bool

	// The rest is room that each check reuses.
	all, part group
	premises  []premise
	key       []sat.Lit
}

// check chooses successors for a node. An anonymous node is solved again until that works, or it fails.
func (s *session) check(n *node) bool {
	c := &s.checker
	if n.anonymous == nil {
		c.inspect(n)
		for _, lemma := range c.lemmas {
			s.abox.nominalNodes[n.who].add(lemma...)
		}
		return len(c.lemmas) == 0
	}
	for s.refresh(n); !n.failed; s.solve(n) {
		if c.inspect(n); len(c.lemmas) == 0 {
			return true
		}
		for _, lemma := range c.lemmas {
			s.addLemma(n, lemma)
		}
	}
	return false
}

func (c *checker) inspect(n *node) {
	c.n, c.lemmas, n.successors, n.readsABox = n, c.lemmas[:0], n.successors[:0], false
	c.sortLabel()
	if n.anonymous != nil {
		c.checkLinks()
		c.links = slices.DeleteFunc(c.links, func(link concept) bool { return !c.matters(c.entries[link].role) })
	} else {
		c.checkValuesRead()
		if c.checkKeys(); c.abox.representative(n.who) != n.who {
			return
		}
		c.atLeasts = slices.DeleteFunc(c.atLeasts, c.isServed)
		c.listLinks(c.matters)
	}
	c.checkData()
	if c.findNeighbours(); len(c.lemmas) == 0 {
		c.findSuccessors()
	}
}

func (c *checker) sortLabel() {
	c.atLeasts, c.universals, c.atMosts, c.links, c.data, c.ats = c.atLeasts[:0], c.universals[:0], c.atMosts[:0], c.links[:0], c.data[:0], c.ats[:0]
	if c.n.anonymous != nil {
		for _, concept := range c.n.label {
			c.file(concept)
		}
		return
	}
	w := &c.abox
	for _, v := range w.current(&w.nominalNodes[c.n.who].label) {
		c.file(w.meanings[v].concept)
	}
}

// listLinks sets links to those of an individual that have a wanted role.
func (c *checker) listLinks(wanted func(role) bool) {
	w, edges := &c.abox, c.abox.nominalNodes[c.n.who].edges
	c.links = c.links[:0]
	for i := range edges {
		if wanted(edges[i].role) {
			for _, v := range w.current(&edges[i].links) {
				c.links = append(c.links, w.meanings[v].concept)
			}
		}
	}
}

func (c *checker) file(concept concept) {
	switch c.kinds[concept] {
	case isSome:
		c.atLeasts = append(c.atLeasts, concept)
	case isAll:
		c.universals = append(c.universals, concept)
	case isMost:
		c.atMosts = append(c.atMosts, concept)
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
	case c.aboutABox(concept):
		return c.holdsAt(c.entries[concept].who, c.entries[concept].filler)
	case c.n.anonymous == nil:
		return c.abox.holds(c.n.who, concept)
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
	return c.abox.holds(who, concept)
}

// read notes that the check depends on the label of an individual.
func (c *checker) read(who individual) *nominalNode {
	r := c.abox.nominalNode(who)
	c.n.readsABox, r.readers = true, enlist(r.readers, c.n)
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
