package form

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Reads are patterns for the literals that can help to make a form true. So making any other
// literal true can only harm it, and an atom that matches with neither sign has no say in it.
type Reads []Literal

// Favour reports whether the literal can help.
func (r Reads) Favour(l Literal) bool {
	return slices.ContainsFunc(r, func(read Literal) bool { return read.Holds == l.Holds && read.Overlaps(l.Atom) })
}

// Touch reports whether the atom of the literal has a say.
func (r Reads) Touch(l Literal) bool {
	return slices.ContainsFunc(r, func(read Literal) bool { return read.Overlaps(l.Atom) })
}

// Reads returns what f depends on, with defined classes unfolded.
func (t *Table) Reads(f Form) Reads {
	if reads, done := t.reads[f]; done {
		return reads
	}
	var reads Reads
	seen, noted := map[placed]bool{}, map[Literal]bool{}
	note := func(atom Atom, f Form) {
		if l := (Literal{atom, f.isPositive()}); !noted[l] {
			reads, noted[l] = append(reads, l), true
		}
	}
	var visit func(who kb.Term, f Form)
	visit = func(who kb.Term, f Form) {
		if seen[placed{who, f}] {
			return
		}
		seen[placed{who, f}] = true
		n := t.node(f)
		switch body, defined := t.definition(f); {
		case defined:
			n.args = []Form{body}
		case n.op == opName:
			note(Atom{n.term, who, 0}, f)
		case n.op == opSelf:
			note(LinkAtom(n.term, who, who), f)
		case n.op == opAtLeast:
			note(LinkAtom(n.term, who, t.value(f)), f)
			who = 0
		case n.op == opAt:
			who = n.term
		}
		for _, arg := range n.args {
			visit(who, arg.If(f.isPositive()))
		}
	}
	visit(0, f)
	t.reads[f] = reads
	return reads
}

// A placed form is read at an individual, or at none in particular.
type placed struct {
	who  kb.Term
	form Form
}

// Instances returns formulas that follow if everything is in the class, and that suffice for it after
// a change to the given literals, if it was so before. Each speaks of the things from which the class
// can see a change: for "hasChild some Student" and Peter, of Peter's parents.
func (t *Table) Instances(class Form, change []Literal) []Form {
	finder := pathFinder{t, change, map[Form][]rolePath{}}
	return each(finder.paths(class), func(s rolePath) Form {
		around := class
		for _, property := range s.properties {
			around = t.only(Inverse(property), around)
		}
		return t.At(s.individual, around)
	})
}

// A rolePath is a path of properties that ends at an individual about which something changes.
type rolePath struct {
	properties []kb.Term
	individual kb.Term
}

// mostPaths is the number of paths past which it is simpler to speak of everything.
const mostPaths = 32

type pathFinder struct {
	*Table
	change []Literal
	found  map[Form][]rolePath
}

func (s pathFinder) paths(f Form) []rolePath {
	f = f.positive()
	if found, done := s.found[f]; done {
		return found
	}
	var found []rolePath
	add := func(more ...rolePath) {
		for _, a := range more {
			if !slices.ContainsFunc(found, func(b rolePath) bool { return a.individual == b.individual && slices.Equal(a.properties, b.properties) }) {
				found = append(found, a)
			}
		}
	}
	switch n := s.node(f); n.op {
	case opName, opSelf:
		add(s.here(n.term)...)
		if body, defined := s.definition(f); defined {
			add(s.paths(body)...)
		}
	case opAtLeast:
		add(s.here(n.term)...)
		add(s.beyond(n.term, n.args[0])...)
	case opAt:
		add(s.beyond(kb.TopObjectProperty, n.args[0])...)
	case opAnd:
		for _, arg := range n.args {
			add(s.paths(arg)...)
		}
	}
	s.found[f] = found
	return found
}

// here returns the individuals at which a class or property expression changes.
func (s pathFinder) here(expression kb.Term) (found []rolePath) {
	for _, l := range s.change {
		if l.Name == expression {
			found = append(found, rolePath{nil, l.Subject})
		} else if expression.Kind() == kb.ObjectInverseOf && l.Name == expression.Arg(0) {
			found = append(found, rolePath{nil, l.Object})
		}
	}
	return found
}

func (s pathFinder) beyond(property kb.Term, filler Form) []rolePath {
	inner := s.paths(filler)
	if len(inner) > mostPaths || len(inner) > 0 && property == kb.TopObjectProperty {
		return []rolePath{{[]kb.Term{kb.TopObjectProperty}, inner[0].individual}}
	}
	return each(inner, func(in rolePath) rolePath {
		return rolePath{slices.Concat([]kb.Term{property}, in.properties), in.individual}
	})
}

// Unfold returns the formula with the definition in place of the class, if it says that an individual is or is not in a defined class.
func (t *Table) Unfold(f Form) (Form, bool) {
	at := t.node(f)
	if at.op != opAt {
		return f, false
	}
	body, defined := t.definition(at.args[0])
	if !defined {
		return f, false
	}
	return t.At(at.term, body).If(f.isPositive()), true
}
