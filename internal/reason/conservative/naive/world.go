package naive

import (
	"iter"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A World is an interpretation over a few things. A class or individual has a bit for each thing, and a property one for each pair.
type World struct {
	Size     int
	meanings map[kb.Term]uint
}

// RandomWorld returns a world of the given size in which the names mean something at random.
func RandomWorld(random *rand.Rand, size int, names []kb.Term) World {
	w := World{size, map[kb.Term]uint{}}
	for _, name := range names {
		choices := w.choices(name)
		w.meanings[name] = choices[random.IntN(len(choices))]
	}
	return w
}

func (w World) choices(name kb.Term) (meanings []uint) {
	size := w.Size
	if name.Kind() == kb.ObjectProperty {
		size *= size
	}
	for meaning := range uint(1) << size {
		if name.Kind() != kb.NamedIndividual || bits.OnesCount(meaning) == 1 {
			meanings = append(meanings, meaning)
		}
	}
	return meanings
}

// Extends reports whether the hidden names can be given meanings under which the axioms hold.
func (w World) Extends(axioms []kb.Term, hidden func(kb.Term) bool) bool {
	w.meanings = maps.Clone(w.meanings)
	for range w.vary(slices.DeleteFunc(kb.Signature(axioms...), func(name kb.Term) bool { return !hidden(name) })) {
		if w.Satisfies(axioms...) {
			return true
		}
	}
	return false
}

func (w World) vary(names []kb.Term) iter.Seq[World] {
	return func(yield func(World) bool) {
		if len(names) == 0 {
			yield(w)
			return
		}
		for _, w.meanings[names[0]] = range w.choices(names[0]) {
			for range w.vary(names[1:]) {
				if !yield(w) {
					return
				}
			}
		}
	}
}

// Satisfies reports whether all the axioms hold.
func (w World) Satisfies(axioms ...kb.Term) bool {
	return !slices.ContainsFunc(axioms, func(axiom kb.Term) bool { return !w.satisfies(axiom.Kind(), axiom.Args()) })
}

func (w World) satisfies(kind kb.Kind, args []kb.Term) bool {
	inverse := func(role kb.Term) kb.Term { return kb.New(kb.ObjectInverseOf, role) }
	always := func(class kb.Term) bool { return w.Of(class) == w.Of(kb.Thing) }
	switch kind {
	case kb.SubClassOf, kb.SubObjectPropertyOf:
		return w.Of(args[0])&^w.Of(args[1]) == 0
	case kb.EquivalentClasses, kb.EquivalentObjectProperties:
		return !slices.ContainsFunc(args, func(t kb.Term) bool { return w.Of(t) != w.Of(args[0]) })
	case kb.DisjointClasses, kb.DisjointObjectProperties:
		return len(args) < 2 || w.satisfies(kind, args[1:]) && !slices.ContainsFunc(args[1:], func(t kb.Term) bool { return w.Of(t)&w.Of(args[0]) != 0 })
	case kb.DisjointUnion:
		return w.Of(args[0]) == w.Of(kb.New(kb.ObjectUnionOf, args[1:]...)) && w.satisfies(kb.DisjointClasses, args[1:])
	case kb.InverseObjectProperties:
		return w.Of(args[0]) == w.Of(inverse(args[1]))
	case kb.SymmetricObjectProperty:
		return w.Of(args[0]) == w.Of(inverse(args[0]))
	case kb.AsymmetricObjectProperty:
		return w.Of(args[0])&w.Of(inverse(args[0])) == 0
	case kb.TransitiveObjectProperty:
		return w.Of(kb.New(kb.ObjectPropertyChain, args[0], args[0]))&^w.Of(args[0]) == 0
	case kb.ObjectPropertyDomain:
		return always(kb.New(kb.ObjectAllValuesFrom, inverse(args[0]), args[1]))
	case kb.ObjectPropertyRange:
		return always(kb.New(kb.ObjectAllValuesFrom, args...))
	case kb.FunctionalObjectProperty:
		return always(kb.New(kb.ObjectMaxCardinality, kb.Int(1), args[0], kb.Thing))
	case kb.InverseFunctionalObjectProperty:
		return w.satisfies(kb.FunctionalObjectProperty, []kb.Term{inverse(args[0])})
	case kb.ReflexiveObjectProperty:
		return always(kb.New(kb.ObjectHasSelf, args[0]))
	case kb.IrreflexiveObjectProperty:
		return w.Of(kb.New(kb.ObjectHasSelf, args[0])) == 0
	}
	panic("naive: cannot evaluate " + kind.String())
}

// Values returns the things that a property leads to from one.
func (w World) Values(role kb.Term, from int) uint {
	return w.Of(role) >> (from * w.Size) & w.Of(kb.Thing)
}

// Of returns the meaning of a class, individual, property or chain.
func (w World) Of(t kb.Term) uint {
	args := t.Args()
	switch t.Kind() {
	case kb.Class, kb.ObjectProperty, kb.NamedIndividual:
		switch t {
		case kb.Thing:
			return 1<<w.Size - 1
		case kb.TopObjectProperty:
			return 1<<(w.Size*w.Size) - 1
		}
		return w.meanings[t]
	case kb.ObjectInverseOf:
		return set(w.Size*w.Size, func(pair int) bool { return w.Values(args[0], pair%w.Size)>>(pair/w.Size)&1 == 1 })
	case kb.ObjectPropertyChain:
		back := kb.New(kb.ObjectInverseOf, args[1])
		return set(w.Size*w.Size, func(pair int) bool { return w.Values(args[0], pair/w.Size)&w.Values(back, pair%w.Size) != 0 })
	case kb.ObjectComplementOf:
		return w.Of(kb.Thing) &^ w.Of(args[0])
	}
	return set(w.Size, func(thing int) bool { return w.isIn(thing, t.Kind(), args) })
}

func (w World) isIn(thing int, kind kb.Kind, args []kb.Term) bool {
	count := func(role, filler kb.Term) int { return bits.OnesCount(w.Values(role, thing) & w.Of(filler)) }
	switch kind {
	case kb.ObjectIntersectionOf:
		return !slices.ContainsFunc(args, func(c kb.Term) bool { return w.Of(c)>>thing&1 == 0 })
	case kb.ObjectUnionOf, kb.ObjectOneOf:
		return slices.ContainsFunc(args, func(c kb.Term) bool { return w.Of(c)>>thing&1 == 1 })
	case kb.ObjectSomeValuesFrom, kb.ObjectHasValue:
		return count(args[0], args[1]) > 0
	case kb.ObjectAllValuesFrom:
		return w.Values(args[0], thing)&^w.Of(args[1]) == 0
	case kb.ObjectHasSelf:
		return w.Values(args[0], thing)>>thing&1 == 1
	case kb.ObjectMinCardinality:
		return count(args[1], args[2]) >= args[0].Int()
	case kb.ObjectMaxCardinality:
		return count(args[1], args[2]) <= args[0].Int()
	case kb.ObjectExactCardinality:
		return count(args[1], args[2]) == args[0].Int()
	}
	panic("naive: cannot evaluate " + kind.String())
}

func set(size int, has func(int) bool) (members uint) {
	for i := range size {
		if has(i) {
			members |= 1 << i
		}
	}
	return members
}
