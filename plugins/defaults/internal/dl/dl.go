// Package dl builds and takes apart class expressions.
package dl

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Some returns "property some filler".
func Some(property, filler kb.Term) kb.Term { return kb.New(kb.ObjectSomeValuesFrom, property, filler) }

// Inverse returns the inverse of a property.
func Inverse(property kb.Term) kb.Term { return kb.New(kb.ObjectInverseOf, property) }

// And returns the intersection.
func And(classes ...kb.Term) kb.Term { return kb.New(kb.ObjectIntersectionOf, classes...) }

// Not returns the complement, without a double negation.
func Not(class kb.Term) kb.Term {
	if class.Kind() == kb.ObjectComplementOf {
		return class.Arg(0)
	}
	return kb.New(kb.ObjectComplementOf, class)
}

// AreOpposite reports whether one class is written as the complement of the other.
func AreOpposite(a, b kb.Term) bool { return a == Not(b) || b == Not(a) }

// HasAny returns "property some Thing".
func HasAny(property kb.Term) kb.Term { return Some(property, kb.Thing) }

// Conjuncts splits a claim into parts that can be checked one by one, against fewer rules each.
func Conjuncts(class kb.Term) (parts []kb.Term) {
	if class.Kind() != kb.ObjectIntersectionOf {
		return []kb.Term{class}
	}
	for _, operand := range class.Args() {
		parts = append(parts, Conjuncts(operand)...)
	}
	return parts
}

// Named returns the named individuals among the terms.
func Named(terms []kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t kb.Term) bool { return t.Kind() != kb.NamedIndividual })
}

// Key returns a key for a map that stands for a list of terms.
func Key(terms []kb.Term) (key []byte) {
	for _, t := range terms {
		key = binary.AppendUvarint(key, uint64(t))
	}
	return key
}
