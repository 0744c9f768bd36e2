// Package form is the algebra in which change is calculated: class expressions with one more
// constructor, At(a, C), "a is a C". A form whose Boolean parts are all At is a formula about a state.
//
// Negation is a bit, so there are few cases: a union is a negated intersection, and "only" and "max" are
// negated "min". Distinct named individuals are taken to differ. Nothing here reasons.
package form

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Form is an expression in a [Table]. Equal expressions have equal numbers.
type Form int32

// The constants, which are also Thing and Nothing.
const (
	True  Form = 0
	False Form = 1
)

// Constant returns True or False.
func Constant(holds bool) Form { return True.If(holds) }

// Not returns the negation.
func (f Form) Not() Form { return f ^ 1 }

// If returns f if holds, and otherwise its negation.
func (f Form) If(holds bool) Form {
	if holds {
		return f
	}
	return f.Not()
}

// IsConstant reports whether f is True or False.
func (f Form) IsConstant() bool { return f <= False }

func (f Form) isPositive() bool { return f&1 == 0 }
func (f Form) positive() Form   { return f &^ 1 }

type op uint8

const (
	opTrue    op = iota
	opName       // term is the class
	opNominal    // term is the individual
	opOpaque     // term is a data restriction, which no action changes
	opSelf       // term is the property
	opAtLeast    // at least n values of the property term are in args[0]
	opAnd
	opAt // the individual term is in args[0], which is neither Boolean nor an At
)

type node struct {
	op   op
	term kb.Term
	n    int
	args []Form
}

type key struct {
	op   op
	term kb.Term
	n    int
	args string
}

// A Table makes forms. It is not safe for concurrent use.
type Table struct {
	definitions map[kb.Term]kb.Term
	nodes       []node
	numbers     map[key]Form
	fromClass   map[kb.Term]Form
	toClass     map[Form]kb.Term
	reads       map[Form]Reads
}

// NewTable returns a table in which the given classes abbreviate expressions, without a cycle.
func NewTable(definitions map[kb.Term]kb.Term) *Table {
	return &Table{
		definitions: definitions,
		nodes:       []node{{op: opTrue}},
		numbers:     map[key]Form{},
		fromClass:   map[kb.Term]Form{},
		toClass:     map[Form]kb.Term{},
		reads:       map[Form]Reads{},
	}
}

// Len returns the number of forms made so far, negations aside.
func (t *Table) Len() int { return len(t.nodes) }

func (t *Table) node(f Form) node { return t.nodes[f>>1] }

func (t *Table) is(f Form, o op) bool { return f.isPositive() && t.nodes[f>>1].op == o }

func (t *Table) make(o op, term kb.Term, n int, args ...Form) Form {
	packed := make([]byte, 0, 32)
	for _, arg := range args {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(arg))
	}
	k := key{o, term, n, string(packed)}
	f, known := t.numbers[k]
	if !known {
		f = Form(2 * len(t.nodes))
		t.nodes, t.numbers[k] = append(t.nodes, node{o, term, n, slices.Clone(args)}), f
	}
	return f
}

// Conjuncts returns the forms whose conjunction is f. Callers must not change them.
func (t *Table) Conjuncts(f Form) []Form {
	switch {
	case f == True:
		return nil
	case t.is(f, opAnd):
		return t.node(f).args
	}
	return []Form{f}
}

// And returns the conjunction.
func (t *Table) And(forms ...Form) Form {
	var parts []Form
	for _, f := range forms {
		if f == False {
			return False
		}
		parts = append(parts, t.Conjuncts(f)...)
	}
	slices.Sort(parts)
	parts = slices.Compact(parts)
	for i, part := range parts {
		if i > 0 && part == parts[i-1].Not() {
			return False
		}
		if simpler := t.beside(part, parts); simpler != part {
			parts[i] = simpler
			return t.And(parts...)
		}
	}
	switch len(parts) {
	case 0:
		return True
	case 1:
		return parts[0]
	}
	return t.make(opAnd, 0, 0, parts...)
}

