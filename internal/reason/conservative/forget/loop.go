package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// loops gives properties the meaning of a class: each leads from every member to itself, and nowhere else.
type loops map[kb.Term]kb.Term

// onlyLoops eliminates a property of which nothing but Self asks a value. Its other pairs do no good, so it is just a class.
func onlyLoops(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	clauses, others := partition(uses)
	if name.Kind() != kb.ObjectProperty || len(others) > 0 {
		return nil, false
	}
	restrictions, ok := restrictionsOn(name, clauses)
	if !ok || !every(restrictions, func(c kb.Term) bool { return needs(c) == 0 || c.Kind() == kb.ObjectHasSelf }) {
		return nil, false
	}
	return rewriteAll(clauses, loops{name: auxiliary("loop", name)}.rewrite), true
}

// guessLoops reads each hidden property that some visible class must have as Self as the loops on that class.
//
// A chain w ⊑ r with such a property in it is said as ∃w.Z ⊑ ∃r.Z for [AnyClass] Z, which is the same. No
// hidden name may be left in that, since its meaning could then come to depend on Z.
func guessLoops(pieces []kb.Term, hidden Hidden) ([]kb.Term, bool) {
	clauses, others := partition(pieces)
	l := loops{}
	for _, clause := range clauses {
		disjuncts := nnf.Disjuncts(nnf.Body(clause))
		for i, d := range disjuncts {
			if name := nnf.Named(propertyOf(d)); d.Kind() == kb.ObjectHasSelf && hidden(name) {
				if class := nnf.Not(nnf.Or(slices.Delete(slices.Clone(disjuncts), i, i+1)...)); !nnf.Has(class, hidden) {
					l[name] = nnf.Or(l.class(name), class)
				}
			}
		}
	}
	if len(l) == 0 {
		return nil, false
	}
	results := rewriteAll(clauses, l.rewrite)
	for _, piece := range others {
		if !nnf.Has(piece, l.has) {
			results = append(results, piece)
			continue
		}
		if piece.Kind() != kb.SubObjectPropertyOf {
			return nil, false
		}
		clause := nnf.Or(nnf.Not(nnf.Along(kb.ObjectSomeValuesFrom, piece.Arg(0), AnyClass)), nnf.Some(piece.Arg(1), AnyClass))
		said := rewriteAll([]kb.Term{nnf.Clause(clause)}, l.rewrite)
		if len(hidden.In(said...)) > 0 {
			return nil, false
		}
		results = append(results, said...)
	}
	return results, !slices.ContainsFunc(kb.Signature(results...), l.has)
}

func (l loops) has(name kb.Term) bool { return l[name] != 0 }

func (l loops) class(name kb.Term) kb.Term {
	if !l.has(name) {
		return kb.Nothing
	}
	return l[name]
}

// rewrite says a restriction without its property.
func (l loops) rewrite(c kb.Term) kb.Term {
	class := l[nnf.Named(propertyOf(c))]
	if class == 0 {
		return c
	}
	switch c.Kind() {
	case kb.ObjectHasSelf:
		return class
	case kb.ObjectSomeValuesFrom:
		return nnf.And(class, c.Arg(1))
	case kb.ObjectAllValuesFrom:
		return nnf.Or(nnf.Not(class), c.Arg(1))
	case kb.ObjectMaxCardinality:
		return kb.Thing
	}
	if nameOf(c).Kind() == kb.ObjectHasSelf {
		return nnf.Not(class)
	}
	return kb.Nothing // it asks for several values
}
