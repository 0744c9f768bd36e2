package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Attach eliminates the hidden object properties that no property axiom ties to any other, whichever way they are
// followed, and reports whether there were any. It is the construction that is used for fusions of logics.
//
// Each restriction on them becomes a hidden class. Take a model of the result, and a thing x in it. Find another model
// of the pieces with a double of x: a thing that meets the restrictions that x is to meet, and is in no filler that x is not in.
// Add a copy of that model, and move the double's links by these properties over to x. The double gets its links
// back from a further copy in the same way, and so on for ever. Every thing then has the links of one copy, to things
// that are in the fillers expected of them, so the pieces hold. No named thing is a value of another, so keys hold too.
//
// Possible must be true of a class only if it has a member in such a model, where the properties lead to nothing named.
func Attach(pieces []kb.Term, hidden Hidden, possible func(properties []kb.Term, class kb.Term) bool) ([]kb.Term, bool) {
	a := attachment{properties: untied(pieces, hidden)}
	if len(a.properties) == 0 {
		return nil, false
	}
	clauses, others := partition(pieces)
	results := slices.DeleteFunc(others, a.usesProperties)
	for _, clause := range clauses {
		results = append(results, nnf.Clause(a.rewrite(nnf.Body(clause))))
	}
	sets, err := clashes(a.demands, func(class kb.Term) bool { return possible(a.properties, class) })
	for _, set := range sets {
		for i, demand := range set {
			if set[i] = standIn(demand); !a.restricts(demand) {
				set[i] = nnf.Not(a.rewrite(nnf.Not(demand)))
			}
		}
		results = append(results, kb.New(kb.SubClassOf, nnf.And(set...), kb.Nothing))
	}
	return results, err == nil
}

// untied returns the largest set of hidden object properties that occur only in clauses, in property axioms
// with each other, and as the properties of keys.
func untied(pieces []kb.Term, hidden Hidden) []kb.Term {
	properties := slices.DeleteFunc(hidden.In(pieces...), func(name kb.Term) bool { return name.Kind() != kb.ObjectProperty })
	isIn := func(name kb.Term) bool { return slices.Contains(properties, name) }
	_, others := partition(pieces)
	for before := -1; before != len(properties); {
		before = len(properties)
		for _, piece := range others {
			names := kb.Signature(piece)
			isKey := piece.Kind() == kb.HasKey && slices.ContainsFunc(piece.Args()[1:], func(r kb.Term) bool { return isIn(nnf.Named(r)) })
			if !isKey && !every(names, isIn) {
				properties = slices.DeleteFunc(properties, func(name kb.Term) bool { return slices.Contains(names, name) })
			}
		}
	}
	return properties
}

type attachment struct {
	properties []kb.Term
	// demands are what may be asked of a double: the outermost restrictions, and the complements of their fillers.
	demands []kb.Term
}

func (a *attachment) usesProperties(t kb.Term) bool {
	return nnf.Has(t, func(u kb.Term) bool { return slices.Contains(a.properties, u) })
}

func (a *attachment) restricts(c kb.Term) bool {
	return slices.Contains(a.properties, nnf.Named(propertyOf(c)))
}

func (a *attachment) demand(c kb.Term) {
	if c != kb.Thing && c != kb.Nothing && !slices.Contains(a.demands, c) {
		a.demands = append(a.demands, c)
	}
}

// rewrite returns a class without the properties whose members will be in the normal expression c.
func (a *attachment) rewrite(c kb.Term) kb.Term {
	switch {
	case !a.usesProperties(c):
		return c
	case a.restricts(c):
		a.demand(c)
		a.collectFillers(c)
		return standIn(c)
	case c.Kind() == kb.ObjectMaxCardinality:
		return nnf.Restrict(c, c.Arg(1), nnf.Not(a.rewrite(nnf.Not(c.Arg(2)))))
	case c.Kind() == kb.ObjectComplementOf:
		return kb.Nothing
	}
	return c.Map(a.rewrite)
}

// collectFillers notes the largest parts of c that depend on more than the links by the properties.
func (a *attachment) collectFillers(c kb.Term) {
	_, filler := nnf.Restriction(nameOf(c))
	switch kind := c.Kind(); {
	case a.restricts(c) && filler == 0:
	case a.restricts(c) && kind == kb.ObjectMaxCardinality:
		a.collectFillers(nnf.Not(filler))
	case a.restricts(c):
		a.collectFillers(filler)
	case a.usesProperties(c) && (kind == kb.ObjectIntersectionOf || kind == kb.ObjectUnionOf):
		for _, part := range c.Args() {
			a.collectFillers(part)
		}
	default:
		a.demand(nnf.Not(c))
		a.rewrite(c)
	}
}
