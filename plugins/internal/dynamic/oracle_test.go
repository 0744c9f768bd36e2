package dynamic_test

import (
	"math/bits"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A world is an interpretation of the primitive names over a tiny domain, with a bit for each atom.
type world uint32

// An oracle follows the semantics to the letter, by enumerating worlds. It shares nothing with the calculus.
type oracle struct {
	domain, classes, properties []kb.Term
	definitions                 map[kb.Term]kb.Term
	axioms                      []kb.Term
	programs                    map[kb.Term]kb.Term
	isState                     []bool
}

func (o *oracle) all() uint { return 1<<len(o.domain) - 1 }

func (o *oracle) element(individual kb.Term) int { return slices.Index(o.domain, individual) }

func (o *oracle) classBit(class kb.Term, x int) int {
	return slices.Index(o.classes, class)*len(o.domain) + x
}

func (o *oracle) linkBit(property kb.Term, x, y int) int {
	if property.Kind() == kb.ObjectInverseOf {
		property, x, y = property.Arg(0), y, x
	}
	n := len(o.domain)
	return len(o.classes)*n + (slices.Index(o.properties, property)*n+x)*n + y
}

// values returns the set of elements that the property leads to from x.
func (o *oracle) values(w world, property kb.Term, x int) uint {
	if property == kb.TopObjectProperty {
		return o.all()
	}
	return o.where(func(y int) bool { return w>>o.linkBit(property, x, y)&1 == 1 })
}

func (o *oracle) where(holds func(x int) bool) (set uint) {
	for x := range o.domain {
		if holds(x) {
			set |= 1 << x
		}
	}
	return set
}

func (o *oracle) members(w world, class kb.Term) (set uint) {
	args := class.Args()
	counted := func(property, filler kb.Term, fits func(inside, outside int) bool) uint {
		in := o.members(w, filler)
		return o.where(func(x int) bool {
			values := o.values(w, property, x)
			return fits(bits.OnesCount(values&in), bits.OnesCount(values&^in))
		})
	}
	switch class.Kind() {
	case kb.Class:
		switch {
		case class == kb.Thing:
			return o.all()
		case class == kb.Nothing:
			return 0
		case slices.Contains(o.classes, class):
			return uint(w>>o.classBit(class, 0)) & o.all()
		}
		return o.members(w, o.definitions[class])
	case kb.ObjectComplementOf:
		return o.all() &^ o.members(w, args[0])
	case kb.ObjectIntersectionOf:
		set = o.all()
		for _, arg := range args {
			set &= o.members(w, arg)
		}
		return set
	case kb.ObjectUnionOf:
		for _, arg := range args {
			set |= o.members(w, arg)
		}
		return set
	case kb.ObjectOneOf:
		return o.where(func(x int) bool { return slices.Contains(args, o.domain[x]) })
	case kb.ObjectHasValue:
		return o.where(func(x int) bool { return o.values(w, args[0], x)>>o.element(args[1])&1 == 1 })
	case kb.ObjectHasSelf:
		return o.where(func(x int) bool { return o.values(w, args[0], x)>>x&1 == 1 })
	case kb.ObjectSomeValuesFrom:
		return counted(args[0], args[1], func(in, _ int) bool { return in > 0 })
	case kb.ObjectAllValuesFrom:
		return counted(args[0], args[1], func(_, out int) bool { return out == 0 })
	}
	n := args[0].Int()
	return counted(args[1], args[2], func(in, _ int) bool {
		return in == n || in > n && class.Kind() == kb.ObjectMinCardinality || in < n && class.Kind() == kb.ObjectMaxCardinality
	})
}

// holds evaluates an axiom or a formula.
func (o *oracle) holds(w world, t kb.Term) bool {
	args := t.Args()
	everywhere := func(holds func(x int) bool) bool { return o.where(holds) == o.all() }
	from := func(i, x int) uint { return o.values(w, args[i], x) }
	to := func(i, x int) uint { return o.values(w, kb.New(kb.ObjectInverseOf, args[i]), x) }
	switch t.Kind() {
	case kb.True, kb.UniqueNames:
		return true
	case kb.Not:
		return !o.holds(w, args[0])
	case kb.And, kb.Preconditions:
		return o.holdAll(w, args)
	case kb.Or:
		return slices.ContainsFunc(args, func(arg kb.Term) bool { return o.holds(w, arg) })
	case kb.Possibly:
		return slices.ContainsFunc(o.run([]world{w}, args[0]), func(end world) bool { return o.holds(end, args[1]) })
	case kb.After:
		return !slices.ContainsFunc(o.run([]world{w}, args[0]), func(end world) bool { return !o.holds(end, args[1]) })
	case kb.ClassAssertion:
		return o.members(w, args[0])>>o.element(args[1])&1 == 1
	case kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion:
		return from(0, o.element(args[1]))>>o.element(args[2])&1 == 1 == (t.Kind() == kb.ObjectPropertyAssertion)
	case kb.DifferentIndividuals:
		return args[0] != args[1]
	case kb.SubClassOf:
		return o.members(w, args[0])&^o.members(w, args[1]) == 0
	case kb.EquivalentClasses:
		return o.members(w, args[0]) == o.members(w, args[1])
	case kb.DisjointClasses:
		return o.members(w, args[0])&o.members(w, args[1]) == 0
	case kb.ObjectPropertyDomain:
		return o.where(func(x int) bool { return from(0, x) != 0 })&^o.members(w, args[1]) == 0
	case kb.ObjectPropertyRange:
		return o.where(func(x int) bool { return to(0, x) != 0 })&^o.members(w, args[1]) == 0
	}
	return everywhere(func(x int) bool {
		switch t.Kind() {
		case kb.SubObjectPropertyOf:
			return from(0, x)&^from(1, x) == 0
		case kb.InverseObjectProperties:
			return from(0, x) == to(1, x)
		case kb.DisjointObjectProperties:
			return from(0, x)&from(1, x) == 0
		case kb.SymmetricObjectProperty:
			return from(0, x) == to(0, x)
		case kb.AsymmetricObjectProperty:
			return from(0, x)&to(0, x) == 0
		case kb.FunctionalObjectProperty:
			return bits.OnesCount(from(0, x)) <= 1
		case kb.InverseFunctionalObjectProperty:
			return bits.OnesCount(to(0, x)) <= 1
		case kb.IrreflexiveObjectProperty, kb.ReflexiveObjectProperty:
			return from(0, x)>>x&1 == 1 == (t.Kind() == kb.ReflexiveObjectProperty)
		}
		panic("the oracle does not know " + t.String())
	})
}

func (o *oracle) holdAll(w world, terms []kb.Term) bool {
	return !slices.ContainsFunc(terms, func(t kb.Term) bool { return !o.holds(w, t) })
}

// models returns the states in which the assertions hold, in order.
func (o *oracle) models(assertions []kb.Term) (worlds []world) {
	if o.isState == nil {
		n := len(o.domain)
		o.isState = make([]bool, 1<<(len(o.classes)*n+len(o.properties)*n*n))
		for w := range o.isState {
			o.isState[w] = o.holdAll(world(w), o.axioms)
		}
	}
	for w, isState := range o.isState {
		if isState && o.holdAll(world(w), assertions) {
			worlds = append(worlds, world(w))
		}
	}
	return worlds
}

// run returns the states in which the executions from the given ones end, in order.
func (o *oracle) run(from []world, program kb.Term) (to []world) {
	switch args := program.Args(); program.Kind() {
	case kb.Test:
		to = slices.DeleteFunc(slices.Clone(from), func(w world) bool { return !o.holds(w, args[0]) })
	case kb.Sequence:
		to = from
		for _, part := range args {
			to = o.run(to, part)
		}
	case kb.Choice:
		for _, part := range args {
			to = append(to, o.run(from, part)...)
		}
	case kb.Repeat:
		for to = from; ; {
			more := o.run(to, kb.New(kb.Choice, args[0], kb.New(kb.Test, kb.New(kb.True))))
			if len(more) == len(to) {
				break
			}
			to = more
		}
	case kb.Call:
		to, _ = o.act(from, program)
	}
	return slices.Compact(slices.Sorted(slices.Values(to)))
}

// act returns the successors of the states, and whether each has one.
func (o *oracle) act(from []world, call kb.Term) (to []world, always bool) {
	action := o.programs[call.Arg(0)]
	var put func(kb.Term) kb.Term
	put = func(t kb.Term) kb.Term {
		if i := slices.Index(action.Arg(1).Args(), t); i >= 0 {
			return call.Arg(i + 1)
		}
		return t.Map(put)
	}
	preconditions := put(action.Arg(2))
	set, unset := o.effects(put(action.Arg(3)))
	for _, w := range from {
		if next := w&^unset | set; set&unset == 0 && o.isState[next] && o.holds(w, preconditions) {
			to = append(to, next)
		}
	}
	return to, len(to) == len(from)
}

// effects returns the bits to set and to unset, closed under synonyms and the RBox.
func (o *oracle) effects(effects kb.Term) (set, unset world) {
	for _, effect := range effects.Args() {
		switch args := effect.Args(); {
		case effect.Kind() == kb.ObjectPropertyAssertion:
			set |= 1 << o.linkBit(args[0], o.element(args[1]), o.element(args[2]))
		case effect.Kind() == kb.NegativeObjectPropertyAssertion:
			unset |= 1 << o.linkBit(args[0], o.element(args[1]), o.element(args[2]))
		case args[0].Kind() == kb.Class:
			set |= 1 << o.classBit(args[0], o.element(args[1]))
		default:
			unset |= 1 << o.classBit(args[0].Arg(0), o.element(args[1]))
		}
	}
	implies := func(sub, super int) {
		set |= set >> sub & 1 << super
		unset |= unset >> super & 1 << sub
	}
	for range 4 {
		for _, axiom := range o.axioms {
			for pair := range len(o.domain) * len(o.domain) {
				o.implications(axiom, pair/len(o.domain), pair%len(o.domain), implies)
			}
		}
	}
	return set, unset
}

func (o *oracle) implications(axiom kb.Term, x, y int, implies func(sub, super int)) {
	both := func(p, q int) { implies(p, q); implies(q, p) }
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubObjectPropertyOf:
		implies(o.linkBit(args[0], x, y), o.linkBit(args[1], x, y))
	case kb.InverseObjectProperties, kb.SymmetricObjectProperty:
		both(o.linkBit(args[0], x, y), o.linkBit(args[len(args)-1], y, x))
	case kb.EquivalentClasses:
		if slices.Contains(o.classes, args[0]) && slices.Contains(o.classes, args[1]) {
			both(o.classBit(args[0], x), o.classBit(args[1], x))
		}
	}
}
