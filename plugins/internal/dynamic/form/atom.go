package form

import (
	"cmp"

	"github.com/kbctl/kbctl/kb"
)

// An Atom says that Subject is in the class Name or, if there is an Object, that the property Name
// leads to it. Where atoms are matched, an individual that is zero or not named stands for any.
type Atom struct{ Name, Subject, Object kb.Term }

// A Literal is an atom or its negation: a plain fact, or an effect.
type Literal struct {
	Atom
	Holds bool
}

// LinkAtom returns the atom for a property expression.
func LinkAtom(property, from, to kb.Term) Atom {
	if property.Kind() == kb.ObjectInverseOf {
		return Atom{property.Arg(0), to, from}
	}
	return Atom{property, from, to}
}

// Is reports whether the literal is about this atom.
func (a Atom) Is(l Literal) bool { return l.Atom == a }

// Overlaps reports whether the two atoms may be the same.
func (a Atom) Overlaps(b Atom) bool {
	mayBe := func(x, y kb.Term) bool { return x == y || !isNamed(x) || !isNamed(y) }
	return a.Name == b.Name && mayBe(a.Subject, b.Subject) && mayBe(a.Object, b.Object)
}

// IsGround reports whether the atom is about named individuals only.
func (a Atom) IsGround() bool {
	return isNamed(a.Subject) && (a.Name.Kind() == kb.Class || isNamed(a.Object))
}

// Compare orders atoms in the same way in every run.
func (a Atom) Compare(b Atom) int {
	if a.Name != b.Name {
		return kb.Compare(a.Name, b.Name)
	}
	return cmp.Or(kb.Compare(a.Subject, b.Subject), kb.Compare(a.Object, b.Object))
}

// Not returns the opposite literal.
func (l Literal) Not() Literal { return Literal{l.Atom, !l.Holds} }

// LiteralOf returns the literal that an assertion states, if it has one of the four plain shapes.
func LiteralOf(assertion kb.Term) (l Literal, ok bool) {
	switch args := assertion.Args(); assertion.Kind() {
	case kb.ClassAssertion:
		if l = (Literal{Atom{args[0], args[1], 0}, true}); l.Name.Kind() == kb.ObjectComplementOf {
			l.Name, l.Holds = l.Name.Arg(0), false
		}
		return l, l.Name.Kind() == kb.Class && l.Name != kb.Thing && l.Name != kb.Nothing
	case kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion:
		l = Literal{LinkAtom(args[0], args[1], args[2]), assertion.Kind() == kb.ObjectPropertyAssertion}
		return l, l.Name.Kind() == kb.ObjectProperty && l.Name != kb.TopObjectProperty && l.Name != kb.BottomObjectProperty
	}
	return l, false
}

// Assertion returns the statement of the literal.
func (l Literal) Assertion() kb.Term {
	switch {
	case l.Object == 0 && l.Holds:
		return kb.New(kb.ClassAssertion, l.Name, l.Subject)
	case l.Object == 0:
		return kb.New(kb.ClassAssertion, kb.New(kb.ObjectComplementOf, l.Name), l.Subject)
	case l.Holds:
		return kb.New(kb.ObjectPropertyAssertion, l.Name, l.Subject, l.Object)
	}
	return kb.New(kb.NegativeObjectPropertyAssertion, l.Name, l.Subject, l.Object)
}

// Fact returns the formula of a literal.
func (t *Table) Fact(l Literal) Form {
	if l.Object == 0 {
		return t.At(l.Subject, t.Class(l.Name)).If(l.Holds)
	}
	return t.Link(l.Name, l.Subject, l.Object).If(l.Holds)
}

// Literal returns the ground literal that f is, if it is one.
func (t *Table) Literal(f Form) (l Literal, ok bool) {
	at := t.node(f)
	if at.op != opAt {
		return l, false
	}
	inner := t.node(at.args[0])
	l = Literal{Atom{inner.term, at.term, t.value(at.args[0])}, f.isPositive()}
	return l, (inner.op == opName || l.Object != 0) && l.IsGround()
}

// ByAtom orders literals by their atoms.
func ByAtom(a, b Literal) int { return a.Compare(b.Atom) }
