package nnf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Clause returns the axiom that everything is a c.
func Clause(c kb.Term) kb.Term { return kb.New(kb.SubClassOf, kb.Thing, c) }

// Body returns c if the piece is [Clause](c), and otherwise zero.
func Body(piece kb.Term) kb.Term {
	if piece.Kind() == kb.SubClassOf && piece.Arg(0) == kb.Thing {
		return piece.Arg(1)
	}
	return 0
}

// Pieces returns small axioms that together say the same as the given TBox and RBox axioms. Whatever can be
// said of classes becomes the [Clause] of a normal expression, and whatever can be said as an inclusion of
// properties becomes one. Plain tautologies are left out.
func Pieces(axioms ...kb.Term) []kb.Term {
	var c cutter
	for _, axiom := range axioms {
		c.cut(axiom)
	}
	return Sorted(c.pieces)
}

type cutter struct{ pieces []kb.Term }

func (c *cutter) cut(axiom kb.Term) {
	args := axiom.Args()
	switch axiom.Kind() {
	case kb.SubClassOf:
		c.include(args[0], args[1])
	case kb.EquivalentClasses:
		bothWays(args, c.include)
	case kb.DisjointClasses:
		pairs(args, c.exclude)
	case kb.DisjointUnion:
		bothWays([]kb.Term{args[0], kb.New(kb.ObjectUnionOf, args[1:]...)}, c.include)
		pairs(args[1:], c.exclude)
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		c.includeRole(args[0], args[1])
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		bothWays(args, c.includeRole)
	case kb.InverseObjectProperties:
		bothWays([]kb.Term{args[0], Inverse(args[1])}, c.includeRole)
	case kb.SymmetricObjectProperty:
		c.includeRole(args[0], Inverse(args[0]))
	case kb.TransitiveObjectProperty:
		c.includeRole(kb.New(kb.ObjectPropertyChain, args[0], args[0]), args[0])
	case kb.DisjointObjectProperties, kb.DisjointDataProperties:
		pairs(args, func(r, s kb.Term) { c.keep(kb.New(axiom.Kind(), r, s)) })
	default:
		if class := universalClass(axiom); class != 0 {
			c.include(kb.Thing, class)
		} else {
			c.keep(axiom)
		}
	}
}

// universalClass returns the class that a property axiom puts everything in, or zero if it says more than that.
func universalClass(axiom kb.Term) kb.Term {
	args, one := axiom.Args(), kb.Int(1)
	switch axiom.Kind() {
	case kb.ObjectPropertyDomain:
		return Or(All(args[0], kb.Nothing), Of(args[1]))
	case kb.ObjectPropertyRange:
		return kb.New(kb.ObjectAllValuesFrom, args...)
	case kb.FunctionalObjectProperty:
		return kb.New(kb.ObjectMaxCardinality, one, args[0], kb.Thing)
	case kb.InverseFunctionalObjectProperty:
		return kb.New(kb.ObjectMaxCardinality, one, Inverse(args[0]), kb.Thing)
	case kb.ReflexiveObjectProperty:
		return kb.New(kb.ObjectHasSelf, args[0])
	case kb.IrreflexiveObjectProperty:
		return Not(kb.New(kb.ObjectHasSelf, args[0]))
	case kb.DataPropertyDomain:
		return Or(Not(kb.New(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral)), Of(args[1]))
	case kb.DataPropertyRange:
		return kb.New(kb.DataAllValuesFrom, args...)
	case kb.FunctionalDataProperty:
		return kb.New(kb.DataMaxCardinality, one, args[0], kb.RDFSLiteral)
	}
	return 0
}

// keep takes a key, a datatype definition, or a statement of disjoint or asymmetric properties.
func (c *cutter) keep(axiom kb.Term) {
	if !slices.ContainsFunc(axiom.Args(), func(t kb.Term) bool { return isBottom(t) || t == kb.Nothing }) {
		c.pieces = append(c.pieces, axiom)
	}
}

func (c *cutter) exclude(a, b kb.Term) { c.include(a, Not(b)) }

func (c *cutter) include(sub, super kb.Term) {
	for _, clause := range clauses(Or(Not(sub), Of(super))) {
		if !isTautology(clause) {
			c.pieces = append(c.pieces, Clause(clause))
		}
	}
}

func (c *cutter) includeRole(sub, super kb.Term) {
	switch {
	case sub == super || Named(super) == kb.TopObjectProperty || super == kb.TopDataProperty || slices.ContainsFunc(Path(sub), isBottom):
	case super == kb.BottomDataProperty:
		c.include(kb.New(kb.DataSomeValuesFrom, sub, kb.RDFSLiteral), kb.Nothing)
	case isBottom(super):
		c.include(Along(kb.ObjectSomeValuesFrom, sub, kb.Thing), kb.Nothing)
	case sub.Kind() == kb.DataProperty:
		c.pieces = append(c.pieces, kb.New(kb.SubDataPropertyOf, sub, super))
	case sub.Kind() == kb.ObjectInverseOf:
		c.includeRole(sub.Arg(0), Inverse(super))
	default:
		c.pieces = append(c.pieces, kb.New(kb.SubObjectPropertyOf, sub, super))
	}
}

// mostClauses bounds the distribution of ⊔ over two or more ⊓, which is exponential.
const mostClauses = 64

// clauses returns expressions whose intersection is c, with ⊓ moved out of ⊔ and ∀.
func clauses(c kb.Term) []kb.Term {
	switch c.Kind() {
	case kb.ObjectIntersectionOf:
		var all []kb.Term
		for _, part := range c.Args() {
			all = append(all, clauses(part)...)
		}
		return all
	case kb.ObjectAllValuesFrom:
		return mapped(clauses(c.Arg(1)), func(part kb.Term) kb.Term { return All(c.Arg(0), part) })
	case kb.ObjectUnionOf:
		var plain []kb.Term
		products := []kb.Term{kb.Nothing}
		for _, disjunct := range c.Args() {
			parts := clauses(disjunct)
			if len(parts) == 1 || len(products) > 1 && len(products)*len(parts) > mostClauses {
				plain = append(plain, disjunct)
			} else {
				products = distribute(products, parts)
			}
		}
		return distribute(products, []kb.Term{Or(plain...)})
	}
	return []kb.Term{c}
}

func distribute(left, right []kb.Term) []kb.Term {
	var unions []kb.Term
	for _, a := range left {
		for _, b := range right {
			unions = append(unions, Or(a, b))
		}
	}
	return unions
}

func isTautology(clause kb.Term) bool {
	disjuncts := Disjuncts(clause)
	return clause == kb.Thing || slices.ContainsFunc(disjuncts, func(d kb.Term) bool {
		return len(disjuncts) > 1 && !d.Kind().IsLeaf() && slices.Contains(disjuncts, Not(d))
	})
}

func bothWays(terms []kb.Term, include func(sub, super kb.Term)) {
	for _, other := range terms[1:] {
		include(terms[0], other)
		include(other, terms[0])
	}
}

func pairs(terms []kb.Term, visit func(a, b kb.Term)) {
	for i, a := range terms {
		for _, b := range terms[:i] {
			visit(a, b)
		}
	}
}
