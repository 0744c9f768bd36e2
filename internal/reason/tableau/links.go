package tableau

import "github.com/kbctl/kbctl/internal/reason/tableau/sat"

// checkLinks checks the edges from an anonymous node to itself and to individuals. Between individuals,
// the ABox's clauses do the same; an edge to the parent is the parent's to check.
func (c *checker) checkLinks() {
	for _, at := range c.ats {
		if c.aboutABox(at) {
			c.read(c.entries[at].who)
		} else if alias, first := c.aliasIn(at), c.parentAlias(); alias != parent && !c.holds(c.same(first, alias)) {
			c.learn(at.neg(), c.same(parent, first).neg(), c.lit(c.same(first, alias)))
		}
	}
	for _, link := range c.links {
		e := c.entries[link]
		if e.who != parent {
			c.checkOutgoing(link, e)
		}
		if e.who > parent {
			c.checkIncoming(link, e)
		}
	}
}

func (c *checker) checkOutgoing(link concept, e *entry) {
	if arrival := c.arrival(e.role); !c.holdsAt(e.who, arrival) {
		c.learn(link.neg(), c.lit(c.at(e.who, arrival)))
	}
	for all, filler := range c.across(e.role, c.universals...) {
		if !c.holdsAt(e.who, filler) {
			c.learn(link.neg(), all.neg(), c.lit(c.at(e.who, filler)))
		}
	}
}

// checkIncoming applies the restrictions of the individual at the far end of a link.
func (c *checker) checkIncoming(link concept, e *entry) {
	back, tightest := e.role.inverse(), top
	for _, v := range c.abox.current(&c.read(e.who).label) {
		switch restriction := c.abox.meanings[v].concept; c.kinds[restriction] {
		case isAll:
			for _, filler := range c.across(back, restriction) {
				if !c.holds(filler) {
					c.learn(link.neg(), c.at(e.who, restriction).neg(), c.lit(filler))
				}
			}
		case isMost:
			atMost := c.entries[restriction]
			if c.implies(back, atMost.role) && !c.holds(atMost.filler) && (tightest == top || atMost.n < c.entries[tightest].n) {
				tightest = restriction
			}
		}
	}
	if tightest != top {
		c.applyNNRule(link, assertion{e.who, tightest})
	}
}

// nnNominals has new individuals that stand for the neighbours which one at-most restriction of one individual counts.
type nnNominals struct {
	names []individual
	// overflows[i] is an atom of the at-most restriction's individual: it has more such neighbours than the first 2^i.
	overflows []concept
}

// applyNNRule learns that an element which an individual counts is one of a few individuals itself. An
// anonymous node cannot be that element, since it stands for any number. This is the rule of Horrocks and
// Sattler, with names made only as they run out.
func (c *checker) applyNNRule(link concept, atMost assertion) {
	e, r := c.entries[atMost.concept], c.nnNominals[atMost]
	lemma := []sat.Lit{link.neg(), c.at(atMost.who, atMost.concept).neg(), c.lit(e.filler)}
	size, overflow := int64(1), bottom
	for i := 0; size < e.n && overflow == bottom; i++ {
		if i == len(r.overflows) {
			r.overflows = append(r.overflows, c.at(atMost.who, c.newName(0)))
			c.lastResorts[r.overflows[i].pos()] = true
		}
		if c.holds(r.overflows[i]) {
			size = min(2*size, e.n)
		} else {
			overflow = r.overflows[i]
		}
	}
	for i := range size {
		if c.spend(400); int(i) == len(r.names) {
			r.names = append(r.names, c.newNominalBelow(atMost.who))
		}
		lemma = append(lemma, c.nominal(r.names[i]).pos())
	}
	c.nnNominals[atMost] = r
	c.learn(append(lemma, c.lit(overflow))...)
}

// deepestLevel bounds the levels of nominals, and with them how often the NN-rule applies.
var deepestLevel int32 = 1000

func (p *program) newNominalBelow(counter individual) individual {
	level := p.members[counter].level + 1
	if level > deepestLevel {
		panic(interruption{&Unsupported{Reason: "the search for a model had to name too long a chain of elements that count each other"}})
	}
	who := p.newIndividual()
	p.members[who].level = level
	return who
}
