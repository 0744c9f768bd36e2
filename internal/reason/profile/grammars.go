package profile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

var el = grammar{
	banned: []kb.Kind{
		kb.AnonymousIndividual, kb.ObjectInverseOf, kb.DataUnionOf, kb.DataComplementOf, kb.DatatypeRestriction,
		kb.ObjectUnionOf, kb.ObjectComplementOf, kb.ObjectAllValuesFrom, kb.DataAllValuesFrom,
		kb.ObjectMinCardinality, kb.ObjectMaxCardinality, kb.ObjectExactCardinality,
		kb.DataMinCardinality, kb.DataMaxCardinality, kb.DataExactCardinality,
		kb.DisjointUnion, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.InverseObjectProperties,
		kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.IrreflexiveObjectProperty, kb.SymmetricObjectProperty, kb.AsymmetricObjectProperty,
	},
	allows: func(t kb.Term) bool {
		return hasInfiniteIntersections(t) && (t.Kind() != kb.ObjectOneOf && t.Kind() != kb.DataOneOf || len(t.Args()) == 1)
	},
	misplaced: func(kb.Term) kb.Term { return 0 },
}

var ql = grammar{
	banned: []kb.Kind{
		kb.AnonymousIndividual, kb.ObjectPropertyChain, kb.DataUnionOf, kb.DataComplementOf, kb.DataOneOf, kb.DatatypeRestriction,
		kb.DisjointUnion, kb.HasKey, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.TransitiveObjectProperty,
		kb.FunctionalDataProperty, kb.SameIndividual, kb.NegativeObjectPropertyAssertion, kb.NegativeDataPropertyAssertion,
	},
	allows:    hasInfiniteIntersections,
	misplaced: places{sub: qlSub, super: qlSuper, equivalent: qlSub, asserted: name}.misplaced,
}

var rl = grammar{
	banned: []kb.Kind{kb.DataUnionOf, kb.DataComplementOf, kb.DataOneOf, kb.DatatypeRestriction, kb.DisjointUnion, kb.ReflexiveObjectProperty},
	allows: func(t kb.Term) bool {
		return !slices.Contains([]kb.Term{kb.TopObjectProperty, kb.BottomObjectProperty, kb.TopDataProperty, kb.BottomDataProperty}, t) &&
			t.Text() != kb.OWL+"real" && t.Text() != kb.OWL+"rational"
	},
	misplaced: places{sub: rlSub, super: rlSuper, equivalent: rlEquivalent, asserted: rlSuper}.misplaced,
}

var finiteDatatypes = strings.Fields(`double float nonPositiveInteger positiveInteger negativeInteger long int short byte
	unsignedLong unsignedInt unsignedShort unsignedByte language boolean`)

// hasInfiniteIntersections is false of the datatypes that EL and QL leave out, with which one could count.
func hasInfiniteIntersections(t kb.Term) bool {
	local, isXSD := strings.CutPrefix(t.Text(), kb.XSD)
	return t.Kind() != kb.Datatype || !isXSD || !slices.Contains(finiteDatatypes, local)
}

// A place returns the part of a class expression that may not stand there, or zero.
type place func(class kb.Term) kb.Term

func (p place) all(classes []kb.Term) (misplaced kb.Term) {
	for _, class := range classes {
		misplaced = cmp.Or(misplaced, p(class))
	}
	return misplaced
}

type places struct{ sub, super, equivalent, asserted place }

func (p places) misplaced(axiom kb.Term) kb.Term {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		return cmp.Or(p.sub(args[0]), p.super(args[1]))
	case kb.EquivalentClasses:
		return p.equivalent.all(args)
	case kb.DisjointClasses:
		return p.sub.all(args)
	case kb.HasKey:
		return p.sub(args[0])
	case kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.DataPropertyDomain:
		return p.super(args[1])
	case kb.ClassAssertion:
		return p.asserted(args[0])
	}
	return 0
}

func name(class kb.Term) kb.Term {
	if class.Kind() == kb.Class {
		return 0
	}
	return class
}

func qlSub(class kb.Term) kb.Term {
	if class.Kind() == kb.DataSomeValuesFrom || class.Kind() == kb.ObjectSomeValuesFrom && class.Arg(1) == kb.Thing {
		return 0
	}
	return name(class)
}

func qlSuper(class kb.Term) kb.Term {
	switch args := class.Args(); class.Kind() {
	case kb.ObjectIntersectionOf:
		return place(qlSuper).all(args)
	case kb.ObjectComplementOf:
		return qlSub(args[0])
	case kb.ObjectSomeValuesFrom:
		return name(args[1])
	}
	return qlSub(class)
}

func rlEquivalent(class kb.Term) kb.Term {
	switch kind := class.Kind(); {
	case kind == kb.ObjectIntersectionOf:
		return place(rlEquivalent).all(class.Args())
	case kind == kb.ObjectHasValue, kind == kb.DataHasValue, kind == kb.Class && class != kb.Thing:
		return 0
	}
	return class
}

func rlSub(class kb.Term) kb.Term {
	switch args := class.Args(); class.Kind() {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		return place(rlSub).all(args)
	case kb.ObjectSomeValuesFrom:
		return rlFiller(args[1])
	case kb.ObjectOneOf, kb.DataSomeValuesFrom:
		return 0
	}
	return rlEquivalent(class)
}

func rlFiller(filler kb.Term) kb.Term {
	if filler == kb.Thing || filler.Is(kb.DataRanges) {
		return 0
	}
	return rlSub(filler)
}

func rlSuper(class kb.Term) kb.Term {
	switch args := class.Args(); class.Kind() {
	case kb.ObjectIntersectionOf:
		return place(rlSuper).all(args)
	case kb.ObjectComplementOf:
		return rlSub(args[0])
	case kb.ObjectAllValuesFrom:
		return rlSuper(args[1])
	case kb.DataAllValuesFrom:
		return 0
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		if args[0] == kb.Int(0) || args[0] == kb.Int(1) {
			return rlFiller(args[2])
		}
	}
	return rlEquivalent(class)
}

// chainsThatAddRanges finds the chains whose last property lacks a range of the property that they imply.
func chainsThatAddRanges(axioms []kb.Term) (breaches []Breach) {
	supers, ranges := map[kb.Term][]kb.Term{}, map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		switch args := axiom.Args(); axiom.Kind() {
		case kb.SubObjectPropertyOf:
			supers[args[0]] = append(supers[args[0]], args[1])
		case kb.EquivalentObjectProperties:
			for _, property := range args {
				supers[property] = append(supers[property], args...)
			}
		case kb.ObjectPropertyRange:
			ranges[args[0]] = append(ranges[args[0]], args[1])
		}
	}
	imposed := func(property kb.Term) (classes []kb.Term) {
		var seen kb.Set
		for queue := []kb.Term{property}; len(queue) > 0; queue = queue[1:] {
			if seen.Add(queue[0]) {
				classes, queue = append(classes, ranges[queue[0]]...), append(queue, supers[queue[0]]...)
			}
		}
		return classes
	}
	for _, axiom := range axioms {
		if axiom.Kind() == kb.SubObjectPropertyOf && axiom.Arg(0).Kind() == kb.ObjectPropertyChain {
			chain := axiom.Arg(0).Args()
			ofLast := imposed(chain[len(chain)-1])
			if slices.ContainsFunc(imposed(axiom.Arg(1)), func(class kb.Term) bool { return !slices.Contains(ofLast, class) }) {
				breaches = append(breaches, Breach{axiom, "the chain's last property lacks a range of the property that it implies"})
			}
		}
	}
	return breaches
}
