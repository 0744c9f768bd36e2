// Package planning turns a goal and the actions into a ground task for the search: it finds the relevant calls,
// grounds those that are reachable, and encodes what they read as facts.
package planning

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

type planner struct{ *regression.Projector }

// Plan returns a shortest sequence of atomic actions that is sure to run and to reach the goal.
// If found is false without an error, there is none. The search keeps at most budget states.
func Plan(ctx context.Context, projector *regression.Projector, goal kb.Term, budget int) (plan []kb.Term, found bool, err error) {
	s := planner{projector}
	target, err := s.Static(ctx, goal)
	if err != nil {
		return nil, false, err
	}
	if reached, err := s.Entails(ctx, target); reached || err != nil {
		return nil, reached, err
	}
	calls, err := s.relevantCalls(target)
	if err != nil {
		return nil, false, err
	}
	steps, err := s.ground(ctx, calls)
	if err != nil {
		return nil, false, err
	}
	problem, steps, err := s.encode(ctx, steps, target)
	if problem == nil {
		return nil, false, err
	}
	positions, err := search.Solve(ctx, problem, budget)
	switch {
	case errors.Is(err, search.ErrNoPlan):
		return nil, false, nil
	case errors.Is(err, search.ErrBudget):
		return nil, false, &reason.Undecided{Reason: fmt.Sprintf("no plan was found within the budget of %d states; --budget raises it", budget)}
	case err != nil:
		return nil, false, err
	}
	for _, i := range positions {
		plan = append(plan, steps[i].Term)
	}
	return plan, true, nil
}

// An encoding turns planning into a search over sets of facts, where a fact is "this literal is entailed".
// A literal that a plan has not touched is entailed just if it is now, so only other formulas need the reasoner.
//
// Only literals that some condition reads become facts. So where all that matters is whether a block is
// on another, it is one state whether it is known not to be, or not known to be.
type encoding struct {
	*regression.Projector
	// atoms lists by name those that some step changes.
	atoms   map[kb.Term][]form.Atom
	changed map[form.Atom]bool
	numbers map[form.Literal]int
	problem search.Problem
	tests   map[form.Form]*test
}

// encode returns the problem and the step for each of its actions, or nil if the goal fails whatever is done.
func (s planner) encode(ctx context.Context, steps []*regression.Step, goal form.Form) (*search.Problem, []*regression.Step, error) {
	e := &encoding{Projector: s.Projector, atoms: map[kb.Term][]form.Atom{}, changed: map[form.Atom]bool{}, numbers: map[form.Literal]int{}, tests: map[form.Form]*test{}}
	for _, step := range steps {
		for _, l := range step.Effects {
			if !e.changed[l.Atom] {
				e.changed[l.Atom], e.atoms[l.Name] = true, append(e.atoms[l.Name], l.Atom)
			}
		}
	}
	target, err := e.condition(ctx, goal)
	if target == nil {
		return nil, nil, err
	}
	e.problem.Goal = *target
	var kept []*regression.Step
	for _, step := range steps {
		if c, err := e.condition(ctx, s.AllOf(step.Conditions)); err != nil {
			return nil, nil, err
		} else if c != nil {
			kept, e.problem.Actions = append(kept, step), append(e.problem.Actions, search.Action{Condition: *c})
		}
	}
	for i, step := range kept {
		action := &e.problem.Actions[i]
		for _, l := range step.Effects {
			if fact, read := e.numbers[l]; read {
				action.Adds = append(action.Adds, fact)
			}
			if fact, read := e.numbers[l.Not()]; read {
				action.Deletes = append(action.Deletes, fact)
			}
		}
	}
	return &e.problem, kept, nil
}

// condition returns nil for a formula that is entailed in no state that a plan can reach.
func (e *encoding) condition(ctx context.Context, formula form.Form) (*search.Condition, error) {
	var c search.Condition
	var tests []*test
	for _, f := range e.Conjuncts(formula) {
		if l, plain := e.Literal(f); plain && e.changed[l.Atom] {
			fact, err := e.fact(ctx, l)
			if err != nil {
				return nil, err
			}
			c.Facts = append(c.Facts, fact)
			continue
		}
		t, err := e.test(ctx, f)
		if err != nil {
			return nil, err
		}
		if len(t.literals) > 0 {
			tests = append(tests, t)
		} else if always, err := e.Entails(ctx, f); !always {
			return nil, err
		}
	}
	if len(tests) > 0 {
		c.Test = func(state search.State) (bool, error) { return e.passes(ctx, tests, state) }
	}
	return &c, nil
}

func (e *encoding) fact(ctx context.Context, l form.Literal) (int, error) {
	if fact, read := e.numbers[l]; read {
		return fact, nil
	}
	fact := e.problem.Facts
	e.numbers[l], e.problem.Facts = fact, fact+1
	now, err := e.EntailsFact(ctx, l)
	if now {
		e.problem.Initial = append(e.problem.Initial, fact)
	}
	return fact, err
}

// A test is a formula other than a literal, with its answers for each way in which the atoms that it reads have changed.
type test struct {
	formula form.Form
	// literals are those it reads that are not entailed now, and facts are their numbers.
	literals []form.Literal
	facts    []int
	answers  map[string]bool
}

func (e *encoding) test(ctx context.Context, f form.Form) (*test, error) {
	if t := e.tests[f]; t != nil {
		return t, nil
	}
	t := &test{formula: f, answers: map[string]bool{}}
	for _, atom := range e.changing(e.Reads(f)) {
		for _, l := range []form.Literal{{Atom: atom, Holds: true}, {Atom: atom}} {
			fact, err := e.fact(ctx, l)
			if err != nil {
				return nil, err
			}
			if _, now := slices.BinarySearch(e.problem.Initial, fact); !now {
				t.literals, t.facts = append(t.literals, l), append(t.facts, fact)
			}
		}
	}
	e.tests[f] = t
	return t, nil
}

// changing returns the atoms that are read and that some step changes.
func (e *encoding) changing(reads form.Reads) (atoms []form.Atom) {
	for _, read := range reads {
		if !read.IsGround() {
			atoms = append(atoms, terms.Filter(e.atoms[read.Name], read.Overlaps)...)
		} else if e.changed[read.Atom] {
			atoms = append(atoms, read.Atom)
		}
	}
	slices.SortFunc(atoms, form.Atom.Compare)
	return slices.Compact(atoms)
}

func (e *encoding) passes(ctx context.Context, tests []*test, state search.State) (bool, error) {
	for _, t := range tests {
		var d regression.Delta
		for i, fact := range t.facts {
			if state.Has(fact) {
				d = append(d, t.literals[i])
			}
		}
		key := d.Key()
		yes, asked := t.answers[key]
		if !asked {
			var err error
			if yes, err = e.Entails(ctx, e.Now.Through(d).Formula(t.formula)); err == nil {
				err = e.WithinLimits(ctx, 0)
			}
			if err != nil {
				return false, err
			}
			t.answers[key] = yes
		}
		if !yes {
			return false, nil
		}
	}
	return true, nil
}
