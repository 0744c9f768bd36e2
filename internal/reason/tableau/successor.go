package tableau

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A constraint is a number in a group's count.Problem: that a neighbour serves an at-least restriction, or escapes an at-most restriction.
type constraint int32

const noConstraint constraint = -1

// A premise is something that a successor must satisfy, with the grounds for that.
type premise struct {
	lit sat.Lit
	// unless is a literal about the node that is false, and would lift the premise. Zero is none.
	unless sat.Lit
	// atLeast and atMost are the constraints that it follows from.
	atLeast, atMost constraint
}

// A failure proves that no neighbour meets some constraints, unless one of the literals is true or the
// neighbour is one of the individuals.
type failure struct {
	constraints []constraint
	lits        []sat.Lit
	individuals []individual
}

// and returns the failure that rests on the grounds of both.
func (f failure) and(g failure) failure {
	constraints := slices.Concat(f.constraints, g.constraints)
	slices.Sort(constraints)
	return failure{slices.Compact(constraints), slices.Concat(f.lits, g.lits), slices.Concat(f.individuals, g.individuals)}
}

// A requirement describes the successor that is wanted.
type requirement struct {
	edge     []edgeRole
	premises []premise
	// escapes are the at-most restrictions that it must not count towards, each with its constraint.
	escapes []escape
}

type escape struct {
	atMost     concept
	constraint constraint
}

// keyOf sorts premises and removes repeats, so that they line up with the key that it returns after its top.
func (c *checker) keyOf(premises *[]premise) []sat.Lit {
	list := slices.DeleteFunc(*premises, func(p premise) bool { return p.lit == top.pos() })
	slices.SortFunc(list, func(a, b premise) int {
		if a.lit != b.lit {
			return int(a.lit - b.lit)
		}
		return cmp.Or(int(a.atMost-b.atMost), int(a.unless-b.unless), int(a.atLeast-b.atLeast))
	})
	*premises = slices.CompactFunc(list, func(a, b premise) bool { return a.lit == b.lit })
	c.key = append(c.key[:0], top.pos())
	for _, p := range *premises {
		c.key = append(c.key, p.lit)
	}
	return c.key
}

func (p *anonymous) isFact(l sat.Lit) bool {
	_, inKey := slices.BinarySearch(p.assumptions[:p.keyEnd], l)
	return !inKey
}

// addRole gives the edge one more role, and the successor all that comes with it.
func (c *checker) addRole(o *requirement, s edgeRole) {
	if slices.ContainsFunc(o.edge, func(old edgeRole) bool { return old.role == s.role }) && s.atLeast == noConstraint {
		return
	}
	o.edge = append(o.edge, s)
	o.premises = append(o.premises, premise{c.lit(c.arrival(s.role)), 0, s.atLeast, noConstraint})
	if c.roles[s.role.inverse()].announced {
		o.premises = append(o.premises, premise{c.link(s.role.inverse(), parent).pos(), 0, s.atLeast, noConstraint})
	}
	for all, filler := range c.across(s.role, c.universals...) {
		o.premises = append(o.premises, premise{c.lit(filler), all.neg(), s.atLeast, noConstraint})
	}
	for _, escape := range o.escapes {
		if e := c.entries[escape.atMost]; c.implies(s.role, e.role) {
			o.premises = append(o.premises, premise{c.lit(e.filler), 0, s.atLeast, escape.constraint})
		}
	}
}

// findSuccessor finds an anonymous node that meets a requirement and asks nothing of the node that its label lacks.
// Or else it returns one or more proofs that there is none.
func (c *checker) findSuccessor(o requirement) (successor, []failure) {
	for {
		key := c.keyOf(&o.premises)
		if len(key) > 1 && key[1] == top.neg() {
			return successor{}, []failure{{constraints: o.premises[0].appendConstraints(nil), lits: o.premises[0].appendUnless(nil)}}
		}
		next := c.cachedNode(key)
		if next.failed {
			return successor{}, []failure{c.blame(next, o.premises, next.core)}
		}
		clashes, extra := c.clashes(next, o.edge)
		if failures := c.unavoidable(next, o.premises, clashes); failures != nil {
			return successor{}, failures
		}
		switch {
		case len(clashes) > 0:
			for _, clash := range clashes {
				o.premises = append(o.premises, clash.premise)
			}
		case extra != top:
			return c.branchOnLink(o, extra)
		default:
			return successor{next, o.edge, next.version}, nil
		}
	}
}

