package form

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Statement returns an assertion that says what the formula does, which must not be constant.
// A literal becomes a plain fact, and at(a, C) is used only for what cannot be said of the subject.
func (t *Table) Statement(f Form) kb.Term {
	if l, ok := t.Literal(f); ok {
		return l.Assertion()
	}
	subject := t.Subject(f)
	return kb.New(kb.ClassAssertion, t.writeClass(t.seenFrom(subject, f)), subject)
}

// Subject returns the individual that most parts of a formula are about.
func (t *Table) Subject(f Form) (subject kb.Term) {
	score := map[kb.Term]int{}
	count := func(individual kb.Term, points int) {
		score[individual] += points
		if lead := score[individual] - score[subject]; lead > 0 || lead == 0 && kb.Compare(individual, subject) < 0 {
			subject = individual
		}
	}
	for _, part := range t.parts(f) {
		count(t.node(part).term, 3)
		if object := t.value(t.node(part).args[0]); object != 0 {
			count(object, 2)
		}
	}
	return subject
}

// seenFrom returns a class that the individual is in just when the formula holds.
func (t *Table) seenFrom(individual kb.Term, f Form) Form {
	return t.replace(f, func(part Form) Form {
		at := t.node(part)
		switch inner := at.args[0]; individual {
		case at.term:
			return inner
		case t.value(inner):
			return t.atLeast(1, Inverse(t.node(inner).term), t.nominal(at.term))
		}
		return part
	})
}

// writeClass returns the class expression of a form, with negation pushed inwards.
func (t *Table) writeClass(f Form) kb.Term {
	class, done := t.toClass[f]
	if !done {
		class = t.writeNode(f)
		t.toClass[f] = class
	}
	return class
}

func (t *Table) writeNode(f Form) kb.Term {
	n, positive := t.node(f), f.isPositive()
	switch n.op {
	case opTrue:
		if positive {
			return kb.Thing
		}
		return kb.Nothing
	case opNominal:
		return signed(kb.New(kb.ObjectOneOf, n.term), positive)
	case opSelf:
		return signed(kb.New(kb.ObjectHasSelf, n.term), positive)
	case opAtLeast:
		return t.writeRestriction(f)
	case opAnd:
		return t.writeJunction(n.args, positive)
	case opAt:
		there := kb.New(kb.ObjectIntersectionOf, kb.New(kb.ObjectOneOf, n.term), t.writeClass(n.args[0].If(positive)))
		return kb.New(kb.ObjectSomeValuesFrom, kb.TopObjectProperty, there)
	}
	return signed(n.term, positive)
}

func (t *Table) writeRestriction(f Form) kb.Term {
	switch n, positive := t.node(f), f.isPositive(); {
	case t.value(f) != 0:
		return signed(kb.New(kb.ObjectHasValue, n.term, t.value(f)), positive)
	case n.n == 1 && positive:
		return kb.New(kb.ObjectSomeValuesFrom, n.term, t.writeClass(n.args[0]))
	case n.n == 1:
		return kb.New(kb.ObjectAllValuesFrom, n.term, t.writeClass(n.args[0].Not()))
	case positive:
		return kb.New(kb.ObjectMinCardinality, kb.Int(n.n), n.term, t.writeClass(n.args[0]))
	default:
		return kb.New(kb.ObjectMaxCardinality, kb.Int(n.n-1), n.term, t.writeClass(n.args[0]))
	}
}

// writeJunction writes a conjunction or its negation, gathering "{a} or {b}" into "{a, b}".
func (t *Table) writeJunction(conjuncts []Form, positive bool) kb.Term {
	var operands, individuals []kb.Term
	for _, f := range conjuncts {
		if t.is(f.Not(), opNominal) {
			individuals = append(individuals, t.node(f).term)
		} else {
			operands = append(operands, t.writeClass(f.If(positive)))
		}
	}
	if individuals != nil {
		operands = append(operands, signed(kb.New(kb.ObjectOneOf, individuals...), !positive))
	}
	if positive {
		return kb.New(kb.ObjectIntersectionOf, operands...)
	}
	return kb.New(kb.ObjectUnionOf, operands...)
}

func signed(class kb.Term, positive bool) kb.Term {
	if positive {
		return class
	}
	return kb.New(kb.ObjectComplementOf, class)
}

// Size returns about how many names and operators it takes to write the forms out. It stops counting past most.
func (t *Table) Size(forms []Form, most int) (size int) {
	for stack := slices.Clone(forms); len(stack) > 0 && size <= most; size++ {
		stack = append(stack[:len(stack)-1], t.node(stack[len(stack)-1]).args...)
	}
	return size
}

// Individuals returns the individuals that occur in the forms.
func (t *Table) Individuals(forms ...Form) (found []kb.Term) {
	var named kb.Set
	seen := map[Form]bool{}
	for queue := slices.Clone(forms); len(queue) > 0; queue = queue[1:] {
		if f := queue[0].positive(); !seen[f] {
			seen[f] = true
			n := t.node(f)
			if (n.op == opAt || n.op == opNominal) && named.Add(n.term) {
				found = append(found, n.term)
			}
			queue = append(queue, n.args...)
		}
	}
	return found
}
