package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/kb"
)

// bridges lets the things on an island have individuals of the mainland as values, by properties that nothing
// follows backwards. Each such link becomes a class, and each restriction is strengthened so that
// it holds whatever the mainland is like: of an individual, it relies only on what from entails.
type bridges struct {
	individuals []kb.Term
	// sure reports whether an individual is in a class on every mainland.
	sure    func(individual, class kb.Term) bool
	supers  map[kb.Term][]kb.Term
	barred  func(role kb.Term) bool
	targets map[kb.Term][]kb.Term // of each property
}

// canBridge reports whether there is any individual on the mainland.
func (g *group) canBridge() bool {
	return g.language().has(nominals) && len(g.hidden.Outside(subterms(g.to.axioms, kb.NamedIndividual)...)) > 0
}

// hasMemberWithBridges reports whether the class has a member on an island with bridges that also satisfies the extra axioms.
func (i *island) hasMemberWithBridges(ctx context.Context, extra []kb.Term, class kb.Term, barred []kb.Term) bool {
	g := i.group
	if !i.whole {
		extra = slices.Concat(g.background(true), extra)
	}
	pieces := nnf.Pieces(extra...)
	mainland := saturation.New(g.from.axioms)
	b := &bridges{
		individuals: g.hidden.Outside(subterms(pieces, kb.NamedIndividual)...),
		supers:      map[kb.Term][]kb.Term{}, targets: map[kb.Term][]kb.Term{},
		sure: func(individual, class kb.Term) bool {
			verdict, _ := mainland.Subsumes(ctx, kb.New(kb.ObjectOneOf, individual), class)
			return verdict == saturation.Yes && !nnf.Has(class, g.hidden)
		},
	}
	everything := append(slices.Clone(pieces), nnf.Clause(class))
	entangled := b.readProperties(everything)
	b.barred = func(role kb.Term) bool {
		return isInverse(role) || entangled.Has(role) || g.canInvert(role) || slices.Contains(barred, role)
	}
	axioms := b.build(everything)
	for _, piece := range pieces {
		if body := nnf.Body(piece); body != 0 {
			piece = nnf.Clause(b.strengthen(body))
		}
		axioms = append(axioms, piece)
	}
	return g.hasMember(ctx, without(i.isAbsent, axioms...), without(i.isAbsent, b.strengthen(class))[0])
}

// readProperties notes the inclusions between named properties, and returns those of which more than that is said.
func (b *bridges) readProperties(pieces []kb.Term) *kb.Set {
	var entangled kb.Set
	for _, t := range slices.Concat(pieces, subterms(pieces, kb.ObjectInverseOf), subterms(pieces, kb.ObjectHasSelf)) {
		switch {
		case t.Kind() == kb.SubClassOf:
		case t.Kind() == kb.SubObjectPropertyOf && t.Arg(0).Kind().IsLeaf() && t.Arg(1).Kind().IsLeaf():
			b.supers[t.Arg(0)] = append(b.supers[t.Arg(0)], t.Arg(1))
		default:
			t.Walk(entangled.Add)
		}
	}
	return &entangled
}

// above returns a property and all those above it.
func (b *bridges) above(role kb.Term) []kb.Term {
	roles := []kb.Term{role}
	for i := 0; i < len(roles); i++ {
		for _, super := range b.supers[roles[i]] {
			if !slices.Contains(roles, super) {
				roles = append(roles, super)
			}
		}
	}
	return roles
}

func bridge(role, individual kb.Term) kb.Term {
	return kb.Leaf(kb.Class, "urn:kbctl:bridge:"+role.String()+individual.String())
}

// build chooses the bridges that could satisfy some restriction, and returns the axioms that pass each up to the properties above.
func (b *bridges) build(pieces []kb.Term) (axioms []kb.Term) {
	for _, c := range append(subterms(pieces, kb.ObjectSomeValuesFrom), subterms(pieces, kb.ObjectAllValuesFrom)...) {
		role, filler := nnf.Restriction(c)
		roles := b.above(role)
		if filler == kb.Thing || filler == forget.NotJoint || slices.ContainsFunc(roles, b.barred) {
			continue
		}
		for _, individual := range b.individuals {
			if slices.Contains(b.targets[role], individual) || !b.sure(individual, filler) {
				continue
			}
			for _, upper := range roles {
				b.targets[upper] = nnf.Sorted(append(b.targets[upper], individual))
				for _, super := range b.supers[upper] {
					axioms = append(axioms, kb.New(kb.SubClassOf, bridge(upper, individual), bridge(super, individual)))
				}
			}
		}
	}
	return axioms
}

// strengthen returns a class of the island whose members are in the normal expression c, once the bridges are there.
func (b *bridges) strengthen(c kb.Term) kb.Term {
	role, filler := nnf.Restriction(c)
	switch kind := c.Kind(); {
	case kind == kb.ObjectIntersectionOf || kind == kb.ObjectUnionOf:
		return c.Map(b.strengthen)
	case kind == kb.ObjectComplementOf && c.Arg(0).Kind() == kb.ObjectMaxCardinality:
		return kb.Nothing
	case role == 0 || kind == kb.ObjectAllValuesFrom && filler == forget.NotJoint:
		return c
	}
	var sure, unsure []kb.Term
	for _, individual := range b.targets[role] {
		if b.sure(individual, filler) {
			sure = append(sure, bridge(role, individual))
		} else {
			unsure = append(unsure, bridge(role, individual))
		}
	}
	if c.Kind() == kb.ObjectMaxCardinality {
		all, mayCount := slices.Concat(sure, unsure), nnf.Not(b.strengthen(nnf.Not(filler)))
		return nnf.Or(nnf.And(nnf.Restrict(c, role, mayCount), nnf.Not(nnf.Or(all...))), nnf.And(nnf.All(role, kb.Nothing), atMostOne(all)))
	}
	inland := nnf.Restrict(c, role, b.strengthen(filler))
	switch c.Kind() {
	case kb.ObjectSomeValuesFrom:
		return nnf.Or(append(sure, inland)...)
	case kb.ObjectAllValuesFrom:
		return nnf.And(inland, nnf.Not(nnf.Or(unsure...)))
	}
	return inland
}

func atMostOne(classes []kb.Term) kb.Term {
	var conditions []kb.Term
	for i, class := range classes {
		conditions = append(conditions, nnf.Or(nnf.Not(class), nnf.Not(nnf.Or(classes[:i]...))))
	}
	return nnf.And(conditions...)
}
