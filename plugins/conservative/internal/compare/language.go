package compare

import "github.com/kbctl/kbctl/kb"

// A language is a set of constructors and kinds of property axiom beyond ALC.
type language uint32

const (
	inverses language = 1 << iota
	counting
	nominals
	selves
	universal
	data
	keys
	subProperties
	chains
	transitivity
	functionality
	symmetry
	asymmetry
	reflexivity
	disjointProperties
)

// languageOf returns what the terms use.
func languageOf(terms ...kb.Term) language {
	var used language
	visit := func(t kb.Term) bool {
		if t.Kind() == kb.SubObjectPropertyOf && t.Arg(1) == kb.TopObjectProperty {
			return false // editors write this tautology unasked
		}
		used |= feature(t)
		return true
	}
	for _, t := range terms {
		t.Walk(visit)
	}
	return used
}

func feature(t kb.Term) language {
	switch t.Kind() {
	case kb.ObjectProperty:
		if t == kb.TopObjectProperty {
			return universal
		}
	case kb.ObjectInverseOf:
		return inverses
	case kb.InverseObjectProperties:
		return inverses | subProperties
	case kb.ObjectMinCardinality, kb.ObjectMaxCardinality, kb.ObjectExactCardinality:
		return counting
	case kb.NamedIndividual, kb.AnonymousIndividual:
		return nominals
	case kb.ObjectHasSelf:
		return selves
	case kb.DataProperty, kb.Datatype:
		return data
	case kb.HasKey:
		return keys
	case kb.SubObjectPropertyOf, kb.EquivalentObjectProperties:
		return subProperties
	case kb.ObjectPropertyChain:
		return chains
	case kb.TransitiveObjectProperty:
		return transitivity
	case kb.FunctionalObjectProperty:
		return functionality
	case kb.InverseFunctionalObjectProperty:
		return functionality | inverses
	case kb.SymmetricObjectProperty:
		return symmetry
	case kb.AsymmetricObjectProperty:
		return asymmetry
	case kb.ReflexiveObjectProperty, kb.IrreflexiveObjectProperty:
		return reflexivity
	case kb.DisjointObjectProperties:
		return disjointProperties
	}
	return 0
}

// has reports whether the language has any of the features.
func (l language) has(features language) bool { return l&features != 0 }

// canSay reports whether the axiom is in the language, or abbreviates one that is.
func (l language) canSay(axiom kb.Term) bool {
	for _, rule := range [...]struct{ with, comes language }{
		{counting, functionality}, {selves, reflexivity}, {chains, transitivity}, {inverses | subProperties, symmetry},
	} {
		if l&rule.with == rule.with {
			l |= rule.comes
		}
	}
	return languageOf(axiom)&^l == 0
}
