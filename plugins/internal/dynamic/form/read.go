package form

import "github.com/kbctl/kbctl/kb"

// Class returns the form of a class expression.
func (t *Table) Class(class kb.Term) Form {
	f, done := t.fromClass[class]
	if !done {
		f = t.readClass(class)
		t.fromClass[class] = f
	}
	return f
}

func (t *Table) readClass(class kb.Term) Form {
	args := class.Args()
	atLeast := func(more int) Form { return t.atLeast(args[0].Int()+more, property(args[1]), t.Class(args[2])) }
	switch class.Kind() {
	case kb.Class:
		if class == kb.Thing || class == kb.Nothing {
			return Constant(class == kb.Thing)
		}
		return t.make(opName, class, 0)
	case kb.ObjectIntersectionOf:
		return t.And(each(args, t.Class)...)
	case kb.ObjectUnionOf:
		return t.Or(each(args, t.Class)...)
	case kb.ObjectComplementOf:
		return t.Class(args[0]).Not()
	case kb.ObjectOneOf:
		return t.Or(each(args, t.nominal)...)
	case kb.ObjectSomeValuesFrom:
		return t.atLeast(1, property(args[0]), t.Class(args[1]))
	case kb.ObjectAllValuesFrom:
		return t.only(property(args[0]), t.Class(args[1]))
	case kb.ObjectHasValue:
		return t.atLeast(1, property(args[0]), t.nominal(args[1]))
	case kb.ObjectHasSelf:
		if p := property(args[0]); p == kb.TopObjectProperty || p == kb.BottomObjectProperty {
			return Constant(p == kb.TopObjectProperty)
		}
		return t.make(opSelf, args[0], 0)
	case kb.ObjectMinCardinality:
		return atLeast(0)
	case kb.ObjectMaxCardinality:
		return atLeast(1).Not()
	case kb.ObjectExactCardinality:
		return t.And(atLeast(0), atLeast(1).Not())
	}
	return t.make(opOpaque, class, 0)
}

// property drops the "inverse" from a built-in property, which is its own.
func property(expression kb.Term) kb.Term {
	if expression.Kind() == kb.ObjectInverseOf {
		return Inverse(expression.Arg(0))
	}
	return expression
}

// Assertion returns the formula of a bare ABox assertion.
func (t *Table) Assertion(assertion kb.Term) Form {
	kind, args := assertion.Kind(), assertion.Args()
	switch kind {
	case kb.ClassAssertion:
		return t.At(args[1], t.Class(args[0]))
	case kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion:
		return t.Link(property(args[0]), args[1], args[2]).If(kind == kb.ObjectPropertyAssertion)
	case kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion:
		return t.At(args[1], t.Class(kb.New(kb.DataHasValue, args[0], args[2]))).If(kind == kb.DataPropertyAssertion)
	}
	var pairs []Form
	for i, a := range args {
		for _, b := range args[:i] {
			pairs = append(pairs, t.At(a, t.nominal(b)).If(kind == kb.SameIndividual))
		}
	}
	return t.And(pairs...)
}
