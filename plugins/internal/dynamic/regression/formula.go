package regression

import (
	"context"
	"errors"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// holds returns what the first state must satisfy for a formula to hold after a delta.
func (s *Projector) holds(ctx context.Context, formula kb.Term, d Delta) (form.Form, error) {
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
	return s.Now.Through(d).Formula(s.Assertion(formula)), nil
}

// reaches returns what the first state must satisfy for some execution after a delta to end where the goal holds.
func (s *Projector) reaches(ctx context.Context, p, goal kb.Term, d Delta) (form.Form, error) {
	var cases []form.Form
	w := exploration{Projector: s, admit: s.possibly, end: func(a *configuration) (bool, error) {
		f, err := s.holds(ctx, goal, a.delta)
		f = s.And(a.when, f)
		cases = append(cases, f)
		return f == form.True, err
	}}
	if _, err := w.run(ctx, p, d); !errors.Is(err, errTooManyCases) {
		return s.Or(cases...), err
	}
	f, err := s.reachesBackwards(ctx, p, goal)
	return s.Now.Through(d).Formula(f), err
}

func (s *Projector) reachesBackwards(ctx context.Context, p, goal kb.Term) (form.Form, error) {
	f, err := s.Static(ctx, goal)
	if err != nil {
		return form.False, err
	}
	return s.before(ctx, p, f)
}

// Static returns a formula without programs that holds in the same states.
func (s *Projector) Static(ctx context.Context, formula kb.Term) (form.Form, error) {
	return s.FromAny().holds(ctx, formula, nil)
}

// before works backwards: it returns the formula for "some execution of the program ends where f holds".
// An [exploration] gains by what the ABox knows, and this by what f leaves out, so it serves where little is known.
func (s *Projector) before(ctx context.Context, p kb.Term, f form.Form) (_ form.Form, err error) {
	if err := s.WithinLimits(ctx, 0); err != nil || f == form.False {
		return form.False, err
	}
	switch args := p.Args(); {
	case p.Kind() == kb.Test:
		test, err := s.Static(ctx, args[0])
		return s.And(test, f), err
	case p.Kind() == kb.Sequence:
		for i := len(args) - 1; i >= 0 && err == nil; i-- {
			f, err = s.before(ctx, args[i], f)
		}
		return f, err
	case p.Kind() == kb.Choice:
		cases := make([]form.Form, len(args))
		for i := 0; i < len(args) && err == nil; i++ {
			cases[i], err = s.before(ctx, args[i], f)
		}
		return s.Or(cases...), err
	case p.Kind() == kb.Repeat:
		return s.beforeRepeating(ctx, args[0], f)
	case s.IsProcedure(p):
		return s.before(ctx, s.Body(p, 2), f)
	}
	step, err := s.Step(ctx, p)
	if err != nil {
		return form.False, err
	}
	return s.And(s.AllOf(step.Conditions), s.Regress(step.Effects, nil).Formula(f)), nil
}

// beforeRepeating adds cases until one more round leads to f from no state that is not covered.
func (s *Projector) beforeRepeating(ctx context.Context, p kb.Term, f form.Form) (form.Form, error) {
	covered := f
	for queue := []form.Form{f}; len(queue) > 0; queue = queue[1:] {
		earlier, err := s.before(ctx, p, queue[0])
		if err != nil {
			return form.False, err
		}
		for _, denied := range s.Conjuncts(earlier.Not()) {
			if isNew, err := s.AnyState.Allows(ctx, s.And(denied.Not(), covered.Not())); err != nil {
				return form.False, err
			} else if isNew {
				covered, queue = s.Or(covered, denied.Not()), append(queue, denied.Not())
			}
		}
	}
	return covered, nil
}
