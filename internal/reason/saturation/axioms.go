package saturation

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

func newIndex(axioms []kb.Term) *index {
	x := &index{
		hierarchy: hierarchy{roleOf: map[kb.Term]roleID{}},
		concepts:  append(make([]concept, 0, len(axioms)+8), concept{structure: &noStructure}),
		conceptOf: newTable(axioms),
		wholeOf:   map[[2]conceptID]conceptID{},
		data:      datatype.NewMap(axioms),
	}
	x.right(kb.Thing)
	x.right(kb.Nothing)
	x.concepts[x.newConcept(0)].check = true

	// Ranges shape the links of existentials, so the roles come first.
	for _, axiom := range axioms {
		x.addRoleAxiom(axiom)
	}
	x.close()
	for _, axiom := range axioms {
		x.addAxiom(axiom)
	}
	x.addComplements()
	x.addRoleChecks()
	for id := range x.concepts {
		c := &x.concepts[id]
		slices.SortFunc(c.existentials, func(a, b existentialOf) int { return int(a.role - b.role) })
		if isNominal(c.term) {
			if x.individuals = append(x.individuals, conceptID(id)); x.hasRules {
				x.distrust(conceptID(id))
			}
		}
	}
	return x
}

func (x *index) addRoleAxiom(axiom kb.Term) {
	include := func(super kb.Term, path ...kb.Term) {
		roles := make([]roleID, len(path))
		for i, property := range path {
			roles[i] = x.role(property)
		}
		if super != kb.TopObjectProperty && super != kb.TopDataProperty {
			x.include(roles, x.role(super))
		}
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		if args[0].Kind() == kb.ObjectPropertyChain {
			include(args[1], args[0].Args()...)
		} else {
			include(args[1], args[0])
		}
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		for i, property := range args {
			include(property, args[(i+1)%len(args)])
		}
	case kb.InverseObjectProperties:
		for i, property := range args {
			inverse := kb.New(kb.ObjectInverseOf, args[1-i])
			include(property, inverse)
			include(inverse, property)
		}
	case kb.TransitiveObjectProperty:
		include(args[0], args[0], args[0])
	case kb.ObjectPropertyRange:
		r := x.role(args[0])
		x.roles[r].ranges = append(x.roles[r].ranges, args[1])
	case kb.SymmetricObjectProperty, kb.AsymmetricObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.DisjointObjectProperties, kb.DisjointDataProperties:
		for _, property := range args {
			r := x.role(property)
			x.unfit = append(x.unfit, r)
		}
	}
}

func (x *index) addAxiom(axiom kb.Term) {
	args := axiom.Args()
	if axiom.Kind() == kb.SubClassOf && args[0].Kind() == kb.Class && args[1].Kind() == kb.Class { // most are
		x.subsume(args[0], args[1])
		return
	}
	if axiom.Box() == kb.ABox {
		x.addFact(axiom.Kind(), args)
	}
	x.noteNominals(axiom)
	switch axiom.Kind() {
	case kb.SubClassOf:
		x.subsume(args[0], args[1])
	case kb.EquivalentClasses:
		for _, other := range args[1:] {
			x.equate(args[0], other)
		}
	case kb.DisjointClasses:
		x.separate(args)
	case kb.DisjointUnion:
		x.equate(args[0], kb.New(kb.ObjectUnionOf, args[1:]...))
		x.separate(args[1:])
	case kb.DLSafeRule:
		if x.hasRules = true; !slices.ContainsFunc(args[0].Args(), isAboutIndividual) {
			x.distrust(top)
		}
	case kb.HasKey:
		x.distrust(x.left(x.trigger(args[0])))
	case kb.ObjectPropertyDomain, kb.DataPropertyDomain:
		x.subsume(hasSome(args[0]), args[1])
	case kb.DataPropertyRange:
		x.subsume(hasSome(args[0]), kb.New(kb.DataAllValuesFrom, args...))
	case kb.FunctionalObjectProperty:
		x.subsume(hasSome(args[0]), kb.New(kb.ObjectMaxCardinality, kb.Int(1), args[0], kb.Thing))
	case kb.FunctionalDataProperty:
		x.subsume(hasSome(args[0]), kb.New(kb.DataMaxCardinality, kb.Int(1), args[0], kb.RDFSLiteral))
	case kb.ReflexiveObjectProperty:
		x.subsume(kb.Thing, kb.New(kb.ObjectHasSelf, args[0]))
	case kb.IrreflexiveObjectProperty:
		x.subsume(hasSome(args[0]), not(kb.New(kb.ObjectHasSelf, args[0])))
	}
}

func (x *index) addFact(kind kb.Kind, args []kb.Term) {
	switch kind {
	case kb.ClassAssertion:
		x.subsume(nominal(args[1]), args[0])
	case kb.ObjectPropertyAssertion:
		x.subsume(nominal(args[1]), kb.New(kb.ObjectHasValue, args[0], args[2]))
		for _, class := range x.roles[x.role(args[0])].ranges {
			x.subsume(nominal(args[2]), class)
		}
	case kb.NegativeObjectPropertyAssertion:
		x.subsume(nominal(args[1]), not(kb.New(kb.ObjectHasValue, args[0], args[2])))
	case kb.DataPropertyAssertion:
		x.subsume(nominal(args[1]), kb.New(kb.DataHasValue, args[0], args[2]))
	case kb.NegativeDataPropertyAssertion:
		x.subsume(nominal(args[1]), not(kb.New(kb.DataHasValue, args[0], args[2])))
	case kb.SameIndividual:
		for _, other := range args[1:] {
			x.equate(nominal(args[0]), nominal(other))
		}
	case kb.DifferentIndividuals:
		// The canonical model keeps all individuals apart, so only a repeated one can break this.
		for i, individual := range args[1:] {
			if individual == args[i] {
				x.tell(top, bottom)
			}
		}
	}
}

