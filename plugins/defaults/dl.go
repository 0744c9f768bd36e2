package defaults

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

func some(property, filler kb.Term) kb.Term { return kb.New(kb.ObjectSomeValuesFrom, property, filler) }

func inverse(property kb.Term) kb.Term { return kb.New(kb.ObjectInverseOf, property) }

func and(classes ...kb.Term) kb.Term { return kb.New(kb.ObjectIntersectionOf, classes...) }

func not(class kb.Term) kb.Term {
	if class.Kind() == kb.ObjectComplementOf {
		return class.Arg(0)
	}
	return kb.New(kb.ObjectComplementOf, class)
}

func hasAny(property kb.Term) kb.Term { return some(property, kb.Thing) }

// conjuncts splits a claim into parts that can be checked one by one, against fewer rules each.
func conjuncts(class kb.Term) (parts []kb.Term) {
	if class.Kind() != kb.ObjectIntersectionOf {
		return []kb.Term{class}
	}
	for _, operand := range class.Args() {
		parts = append(parts, conjuncts(operand)...)
	}
	return parts
}

func named(terms []kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t kb.Term) bool { return t.Kind() != kb.NamedIndividual })
}
