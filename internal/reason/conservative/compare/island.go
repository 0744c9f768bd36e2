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
		if g.language().has(data) {
			pieces = g.dataValues(ctx).Eliminate(pieces, g.hidden)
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
	if g.language().has(universal) {
		return yield(pieces)
	}
	offer := func(form []kb.Term, ok bool) bool { return !ok || yield(form) }
	attached := func(form []kb.Term, ok bool) bool { return !ok || offer(g.attach(ctx, form)) }
	axioms := slices.Concat(g.background(false), pieces)
	if home := g.newHome(ctx, pieces, axioms); home != nil {
		form, ok := home.detach(ctx)
		if !offer(form, ok) || !yield(without(g.hidden, pieces...)) || !attached(form, ok) {
			return false
		}
	}
	empty := &island{group: g, pieces: pieces, axioms: axioms}
	return offer(empty.detach(ctx)) && yield(pieces) && attached(pieces, true)
}

// background returns what must hold on an island besides the pieces that are being fitted, or some form of them.
// Without bridges, a module is enough.
func (g *group) background(bridges bool) []kb.Term {
	axioms, own := g.to.axioms, setOf(g.hidden.In(g.axioms...))
	if !bridges {
		axioms = g.to.modules.Bottom(kb.Signature(g.axioms...))
	}
	axioms = slices.DeleteFunc(slices.Clone(axioms), func(axiom kb.Term) bool { return nnf.Has(axiom, own.Has) })
	return append(axioms, g.siblings()...)
}

// attach returns what the mainland must satisfy if each thing on it has an island of its own.
func (g *group) attach(ctx context.Context, form []kb.Term) ([]kb.Term, bool) {
	background := func() []kb.Term { return g.background(g.canBridge()) }
	return forget.Attach(form, g.hidden, background, func(properties, axioms []kb.Term, class kb.Term) bool {
		return (&island{group: g, axioms: axioms, residents: []kb.Term{forget.Joint}, whole: true}).admits(ctx, nil, class, properties)
	})
}

// An island is known by what must hold on it. One with residents cannot be copied, so it serves the whole
// mainland, and must keep every promise that was made of it.
type island struct {
	*group
	pieces, axioms []kb.Term
	residents      []kb.Term
	promises       []kb.Term
	// whole says that the axioms include all that bridges can set to work.
	whole bool
}

// newHome returns an island for the hidden individuals of the pieces, or nil if there are none or it cannot hold them.
func (g *group) newHome(ctx context.Context, pieces, axioms []kb.Term) *island {
	home := &island{group: g, pieces: pieces, axioms: slices.Clip(axioms), residents: g.hidden.In(subterms(pieces, kb.NamedIndividual)...)}
	if len(home.residents) == 0 {
		return nil
	}
	// A key could make a resident the same as an individual on the mainland.
	for _, key := range subterms(slices.Concat(g.background(g.canBridge()), pieces), kb.HasKey) {
		home.axioms = append(home.axioms, kb.New(kb.SubClassOf, kb.New(kb.ObjectOneOf, home.residents...), exemptFrom(key)))
	}
	if !home.admits(ctx, nil, kb.Thing, nil) {
		return nil
	}
	return home
}

// exemptFrom returns the class of things that a key does not apply to.
func exemptFrom(key kb.Term) kb.Term {
	reasons := []kb.Term{nnf.Not(key.Arg(0))}
	for _, property := range key.Args()[1:] {
		if property.Kind() == kb.DataProperty {
			reasons = append(reasons, nnf.Not(kb.New(kb.DataSomeValuesFrom, property, kb.RDFSLiteral)))
		} else {
			reasons = append(reasons, nnf.All(property, kb.Nothing))
		}
	}
	return nnf.Or(reasons...)
}

func (i *island) isAbsent(individual kb.Term) bool { return !slices.Contains(i.residents, individual) }

// detach returns what the mainland must satisfy if the properties that are followed one way lead to the island.
func (i *island) detach(ctx context.Context) ([]kb.Term, bool) {
	form, ok := forget.Detach(i.pieces, i.hidden, func(property, class kb.Term) bool {
		class, traits := fromOutside(i.pieces, property, class)
		if len(i.residents) == 0 {
			return i.admits(ctx, traits, class, nil)
		}
		// A resident holds on to the values, so that they are still there after later promises.
		holder := kb.Leaf(kb.ObjectProperty, "urn:kbctl:holder")
		promise := slices.Concat(traits, []kb.Term{kb.New(kb.SubClassOf, kb.New(kb.ObjectOneOf, i.residents[0]), nnf.Some(holder, class))})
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
		i.canBridge() && i.hasMemberWithBridges(ctx, axioms, class, barred)
}

func (g *group) dataValues(ctx context.Context) forget.DataValues {
	definitions := slices.DeleteFunc(slices.Clone(g.to.axioms), func(axiom kb.Term) bool { return axiom.Kind() != kb.DatatypeDefinition })
	values := forget.DataValues{
		Types: datatype.NewMap(definitions),
		Possible: func(axioms []kb.Term, class kb.Term) bool {
			return g.hasMember(ctx, slices.Concat(definitions, axioms), class)
		},
	}
	if g.language().has(keys) {
		// A counterexample to a witness names the individuals of both versions and, if that is a key, two more and their values.
		values.Named = 2 + 2*len(kb.Signature(slices.Concat(g.from.axioms, g.to.axioms)...))
	}
	return values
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
