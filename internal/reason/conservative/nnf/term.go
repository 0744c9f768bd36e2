package nnf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Inverse returns the inverse of an object property expression.
func Inverse(role kb.Term) kb.Term {
	if name := Named(role); name == kb.TopObjectProperty || name == kb.BottomObjectProperty {
		return name
	}
	return kb.New(kb.ObjectInverseOf, role)
}

// Named returns the name in a property expression.
func Named(role kb.Term) kb.Term {
	if role.Kind() == kb.ObjectInverseOf {
		return role.Arg(0)
	}
	return role
}

// Path returns the properties of a chain, or a property alone.
func Path(chain kb.Term) []kb.Term {
	if chain.Kind() == kb.ObjectPropertyChain {
		return chain.Args()
	}
	return []kb.Term{chain}
}

// Along returns the restriction of the given kind (∃ or ∀) along each property of a chain in turn.
func Along(kind kb.Kind, chain, filler kb.Term) kb.Term {
	for _, role := range slices.Backward(Path(chain)) {
		filler = kb.New(kind, role, filler)
	}
	return filler
}

func isBottom(t kb.Term) bool {
	return Named(t) == kb.BottomObjectProperty || t == kb.BottomDataProperty
}

// Has reports whether t or any term inside it satisfies the test.
func Has(t kb.Term, test func(kb.Term) bool) bool {
	if test(t) {
		return true
	}
	return t.Kind() != kb.Literal && slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return Has(arg, test) })
}

// Mentions reports whether part occurs in t.
func Mentions(t, part kb.Term) bool { return Has(t, func(u kb.Term) bool { return u == part }) }

// Replace returns t with by wherever name stands, or zero if it cannot stand there.
func Replace(t, name, by kb.Term) kb.Term {
	if t == name {
		return by
	}
	if t.Kind().IsLeaf() || t.Kind() == kb.Literal {
		return t
	}
	args := mapped(t.Args(), func(arg kb.Term) kb.Term { return Replace(arg, name, by) })
	if slices.Contains(args, 0) {
		return 0
	}
	replaced, _ := kb.Make(t.Kind(), args...)
	return replaced
}

// Huge is where [Size] stops counting. Shared subterms can unfold to far more.
const Huge = 20_000

// Size returns the number of names and constructors in t as it is written, or [Huge] if that is less.
func Size(t kb.Term) int {
	size := 0
	t.Walk(func(kb.Term) bool {
		size++
		return size < Huge
	})
	return min(size, Huge)
}

// Sorted returns the terms in canonical order, without repeats. It reuses the slice.
func Sorted(terms []kb.Term) []kb.Term {
	slices.SortFunc(terms, kb.Compare)
	return slices.Compact(terms)
}

// IsEL reports whether an inclusion, class expression or property uses only ⊤, ⊓ and ∃.
func IsEL(t kb.Term) bool { return !Has(t, func(u kb.Term) bool { return !inEL(u) }) }

func inEL(t kb.Term) bool {
	switch t.Kind() {
	case kb.SubClassOf, kb.ObjectIntersectionOf, kb.ObjectSomeValuesFrom, kb.Class, kb.ObjectProperty:
		return t != kb.Nothing && t != kb.TopObjectProperty && t != kb.BottomObjectProperty
	}
	return false
}
