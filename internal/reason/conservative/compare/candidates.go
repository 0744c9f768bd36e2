package compare

import (
	"context"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// shadows returns likely consequences of an axiom that cannot be a witness itself, in a poorer language.
func (s *side) shadows(axiom kb.Term) []kb.Term {
	var found []kb.Term
	if nnf.Mentions(axiom, forget.AnyClass) {
		for _, class := range append([]kb.Term{kb.Thing}, s.sampleClasses()...) {
			found = append(found, nnf.Replace(axiom, forget.AnyClass, class))
		}
		return found
	}
	for _, piece := range nnf.Pieces(axiom) {
		if piece.Kind() == kb.SubObjectPropertyOf {
			for _, class := range append([]kb.Term{kb.Thing}, s.sampleClasses()...) {
				found = append(found, kb.New(kb.SubClassOf,
					nnf.Along(kb.ObjectSomeValuesFrom, piece.Arg(0), class), nnf.Some(piece.Arg(1), class)))
			}
		}
	}
	if axiom.Kind() != kb.SubClassOf {
		return found
	}
	sub, super := axiom.Arg(0), axiom.Arg(1)
	switch role, filler := nnf.Restriction(super); {
	case super == kb.Nothing:
		for _, class := range s.sampleClasses() {
			found = append(found, kb.New(kb.SubClassOf, sub, class))
		}
	case super.Kind() == kb.ObjectAllValuesFrom:
		for _, class := range append([]kb.Term{kb.Thing}, s.sampleClasses()...) {
			found = append(found, kb.New(kb.SubClassOf, nnf.And(sub, nnf.Some(role, class)), nnf.Some(role, nnf.And(class, filler))))
		}
	case super.Kind() == kb.ObjectMinCardinality:
		found = append(found, kb.New(kb.SubClassOf, sub, nnf.Some(role, filler)))
	}
	return found
}

// sampleClasses returns a few visible classes from all over the ontology, to stand where any class would do.
func (c *comparison) sampleClasses() []kb.Term {
	const most = 8
	classes := c.visibleClasses()
	var sample []kb.Term
	for i := 0; i < len(classes); i += (len(classes) + most - 1) / most {
		sample = append(sample, classes[i])
	}
	return sample
}

// listClasses returns the visible classes, in canonical order.
func (c *comparison) listClasses() []kb.Term {
	return nnf.Sorted(slices.DeleteFunc(kb.Signature(c.old.axioms...), func(name kb.Term) bool {
		return name.Kind() != kb.Class || name.IsBuiltIn() || c.hidden(name)
	}))
}

// propertyCandidates returns the characteristics that hidden classes can force on a visible property.
func (g *group) propertyCandidates(pieces []kb.Term) []kb.Term {
	var candidates []kb.Term
	for _, name := range g.hidden.Outside(pieces...) {
		if name.Kind() == kb.ObjectProperty {
			candidates = append(candidates, kb.New(kb.IrreflexiveObjectProperty, name), kb.New(kb.AsymmetricObjectProperty, name))
		}
	}
	return candidates
}

// resolve looks for a witness among the nearest so many consequences of the edits.
func (g *group) resolve(ctx context.Context, most int) {
	known := func(piece kb.Term) bool { return ctx.Err() != nil || g.holds(ctx, piece) }
	for piece := range forget.Resolvents(nnf.Pieces(g.edits...), nnf.Pieces(g.axioms...), g.hidden, most, known) {
		if g.propose(ctx, nnf.Present(piece)); g.state() == refuted {
			return
		}
	}
}

// needs yields each visible class that the pieces require to have some value, where that involves a hidden name.
func (g *group) needs(pieces []kb.Term) iter.Seq2[kb.Term, kb.Term] {
	return func(yield func(class, some kb.Term) bool) {
		for _, piece := range pieces {
			disjuncts := nnf.Disjuncts(nnf.Body(piece))
			for i, some := range disjuncts {
				if some.Kind() != kb.ObjectSomeValuesFrom || !nnf.Has(some, g.hidden) {
					continue
				}
				if class := nnf.Not(nnf.Or(slices.Delete(slices.Clone(disjuncts), i, i+1)...)); !nnf.Has(class, g.hidden) && !yield(class, some) {
					return
				}
			}
		}
	}
}

// countingCandidates returns the claims that whatever needs one value in a hidden class needs two in all.
func (g *group) countingCandidates(pieces []kb.Term) []kb.Term {
	var candidates []kb.Term
	for class, some := range g.needs(pieces) {
		candidates = append(candidates, kb.New(kb.SubClassOf, class, kb.New(kb.ObjectMinCardinality, kb.Int(2), some.Arg(0), kb.Thing)))
	}
	return candidates
}

// nominalCandidates returns what follows for individuals from the mere existence of the values that a class needs:
// if those are linked to an individual, then wherever the class meets that individual, it has such a link coming in.
func (g *group) nominalCandidates(ctx context.Context, pieces []kb.Term) []kb.Term {
	var candidates []kb.Term
	for class, some := range g.needs(pieces) {
		module := g.to.modules.Bottom(kb.Signature(some))
		for _, value := range subterms(module, kb.ObjectHasValue) {
			if linked, _ := g.to.entails(ctx, kb.New(kb.SubClassOf, some.Arg(1), value)); !linked {
				continue
			}
			role, individual := value.Arg(0), kb.New(kb.ObjectOneOf, value.Arg(1))
			var effects []kb.Term
			for _, axiom := range subterms(module, kb.ObjectPropertyRange) {
				if axiom.Arg(0) == role {
					effects = append(effects, axiom.Arg(1))
				}
			}
			for _, effect := range append(effects, nnf.Some(nnf.Inverse(role), kb.Thing), nnf.Some(nnf.Inverse(role), some.Arg(1))) {
				candidates = append(candidates, kb.New(kb.SubClassOf, nnf.And(class, individual), effect))
				for _, path := range g.hidden.Outside(subterms(module, kb.ObjectProperty)...) {
					candidates = append(candidates, kb.New(kb.SubClassOf,
						nnf.And(class, nnf.Some(path, individual)), nnf.Some(path, nnf.And(individual, effect))))
				}
			}
		}
	}
	return candidates
}

// subterms returns the terms of one kind in some axioms, in canonical order.
func subterms(axioms []kb.Term, kind kb.Kind) []kb.Term {
	var found []kb.Term
	for _, axiom := range axioms {
		axiom.Walk(func(t kb.Term) bool {
			if t.Kind() == kind {
				found = append(found, t)
			}
			return true
		})
	}
	return nnf.Sorted(found)
}
