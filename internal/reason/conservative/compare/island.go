package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// An island is a model of to that is set beside the model being fitted, the mainland. No visible property
// leads there, so only the universal property could tell. The old individuals are all on the mainland.

// withIslands returns the pieces, and then what is left of them if new individuals, and the values of
// hidden properties, are put on islands.
func (g *group) withIslands(ctx context.Context, pieces []kb.Term) [][]kb.Term {
	forms := [][]kb.Term{pieces}
	if g.language().has(universal) {
		return forms
	}
	residents := g.hidden.In(subterms(pieces, kb.NamedIndividual)...)
	others := func(individual kb.Term) bool { return !slices.Contains(residents, individual) }
	module := g.to.modules.Bottom(kb.Signature(pieces...))
	// A key could make a resident the same as an individual on the mainland.
	if len(residents) > 0 && !g.language().has(keys) && g.hasMember(ctx, without(others, module...), kb.Thing) {
		pieces = nnf.Pieces(without(g.hidden, pieces...)...)
		forms = append(forms, pieces)
	}
	detached, ok := forget.Detach(pieces, g.hidden, func(property, class kb.Term) bool {
		if property.Kind() == kb.DataProperty {
			satisfiable, err := g.to.satisfiable(ctx, class)
			g.note(err)
			return satisfiable
		}
		class, traits := fromOutside(pieces, property, class)
		return g.hasMember(ctx, without(anyone, slices.Concat(module, pieces, traits)...), without(anyone, class)[0]) ||
			g.language().has(nominals) && g.hasMemberWithBridges(ctx, slices.Concat(pieces, traits), class)
	})
	if ok {
		forms = append(forms, detached)
	}
	return forms
}

func (g *group) hasMember(ctx context.Context, axioms []kb.Term, class kb.Term) bool {
	if ctx.Err() != nil {
		return false
	}
	satisfiable, err := reason.New(axioms).Satisfiable(ctx, class)
	g.note(err)
	return satisfiable
}

// fromOutside restates restrictions on a property for a subject that is not on the island, and so need
// not be in the property's domain there. It gives them a property of their own, with the traits of the first.
func fromOutside(pieces []kb.Term, property, class kb.Term) (_ kb.Term, traits []kb.Term) {
	ferry := kb.Leaf(kb.ObjectProperty, "urn:kbctl:ferry")
	for _, piece := range pieces {
		switch plain := nnf.Present(piece); plain.Kind() {
		case kb.TransitiveObjectProperty, kb.AsymmetricObjectProperty, kb.IrreflexiveObjectProperty:
			if nnf.Named(plain.Arg(0)) == property {
				traits = append(traits, kb.New(plain.Kind(), ferry), kb.New(kb.SubObjectPropertyOf, property, ferry))
			}
		}
	}
	restrictions := nnf.Conjuncts(class)
	for i, c := range restrictions {
		if role, filler := nnf.Restriction(c); role != 0 {
			restrictions[i] = nnf.Restrict(c, nnf.Replace(role, property, ferry), filler)
		} else {
			restrictions[i] = kb.Nothing
		}
	}
	return nnf.And(restrictions...), traits
}

func anyone(kb.Term) bool { return true }

// without returns what the terms say of a part of the domain that some individuals are absent from.
func without(absent func(individual kb.Term) bool, terms ...kb.Term) []kb.Term {
	var rewrite func(t kb.Term) kb.Term
	rewrite = func(t kb.Term) kb.Term {
		switch {
		case t.Kind() == kb.ObjectOneOf:
			return kb.New(kb.ObjectOneOf, slices.DeleteFunc(slices.Clone(t.Args()), absent)...)
		case t.Kind() == kb.ObjectHasValue && absent(t.Arg(1)):
			return kb.Nothing
		}
		return t.Map(rewrite)
	}
	rewritten := make([]kb.Term, len(terms))
	for i, t := range terms {
		rewritten[i] = rewrite(t)
	}
	return rewritten
}
