package abox

import "github.com/kbctl/kbctl/kb"

// A flow is how information can travel by some axioms: from name to name, and along the links between individuals.
// Each axiom is read as a rule, from the names in its body to those in its head. Nothing stands for a contradiction.
type flow struct {
	premises  map[kb.Term][]kb.Term // by head
	mentioned kb.Set
	families

	// disjunctive says that the rules are not Horn clauses, so that a contradiction in one case proves another.
	disjunctive bool
	// global says that any individual may have a say about any other, as through a nominal.
	global bool
	// equates says that two individuals may turn out to be one, unless names are unique.
	equates bool

	body, heads []kb.Term // of the rule that is being read
}

func newFlow() *flow { return &flow{premises: map[kb.Term][]kb.Term{}, families: families{}} }

// rule ends the rule that is being read.
func (f *flow) rule() {
	for _, head := range f.heads {
		f.premises[head] = append(f.premises[head], f.body...)
	}
	f.body, f.heads = f.body[:0], f.heads[:0]
}

func (f *flow) name(name kb.Term, inHead bool) {
	if f.mentioned.Add(name); inHead {
		f.heads = append(f.heads, name)
	} else {
		f.body = append(f.body, name)
	}
}

func (f *flow) property(expression kb.Term, inHead bool, t traits) {
	if f.mark(expression, t); expression.Kind() == kb.ObjectInverseOf {
		expression = expression.Arg(0)
	}
	f.name(expression, inHead)
	f.global = f.global || isBuiltInProperty(expression)
}

// constraint reads properties as the body of a rule that ends in a contradiction.
func (f *flow) constraint(t traits, properties ...kb.Term) {
	for _, property := range properties {
		f.property(property, false, t)
	}
	f.name(kb.Nothing, true)
}

func (f *flow) inclusion(t traits, super kb.Term, subs ...kb.Term) {
	f.property(super, true, t)
	for _, sub := range subs {
		f.property(sub, false, 0)
		f.join(sub, super)
	}
	f.rule()
}

func (f *flow) subsumption(sub, super kb.Term) {
	f.class(sub, false)
	f.class(super, true)
	f.rule()
}

func (f *flow) disjoint(classes []kb.Term) {
	for _, class := range classes {
		f.class(class, false)
	}
	f.name(kb.Nothing, true)
}

func (f *flow) axiom(axiom kb.Term) {
	args := axiom.Args()
	cycle := func(include func(sub, super kb.Term), members ...kb.Term) {
		for i, member := range members {
			include(member, members[(i+1)%len(members)])
		}
	}
	switch axiom.Kind() {
	case kb.SubClassOf:
		f.subsumption(args[0], args[1])
	case kb.EquivalentClasses:
		cycle(f.subsumption, args...)
	case kb.DisjointClasses:
		f.disjoint(args)
	case kb.DisjointUnion:
		cycle(f.subsumption, args[0], kb.New(kb.ObjectUnionOf, args[1:]...))
		f.disjoint(args[1:])
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		if args[0].Kind() == kb.ObjectPropertyChain {
			f.inclusion(chained, args[1], args[0].Args()...)
		} else if args[1] != kb.TopObjectProperty && args[1] != kb.TopDataProperty {
			f.inclusion(0, args[1], args[0])
		}
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		cycle(func(sub, super kb.Term) { f.inclusion(0, super, sub) }, args...)
	case kb.InverseObjectProperties, kb.SymmetricObjectProperty:
		cycle(func(sub, super kb.Term) { f.inclusion(0, kb.New(kb.ObjectInverseOf, super), sub) }, args...)
	case kb.TransitiveObjectProperty:
		f.inclusion(transitive, args[0], args[0])
	case kb.ReflexiveObjectProperty:
		f.property(args[0], true, existential|reflexive)
	case kb.ObjectPropertyDomain, kb.DataPropertyDomain:
		f.property(args[0], false, subjectNotices)
		f.class(args[1], true)
	case kb.ObjectPropertyRange:
		f.property(args[0], false, objectNotices)
		f.class(args[1], true)
	case kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty:
		f.constraint(counted, args[0])
		f.equates = true
	case kb.DataPropertyRange, kb.FunctionalDataProperty:
		f.constraint(0, args[0])
	case kb.IrreflexiveObjectProperty, kb.AsymmetricObjectProperty, kb.DisjointObjectProperties, kb.DisjointDataProperties:
		f.constraint(subjectDenies|objectDenies, args...)
	case kb.DatatypeDefinition:
	default: // a key
		f.global, f.equates = true, true
	}
	f.rule()
}

