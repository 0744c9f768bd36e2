package tableau

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A wish is a number in a group's count.Problem: that a neighbour serves a need, or escapes a limit.
type wish int32

const noWish wish = -1

// A premise is something that a successor must satisfy, with the grounds for that.
type premise struct {
	lit sat.Lit
	// unless is a literal about the node that is false, and would lift the premise. Zero is none.
	unless sat.Lit
	// need and limit are the wishes that it follows from.
	need, limit wish
}

// A failure proves that no neighbour grants some wishes, unless one of the literals is true or the
// neighbour is one of the individuals.
type failure struct {
	wishes      []wish
	lits        []sat.Lit
	individuals []individual
}

// and returns the failure that rests on the grounds of both.
func (f failure) and(g failure) failure {
	wishes := slices.Concat(f.wishes, g.wishes)
	slices.Sort(wishes)
	return failure{slices.Compact(wishes), slices.Concat(f.lits, g.lits), slices.Concat(f.individuals, g.individuals)}
}

// An order describes the successor that is wanted.
type order struct {
	edge     []strand
	premises []premise
	// escapes are the limits that it must not count towards, each with its wish.
	escapes []escape
}

type escape struct {
	limit concept
	wish  wish
}

// keyOf sorts premises and removes repeats, so that they line up with the key that it returns after its top.
func (c *checker) keyOf(premises *[]premise) []sat.Lit {
	list := slices.DeleteFunc(*premises, func(p premise) bool { return p.lit == top.pos() })
	slices.SortFunc(list, func(a, b premise) int {
		if a.lit != b.lit {
			return int(a.lit - b.lit)
		}
		return cmp.Or(int(a.limit-b.limit), int(a.unless-b.unless), int(a.need-b.need))
	})
	*premises = slices.CompactFunc(list, func(a, b premise) bool { return a.lit == b.lit })
	c.key = append(c.key[:0], top.pos())
	for _, p := range *premises {
		c.key = append(c.key, p.lit)
	}
	return c.key
}

func (p *pattern) isFact(l sat.Lit) bool {
	_, inKey := slices.BinarySearch(p.assumptions[:p.keyEnd], l)
	return !inKey
}

// addStrand gives the edge one more role, and the successor all that comes with it.
func (c *checker) addStrand(o *order, s strand) {
	if slices.ContainsFunc(o.edge, func(old strand) bool { return old.role == s.role }) && s.need == noWish {
		return
	}
	o.edge = append(o.edge, s)
	o.premises = append(o.premises, premise{c.lit(c.arrival(s.role)), 0, s.need, noWish})
	if c.announced[s.role.inverse()] {
		o.premises = append(o.premises, premise{c.link(s.role.inverse(), parent).pos(), 0, s.need, noWish})
	}
	for all, filler := range c.across(s.role, c.alls...) {
		o.premises = append(o.premises, premise{c.lit(filler), all.neg(), s.need, noWish})
	}
	for _, escape := range o.escapes {
		if e := c.entries[escape.limit]; c.implies(s.role, e.role) {
			o.premises = append(o.premises, premise{c.lit(e.filler), 0, s.need, escape.wish})
		}
	}
}

// fill finds a pattern that meets an order and asks nothing of the node that its label lacks.
// Or else it returns one or more proofs that there is none.
func (c *checker) fill(o order) (successor, []failure) {
	for {
		key := c.keyOf(&o.premises)
		if len(key) > 1 && key[1] == top.neg() {
			return successor{}, []failure{{wishes: o.premises[0].appendWishes(nil), lits: o.premises[0].appendUnless(nil)}}
		}
		next := c.patternFor(key)
		if next.failed {
			return successor{}, []failure{c.blame(next, o.premises, next.core)}
		}
		objections, extra := c.objections(next, o.edge)
		if failures := c.unavoidable(next, o.premises, objections); failures != nil {
			return successor{}, failures
		}
		switch {
		case len(objections) > 0:
			for _, objection := range objections {
				o.premises = append(o.premises, objection.premise)
			}
		case extra != top:
			return c.fillEither(o, extra)
		default:
			return successor{next, o.edge, next.version}, nil
		}
	}
}

