package dynamic

import (
	"context"
	"errors"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// holds returns what the first state must satisfy for a formula to hold after a delta.
func (s *State) holds(ctx context.Context, formula kb.Term, d delta) (form.Form, error) {
	switch args := formula.Args(); formula.Kind() {
	case kb.True:
		return form.True, nil
	case kb.Not:
		f, err := s.holds(ctx, args[0], d)
		return f.Not(), err
	case kb.And, kb.Or:
		isAnd := formula.Kind() == kb.And
		parts := make([]form.Form, len(args))
		for i, arg := range args {
			f, err := s.holds(ctx, arg, d)
			if err != nil {
				return 0, err
			}
			parts[i] = f.If(isAnd)
		}
		return s.And(parts...).If(isAnd), nil
	case kb.Possibly:
		return s.reaches(ctx, args[0], args[1], d)
	case kb.After:
		f, err := s.reaches(ctx, args[0], kb.New(kb.Not, args[1]), d)
		return f.Not(), err
	}
	return s.now.Through(d).Formula(s.Assertion(formula)), nil
}

// reaches returns what the first state must satisfy for some execution after a delta to end where the goal holds.
func (s *State) reaches(ctx context.Context, program, goal kb.Term, d delta) (form.Form, error) {
	var cases []form.Form
	w := walk{State: s, admit: s.possibly, end: func(a *arrival) (bool, error) {
		f, err := s.holds(ctx, goal, a.delta)
		f = s.And(a.when, f)
		cases = append(cases, f)
		return f == form.True, err
	}}
	if _, err := w.run(ctx, program, d); !errors.Is(err, errTooManyCases) {
		return s.Or(cases...), err
	}
	f, err := s.reachesBackwards(ctx, program, goal)
	return s.now.Through(d).Formula(f), err
}

func (t *theory) reachesBackwards(ctx context.Context, program, goal kb.Term) (form.Form, error) {
	f, err := t.static(ctx, goal)
	if err != nil {
		return form.False, err
	}
	return t.before(ctx, program, f)
}

// static returns a formula without programs that holds in the same states.
func (t *theory) static(ctx context.Context, formula kb.Term) (form.Form, error) {
	return t.anyState.holds(ctx, formula, nil)
}

// before works backwards: it returns the formula for "some execution of the program ends where f holds".
// A [walk] gains by what the ABox knows, and this by what f leaves out, so it serves where little is known.
func (t *theory) before(ctx context.Context, program kb.Term, f form.Form) (_ form.Form, err error) {
	if err := t.withinLimits(ctx, 0); err != nil || f == form.False {
		return form.False, err
	}
	switch args := program.Args(); {
	case program.Kind() == kb.Test:
		test, err := t.static(ctx, args[0])
		return t.And(test, f), err
	case program.Kind() == kb.Sequence:
		for i := len(args) - 1; i >= 0 && err == nil; i-- {
			f, err = t.before(ctx, args[i], f)
		}
		return f, err
	case program.Kind() == kb.Choice:
		cases := make([]form.Form, len(args))
		for i := 0; i < len(args) && err == nil; i++ {
			cases[i], err = t.before(ctx, args[i], f)
		}
		return t.Or(cases...), err
	case program.Kind() == kb.Repeat:
		return t.beforeRepeating(ctx, args[0], f)
	case t.isProcedure(program):
		return t.before(ctx, t.body(program, 2), f)
	}
	s, err := t.step(ctx, program)
	if err != nil {
		return form.False, err
	}
	return t.And(t.allOf(s.conditions), t.Regress(s.effects, nil).Formula(f)), nil
}

// beforeRepeating adds cases until one more round leads to f from no state that is not covered.
func (t *theory) beforeRepeating(ctx context.Context, program kb.Term, f form.Form) (form.Form, error) {
	covered := f
	for queue := []form.Form{f}; len(queue) > 0; queue = queue[1:] {
		earlier, err := t.before(ctx, program, queue[0])
		if err != nil {
			return form.False, err
		}
		for _, denied := range t.Conjuncts(earlier.Not()) {
			if isNew, err := t.anyState.allows(ctx, t.And(denied.Not(), covered.Not())); err != nil {
				return form.False, err
			} else if isNew {
				covered, queue = t.Or(covered, denied.Not()), append(queue, denied.Not())
			}
		}
	}
	return covered, nil
}
