package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// mostGrowth is how far beyond twice their size axioms may grow in one step.
const mostGrowth = 2000

// substitute puts an expression in place of a name, unless the result is ill-formed or far larger.
func substitute(axioms []kb.Term, name, by kb.Term) ([]kb.Term, bool) {
	results, room := make([]kb.Term, len(axioms)), mostGrowth
	for i, axiom := range axioms {
		if axiom.Kind() == kb.DisjointUnion { // its first operand can only be a name
			return substitute(append(nnf.Pieces(axiom), slices.Delete(slices.Clone(axioms), i, i+1)...), name, by)
		}
		if results[i] = nnf.Replace(axiom, name, by); results[i] == 0 {
			return nil, false
		}
		size := nnf.Size(results[i])
		if room += 2*nnf.Size(axiom) - size; room < 0 || size == nnf.Huge {
			return nil, false
		}
	}
	return results, true
}

// unfold replaces a class, property or datatype by its definition.
func unfold(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	for i, axiom := range uses {
		if by := definition(axiom, name); by != 0 {
			if len(axiom.Args()) == 2 {
				uses = slices.Delete(slices.Clone(uses), i, i+1)
			}
			return substitute(uses, name, by)
		}
	}
	return nil, false
}

// definition returns an expression without the name that the axiom makes equal to it, or zero.
func definition(axiom, name kb.Term) kb.Term {
	args := axiom.Args()
	switch axiom.Kind() {
	case kb.InverseObjectProperties:
		if args[0] == name {
			args = []kb.Term{name, nnf.Inverse(args[1])}
		} else {
			args = []kb.Term{nnf.Inverse(args[0]), args[1]}
		}
	case kb.DatatypeDefinition:
		if args[0] != name {
			return 0
		}
	case kb.EquivalentClasses, kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
	default:
		return 0
	}
	other := slices.IndexFunc(args, func(t kb.Term) bool { return !nnf.Mentions(t, name) })
	if other < 0 || !slices.Contains(args, name) {
		return 0
	}
	return args[other]
}

// resolve eliminates a class by Ackermann's lemma. If some pieces say C ⊑ X and in all others
// a smaller X does no harm, X may as well be the union of those C; and dually.
// It may also be so if other pieces say that it is no larger.
func resolve(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	if name.Kind() != kb.Class {
		return nil, false
	}
	for _, literal := range []kb.Term{nnf.Not(name), name} {
		bounds, others := bounds(literal, uses, false)
		least := nnf.Or(bounds...)
		if slices.ContainsFunc(others, func(piece kb.Term) bool { return benefits(piece, literal) }) {
			if least = tightBound(literal, bounds, uses); least == 0 {
				continue
			}
			others = uses
		}
		if rewritten, ok := substitute(others, name, meaning(literal, least)); ok {
			return nnf.Pieces(rewritten...), true
		}
	}
	return nil, false
}

// meaning returns what a name stands for, if the literal, which is it or its complement, stands for c.
func meaning(literal, c kb.Term) kb.Term {
	if literal.Kind() == kb.ObjectComplementOf {
		return nnf.Not(c)
	}
	return c
}

// tightBound returns a lower bound of the literal that the pieces also make an upper bound, or zero.
func tightBound(literal kb.Term, bounds, pieces []kb.Term) kb.Term {
	for _, bound := range bounds {
		if every(nnf.Pieces(kb.New(kb.SubClassOf, literal, bound)), func(p kb.Term) bool { return slices.Contains(pieces, p) }) {
			return bound
		}
	}
	return 0
}

// bounds returns each C such that a piece says C ⊑ literal and C is free of its name, and the other pieces.
func bounds(literal kb.Term, pieces []kb.Term, backwards bool) (found, others []kb.Term) {
	for _, piece := range pieces {
		if bound := isolate(literal, kb.Thing, nnf.Body(piece), backwards); bound != 0 {
			found = append(found, bound)
		} else {
			others = append(others, piece)
		}
	}
	return found, others
}

// isolate solves context ⊑ c for the literal, or returns zero. With backwards, it reads C ⊑ ∀r.X as ∃r⁻.C ⊑ X.
func isolate(literal, context, c kb.Term, backwards bool) kb.Term {
	name, inside := nameOf(literal), kb.Term(0)
	conditions := []kb.Term{context}
	for _, disjunct := range nnf.Disjuncts(c) {
		switch {
		case disjunct == 0:
			return 0
		case !nnf.Mentions(disjunct, name):
			conditions = append(conditions, nnf.Not(disjunct))
		case inside != 0:
			return 0
		default:
			inside = disjunct
		}
	}
	switch {
	case inside == literal:
		return nnf.And(conditions...)
	case backwards && inside.Kind() == kb.ObjectAllValuesFrom:
		return isolate(literal, nnf.Some(nnf.Inverse(inside.Arg(0)), nnf.And(conditions...)), inside.Arg(1), true)
	}
	return 0
}

func nameOf(literal kb.Term) kb.Term {
	if literal.Kind() == kb.ObjectComplementOf {
		return literal.Arg(0)
	}
	return literal
}

// benefits reports whether a piece might be easier to satisfy where the literal holds of more things.
func benefits(piece, literal kb.Term) bool {
	body := nnf.Body(piece)
	return body == 0 || occurs(body, nameOf(literal), literal.Kind() != kb.ObjectComplementOf)
}

// occurs reports whether a class name occurs in a normal expression with the given polarity.
func occurs(c, name kb.Term, positive bool) bool {
	if c == name {
		return positive
	}
	if kind := c.Kind(); kind == kb.ObjectComplementOf || kind == kb.ObjectMaxCardinality {
		positive = !positive
	}
	return slices.ContainsFunc(c.Args(), func(arg kb.Term) bool { return occurs(arg, name, positive) })
}

func every(terms []kb.Term, test func(kb.Term) bool) bool {
	return !slices.ContainsFunc(terms, func(t kb.Term) bool { return !test(t) })
}
