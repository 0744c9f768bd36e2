package compare

import (
	"context"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// An island is a model of to that is set beside the model being fitted, the mainland. No visible property
// leads there, so only the universal property could tell. The old individuals are all on the mainland.

// forms yields sets of pieces such that a model of any of them becomes one of the given pieces, perhaps with islands.
// The quickest to settle come first.
func (g *group) forms(ctx context.Context, pieces []kb.Term) iter.Seq[[]kb.Term] {
	return func(yield func([]kb.Term) bool) {
		pieces := pieces
		if g.language().has(keys) {
			// A counterexample to a witness names the old individuals and, if that is a key, two more and their values.
			named := 2 + 2*len(kb.Signature(slices.Concat(g.from.axioms, g.to.axioms)...))
			pieces = forget.Unkey(pieces, g.hidden, datatype.NewMap(g.to.axioms), named)
		}
		if !g.withIslands(ctx, pieces, yield) {
			return
		}
		if unchained := forget.Unchain(ctx, pieces, g.hidden); !slices.Equal(unchained, nnf.Sorted(slices.Clone(pieces))) {
			g.withIslands(ctx, unchained, yield)
		}
	}
}

// withIslands yields the pieces, and what is left of them if new individuals and the values of
// hidden properties are put on islands. It reports whether more forms are wanted.
func (g *group) withIslands(ctx context.Context, pieces []kb.Term, yield func([]kb.Term) bool) bool {
	offer := func(form []kb.Term, ok bool) bool { return !ok || yield(form) }
	if g.language().has(universal) {
		isData := func(name kb.Term) bool { return name.Kind() == kb.DataProperty && g.hidden(name) }
		return offer(forget.Detach(pieces, isData, func(_, class kb.Term) bool { return g.hasData(ctx, class) })) && yield(pieces)
	}
	axioms := slices.Concat(g.to.modules.Bottom(kb.Signature(pieces...)), pieces)
	empty := &island{group: g, pieces: pieces, axioms: axioms}
	if home := g.newHome(ctx, pieces, axioms); home != nil {
		if !offer(home.detach(ctx)) || !yield(without(g.hidden, pieces...)) {
			return false
		}
	}
	return offer(empty.detach(ctx)) && yield(pieces) && offer(forget.Attach(pieces, g.hidden, func(properties []kb.Term, class kb.Term) bool {
		return empty.admits(ctx, nil, class, properties)
	}))
}

// An island is known by what must hold on it. One with residents cannot be copied, so it serves the whole
// mainland, and must keep every promise that was made of it.
type island struct {
	*group
	pieces, axioms []kb.Term
	residents      []kb.Term
	promises       []kb.Term
}

// newHome returns an island for the hidden individuals of the pieces, or nil if there are none or it cannot hold them.
func (g *group) newHome(ctx context.Context, pieces, axioms []kb.Term) *island {
	home := &island{group: g, pieces: pieces, axioms: slices.Clip(axioms), residents: g.hidden.In(subterms(pieces, kb.NamedIndividual)...)}
	if len(home.residents) == 0 {
		return nil
	}
	// A key could make a resident the same as an individual on the mainland.
	for _, key := range subterms(axioms, kb.HasKey) {
		home.axioms = append(home.axioms, kb.New(kb.SubClassOf, kb.New(kb.ObjectOneOf, home.residents...), nnf.Not(key.Arg(0))))
	}
	if !home.admits(ctx, nil, kb.Thing, nil) {
		return nil
	}
	return home
}

func (i *island) isAbsent(individual kb.Term) bool { return !slices.Contains(i.residents, individual) }

// detach returns what the mainland must satisfy if the properties that are followed one way lead to the island.
func (i *island) detach(ctx context.Context) ([]kb.Term, bool) {
	form, ok := forget.Detach(i.pieces, i.hidden, func(property, class kb.Term) bool {
		if property.Kind() == kb.DataProperty {
			return i.hasData(ctx, class)
		}
		class, traits := fromOutside(i.pieces, property, class)
		if len(i.residents) == 0 {
			return i.admits(ctx, traits, class, nil)
		}
		// A resident holds on to the values, so that they are still there after later promises.
		holder := kb.Leaf(kb.ObjectProperty, "urn:kbctl:holder")
		promise := append(traits, kb.New(kb.SubClassOf, kb.New(kb.ObjectOneOf, i.residents[0]), nnf.Some(holder, class)))
		kept := i.admits(ctx, promise, kb.Thing, nil)
		if kept {
			i.promises = append(i.promises, promise...)
		}
		return kept
	})
	return without(func(individual kb.Term) bool { return !i.isAbsent(individual) }, form...), ok
}

// admits reports whether the island can satisfy some extra axioms and have a member of the class. If need be
// it gets bridges, by any properties but those that are barred.
func (i *island) admits(ctx context.Context, extra []kb.Term, class kb.Term, barred []kb.Term) bool {
	axioms := slices.Concat(i.axioms, i.promises, extra)
	return i.hasMember(ctx, without(i.isAbsent, axioms...), without(i.isAbsent, class)[0]) ||
		i.language().has(nominals) && i.hasMemberWithBridges(ctx, axioms, class, barred)
}

// hasData reports whether there are data values that meet some restrictions.
func (g *group) hasData(ctx context.Context, restrictions kb.Term) bool {
	satisfiable, err := g.to.satisfiable(ctx, restrictions)
	g.note(err)
	return satisfiable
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
	ferry := kb.Leaf(kb.ObjectProperty, "urn:kbctl:ferry:"+property.Text())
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
