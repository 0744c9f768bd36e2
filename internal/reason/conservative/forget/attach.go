package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Joint is the one thing that an attachment shares with the model that it is attached to, and NotJoint the class of all others.
var (
	Joint    = kb.Leaf(kb.NamedIndividual, "urn:kbctl:joint")
	NotJoint = nnf.Not(atJoint())
)

// Attach eliminates the hidden object properties that no property axiom ties to any other, whichever way they are
// followed, and reports whether there were any.
//
// Each restriction on them becomes a hidden class. Take a model of the result, and give each thing x an attachment of its
// own: new things that satisfy the pieces and the background, and are linked to x by those properties alone. There x is
// the [Joint]. It meets the restrictions that x is to meet, and counts as a member of a filler only if x is one.
// Nothing links two attachments, so the property axioms hold; no two named things share a value, so keys hold too.
//
// The background must not use the properties. Possible must be true only if some model of the axioms has a member
// of the class, and the properties lead to nothing named there but the joint.
func Attach(pieces []kb.Term, hidden Hidden, background func() []kb.Term, possible func(properties, axioms []kb.Term, class kb.Term) bool) ([]kb.Term, bool) {
	a := &attachment{properties: untied(pieces, hidden)}
	if len(a.properties) == 0 {
		return nil, false
	}
	results := a.abstract(pieces)
	a.surround(slices.Concat(pieces, nnf.Pieces(background()...)))
	limits, ok := a.limits(func(class kb.Term) bool { return possible(a.properties, a.axioms, nnf.And(atJoint(), class)) })
	return append(results, limits...), ok
}

func atJoint() kb.Term { return kb.New(kb.ObjectOneOf, Joint) }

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
	// axioms must hold in every attachment.
	axioms []kb.Term
	// demands are the classes that the joint may have to be in, and causes says of which things each is demanded.
	demands []kb.Term
	causes  map[kb.Term]kb.Term
}

// abstract puts hidden classes in place of the restrictions on the properties, and drops the other pieces that use those.
func (a *attachment) abstract(pieces []kb.Term) []kb.Term {
	a.causes = map[kb.Term]kb.Term{}
	clauses, others := partition(pieces)
	results := slices.DeleteFunc(others, a.usesProperties)
	for _, clause := range clauses {
		results = append(results, nnf.Clause(a.outside(nnf.Body(clause))))
	}
	return results
}

// limits returns the axioms that keep a thing from making demands that are not possible together.
func (a *attachment) limits(possible func(class kb.Term) bool) (axioms []kb.Term, ok bool) {
	sets, err := clashes(a.demands, possible)
	for _, set := range sets {
		for i, demand := range set {
			set[i] = a.causes[demand]
		}
		axioms = append(axioms, kb.New(kb.SubClassOf, nnf.And(set...), kb.Nothing))
	}
	return axioms, err == nil
}

// surround makes the pieces hold of all but the joint, and cuts that off from them but for the properties.
func (a *attachment) surround(pieces []kb.Term) {
	holdsAtJoint := func(c kb.Term) bool { // which saves the reasoner a choice
		return c.Kind() == kb.ObjectComplementOf && c.Arg(0).Kind() == kb.Class || c.Kind() == kb.ObjectAllValuesFrom && !a.restricts(c)
	}
	for _, piece := range pieces {
		if body := nnf.Body(piece); body != 0 {
			if body = a.inside(body); !slices.ContainsFunc(nnf.Disjuncts(body), holdsAtJoint) {
				body = nnf.Or(atJoint(), body)
			}
			piece = nnf.Clause(body)
		}
		a.axioms = append(a.axioms, piece)
	}
	for _, name := range kb.Signature(pieces...) {
		if name.Kind() == kb.ObjectProperty && !name.IsBuiltIn() && !slices.Contains(a.properties, name) {
			a.axioms = append(a.axioms, kb.New(kb.SubClassOf, atJoint(), nnf.All(name, kb.Nothing)), nnf.Clause(nnf.All(name, NotJoint)))
		}
	}
}

func (a *attachment) usesProperties(t kb.Term) bool {
	return nnf.Has(t, func(u kb.Term) bool { return slices.Contains(a.properties, u) })
}

func (a *attachment) restricts(c kb.Term) bool {
	return slices.Contains(a.properties, nnf.Named(propertyOf(c)))
}

// demand reports whether a demand is new.
func (a *attachment) demand(class kb.Term) bool {
	isNew := !slices.Contains(a.demands, class)
	if isNew {
		a.demands = append(a.demands, class)
	}
	return isNew
}

// outside returns a class without the properties whose members, once they have their attachments, are in the normal expression c.
func (a *attachment) outside(c kb.Term) kb.Term {
	return a.rewrite(c, func(restriction kb.Term) kb.Term {
		if class := auxiliary("demand", restriction); a.demand(class) {
			meaning := a.inside(restriction)
			a.axioms, a.causes[class] = append(a.axioms, kb.New(kb.SubClassOf, class, meaning)), standIn(restriction)
		}
		return standIn(restriction)
	})
}

// inside returns a class whose members in an attachment are in the normal expression c.
func (a *attachment) inside(c kb.Term) kb.Term {
	return a.rewrite(c, func(restriction kb.Term) kb.Term { return strengthenFiller(restriction, a.filler) })
}

// filler is like inside, for a class that the joint may have to be in.
func (a *attachment) filler(c kb.Term) kb.Term {
	switch kind := c.Kind(); {
	case c == kb.Thing || c == kb.Nothing || a.restricts(c):
		return a.inside(c)
	case a.usesProperties(c) && (kind == kb.ObjectIntersectionOf || kind == kb.ObjectUnionOf):
		return c.Map(a.filler)
	}
	member := auxiliary("filler", c)
	if a.demand(nnf.Not(member)) {
		a.causes[nnf.Not(member)] = nnf.Not(a.outside(c))
	}
	return nnf.Or(nnf.And(atJoint(), member), nnf.And(NotJoint, a.inside(c)))
}

// rewrite replaces the outermost restrictions on the properties by classes that say no less.
func (a *attachment) rewrite(c kb.Term, replace func(restriction kb.Term) kb.Term) kb.Term {
	again := func(part kb.Term) kb.Term { return a.rewrite(part, replace) }
	switch {
	case !a.usesProperties(c):
		return c
	case a.restricts(c):
		return replace(c)
	case c.Kind() == kb.ObjectIntersectionOf || c.Kind() == kb.ObjectUnionOf:
		return c.Map(again)
	}
	return strengthenFiller(c, again)
}

// strengthenFiller makes a normal restriction say no less, given a function that does so for classes.
func strengthenFiller(c kb.Term, strengthen func(kb.Term) kb.Term) kb.Term {
	switch role, filler := nnf.Restriction(nameOf(c)); {
	case role == 0:
		return c
	case c != nameOf(c):
		return kb.Nothing
	case c.Kind() == kb.ObjectMaxCardinality:
		return nnf.Restrict(c, role, nnf.Not(strengthen(nnf.Not(filler))))
	default:
		return nnf.Restrict(c, role, strengthen(filler))
	}
}
