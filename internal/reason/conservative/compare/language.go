package compare

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// A language is a set of constructors and kinds of property axiom beyond ALC.
type language uint32

const (
	inverses language = 1 << iota
	inverseAxioms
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
		return inverseAxioms | subProperties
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
		return functionality | inverseAxioms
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
		{counting, functionality}, {selves, reflexivity}, {chains, transitivity}, {inverses | subProperties, symmetry}, {inverses, inverseAxioms},
	} {
		if l&rule.with == rule.with {
			l |= rule.comes
		}
	}
	return languageOf(axiom)&^l == 0
}

// admits reports whether an axiom has the names and the form of a witness.
func (c *comparison) admits(axiom kb.Term) bool {
	if nnf.Has(axiom, c.hidden) || nnf.Has(axiom, forget.IsParameter) {
		return false
	}
	if c.EL {
		return nnf.IsEL(axiom)
	}
	if languageOf(axiom) == 0 {
		return true
	}
	speech := c.language()
	if !nnf.Has(axiom, func(t kb.Term) bool { return t.Kind() == kb.ObjectInverseOf && !c.canInvert(t.Arg(0)) }) && nnf.Has(axiom, isInverse) {
		speech |= inverses
	}
	return speech.canSay(axiom)
}

func isInverse(t kb.Term) bool { return t.Kind() == kb.ObjectInverseOf }

// canInvert reports whether a witness may follow a property backwards. Where no axiom writes
// "inverse", it may still do so with those that some axiom gives an inverse, or speaks of backwards.
func (c *comparison) canInvert(property kb.Term) bool {
	return c.language().has(inverses) || c.inverted().Has(property)
}

func (c *comparison) listInverted() *kb.Set {
	var properties kb.Set
	for _, axiom := range slices.Concat(c.old.axioms, c.next.axioms) {
		if feature(axiom).has(inverseAxioms | symmetry) {
			axiom.Walk(properties.Add)
		}
	}
	return &properties
}
