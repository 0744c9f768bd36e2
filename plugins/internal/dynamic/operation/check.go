package operation

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// mostChecked limits the steps that are followed for one procedure.
const mostChecked = 1000

// A Checker proves that a definition can run in no state. It follows what must be entailed along each execution: what
// the conditions so far have asked for and what has been added, since anything was last removed.
type Checker struct {
	*program.Library
	// Theory has the TBox and the RBox.
	Theory *reason.Reasoner
	Show   func(kb.Term) string
}

// Impossibility returns why an operation or a procedure can run in no state with distinct arguments, or "".
func (c Checker) Impossibility(ctx context.Context, definition kb.Term) (why string, err error) {
	type point struct {
		rest     *program.Continuation
		entailed kb.Term // a kb.Effects
	}
	// An anonymous individual can be a fresh one, or any that a class lists. Values stay parameters.
	parameters := definition.Arg(1).Args()
	arguments := slices.Clone(parameters)
	for i, parameter := range parameters {
		if c.SortAt(definition, i) != program.Value {
			arguments[i] = kb.Leaf(kb.AnonymousIndividual, "argument-"+parameter.Text())
		}
	}
	var distinct []kb.Term
	if individuals := slices.DeleteFunc(slices.Clone(arguments), isParameter); len(individuals) > 1 {
		distinct = append(distinct, kb.New(kb.DifferentIndividuals, individuals...))
	}
	show := c.Show
	c.Show = func(t kb.Term) string { return show(program.Substitute(t, arguments, parameters)) }
	queue := []point{{c.Push(program.CallOf(definition, arguments), nil), kb.New(kb.Effects)}}
	for i := 0; i < len(queue); i++ {
		options := c.OptionsOf(queue[i].rest)
		if options.MayEnd || i > mostChecked {
			return "", nil
		}
		for _, m := range options.Moves {
			entailed, problem, err := c.step(ctx, queue[i].entailed.Args(), distinct, m.First)
			if p := (point{m.Rest, kb.New(kb.Effects, entailed...)}); err != nil {
				return "", err
			} else if problem == "" && !slices.Contains(queue, p) {
				queue = append(queue, p)
			} else if problem != "" {
				if why = problem; definition.Kind() == kb.Procedure {
					why = fmt.Sprintf("at %s, %s", c.Show(m.First), problem)
				}
			}
		}
	}
	return why, nil
}

// step returns what must be entailed after a move, or else why the move cannot be made.
func (c Checker) step(ctx context.Context, entailed, distinct []kb.Term, move kb.Term) (after []kb.Term, problem string, err error) {
	clause, removesSome := kb.Term(0), false
	if move.Kind() == kb.Test {
		clause = kb.New(kb.Clause, kb.New(kb.Preconditions, move.Arg(0)), kb.New(kb.Preconditions), kb.New(kb.Effects), kb.New(kb.Effects))
	} else if definition := c.Named[move.Arg(0)]; definition.Kind() == kb.Operation {
		clause, removesSome = c.Body(move, 2), len(effectsOf(definition, removes)) > 0
	} else {
		return nil, "", nil
	}
	possible := func(facts ...kb.Term) (bool, error) {
		return c.Theory.Consistent(ctx, slices.Concat(distinct, terms.Filter(facts, isGround))...)
	}
	entailed = slices.Concat(entailed, needs(clause))
	if yes, err := possible(entailed...); !yes {
		return nil, "its conditions cannot hold together, given the TBox", err
	}
	for _, exception := range exceptions(clause) {
		yes, err := exception.Kind() != kb.True && !slices.Contains(entailed, exception), error(nil)
		if denial := denialOf(exception); yes && denial != 0 {
			yes, err = possible(append(slices.Clip(entailed), denial)...)
		}
		if !yes {
			return nil, fmt.Sprintf("\"%s\" is sure to hold, and must not", c.Show(exception)), err
		}
	}
	if removesSome {
		entailed = nil
	}
	entailed = slices.Concat(entailed, clause.Arg(adds).Args())
	if yes, err := possible(entailed...); !yes {
		return nil, "what it adds would be inconsistent", err
	}
	return entailed, "", nil
}

// exceptions returns formulas of which none may hold for a clause to apply.
func exceptions(clause kb.Term) []kb.Term {
	found := slices.Clone(clause.Arg(unlesses).Args())
	for _, condition := range clause.Arg(ifs).Args() {
		for _, negation := range terms.Filter(terms.Conjuncts(condition), terms.OfKind(kb.Not)) {
			found = append(found, negation.Arg(0))
		}
	}
	return found
}

// denialOf returns the opposite of an assertion about a class or a property, or zero.
func denialOf(formula kb.Term) kb.Term {
	switch args := formula.Args(); formula.Kind() {
	case kb.ClassAssertion:
		return kb.New(kb.ClassAssertion, kb.New(kb.ObjectComplementOf, args[0]), args[1])
	case kb.ObjectPropertyAssertion:
		return kb.New(kb.NegativeObjectPropertyAssertion, args...)
	case kb.NegativeObjectPropertyAssertion:
		return kb.New(kb.ObjectPropertyAssertion, args...)
	case kb.DataPropertyAssertion:
		return kb.New(kb.NegativeDataPropertyAssertion, args...)
	case kb.NegativeDataPropertyAssertion:
		return kb.New(kb.DataPropertyAssertion, args...)
	}
	return 0
}
