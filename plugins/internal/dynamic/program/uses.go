package program

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Calculus is actions, operations, both or neither.
type Calculus uint8

// The two calculi.
const (
	Actions Calculus = 1 << iota
	Operations
	Mixed = Actions | Operations
)

// CalculusOf returns what some definitions are, or what some programs and formulas call, if only through a procedure.
func (l *Library) CalculusOf(terms ...kb.Term) (c Calculus) {
	var seen kb.Set
	var visit func(kb.Term) bool
	visit = func(t kb.Term) bool {
		switch kind := t.Kind(); {
		case !seen.Add(t):
		case kind == kb.Action || kind == kb.Effects:
			c |= Actions
		case kind == kb.Operation:
			c |= Operations
		case kind == kb.Call:
			l.Named[t.Arg(0)].Walk(visit)
		default:
			return true
		}
		return false
	}
	for _, term := range terms {
		term.Walk(visit)
	}
	return c
}

// A Sort is what a parameter stands for: an individual, a value, or by mistake both. It is zero if the parameter is not used.
type Sort uint8

// The two sorts.
const (
	Individual Sort = 1 << iota
	Value
)

// SortOf returns what a parameter stands for in a term.
func (l *Library) SortOf(parameter, in kb.Term) (sort Sort) {
	key := [2]kb.Term{parameter, in}
	if sort, known := l.sorts[key]; known {
		return sort
	}
	l.sorts[key] = 0 // in case a procedure calls itself
	in.Walk(func(t kb.Term) bool {
		if t.Kind() == kb.Parameters || !slices.Contains(t.Args(), parameter) {
			return true
		}
		for i, arg := range t.Args() {
			switch {
			case arg != parameter:
			case t.Kind() == kb.Call:
				sort |= l.SortAt(l.Named[t.Arg(0)], i-1)
			case i == 2 && (t.Kind() == kb.DataPropertyAssertion || t.Kind() == kb.NegativeDataPropertyAssertion):
				sort |= Value
			default:
				sort |= Individual
			}
		}
		return true
	})
	l.sorts[key] = sort
	return sort
}

// SortAt returns what a definition takes as its argument i, counted from zero.
func (l *Library) SortAt(definition kb.Term, i int) Sort {
	if definition == 0 || i >= len(definition.Arg(1).Args()) {
		return 0
	}
	sort := l.SortOf(definition.Arg(1).Arg(i), definition)
	if sort == 0 && definition.Kind() == kb.Action {
		return Individual
	}
	return sort
}

// TakesValue reports whether some parameter of a definition stands for a value.
func (l *Library) TakesValue(definition kb.Term) bool {
	return slices.ContainsFunc(definition.Arg(1).Args(), func(parameter kb.Term) bool { return l.SortOf(parameter, definition) == Value })
}