// assertion reads a fact as a head, or a question as a body.
func (f *flow) assertion(assertion kb.Term, inHead bool) {
	switch args := assertion.Args(); assertion.Kind() {
	case kb.ClassAssertion:
		f.class(args[0], inHead)
	case kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
		f.property(args[0], inHead, subjectDenies)
	case kb.NegativeObjectPropertyAssertion, kb.NegativeDataPropertyAssertion:
		f.constraint(subjectDenies, args[0])
		f.disjunctive = f.disjunctive || !inHead
	case kb.SameIndividual:
		f.equates = f.equates || inHead
	case kb.DifferentIndividuals:
		f.equates = f.equates || !inHead
	}
}

func (f *flow) class(class kb.Term, inHead bool) {
	args := class.Args()
	switch kind := class.Kind(); {
	case class == kb.Thing:
	case kind == kb.Class:
		f.name(class, inHead)
	case kind == kb.ObjectIntersectionOf || kind == kb.ObjectUnionOf:
		f.disjunctive = f.disjunctive || inHead && kind == kb.ObjectUnionOf
		for _, operand := range args {
			f.class(operand, inHead)
		}
	case kind == kb.ObjectComplementOf:
		f.disjunctive = f.disjunctive || !inHead
		f.name(kb.Nothing, true)
		f.class(args[0], !inHead)
	case kind == kb.ObjectSomeValuesFrom:
		f.some(args[0], args[1], inHead)
	case kind == kb.ObjectAllValuesFrom:
		if inHead {
			f.property(args[0], false, objectReads)
		} else {
			f.property(args[0], true, existential)
			f.disjunctive = true
		}
		f.class(args[1], inHead)
	case kind == kb.ObjectHasSelf && inHead:
		f.property(args[0], true, existential|reflexive)
	case kind == kb.ObjectHasSelf:
		f.property(args[0], false, subjectDenies)
	case kind == kb.ObjectMinCardinality:
		f.atLeast(args[0].Int(), args[1], args[2], inHead)
	case kind == kb.ObjectMaxCardinality || kind == kb.ObjectExactCardinality:
		f.disjunctive = f.disjunctive || !inHead
		if f.atLeast(args[0].Int()+1, args[1], args[2], !inHead); kind == kb.ObjectExactCardinality {
			f.atLeast(args[0].Int(), args[1], args[2], inHead)
		}
		f.name(kb.Nothing, true)
	case kind == kb.ObjectHasValue || kind == kb.ObjectOneOf:
		if f.global, f.equates = true, true; kind == kb.ObjectHasValue {
			f.property(args[0], inHead, 0)
		}
	case !inHead && (kind == kb.DataSomeValuesFrom || kind == kb.DataHasValue):
		f.property(args[0], false, 0)
	default: // any other restriction on data, whose values may be a choice
		property := args[len(args)-2]
		f.constraint(0, property)
		f.property(property, true, 0)
		f.disjunctive = true
	}
}

func (f *flow) some(property, filler kb.Term, inHead bool) {
	switch {
	case inHead:
		f.property(property, true, existential)
	case filler == kb.Thing:
		f.property(property, false, subjectNotices)
	default:
		f.property(property, false, subjectReads)
	}
	f.class(filler, inHead)
}

func (f *flow) atLeast(n int, property, filler kb.Term, inHead bool) {
	if f.some(property, filler, inHead); n > 1 && !inHead {
		f.property(property, false, counted)
		f.equates = true
	}
}
