package reason

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
)

// fresh returns a name that no ontology uses.
func fresh(kind kb.Kind, n int) kb.Term { return kb.Leaf(kind, "urn:kbctl:fresh:"+strconv.Itoa(n)) }

func some(property, filler kb.Term) kb.Term {
	if property.Kind() == kb.DataProperty {
		return kb.New(kb.DataSomeValuesFrom, property, filler)
	}
	return kb.New(kb.ObjectSomeValuesFrom, property, filler)
}

// Entails reports whether every model of the axioms satisfies the given bare logical axiom.
// An anonymous individual in it means "something".
func (r *Reasoner) Entails(ctx context.Context, axiom kb.Term) (bool, error) {
	missing, err := r.FirstNotEntailed(ctx, []kb.Term{axiom})
	return missing == 0 && err == nil, err
}

// FirstNotEntailed returns an axiom that is not entailed, or zero if all are. Assertions that share
// an anonymous individual are about the same "something", and so stand or fall together.
func (r *Reasoner) FirstNotEntailed(ctx context.Context, axioms []kb.Term) (kb.Term, error) {
	var undecided error
	for _, group := range groupByAnonymous(axioms) {
		if !slices.ContainsFunc(group, func(axiom kb.Term) bool { return !r.asserted().Has(axiom) }) {
			continue
		}
		entailed, err := r.entailsGroup(ctx, group)
		switch {
		case ctx.Err() != nil:
			return 0, ctx.Err()
		case err != nil:
			undecided = err // a later axiom may still settle the matter
		case !entailed:
			return group[0], nil
		}
	}
	return 0, undecided
}

func (r *Reasoner) entailsGroup(ctx context.Context, group []kb.Term) (bool, error) {
	if len(anonymousIn(group[0])) == 0 {
		return r.entails(ctx, group[0])
	}
	if axiom := rollUp(group); axiom != 0 {
		return r.entails(ctx, axiom)
	}
	if inconsistent, err := r.refutes(ctx); inconsistent || err != nil {
		return inconsistent, err
	}
	return false, &Undecided{"anonymous individuals in a question must form trees of assertions", group}
}

func (r *Reasoner) entails(ctx context.Context, axiom kb.Term) (bool, error) {
	if parts := split(axiom); parts != nil {
		for _, part := range parts {
			if entailed, err := r.entails(ctx, part); !entailed {
				return false, err
			}
		}
		return true, nil
	}
	if sub, super := asInclusion(axiom); sub != 0 {
		return r.subsumes(ctx, sub, super)
	}
	if assumptions := counterexample(axiom); assumptions != nil {
		return r.refutes(ctx, assumptions...)
	}
	f := fresh(kb.DataProperty, 0)
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubDataPropertyOf:
		if args[1] == kb.TopDataProperty {
			return true, nil
		}
		return r.forcesEmpty(ctx, f, kb.New(kb.SubDataPropertyOf, f, args[0]), kb.New(kb.DisjointDataProperties, f, args[1]))
	case kb.DisjointDataProperties:
		return r.forcesEmpty(ctx, f, kb.New(kb.SubDataPropertyOf, f, args[0]), kb.New(kb.SubDataPropertyOf, f, args[1]))
	case kb.HasKey:
		return r.entailsKey(ctx, axiom)
	}
	return false, fmt.Errorf("%v is not a logical axiom, so it is neither entailed nor not", axiom.Kind())
}

func (r *Reasoner) forcesEmpty(ctx context.Context, property kb.Term, axioms ...kb.Term) (bool, error) {
	return New(slices.Concat(r.axioms, axioms)).subsumes(ctx, some(property, kb.RDFSLiteral), kb.Nothing)
}

