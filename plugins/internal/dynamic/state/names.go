package state

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// classes sorts class names into the defined and the primitive.
type classes struct {
	// synonyms has, for each name in an equivalence, all the names that are stated to mean the same, itself too.
	synonyms map[kb.Term][]kb.Term
	// Bodies has the definition of each defined class.
	Bodies map[kb.Term]kb.Term
}

func isClassName(t kb.Term) bool { return t.Kind() == kb.Class && t != kb.Thing && t != kb.Nothing }

// equated returns the class expressions that an axiom states to be equivalent.
func equated(axiom kb.Term) []kb.Term {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.EquivalentClasses:
		return args
	case kb.DisjointUnion:
		return []kb.Term{args[0], kb.New(kb.ObjectUnionOf, args[1:]...)}
	}
	return nil
}

func newClasses(axioms []kb.Term) classes {
	equal := map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		members := equated(axiom)
		for _, name := range terms.Filter(members, isClassName) {
			equal[name] = append(equal[name], members...)
		}
	}
	c := classes{map[kb.Term][]kb.Term{}, map[kb.Term]kb.Term{}}
	for name := range equal {
		if c.synonyms[name] != nil {
			continue
		}
		all := terms.Sorted(terms.Closure(name, func(t kb.Term) []kb.Term { return equal[t] }))
		names, bodies := terms.Filter(all, isClassName), slices.DeleteFunc(all, isClassName)
		for _, synonym := range names {
			c.synonyms[synonym] = names
			if len(bodies) == 1 {
				c.Bodies[synonym] = bodies[0]
			}
		}
	}
	uses := func(name kb.Term) []kb.Term {
		return terms.Find(c.Bodies[name], func(t kb.Term) bool { return c.Bodies[t] != 0 })
	}
	for _, name := range terms.OnCycles(c.Bodies, uses) {
		for _, synonym := range c.synonyms[name] {
			delete(c.Bodies, synonym)
		}
	}
	return c
}

// defined returns the classes that an axiom defines.
func (c classes) defined(axiom kb.Term) []kb.Term {
	return terms.Filter(equated(axiom), func(t kb.Term) bool { return c.Bodies[t] != 0 })
}

// properties is the hierarchy of property expressions.
type properties struct {
	supers, subs map[kb.Term][]kb.Term
	// Composite has an axiom for each property that is transitive or occurs in a chain axiom.
	Composite map[kb.Term]kb.Term
}

// inclusions returns the pairs of a sub-property and a super-property that an axiom states.
func inclusions(axiom kb.Term) (pairs [][2]kb.Term) {
	cycle := func(members ...kb.Term) {
		for i, member := range members {
			pairs = append(pairs, [2]kb.Term{member, members[(i+1)%len(members)]})
		}
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubObjectPropertyOf:
		if !isComposition(axiom) {
			pairs = append(pairs, [2]kb.Term(args))
		}
	case kb.EquivalentObjectProperties:
		cycle(args...)
	case kb.InverseObjectProperties:
		cycle(args[0], form.Inverse(args[1]))
	case kb.SymmetricObjectProperty:
		cycle(args[0], form.Inverse(args[0]))
	}
	return pairs
}

func isComposition(axiom kb.Term) bool {
	return axiom.Kind() == kb.TransitiveObjectProperty ||
		axiom.Kind() == kb.SubObjectPropertyOf && axiom.Arg(0).Kind() == kb.ObjectPropertyChain
}

func newProperties(axioms []kb.Term) properties {
	p := properties{map[kb.Term][]kb.Term{}, map[kb.Term][]kb.Term{}, map[kb.Term]kb.Term{}}
	include := func(sub, super kb.Term) {
		p.supers[sub], p.subs[super] = append(p.supers[sub], super), append(p.subs[super], sub)
	}
	for _, axiom := range terms.Sorted(terms.Filter(axioms, func(axiom kb.Term) bool { return axiom.Box() == kb.RBox })) {
		for _, pair := range inclusions(axiom) {
			if !isBuiltIn(pair[0]) && !isBuiltIn(pair[1]) {
				include(pair[0], pair[1])
				include(form.Inverse(pair[0]), form.Inverse(pair[1]))
			}
		}
		if isComposition(axiom) {
			for _, property := range kb.Signature(axiom) {
				p.Composite[property] = axiom
			}
		}
	}
	return p
}

func isBuiltIn(property kb.Term) bool {
	name := form.LinkAtom(property, 0, 0).Name
	return name == kb.TopObjectProperty || name == kb.BottomObjectProperty
}

// Entailed returns an effect and those that go with it: on synonyms, on inverses,
// on the super-properties of a link that is added, and on the sub-properties of one that is removed.
func (t *Theory) Entailed(effect form.Literal) (all []form.Literal) {
	if effect.Object == 0 {
		for _, name := range terms.Closure(effect.Name, func(name kb.Term) []kb.Term { return t.synonyms[name] }) {
			effect.Name = name
			all = append(all, effect)
		}
		return all
	}
	related := t.subs
	if effect.Holds {
		related = t.supers
	}
	for _, property := range terms.Closure(effect.Name, func(property kb.Term) []kb.Term { return related[property] }) {
		all = append(all, form.Literal{Atom: form.LinkAtom(property, effect.Subject, effect.Object), Holds: effect.Holds})
	}
	return all
}
