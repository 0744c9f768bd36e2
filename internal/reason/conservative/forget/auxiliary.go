package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// The parameters are names that no ontology uses and that are not hidden, so a piece with one is
// entailed only if it holds whatever that name means.
var (
	AnyClass      = kb.Leaf(kb.Class, "urn:kbctl:any:class")
	AnyIndividual = kb.Leaf(kb.NamedIndividual, "urn:kbctl:any:individual")
)

// IsParameter reports whether t is [AnyClass] or [AnyIndividual].
func IsParameter(t kb.Term) bool { return t == AnyClass || t == AnyIndividual }

// auxiliary returns a hidden class that stands for some aspect of a term.
func auxiliary(aspect string, t kb.Term) kb.Term {
	return kb.Leaf(kb.Class, "urn:kbctl:"+aspect+":"+t.String())
}

// propertyOf returns the property expression of a normal restriction of any kind, perhaps negated, and otherwise zero.
func propertyOf(c kb.Term) kb.Term {
	if c = nameOf(c); c.Is(kb.ClassExpressions) {
		for _, arg := range c.Args() {
			if kind := nnf.Named(arg).Kind(); kind == kb.ObjectProperty || kind == kb.DataProperty {
				return arg
			}
		}
	}
	return 0
}

// restrictionsOn returns the restrictions on an object property or its inverse in some clauses. It fails if one is
// inside something that is counted from above, where it would work the other way round.
func restrictionsOn(name kb.Term, clauses []kb.Term) (found []kb.Term, ok bool) {
	ok = true
	visit := func(c kb.Term) bool {
		if nnf.Named(propertyOf(c)) == name && !slices.Contains(found, c) {
			found = append(found, c)
		}
		if nameOf(c).Kind() == kb.ObjectMaxCardinality {
			ok = ok && c == nameOf(c) && !nnf.Mentions(c.Arg(2), name)
		}
		return c.Kind() != kb.ObjectComplementOf
	}
	for _, clause := range clauses {
		nnf.Body(clause).Walk(visit)
	}
	return found, ok
}

// needs returns how many values a normal restriction on an object property asks for.
func needs(restriction kb.Term) int {
	switch restriction.Kind() {
	case kb.ObjectSomeValuesFrom, kb.ObjectHasSelf:
		return 1
	case kb.ObjectMinCardinality:
		return restriction.Arg(0).Int()
	}
	return 0
}

// partition separates the clauses from the other pieces.
func partition(pieces []kb.Term) (clauses, others []kb.Term) {
	for _, piece := range pieces {
		if nnf.Body(piece) != 0 {
			clauses = append(clauses, piece)
		} else {
			others = append(others, piece)
		}
	}
	return clauses, others
}

// rewriteAll applies a function to every part of the clauses, the inner parts first. It does not look inside complements.
func rewriteAll(clauses []kb.Term, rewrite func(c kb.Term) kb.Term) []kb.Term {
	var visit func(c kb.Term) kb.Term
	visit = func(c kb.Term) kb.Term {
		if c.Is(kb.ClassExpressions) && c.Kind() != kb.ObjectComplementOf {
			c = c.Map(visit)
		}
		return rewrite(c)
	}
	results := make([]kb.Term, len(clauses))
	for i, clause := range clauses {
		results[i] = nnf.Clause(visit(nnf.Body(clause)))
	}
	return nnf.Pieces(results...)
}
