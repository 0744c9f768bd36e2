package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// An inference resolves a piece with a partner on a name. With no partner it just drops the name, and with no name it is the piece itself.
type inference struct {
	piece, partner kb.Term
	on             polar
	steps, cost    int
}

func (i inference) conclusions() []kb.Term {
	switch {
	case i.on.name == 0:
		return []kb.Term{i.piece}
	case i.partner == 0:
		return weaken(i.piece, i.on, func(kb.Term) kb.Term { return kb.Thing })
	}
	if rule := ruleOf(i.partner, i.on); rule != nil && nnf.Body(i.piece) != 0 {
		return weaken(i.piece, i.on, rule)
	}
	if rule := ruleOf(i.piece, i.on.opposite()); rule != nil && nnf.Body(i.partner) != 0 {
		return weaken(i.partner, i.on.opposite(), rule)
	}
	return slices.Concat(meet(i.piece, i.partner, i.on.name), meet(i.partner, i.piece, i.on.name))
}

// weaken applies a rule to the parts of a clause that are the name, or a restriction on it, with the given polarity.
// Parts that are counted from above are left alone, since a weaker filler would say more there.
func weaken(clause kb.Term, on polar, rule func(kb.Term) kb.Term) []kb.Term {
	var visit func(c kb.Term) kb.Term
	visit = func(c kb.Term) kb.Term {
		if !c.Is(kb.ClassExpressions) {
			return c
		}
		role, _ := nnf.Restriction(c)
		if role != 0 && c.Kind() != kb.ObjectMaxCardinality || c.Kind() == kb.ObjectIntersectionOf || c.Kind() == kb.ObjectUnionOf {
			c = c.Map(visit)
		}
		if on == (polar{nameOf(c), c == nameOf(c)}) || role != 0 && on == (polar{nnf.Named(role), needs(c) > 0}) {
			return rule(c)
		}
		return c
	}
	return nnf.Pieces(nnf.Clause(visit(nnf.Body(clause))))
}

// ruleOf returns what a piece lets one conclude from a class or restriction with the name, or nil.
func ruleOf(piece kb.Term, on polar) func(kb.Term) kb.Term {
	if piece.Kind() == kb.SubObjectPropertyOf {
		return func(c kb.Term) kb.Term { return alongInclusion(piece.Arg(0), piece.Arg(1), c) }
	}
	disjuncts := nnf.Disjuncts(nnf.Body(piece))
	for i, d := range disjuncts {
		rest := func() kb.Term { return nnf.Or(slices.Delete(slices.Clone(disjuncts), i, i+1)...) }
		switch {
		case on.opposite() == polar{nameOf(d), d == nameOf(d)}:
			return func(kb.Term) kb.Term { return rest() }
		case !on.asserted && d.Kind() == kb.ObjectHasSelf && nnf.Named(d.Arg(0)) == on.name:
			return func(c kb.Term) kb.Term {
				if c.Kind() != kb.ObjectAllValuesFrom {
					return c
				}
				return nnf.Or(rest(), c.Arg(1))
			}
		case on.asserted && d.Kind() == kb.ObjectAllValuesFrom && nnf.Named(d.Arg(0)) == on.name:
			return func(c kb.Term) kb.Term {
				role, filler := nnf.Restriction(c)
				if role == d.Arg(0) {
					return nnf.Or(rest(), nnf.Of(nnf.Restrict(c, role, nnf.And(filler, d.Arg(1)))))
				}
				return nnf.Or(d.Arg(1), nnf.Of(nnf.Restrict(c, role, nnf.And(filler, rest()))))
			}
		}
	}
	return nil
}

// alongInclusion applies sub ⊑ super to a restriction: ∃ and ≥ go up, and ∀ and ≤ go down.
func alongInclusion(sub, super, c kb.Term) kb.Term {
	role, filler := nnf.Restriction(c)
	from, to := super, sub
	if needs(c) > 0 {
		from, to = sub, super
	}
	switch {
	case to.Kind() == kb.ObjectPropertyChain && role == from && c.Kind() == kb.ObjectAllValuesFrom:
		return nnf.Along(kb.ObjectAllValuesFrom, to, filler)
	case sub.Kind() == kb.ObjectPropertyChain:
		return c
	case role == from:
		return nnf.Restrict(c, to, filler)
	case role == nnf.Inverse(from):
		return nnf.Restrict(c, nnf.Inverse(to), filler)
	}
	return c
}

// meet applies a clause C ⊔ ∀r.D, where D has the class, to the ∃r of another clause.
func meet(all, some, class kb.Term) []kb.Term {
	if nnf.Body(all) == 0 || nnf.Body(some) == 0 {
		return nil
	}
	for _, d := range nnf.Disjuncts(nnf.Body(all)) {
		if d.Kind() == kb.ObjectAllValuesFrom && nnf.Mentions(d.Arg(1), class) {
			on := polar{nnf.Named(d.Arg(0)), true}
			return weaken(some, on, ruleOf(all, on))
		}
	}
	return nil
}