// noteNominals records whether classes depend on individuals, and any use of a universal property,
// which links everything and so cannot be checked anywhere.
func (x *index) noteNominals(axiom kb.Term) {
	args := axiom.Args()
	if kind := axiom.Kind(); (kind == kb.SubObjectPropertyOf || kind == kb.SubDataPropertyOf) && isUniversal(args[1]) {
		return
	}
	isFact := axiom.Box() == kb.ABox
	var seen kb.Set
	axiom.Walk(func(t kb.Term) bool {
		switch kind := t.Kind(); {
		case isUniversal(t):
			x.distrust(top)
		case !isFact && kind.Is(kb.Individuals):
			x.hasNominals = true
			x.right(nominal(t))
		case kind.Is(kb.Individuals):
			x.right(nominal(t))
		case kind.Is(kb.ClassExpressions) && !kind.IsLeaf() && !t.Args()[len(t.Args())-1].Kind().IsLeaf():
			return seen.Add(t) // nested expressions may be shared many times over
		}
		return true
	})
}

func isAboutIndividual(atom kb.Term) bool {
	return atom.Kind() != kb.BuiltInAtom && atom.Kind() != kb.DataRangeAtom
}

func isUniversal(t kb.Term) bool { return t == kb.TopObjectProperty || t == kb.TopDataProperty }

func not(c kb.Term) kb.Term { return kb.New(kb.ObjectComplementOf, c) }

func hasSome(property kb.Term) kb.Term {
	if property.Kind() == kb.DataProperty {
		return kb.New(kb.DataSomeValuesFrom, property, kb.RDFSLiteral)
	}
	return kb.New(kb.ObjectSomeValuesFrom, property, kb.Thing)
}

// subsume adds sub ⊑ super. Where the rules may fail to derive sub although it is true, the axiom
// is also checked in the model, wherever sub might be.
func (x *index) subsume(sub, super kb.Term) {
	id := x.left(sub)
	x.tell(id, x.right(super))
	if !x.concepts[id].exact {
		x.tell(x.left(x.trigger(sub)), x.right(kb.New(kb.ObjectUnionOf, not(sub), super)))
	}
}

// trigger returns an expression that is derived wherever c is true.
func (x *index) trigger(c kb.Term) kb.Term {
	triggers := map[kb.Term]kb.Term{}
	var widen func(c kb.Term) kb.Term
	widen = func(c kb.Term) kb.Term {
		if !c.Is(kb.ClassExpressions) || x.concepts[x.left(c)].exact {
			return c
		}
		if _, ok := triggers[c]; !ok {
			switch c.Kind() {
			case kb.ObjectIntersectionOf, kb.ObjectUnionOf, kb.ObjectSomeValuesFrom:
				triggers[c] = c.Map(widen)
			default:
				triggers[c] = widen(weaken(c))
			}
		}
		return triggers[c]
	}
	return widen(c)
}

func (x *index) equate(a, b kb.Term) {
	x.subsume(a, b)
	x.subsume(b, a)
}

// separate makes classes disjoint by halves, which takes n log n room where pairs would take n².
func (x *index) separate(classes []kb.Term) {
	if len(classes) < 2 {
		return
	}
	some, others := classes[:len(classes)/2], classes[len(classes)/2:]
	x.subsume(kb.New(kb.ObjectIntersectionOf, kb.New(kb.ObjectUnionOf, some...), kb.New(kb.ObjectUnionOf, others...)), kb.Nothing)
	x.separate(some)
	x.separate(others)
}

func (x *index) distrust(c conceptID) {
	if !slices.Contains(x.concepts[c].told, unverifiable) {
		x.tell(c, unverifiable)
	}
	x.hasChecks = true
}

// addComplements adds C ⊓ ¬C ⊑ ⊥ for each ¬C that can be derived.
func (x *index) addComplements() {
	for id := range conceptID(len(x.concepts)) {
		if c := x.concepts[id]; c.onRight && c.term.Kind() == kb.ObjectComplementOf {
			x.tell(x.conjoin(id, x.left(c.term.Arg(0)), 0), bottom)
		}
	}
}

func (x *index) addRoleChecks() {
	// A composed link ends where its last step does, which need not be in the whole's ranges.
	for _, c := range x.chains {
		for _, class := range x.roles[c.whole].ranges {
			if !slices.Contains(x.roles[c.second].ranges, class) {
				x.subsume(hasSome(x.roles[c.whole].term), x.withinRanges(c.whole))
				break
			}
		}
	}
	for _, property := range []kb.Term{kb.BottomObjectProperty, kb.BottomDataProperty} {
		if _, used := x.roleOf[property]; used {
			x.subsume(hasSome(property), kb.Nothing)
		}
	}
	for _, r := range x.unfit {
		x.distrust(x.left(hasSome(x.roles[r].term)))
	}
}