// split returns simpler axioms that together say what the axiom does, or nil.
func split(axiom kb.Term) (parts []kb.Term) {
	kind, args := axiom.Kind(), axiom.Args()
	cycle := func(inclusion kb.Kind, args ...kb.Term) []kb.Term {
		for i, arg := range args {
			parts = append(parts, kb.New(inclusion, arg, args[(i+1)%len(args)]))
		}
		return parts
	}
	switch kind {
	case kb.EquivalentClasses:
		return cycle(kb.SubClassOf, args...)
	case kb.EquivalentObjectProperties:
		return cycle(kb.SubObjectPropertyOf, args...)
	case kb.EquivalentDataProperties:
		return cycle(kb.SubDataPropertyOf, args...)
	case kb.InverseObjectProperties:
		return cycle(kb.SubObjectPropertyOf, args[0], kb.New(kb.ObjectInverseOf, args[1]))
	case kb.DatatypeDefinition:
		return cycle(kb.SubClassOf, some(fresh(kb.DataProperty, 0), args[0]), some(fresh(kb.DataProperty, 0), args[1]))
	case kb.SymmetricObjectProperty:
		return []kb.Term{kb.New(kb.SubObjectPropertyOf, args[0], kb.New(kb.ObjectInverseOf, args[0]))}
	case kb.TransitiveObjectProperty:
		return []kb.Term{kb.New(kb.SubObjectPropertyOf, kb.New(kb.ObjectPropertyChain, args[0], args[0]), args[0])}
	case kb.InverseFunctionalObjectProperty:
		return []kb.Term{kb.New(kb.FunctionalObjectProperty, kb.New(kb.ObjectInverseOf, args[0]))}
	case kb.DisjointUnion:
		if len(args) > 2 {
			parts = append(parts, kb.New(kb.DisjointClasses, args[1:]...))
		}
		return cycle(kb.SubClassOf, args[0], kb.New(kb.ObjectUnionOf, args[1:]...))
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.SameIndividual, kb.DifferentIndividuals:
		for i := 0; i < len(args) && len(args) > 2; i++ {
			for _, other := range args[:i] {
				parts = append(parts, kb.New(kind, other, args[i]))
			}
		}
	}
	return parts
}

// asInclusion returns an inclusion between classes that is entailed just when the axiom is, or zeros.
func asInclusion(axiom kb.Term) (sub, super kb.Term) {
	is := func(individual kb.Term) kb.Term { return kb.New(kb.ObjectOneOf, individual) }
	anything := fresh(kb.Class, 0)
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		return args[0], args[1]
	case kb.DisjointClasses:
		return kb.New(kb.ObjectIntersectionOf, args...), kb.Nothing
	case kb.ObjectPropertyDomain:
		return some(args[0], kb.Thing), args[1]
	case kb.DataPropertyDomain:
		return some(args[0], kb.RDFSLiteral), args[1]
	case kb.ObjectPropertyRange:
		return some(args[0], anything), some(args[0], kb.New(kb.ObjectIntersectionOf, anything, args[1]))
	case kb.DataPropertyRange:
		return some(args[0], kb.New(kb.DataComplementOf, args[1])), kb.Nothing
	case kb.FunctionalDataProperty:
		return kb.New(kb.DataMinCardinality, kb.Int(2), args[0], kb.RDFSLiteral), kb.Nothing
	case kb.SubObjectPropertyOf:
		path := args[:1]
		if args[0].Kind() == kb.ObjectPropertyChain {
			path = args[0].Args()
		}
		sub = anything
		for _, step := range slices.Backward(path) {
			sub = some(step, sub)
		}
		return sub, some(args[1], anything)
	case kb.FunctionalObjectProperty: // without counting, which a composite property does not allow
		return kb.New(kb.ObjectIntersectionOf, some(args[0], anything), some(args[0], not(anything))), kb.Nothing
	case kb.ReflexiveObjectProperty:
		return anything, some(args[0], anything)
	case kb.ClassAssertion:
		return is(args[1]), args[0]
	case kb.ObjectPropertyAssertion:
		return is(args[1]), kb.New(kb.ObjectHasValue, args[0], args[2])
	case kb.DataPropertyAssertion:
		return is(args[1]), kb.New(kb.DataHasValue, args[0], args[2])
	}
	return 0, 0
}

// counterexample returns assertions that are consistent just when the axiom is not entailed, or nil.
func counterexample(axiom kb.Term) []kb.Term {
	a, b := fresh(kb.AnonymousIndividual, 0), fresh(kb.AnonymousIndividual, 1)
	link := func(property, from, to kb.Term) kb.Term {
		return kb.New(kb.ObjectPropertyAssertion, property, from, to)
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.IrreflexiveObjectProperty:
		return []kb.Term{link(args[0], a, a)}
	case kb.AsymmetricObjectProperty:
		return []kb.Term{link(args[0], a, b), link(args[0], b, a)}
	case kb.DisjointObjectProperties:
		return []kb.Term{link(args[0], a, b), link(args[1], a, b)}
	case kb.NegativeObjectPropertyAssertion:
		return []kb.Term{kb.New(kb.ObjectPropertyAssertion, args...)}
	case kb.NegativeDataPropertyAssertion:
		return []kb.Term{kb.New(kb.DataPropertyAssertion, args...)}
	case kb.SameIndividual:
		return []kb.Term{kb.New(kb.DifferentIndividuals, args...)}
	case kb.DifferentIndividuals:
		return []kb.Term{kb.New(kb.SameIndividual, args...)}
	case kb.UniqueNames:
		return []kb.Term{kb.New(kb.SameIndividual, fresh(kb.NamedIndividual, 0), fresh(kb.NamedIndividual, 1))}
	}
	return nil
}
