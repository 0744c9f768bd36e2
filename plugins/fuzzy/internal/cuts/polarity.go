package cuts

import "github.com/kbctl/kbctl/kb"

// A Sign says how a cut bears on the statement around it. A positive cut can make things have a degree,
// and the statement stays true if the cut grows. A negative one tests a degree, and may shrink.
type Sign uint8

// The signs.
const (
	Positive Sign = 1 << iota
	Negative
	Both = Positive | Negative
)

// Flipped returns the sign under a negation.
func (s Sign) Flipped() Sign { return s&Positive<<1 | s&Negative>>1 }

// Uses holds the sign of each cut, class name and object property name in some terms, and of the expressions around them.
type Uses map[kb.Term]Sign

// Add records t, taken with the given sign, and returns the cuts and names whose sign has grown.
func (u Uses) Add(t kb.Term, s Sign) (grown []kb.Term) {
	var visit func(t kb.Term, s Sign)
	visit = func(t kb.Term, s Sign) {
		isAtom := Is(t) || t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty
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
			case Positive:
				visit(arg, s)
			case Negative:
				visit(arg, s.Flipped())
			default:
				visit(arg, Both)
			}
		}
	}
	visit(t, s)
	return grown
}

// operandSign returns the sign of operand i in a positive term of the given kind.
func operandSign(kind kb.Kind, i int) Sign {
	switch kind {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf, kb.ObjectSomeValuesFrom, kb.ObjectHasValue, kb.ObjectHasSelf,
		kb.ObjectMinCardinality, kb.ObjectInverseOf, kb.ObjectPropertyChain,
		kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.ReflexiveObjectProperty, kb.DataPropertyDomain:
		return Positive
	case kb.ObjectComplementOf, kb.ObjectMaxCardinality, kb.DisjointClasses, kb.DisjointObjectProperties, kb.HasKey,
		kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.IrreflexiveObjectProperty,
		kb.AsymmetricObjectProperty, kb.NegativeObjectPropertyAssertion:
		return Negative
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.ObjectAllValuesFrom, kb.ObjectPropertyDomain, kb.ObjectPropertyRange:
		if i == 0 {
			return Negative
		}
		return Positive
	}
	return Both
}