// branchOnLink tries a requirement with the further link to the node that a successor asked for, and then without.
func (c *checker) branchOnLink(o requirement, link concept) (successor, []failure) {
	back := c.entries[link].role
	c.accompany(o.edge, back.inverse())
	var with []failure
	if arrival := c.arrival(back); c.holds(arrival) {
		wider := requirement{slices.Clone(o.edge), slices.Clone(o.premises), o.escapes}
		c.addRole(&wider, edgeRole{back.inverse(), noConstraint})
		var next successor
		if next, with = c.findSuccessor(wider); with == nil {
			return next, nil
		}
	} else {
		with = []failure{{lits: []sat.Lit{c.lit(arrival)}}}
	}
	o.premises = append(o.premises, premise{link.neg(), 0, noConstraint, noConstraint})
	next, without := c.findSuccessor(o)
	if without == nil {
		return next, nil
	}
	for i, f := range with {
		with[i] = f.and(without[0])
	}
	return next, with
}

// A clash is a premise that an anonymous node fails to meet.
type clash struct {
	premise
	// support is that of the concept in the anonymous node's label which the premise denies.
	support sat.Support
}

// clashes returns what keeps an anonymous node from the end of an edge, and a link of its that the edge lacks, or top.
func (c *checker) clashes(next *node, edge []edgeRole) (found []clash, extra concept) {
	label, linked := next.label[:next.outward], false
	for i, concept := range label {
		switch e := c.entries[concept]; {
		case e.kind == isAll:
			for _, s := range edge {
				for _, filler := range c.across(s.role.inverse(), concept) {
					if !c.holds(filler) {
						found = append(found, clash{premise{concept.neg(), c.lit(filler), s.atLeast, noConstraint}, next.supports[i]})
					}
				}
			}
		case e.kind == isMost:
			for _, s := range edge {
				if !c.implies(s.role.inverse(), e.role) {
					continue
				}
				if link := c.link(s.role.inverse(), parent); !slices.Contains(label, link) {
					found = append(found, clash{premise{link.pos(), 0, s.atLeast, noConstraint}, sat.Guessed})
				}
			}
		case e.who != parent:
		case e.kind == isAt:
			if !c.holds(e.filler) {
				found = append(found, clash{premise{concept.neg(), c.lit(e.filler), noConstraint, noConstraint}, next.supports[i]})
			}
		default:
			linked = true
			if !slices.ContainsFunc(edge, func(s edgeRole) bool { return c.implies(s.role.inverse(), e.role) }) {
				extra = concept
			}
		}
	}
	if linked && c.n.anonymous == nil {
		found = c.appendIdentities(found, label)
	}
	return found, extra
}

// appendIdentities finds clashes in a label that takes the node for two neighbours: its parent, and an individual.
func (c *checker) appendIdentities(found []clash, label []concept) []clash {
	for _, link := range label {
		if e := c.entries[link]; e.kind == isLink && e.who > parent && c.holds(c.nominal(e.who)) {
			if same := c.same(parent, e.who); !slices.Contains(label, same) {
				found = append(found, clash{premise{same.pos(), c.nominal(e.who).neg(), noConstraint, noConstraint}, sat.Guessed})
			}
		}
	}
	return found
}

// unavoidable returns a failure for each clash with something that the anonymous node derived without a choice.
func (c *checker) unavoidable(next *node, premises []premise, clashes []clash) (failures []failure) {
	var core []sat.Lit
	for _, o := range clashes {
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
		f.constraints, f.lits = o.appendConstraints(f.constraints), o.appendUnless(f.lits)
		failures = append(failures, f)
	}
	return failures
}

// blame traces some assumptions of an anonymous node to their grounds.
func (c *checker) blame(next *node, premises []premise, core []sat.Lit) (f failure) {
	for _, l := range core {
		i, inKey := slices.BinarySearch(next.assumptions[:next.keyEnd], l)
		switch e := c.entries[conceptOf(l)]; {
		case l == top.pos():
		case inKey:
			f.constraints, f.lits = premises[i-1].appendConstraints(f.constraints), premises[i-1].appendUnless(f.lits)
		case e.kind == isNominal:
			f.individuals = append(f.individuals, e.who)
		default:
			f.lits = append(f.lits, l.Not())
		}
	}
	return f
}

func (p premise) appendConstraints(constraints []constraint) []constraint {
	for _, w := range [...]constraint{p.atLeast, p.atMost} {
		if w != noConstraint && !slices.Contains(constraints, w) {
			constraints = append(constraints, w)
		}
	}
	return constraints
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
	clashes, extra := s.checker.clashes(next.node, next.edge)
	return len(clashes) == 0 && extra == top
}
