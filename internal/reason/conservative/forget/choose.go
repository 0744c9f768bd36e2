package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// thin drops the upper bounds on a property that are no less than all the values asked of it together. In a model
// of the result, let each subject keep only some values that it needs. Nothing else suffers from the loss.
func thin(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	clauses, others := partition(uses)
	restrictions, ok := restrictionsOn(name, clauses)
	if name.Kind() != kb.ObjectProperty || !ok || !every(others, func(piece kb.Term) bool { return survivesShrinking(piece, name) }) {
		return nil, false
	}
	for _, role := range directions(name) {
		needed := 0
		for _, c := range restrictions {
			needed += needs(c)
		}
		isIdle := func(c kb.Term) bool {
			return c.Kind() == kb.ObjectMaxCardinality && c.Arg(1) == role && c.Arg(0).Int() >= needed
		}
		if slices.ContainsFunc(restrictions, isIdle) && every(restrictions, func(c kb.Term) bool { return needs(c) == 0 || propertyOf(c) == role }) {
			return append(others, rewriteAll(clauses, func(c kb.Term) kb.Term {
				if isIdle(c) {
					return kb.Thing
				}
				return c
			})...), true
		}
	}
	return nil, false
}

// survivesShrinking reports whether a piece other than a clause stays true when the property loses pairs.
func survivesShrinking(piece, name kb.Term) bool {
	switch piece.Kind() {
	case kb.SubObjectPropertyOf:
		return nnf.Named(piece.Arg(1)) != name
	case kb.HasKey:
		return !nnf.Mentions(piece.Arg(0), name)
	}
	return true
}

// mostChoices bounds the restrictions that one chosen value may have to meet, since each set of them gives an axiom.
const mostChoices = 7

// choose lets a property lead from each subject to at most one of its values by the base, which is to meet all the
// restrictions that hold of the subject. So for each set of them that asks for a value, the base must have such a one.
func choose(role, base kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	name := nnf.Named(role)
	clauses, others := partition(uses)
	for i := range clauses {
		clauses[i] = nnf.Clause(turn(nnf.Body(clauses[i]), role))
	}
	if _, ok := restrictionsOn(name, clauses); !ok || !every(clauses, func(c kb.Term) bool { return follows(c, role) }) {
		return nil, false
	}
	var restrictions []kb.Term
	results := rewriteAll(clauses, func(c kb.Term) kb.Term {
		switch {
		case propertyOf(c) != role:
			return c
		case c.Kind() == kb.ObjectMaxCardinality:
			return kb.Thing
		case c.Kind() == kb.ObjectMinCardinality:
			return kb.Nothing
		case !slices.Contains(restrictions, c):
			restrictions = append(restrictions, c)
		}
		return auxiliary("choice", c)
	})
	if len(restrictions) > mostChoices {
		return nil, false
	}
	for set := range 1 << len(restrictions) {
		var met, fillers []kb.Term
		needed := 0
		for i, c := range restrictions {
			if set>>i&1 == 1 {
				met, fillers, needed = append(met, auxiliary("choice", c)), append(fillers, c.Arg(1)), needed+needs(c)
			}
		}
		if needed > 0 {
			results = append(results, kb.New(kb.SubClassOf, nnf.And(met...), nnf.Some(base, nnf.And(fillers...))))
		}
	}
	if role != name {
		base = nnf.Inverse(base)
	}
	for _, piece := range others {
		if !survivesShrinking(piece, name) {
			return nil, false
		}
		results = append(results, nnf.Replace(piece, name, base))
	}
	return results, !slices.Contains(results, 0)
}
