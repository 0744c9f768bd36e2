package planning

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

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
	// analyses has what is known to be needed for each formula, and questions counts what it took to find that out.
	analyses  map[form.Form]analysis
	questions int
}

// encode returns the problem and the step for each of its actions, or nil if the goal fails whatever is done.
func (s planner) encode(ctx context.Context, steps []*regression.Step, goal form.Form) (*search.Problem, []*regression.Step, error) {
	e := &encoding{
		Projector: s.Projector, atoms: map[kb.Term][]form.Atom{}, changed: map[form.Atom]bool{},
		numbers: map[form.Literal]int{}, tests: map[form.Form]*test{}, analyses: map[form.Form]analysis{},
	}
	for _, step := range steps {
		for _, l := range step.Effects {
			if !e.changed[l.Atom] {
				e.changed[l.Atom], e.atoms[l.Name] = true, append(e.atoms[l.Name], l.Atom)
			}
		}
	}
	target, err := e.condition(ctx, []state.Condition{{Formula: goal, Source: kb.New(kb.True)}})
	if target == nil {
		return nil, nil, err
	}
	e.problem.Goal = *target
	var kept []*regression.Step
	for _, step := range steps {
		if c, err := e.condition(ctx, step.Conditions); err != nil {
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

// condition returns nil for conditions that are entailed in no state that a plan can reach.
func (e *encoding) condition(ctx context.Context, conditions []state.Condition) (*search.Condition, error) {
	var c conjunction
	for _, condition := range conditions {
		for _, f := range e.conjuncts(condition.Formula) {
			// A constraint says what must not happen, which tells a heuristic little.
			if possible, err := e.require(ctx, &c, f, condition.Source.Is(kb.Formulas)); !possible || err != nil {
				return nil, err
			}
		}
	}
	slices.Sort(c.Facts)
	if c.Facts = slices.Compact(c.Facts); len(c.tests) > 0 {
		c.Test = func(state search.State) (bool, error) { return e.passes(ctx, c.tests, state) }
	}
	return &c.Condition, nil
}

type conjunction struct {
	search.Condition
	tests []*test
}

// conjuncts splits a formula, and the definitions of those of its classes that a step can change.
func (e *encoding) conjuncts(formula form.Form) (parts []form.Form) {
	for _, f := range e.Conjuncts(formula) {
		if body, defined := e.Unfold(f); defined && len(e.changing(e.Reads(f))) > 0 {
			parts = append(parts, e.conjuncts(body)...)
		} else {
			parts = append(parts, f)
		}
	}
	return parts
}

// require adds a formula to a conjunction, and reports false if it can never be entailed.
func (e *encoding) require(ctx context.Context, c *conjunction, f form.Form, analyse bool) (possible bool, err error) {
	var needed analysis
	switch l, plain := e.Literal(f); {
	case plain && e.changed[l.Atom]:
		needed = analysis{clauses: [][]form.Literal{{l}}, sufficient: true}
	case len(e.changing(e.Reads(f))) == 0:
		return e.Entails(ctx, f)
	case analyse:
		if needed, err = e.analyse(ctx, f); err != nil {
			return false, err
		}
	}
	for _, clause := range needed.clauses {
		facts := make([]int, len(clause))
		for i, l := range clause {
			if facts[i], err = e.fact(ctx, l); err != nil {
				return false, err
			}
		}
		if len(facts) == 1 {
			c.Facts = append(c.Facts, facts[0])
		} else {
			c.Clauses = append(c.Clauses, facts)
		}
	}
	if !needed.sufficient {
		t, err := e.test(ctx, f)
		c.tests = append(c.tests, t)
		return true, err
	}
	return true, nil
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
