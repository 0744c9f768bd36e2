package dynamic

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// classes sorts class names into the defined and the primitive.
type classes struct {
	// synonyms has, for each name in an equivalence, all the names that are stated to mean the same, itself too.
	synonyms    map[kb.Term][]kb.Term
	definitions map[kb.Term]kb.Term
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
		for _, name := range filter(members, isClassName) {
			equal[name] = append(equal[name], members...)
		}
	}
	c := classes{map[kb.Term][]kb.Term{}, map[kb.Term]kb.Term{}}
	for name := range equal {
		if c.synonyms[name] != nil {
			continue
		}
		all := sorted(closure(name, func(t kb.Term) []kb.Term { return equal[t] }))
		names, bodies := filter(all, isClassName), slices.DeleteFunc(all, isClassName)
		for _, synonym := range names {
			c.synonyms[synonym] = names
			if len(bodies) == 1 {
				c.definitions[synonym] = bodies[0]
			}
		}
	}
	uses := func(name kb.Term) []kb.Term {
		return find(c.definitions[name], func(t kb.Term) bool { return c.definitions[t] != 0 })
	}
	for _, name := range onCycles(c.definitions, uses) {
		for _, synonym := range c.synonyms[name] {
			delete(c.definitions, synonym)
		}
	}
	return c
}

// defined returns the classes that an axiom defines.
func (c classes) defined(axiom kb.Term) []kb.Term {
	return filter(equated(axiom), func(t kb.Term) bool { return c.definitions[t] != 0 })
}

// onCycles returns the keys that can be reached from themselves, by Tarjan's algorithm.
func onCycles(nodes map[kb.Term]kb.Term, next func(kb.Term) []kb.Term) (cyclic []kb.Term) {
	const finished = 1 << 30
	position := map[kb.Term]int{} // on the stack, from 1
	var stack []kb.Term
	var visit func(kb.Term) int
	visit = func(node kb.Term) int {
		if at := position[node]; at != 0 {
			return at
		}
		stack = append(stack, node)
		at, lowest := len(stack), finished
		position[node] = at
		for _, other := range next(node) {
			lowest = min(lowest, visit(other))
		}
		if lowest < at {
			return lowest
		}
		if lowest == at {
			cyclic = append(cyclic, stack[at-1:]...)
		}
		for _, member := range stack[at-1:] {
			position[member] = finished
		}
		stack = stack[:at-1]
		return finished
	}
	for node := range nodes {
		visit(node)
	}
	return cyclic
}

// properties is the hierarchy of property expressions.
type properties struct {
	supers, subs map[kb.Term][]kb.Term
	// composite has an axiom for each property that is transitive or occurs in a chain axiom.
	composite map[kb.Term]kb.Term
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
	for _, axiom := range sorted(filter(axioms, func(axiom kb.Term) bool { return axiom.Box() == kb.RBox })) {
		for _, pair := range inclusions(axiom) {
			if !isBuiltIn(pair[0]) && !isBuiltIn(pair[1]) {
				include(pair[0], pair[1])
				include(form.Inverse(pair[0]), form.Inverse(pair[1]))
			}
		}
		if isComposition(axiom) {
			for _, property := range kb.Signature(axiom) {
				p.composite[property] = axiom
			}
		}
	}
	return p
}

func isBuiltIn(property kb.Term) bool {
	name := form.LinkAtom(property, 0, 0).Name
	return name == kb.TopObjectProperty || name == kb.BottomObjectProperty
}

// entailed returns an effect and those that go with it: on synonyms, on inverses,
// on the super-properties of a link that is added, and on the sub-properties of one that is removed.
func (t *theory) entailed(effect form.Literal) (all []form.Literal) {
	if effect.Object == 0 {
		for _, name := range closure(effect.Name, func(name kb.Term) []kb.Term { return t.synonyms[name] }) {
			effect.Name = name
			all = append(all, effect)
		}
		return all
	}
	related := t.subs
	if effect.Holds {
		related = t.supers
	}
	for _, property := range closure(effect.Name, func(property kb.Term) []kb.Term { return related[property] }) {
		all = append(all, form.Literal{Atom: form.LinkAtom(property, effect.Subject, effect.Object), Holds: effect.Holds})
	}
	return all
}
