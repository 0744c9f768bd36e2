package nnf

import "github.com/kbctl/kbctl/kb"

// Present returns a piece as a person would write it. A clause becomes the inclusion with the fewest negations.
func Present(piece kb.Term) kb.Term {
	if piece.Kind() == kb.SubObjectPropertyOf {
		sub, super := piece.Arg(0), piece.Arg(1)
		if path := Path(sub); len(path) == 2 && path[0] == super && path[1] == super {
			return kb.New(kb.TransitiveObjectProperty, super)
		}
		if sub == Inverse(super) {
			return kb.New(kb.SymmetricObjectProperty, sub)
		}
	}
	if Body(piece) == 0 {
		return piece
	}
	if axiom := characteristic(Body(piece)); axiom != 0 {
		return axiom
	}
	var left, right []kb.Term
	for _, disjunct := range Disjuncts(Body(piece)) {
		for _, part := range spread(disjunct) {
			if opposite := Not(part); awkwardness(opposite) < awkwardness(part) {
				left = append(left, opposite)
			} else {
				right = append(right, part)
			}
		}
	}
	return kb.New(kb.SubClassOf, sweeten(And(left...)), sweeten(Or(right...)))
}

// characteristic returns the axiom of one property which says that everything is a c, or zero.
func characteristic(c kb.Term) kb.Term {
	var property kb.Term
	var kinds []kb.Kind
	switch c.Kind() {
	case kb.ObjectMaxCardinality:
		property, kinds = Named(c.Arg(1)), []kb.Kind{kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty}
	case kb.DataMaxCardinality:
		property, kinds = c.Arg(1), []kb.Kind{kb.FunctionalDataProperty}
	case kb.ObjectHasSelf:
		property, kinds = c.Arg(0), []kb.Kind{kb.ReflexiveObjectProperty}
	case kb.ObjectComplementOf:
		if c.Arg(0).Kind() == kb.ObjectHasSelf {
			property, kinds = c.Arg(0).Arg(0), []kb.Kind{kb.IrreflexiveObjectProperty}
		}
	}
	for _, kind := range kinds {
		if axiom := kb.New(kind, property); universalClass(axiom) == c {
			return axiom
		}
	}
	return 0
}

// spread turns ∃r.(¬A ⊔ B) into ∃r.¬A and ∃r.B, which can go to different sides, if that saves a negation.
func spread(c kb.Term) []kb.Term {
	if c.Kind() != kb.ObjectSomeValuesFrom {
		return []kb.Term{c}
	}
	var parts []kb.Term
	cost := 0
	for _, disjunct := range Disjuncts(c.Arg(1)) {
		for _, inner := range spread(disjunct) {
			parts = append(parts, Some(c.Arg(0), inner))
			cost += min(Negations(inner), Negations(Not(inner)))
		}
	}
	if cost < min(Negations(c), Negations(Not(c))) {
		return parts
	}
	return []kb.Term{c}
}

// Negations counts the complements in a term.
func Negations(t kb.Term) int {
	return count(t, func(u kb.Term) bool { return u.Kind() == kb.ObjectComplementOf })
}

func awkwardness(c kb.Term) int {
	return Huge*Negations(c) + count(c, func(u kb.Term) bool { return u == kb.Nothing })
}

func count(t kb.Term, test func(kb.Term) bool) int {
	n := 0
	t.Walk(func(u kb.Term) bool {
		if test(u) {
			n++
		}
		return true
	})
	return n
}

// sweeten brings back enumerations and value restrictions.
func sweeten(c kb.Term) kb.Term {
	c = c.Map(sweeten)
	switch c.Kind() {
	case kb.ObjectSomeValuesFrom:
		if filler := c.Arg(1); filler.Kind() == kb.ObjectOneOf && len(filler.Args()) == 1 {
			return kb.New(kb.ObjectHasValue, c.Arg(0), filler.Arg(0))
		}
	case kb.ObjectUnionOf:
		var individuals, others []kb.Term
		for _, part := range c.Args() {
			if part.Kind() == kb.ObjectOneOf {
				individuals = append(individuals, part.Args()...)
			} else {
				others = append(others, part)
			}
		}
		return Or(append(others, kb.New(kb.ObjectOneOf, individuals...))...)
	}
	return c
}
