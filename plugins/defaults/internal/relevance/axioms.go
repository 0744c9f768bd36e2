package relevance

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// addAxiom adds the clauses of an axiom. A class assertion only defines its class, since facts are the ends of paths.
// An axiom that narrows the values of a data property needs none, since [definition.define] assumes the worst.
func (s *Graph) addAxiom(axiom kb.Term) {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		s.add(Near, s.isNot(args[0]), s.is(args[1]))
	case kb.EquivalentClasses:
		s.addCycle(kb.SubClassOf, args)
	case kb.DisjointClasses:
		s.separate(args)
	case kb.DisjointUnion:
		s.addCycle(kb.SubClassOf, []kb.Term{args[0], kb.New(kb.ObjectUnionOf, args[1:]...)})
		s.separate(args[1:])
	case kb.ObjectPropertyDomain, kb.ObjectPropertyRange:
		s.add(Near, s.name(args[0]).not(), s.is(args[1]))
	case kb.DataPropertyDomain:
		s.add(Near, append(s.bothWays(args[:1]), s.is(args[1]))...)
	case kb.SubDataPropertyOf, kb.EquivalentDataProperties, kb.DisjointDataProperties:
		if args[1] != kb.TopDataProperty {
			s.add(Near, s.bothWays(args)...)
		}
	case kb.HasKey:
		s.add(Global, append(s.bothWays(args[1:]), s.isNot(args[0]), s.isNot(args[0]), equal)...)
	case kb.DLSafeRule:
		s.addRule(args[0].Args(), args[1].Args())
	case kb.ClassAssertion:
		s.is(args[0])
	case kb.SameIndividual:
		s.add(Far, equal)
	default:
		s.addPropertyAxiom(axiom.Kind(), args)
	}
}

// addRule adds a clause for each atom in the head of a SWRL rule, or for its body alone.
func (s *Graph) addRule(body, head []kb.Term) {
	var denials []literal
	for _, atom := range body {
		denials = append(denials, s.ruleAtom(atom, false)...)
	}
	if len(head) == 0 {
		s.add(Global, denials...)
	}
	for _, atom := range head {
		s.add(Global, slices.Concat(denials, s.ruleAtom(atom, true))...)
	}
}

func (s *Graph) ruleAtom(atom kb.Term, positive bool) []literal {
	switch atom.Kind() {
	case kb.ClassAtom:
		return []literal{s.class(atom.Arg(0), positive, false)}
	case kb.ObjectPropertyAtom:
		return []literal{s.name(atom.Arg(0)).signed(positive)}
	case kb.DataPropertyAtom:
		return s.bothWays(atom.Args()[:1])
	case kb.SameIndividualAtom, kb.DifferentIndividualsAtom:
		return []literal{equal.signed(positive == (atom.Kind() == kb.SameIndividualAtom))}
	}
	return nil
}

func (s *Graph) addPropertyAxiom(kind kb.Kind, args []kb.Term) {
	lacks := func(property kb.Term) literal { return s.name(property).not() }
	switch kind {
	case kb.SubObjectPropertyOf:
		if args[0].Kind() == kb.ObjectPropertyChain {
			literals := []literal{s.name(args[1])}
			for _, step := range args[0].Args() {
				literals = append(literals, lacks(step))
			}
			s.add(Far, literals...)
		} else if args[1] != kb.TopObjectProperty {
			s.add(Near, lacks(args[0]), s.name(args[1]))
		}
	case kb.EquivalentObjectProperties, kb.InverseObjectProperties:
		s.addCycle(kb.SubObjectPropertyOf, args)
	case kb.TransitiveObjectProperty:
		s.add(Far, lacks(args[0]), lacks(args[0]), s.name(args[0]))
	case kb.ReflexiveObjectProperty:
		s.add(Near, s.name(args[0]))
	case kb.IrreflexiveObjectProperty, kb.NegativeObjectPropertyAssertion:
		s.add(Far, lacks(args[0]))
	case kb.AsymmetricObjectProperty:
		s.add(Far, lacks(args[0]), lacks(args[0]))
	case kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty:
		s.add(Far, lacks(args[0]), lacks(args[0]), equal)
	case kb.DisjointObjectProperties:
		for i, property := range args {
			for _, other := range args[:i] {
				s.add(Far, lacks(property), lacks(other))
			}
		}
	}
}

func (s *Graph) addCycle(inclusion kb.Kind, members []kb.Term) {
	for i, member := range members {
		s.addAxiom(kb.New(inclusion, member, members[(i+1)%len(members)]))
	}
}

// separate makes classes disjoint by halves, since pairs would be too many.
func (s *Graph) separate(classes []kb.Term) {
	if half := len(classes) / 2; half > 0 {
		s.add(Near, s.isNot(kb.New(kb.ObjectUnionOf, classes[:half]...)), s.isNot(kb.New(kb.ObjectUnionOf, classes[half:]...)))
		s.separate(classes[:half])
		s.separate(classes[half:])
	}
}

func (s *Graph) bothWays(properties []kb.Term) (literals []literal) {
	for _, property := range properties {
		literals = append(literals, s.name(property), s.name(property).not())
	}
	return literals
}
