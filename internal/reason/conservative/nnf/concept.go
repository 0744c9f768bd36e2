// Package nnf puts class expressions in negation normal form, cuts axioms into small pieces,
// and writes those pieces back as a person would.
//
// A normal expression is built with ⊓, ⊔, ∃, ∀, ≥n (n ≥ 2) and ≤n (n ≥ 1) from literals: class names,
// single individuals, self restrictions and data restrictions, each perhaps negated.
package nnf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Of returns the normal form of a class expression.
func Of(c kb.Term) kb.Term { return convert(c, false) }

// Not returns the normal form of the complement of a class expression.
func Not(c kb.Term) kb.Term { return convert(c, true) }

func convert(c kb.Term, negated bool) kb.Term {
	args := c.Args()
	switch c.Kind() {
	case kb.ObjectComplementOf:
		return convert(args[0], !negated)
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		return junction((c.Kind() == kb.ObjectIntersectionOf) != negated,
			mapped(args, func(part kb.Term) kb.Term { return convert(part, negated) }))
	case kb.ObjectOneOf:
		return junction(negated, mapped(args, func(a kb.Term) kb.Term { return literal(kb.New(kb.ObjectOneOf, a), negated) }))
	case kb.ObjectSomeValuesFrom:
		return atLeast(1, args[0], args[1], negated)
	case kb.ObjectAllValuesFrom:
		if negated {
			return Some(args[0], Not(args[1]))
		}
		return All(args[0], Of(args[1]))
	case kb.ObjectHasValue:
		return atLeast(1, args[0], kb.New(kb.ObjectOneOf, args[1]), negated)
	case kb.ObjectMinCardinality:
		return atLeast(args[0].Int(), args[1], args[2], negated)
	case kb.ObjectMaxCardinality:
		return atLeast(args[0].Int()+1, args[1], args[2], !negated)
	case kb.ObjectExactCardinality:
		n := args[0].Int()
		return junction(!negated, []kb.Term{atLeast(n, args[1], args[2], negated), atLeast(n+1, args[1], args[2], !negated)})
	}
	return literal(withoutBottom(c), negated)
}

// withoutBottom evaluates a self or data restriction on the empty property.
func withoutBottom(c kb.Term) kb.Term {
	if !slices.ContainsFunc(c.Args(), isBottom) {
		return c
	}
	first := c.Arg(0)
	if c.Kind() == kb.DataAllValuesFrom || c.Kind() == kb.DataMaxCardinality || first.Kind() == kb.Number && first.Int() == 0 {
		return kb.Thing
	}
	return kb.Nothing
}

func literal(c kb.Term, negated bool) kb.Term {
	switch {
	case !negated:
		return c
	case c == kb.Thing:
		return kb.Nothing
	case c == kb.Nothing:
		return kb.Thing
	}
	return kb.New(kb.ObjectComplementOf, c)
}

func atLeast(n int, role, filler kb.Term, negated bool) kb.Term {
	switch {
	case n == 0:
		return literal(kb.Thing, negated)
	case n == 1 && negated:
		return All(role, Not(filler))
	case n == 1:
		return Some(role, Of(filler))
	}
	if filler = Of(filler); filler == kb.Nothing || isBottom(role) {
		return literal(kb.Nothing, negated)
	}
	if negated {
		return kb.New(kb.ObjectMaxCardinality, kb.Int(n-1), role, filler)
	}
	if bound, err := kb.Make(kb.ObjectMinCardinality, kb.Int(n), role, filler); err == nil {
		return bound
	}
	// One more than the largest cardinality cannot be written.
	return kb.New(kb.ObjectComplementOf, kb.New(kb.ObjectMaxCardinality, kb.Int(n-1), role, filler))
}

// And returns the intersection of normal expressions.
func And(parts ...kb.Term) kb.Term { return junction(true, parts) }

// Or returns the union of normal expressions.
func Or(parts ...kb.Term) kb.Term { return junction(false, parts) }

func junction(conjunctive bool, parts []kb.Term) kb.Term {
	kind, unit, zero := kb.ObjectIntersectionOf, kb.Thing, kb.Nothing
	if !conjunctive {
		kind, unit, zero = kb.ObjectUnionOf, kb.Nothing, kb.Thing
	}
	var flat []kb.Term
	for _, part := range parts {
		flat = append(flat, operands(part, kind, unit)...)
	}
	for _, part := range flat {
		if part == zero || part.Kind() == kb.ObjectComplementOf && slices.Contains(flat, part.Arg(0)) {
			return zero
		}
	}
	return kb.New(kind, flat...)
}

// Conjuncts returns the operands of an intersection, nothing for Thing, and otherwise c alone.
func Conjuncts(c kb.Term) []kb.Term { return operands(c, kb.ObjectIntersectionOf, kb.Thing) }

// Disjuncts returns the operands of a union, nothing for Nothing, and otherwise c alone.
func Disjuncts(c kb.Term) []kb.Term { return operands(c, kb.ObjectUnionOf, kb.Nothing) }

func operands(c kb.Term, kind kb.Kind, unit kb.Term) []kb.Term {
	switch {
	case c == unit:
		return nil
	case c.Kind() == kind:
		return slices.Clone(c.Args())
	}
	return []kb.Term{c}
}

// Some returns ∃role.filler, for a normal filler.
func Some(role, filler kb.Term) kb.Term {
	if filler == kb.Nothing || isBottom(role) {
		return kb.Nothing
	}
	return kb.New(kb.ObjectSomeValuesFrom, role, filler)
}

// All returns ∀role.filler, for a normal filler.
func All(role, filler kb.Term) kb.Term {
	if filler == kb.Thing || isBottom(role) {
		return kb.Thing
	}
	return kb.New(kb.ObjectAllValuesFrom, role, filler)
}

// Restriction returns the object property and filler of a normal ∃, ∀, ≥ or ≤, and otherwise zeros.
func Restriction(c kb.Term) (role, filler kb.Term) {
	switch c.Kind() {
	case kb.ObjectSomeValuesFrom, kb.ObjectAllValuesFrom:
		return c.Arg(0), c.Arg(1)
	case kb.ObjectMinCardinality, kb.ObjectMaxCardinality:
		return c.Arg(1), c.Arg(2)
	}
	return 0, 0
}

// Restrict returns a restriction like c on another property and filler. It may not be normal.
func Restrict(c, role, filler kb.Term) kb.Term {
	if len(c.Args()) == 3 {
		return kb.New(c.Kind(), c.Arg(0), role, filler)
	}
	return kb.New(c.Kind(), role, filler)
}

func mapped(terms []kb.Term, f func(kb.Term) kb.Term) []kb.Term {
	results := make([]kb.Term, len(terms))
	for i, t := range terms {
		results[i] = f(t)
	}
	return results
}