// beside simplifies a disjunction by the sorted conjuncts that stand beside it:
// p ∧ (p ∨ q) is p, and p ∧ (¬p ∨ q) is p ∧ q.
func (t *Table) beside(f Form, given []Form) Form {
	if !t.is(f.Not(), opAnd) {
		return f
	}
	isGiven := func(f Form) bool { _, found := slices.BinarySearch(given, f); return found }
	denied := t.node(f).args
	switch {
	case slices.ContainsFunc(denied, func(d Form) bool { return isGiven(d.Not()) }):
		return True
	case slices.ContainsFunc(denied, isGiven):
		return t.And(slices.DeleteFunc(slices.Clone(denied), isGiven)...).Not()
	}
	return f
}

// Or returns the disjunction.
func (t *Table) Or(forms ...Form) Form { return t.And(each(forms, Form.Not)...).Not() }

// Implies returns the implication.
func (t *Table) Implies(premise, conclusion Form) Form { return t.And(premise, conclusion.Not()).Not() }

func (t *Table) nominal(individual kb.Term) Form { return t.make(opNominal, individual, 0) }

func (t *Table) atLeast(n int, property kb.Term, filler Form) Form {
	switch {
	case n <= 0:
		return True
	case filler == False || property == kb.BottomObjectProperty:
		return False
	case n == 1 && property == kb.TopObjectProperty:
		for _, part := range t.Conjuncts(filler) {
			if t.is(part, opNominal) {
				return t.At(t.node(part).term, filler)
			}
		}
	}
	return t.make(opAtLeast, property, n, filler)
}

func (t *Table) only(property kb.Term, filler Form) Form {
	return t.atLeast(1, property, filler.Not()).Not()
}

// At returns the formula that says that the individual is in the class.
func (t *Table) At(individual kb.Term, class Form) Form {
	return t.replace(class, func(f Form) Form {
		switch n := t.node(f); {
		case n.op == opAt:
			return f
		case n.op == opNominal && (n.term == individual || isNamed(n.term) && isNamed(individual)):
			return Constant(n.term == individual)
		case n.op == opSelf && isNamed(individual):
			return t.Link(n.term, individual, individual)
		case n.term.Kind() == kb.ObjectInverseOf && t.value(f) != 0:
			return t.Link(n.term.Arg(0), t.value(f), individual)
		}
		return t.make(opAt, individual, 0, f)
	})
}

// Link returns the formula that says that the property leads from one individual to the other.
func (t *Table) Link(property, from, to kb.Term) Form {
	return t.At(from, t.atLeast(1, property, t.nominal(to)))
}

// value returns b if f is "r value b" or its negation, and otherwise zero.
func (t *Table) value(f Form) kb.Term {
	if n := t.node(f); n.op == opAtLeast && n.n == 1 && t.is(n.args[0], opNominal) {
		return t.node(n.args[0]).term
	}
	return 0
}

// replace maps the parts of which f is a Boolean combination. The function sees no negation or constant.
func (t *Table) replace(f Form, with func(Form) Form) Form {
	done := map[Form]Form{True: True}
	var visit func(Form) Form
	visit = func(f Form) Form {
		p := f.positive()
		if _, ok := done[p]; !ok {
			if n := t.node(p); n.op == opAnd {
				done[p] = t.And(each(n.args, visit)...)
			} else {
				done[p] = with(p)
			}
		}
		return done[p].If(f.isPositive())
	}
	return visit(f)
}

// parts returns the parts of which f is a Boolean combination, without negation.
func (t *Table) parts(f Form) (found []Form) {
	seen := map[Form]bool{True: true}
	var visit func(Form)
	visit = func(f Form) {
		if seen[f] {
			return
		}
		seen[f] = true
		if !t.is(f, opAnd) {
			found = append(found, f)
			return
		}
		for _, arg := range t.node(f).args {
			visit(arg.positive())
		}
	}
	visit(f.positive())
	return found
}

// definition returns what f stands for, if it is a defined class.
func (t *Table) definition(f Form) (body Form, defined bool) {
	if n := t.node(f); n.op == opName && t.definitions[n.term] != 0 {
		return t.Class(t.definitions[n.term]), true
	}
	return f, false
}

// isNamed tells named individuals from anonymous ones and parameters, which may be anything.
func isNamed(individual kb.Term) bool { return individual.Kind() == kb.NamedIndividual }

// Inverse returns the inverse of a property expression.
func Inverse(property kb.Term) kb.Term {
	if property == kb.TopObjectProperty || property == kb.BottomObjectProperty {
		return property
	}
	return kb.New(kb.ObjectInverseOf, property)
}

func each[A, B any](items []A, f func(A) B) []B {
	mapped := make([]B, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