// fillEither tries an order with the further link to the node that a successor asked for, and then without.
func (c *checker) fillEither(o order, link concept) (successor, []failure) {
	back := c.entries[link].role
	c.accompany(o.edge, back.inverse())
	var with []failure
	if arrival := c.arrival(back); c.holds(arrival) {
		wider := order{slices.Clone(o.edge), slices.Clone(o.premises), o.escapes}
		c.addStrand(&wider, strand{back.inverse(), noWish})
		var next successor
		if next, with = c.fill(wider); with == nil {
			return next, nil
		}
	} else {
		with = []failure{{lits: []sat.Lit{c.lit(arrival)}}}
	}
	o.premises = append(o.premises, premise{link.neg(), 0, noWish, noWish})
	next, without := c.fill(o)
	if without == nil {
		return next, nil
	}
	for i, f := range with {
		with[i] = f.and(without[0])
	}
	return next, with
}

// An objection is a premise that a pattern fails to meet.
type objection struct {
	premise
	// support is that of the concept in the pattern's label which the premise denies.
	support sat.Support
}

// objections returns what keeps a pattern from the end of an edge, and a link of its that the edge lacks, or top.
func (c *checker) objections(next *node, edge []strand) (found []objection, extra concept) {
	label, linked := next.label[:next.outward], false
	for i, concept := range label {
		switch e := c.entries[concept]; {
		case e.kind == isAll:
			for _, s := range edge {
				for _, filler := range c.across(s.role.inverse(), concept) {
					if !c.holds(filler) {
						found = append(found, objection{premise{concept.neg(), c.lit(filler), s.need, noWish}, next.supports[i]})
					}
				}
			}
		case e.kind == isMost:
			for _, s := range edge {
				if !c.implies(s.role.inverse(), e.role) {
					continue
				}
				if link := c.link(s.role.inverse(), parent); !slices.Contains(label, link) {
					found = append(found, objection{premise{link.pos(), 0, s.need, noWish}, sat.Guessed})
				}
			}
		case e.who != parent:
		case e.kind == isAt:
			if !c.holds(e.filler) {
				found = append(found, objection{premise{concept.neg(), c.lit(e.filler), noWish, noWish}, next.supports[i]})
			}
		default:
			linked = true
			if !slices.ContainsFunc(edge, func(s strand) bool { return c.implies(s.role.inverse(), e.role) }) {
				extra = concept
			}
		}
	}
	if linked && c.n.pattern == nil {
		found = c.appendIntroductions(found, label)
	}
	return found, extra
}

// appendIntroductions objects to a label that takes the node for two neighbours: its parent, and an individual.
func (c *checker) appendIntroductions(found []objection, label []concept) []objection {
	for _, link := range label {
		if e := c.entries[link]; e.kind == isLink && e.who > parent && c.holds(c.nominal(e.who)) {
			if same := c.same(parent, e.who); !slices.Contains(label, same) {
				found = append(found, objection{premise{same.pos(), c.nominal(e.who).neg(), noWish, noWish}, sat.Guessed})
			}
		}
	}
	return found
}

// unavoidable returns a failure for each objection to something that the pattern derived without a choice.
func (c *checker) unavoidable(next *node, premises []premise, objections []objection) (failures []failure) {
	var core []sat.Lit
	for _, o := range objections {
		if o.support&sat.Guessed != 0 {
			continue
		}
		core = core[:0]
		for i, l := range next.assumptions {
			if o.support&sat.Bit(i) != 0 {
				core = append(core, l)
			}
		}
		f := c.blame(next, premises, core)
		f.wishes, f.lits = o.appendWishes(f.wishes), o.appendUnless(f.lits)
		failures = append(failures, f)
	}
	return failures
}

// blame traces some assumptions of a pattern to their grounds.
func (c *checker) blame(next *node, premises []premise, core []sat.Lit) (f failure) {
	for _, l := range core {
		i, inKey := slices.BinarySearch(next.assumptions[:next.keyEnd], l)
		switch e := c.entries[conceptOf(l)]; {
		case l == top.pos():
		case inKey:
			f.wishes, f.lits = premises[i-1].appendWishes(f.wishes), premises[i-1].appendUnless(f.lits)
		case e.kind == isNominal:
			f.individuals = append(f.individuals, e.who)
		default:
			f.lits = append(f.lits, l.Not())
		}
	}
	return f
}

func (p premise) appendWishes(wishes []wish) []wish {
	for _, w := range [...]wish{p.need, p.limit} {
		if w != noWish && !slices.Contains(wishes, w) {
			wishes = append(wishes, w)
		}
	}
	return wishes
}

func (p premise) appendUnless(lits []sat.Lit) []sat.Lit {
	if p.unless == 0 {
		return lits
	}
	return append(lits, p.unless)
}

// stillFits reports whether a successor that has changed can stay where it is.
func (s *session) stillFits(n *node, next *successor) bool {
	s.checker.n = n
	objections, extra := s.checker.objections(next.node, next.edge)
	return len(objections) == 0 && extra == top
}
