package fuzzy

import "github.com/kbctl/kbctl/kb"

// A sign says how a cut bears on the statement around it. A positive cut can make things have a degree,
// and the statement stays true if the cut grows. A negative one tests a degree, and may shrink.
type sign uint8

const (
	positive sign = 1 << iota
	negative
	both = positive | negative
)

func (s sign) flipped() sign { return s&positive<<1 | s&negative>>1 }

// uses holds the sign of each cut, class name and object property name in some terms, and of the expressions around them.
type uses map[kb.Term]sign

// add records t, taken with the given sign, and returns the cuts and names whose sign has grown.
func (u uses) add(t kb.Term, s sign) (grown []kb.Term) {
	var visit func(t kb.Term, s sign)
	visit = func(t kb.Term, s sign) {
		isAtom := isCut(t) || t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty
		if !isAtom && t.Kind().IsLeaf() || u[t]&s == s {
			return
		}
		if !t.Is(kb.Statements) {
			u[t] |= s
		}
		if isAtom {
			grown = append(grown, t)
			return
		}
		for i, arg := range t.Args() {
			switch operandSign(t.Kind(), i) {
			case positive:
				visit(arg, s)
			case negative:
				visit(arg, s.flipped())
			default:
				visit(arg, both)
			}
		}
	}
	visit(t, s)
	return grown
}

// operandSign returns the sign of operand i in a positive term of the given kind.
func operandSign(kind kb.Kind, i int) sign {
	switch kind {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf, kb.ObjectSomeValuesFrom, kb.ObjectHasValue, kb.ObjectHasSelf,
		kb.ObjectMinCardinality, kb.ObjectInverseOf, kb.ObjectPropertyChain,
		kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.ReflexiveObjectProperty, kb.DataPropertyDomain:
		return positive
	case kb.ObjectComplementOf, kb.ObjectMaxCardinality, kb.DisjointClasses, kb.DisjointObjectProperties, kb.HasKey,
		kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.IrreflexiveObjectProperty,
		kb.AsymmetricObjectProperty, kb.NegativeObjectPropertyAssertion:
		return negative
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.ObjectAllValuesFrom, kb.ObjectPropertyDomain, kb.ObjectPropertyRange:
		if i == 0 {
			return negative
		}
		return positive
	}
	return both
}
