package module

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// An extent is one of the two trivial meanings of a class or property.
type extent bool

const (
	empty extent = false
	full  extent = true
)

// locality tests whether an axiom holds in every interpretation that gives the names outside
// the signature one trivial meaning. It errs only towards no.
type locality struct {
	outside   extent
	signature kb.Set
	// inside, if not nil, tells of further names in the signature.
	inside func(name kb.Term) bool
	// relied lists the names whose being outside the signature made the last axiom local.
	relied []kb.Term
}

func (l *locality) isLocal(axiom kb.Term) bool {
	l.relied = l.relied[:0]
	args := axiom.Args()
	switch axiom.Kind() {
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.SubDataPropertyOf, kb.ObjectPropertyDomain,
		kb.ObjectPropertyRange, kb.DataPropertyDomain, kb.DataPropertyRange:
		return l.is(args[0], empty) || l.is(args[1], full)
	case kb.EquivalentClasses, kb.EquivalentObjectProperties, kb.EquivalentDataProperties, kb.InverseObjectProperties:
		return l.all(args, empty) || l.all(args, full)
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties:
		return l.allButOneEmpty(args)
	case kb.DisjointUnion:
		return l.all(args, empty) || l.is(args[0], full) && l.some(args[1:], full) && l.allButOneEmpty(args[1:])
	case kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.FunctionalDataProperty,
		kb.IrreflexiveObjectProperty, kb.AsymmetricObjectProperty,
		kb.NegativeObjectPropertyAssertion, kb.NegativeDataPropertyAssertion:
		return l.is(args[0], empty)
	case kb.SymmetricObjectProperty, kb.TransitiveObjectProperty:
		return l.is(args[0], empty) || l.is(args[0], full)
	case kb.ReflexiveObjectProperty, kb.ClassAssertion, kb.ObjectPropertyAssertion:
		return l.is(args[0], full)
	case kb.HasKey:
		return l.some(args, empty)
	case kb.DLSafeRule:
		body, head := args[0].Args(), args[1].Args()
		return l.some(body, empty) || len(head) > 0 && l.all(head, full)
	}
	// Datatype definitions, statements of identity and data values, which may be ill-typed, are in every module.
	return false
}

// is reports whether a class, property, chain, data range or atom of a rule is sure to have the extent.
func (l *locality) is(t kb.Term, want extent) bool {
	mark := len(l.relied)
	if l.evaluate(t, want) {
		return true
	}
	l.relied = l.relied[:mark]
	return false
}

func (l *locality) evaluate(t kb.Term, want extent) bool {
	args := t.Args()
	switch t.Kind() {
	case kb.Class, kb.ObjectProperty, kb.DataProperty:
		return l.name(t, want)
	case kb.Datatype:
		return want == full && t == kb.RDFSLiteral
	case kb.ObjectInverseOf, kb.ObjectHasValue, kb.ObjectHasSelf, kb.ClassAtom, kb.ObjectPropertyAtom:
		return l.is(args[0], want)
	case kb.DataPropertyAtom: // a literal may denote no value
		return (want == empty || args[2].Kind() == kb.Variable) && l.is(args[0], want)
	case kb.DataHasValue:
		return want == empty && l.is(args[0], empty)
	case kb.ObjectComplementOf, kb.DataComplementOf:
		return l.is(args[0], !want)
	case kb.ObjectIntersectionOf, kb.ObjectPropertyChain, kb.ObjectSomeValuesFrom, kb.DataSomeValuesFrom:
		return l.product(args, want)
	case kb.ObjectUnionOf:
		if want == empty {
			return l.all(args, empty)
		}
		return l.some(args, full)
	case kb.ObjectAllValuesFrom, kb.DataAllValuesFrom:
		if want == empty {
			return l.is(args[0], full) && l.is(args[1], empty)
		}
		return l.is(args[1], full) || l.is(args[0], empty)
	case kb.ObjectMinCardinality, kb.DataMinCardinality:
		return l.atLeast(args[0].Int(), args[1:], want)
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		return l.atLeast(args[0].Int()+1, args[1:], !want)
	case kb.ObjectExactCardinality, kb.DataExactCardinality:
		if n := args[0].Int(); n > 0 {
			return want == empty && l.product(args[1:], empty)
		}
		return l.product(args[1:], !want)
	}
	return false
}

func (l *locality) name(t kb.Term, want extent) bool {
	switch t {
	case kb.Thing, kb.TopObjectProperty, kb.TopDataProperty:
		return want == full
	case kb.Nothing, kb.BottomObjectProperty, kb.BottomDataProperty:
		return want == empty
	}
	if want != l.outside || l.signature.Has(t) || l.inside != nil && l.inside(t) {
		return false
	}
	l.relied = append(l.relied, t)
	return true
}

func (l *locality) atLeast(n int, propertyAndFiller []kb.Term, want extent) bool {
	if n == 0 {
		return want == full
	}
	// Even the universal property gives only one successor in a domain of one.
	return (n == 1 || want == empty) && l.product(propertyAndFiller, want)
}

// product evaluates a term that is empty if one of its parts is, and full if all are.
func (l *locality) product(parts []kb.Term, want extent) bool {
	if want == empty {
		return l.some(parts, empty)
	}
	return l.all(parts, full)
}

// some starts at the last part: a filler is rarer than a property or a genus, so fewer extractions wake the axiom.
func (l *locality) some(parts []kb.Term, want extent) bool {
	for _, part := range slices.Backward(parts) {
		if l.is(part, want) {
			return true
		}
	}
	return false
}

func (l *locality) all(parts []kb.Term, want extent) bool {
	for _, part := range parts {
		if !l.is(part, want) {
			return false
		}
	}
	return true
}

func (l *locality) allButOneEmpty(parts []kb.Term) bool {
	others := 0
	for _, part := range parts {
		if !l.is(part, empty) {
			others++
		}
	}
	return others <= 1
}
