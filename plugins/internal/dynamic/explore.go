package dynamic

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// Limits on memory: the points that one program may visit, and the forms that one task may make.
const (
	mostPoints = 500_000
	mostForms  = 5_000_000
)

// An arrival is a way to be at a point of a program, with a delta, after some number of moves.
type arrival struct {
	rest  *continuation
	delta delta
	// when is the formula that the first state must satisfy for it.
	when form.Form
	ways []way
}

// A way is a last move of an arrival.
type way struct {
	from *arrival
	move kb.Term
	when form.Form
}

type point struct {
	rest  *continuation
	delta string
}

// A walk goes through the executions of a program, shortest first.
type walk struct {
	*State
	// admit returns what the first state must satisfy for a move with these conditions, which are about that state.
	admit func(from *arrival, move kb.Term, conditions []condition) (form.Form, error)
	// end hears of each arrival at which the program may end, and says whether that is enough.
	end func(*arrival) (bool, error)

	reached map[point]form.Form
}

// possibly admits every move, on its conditions.
func (s *State) possibly(_ *arrival, _ kb.Term, conditions []condition) (form.Form, error) {
	formulas := make([]form.Form, len(conditions))
	for i, c := range conditions {
		formulas[i] = c.formula
	}
	return s.And(formulas...), nil
}

// run reports whether end said enough. There are finitely many points, and it goes on from one only
// for first states in which it has not been there before, so it ends.
func (w *walk) run(ctx context.Context, program kb.Term, d delta) (bool, error) {
	start := &arrival{rest: w.plans.push(program, nil), delta: d, when: form.True}
	w.reached = map[point]form.Form{{start.rest, d.key()}: form.True}
	for layer := []*arrival{start}; len(layer) > 0; {
		for _, a := range layer {
			if !w.optionsOf(a.rest).mayEnd {
				continue
			}
			if enough, err := w.end(a); enough || err != nil {
				return enough, err
			}
		}
		var err error
		if layer, err = w.advance(ctx, layer); err != nil {
			return false, err
		}
	}
	return false, nil
}

func (w *walk) advance(ctx context.Context, layer []*arrival) ([]*arrival, error) {
	var points []point
	next := map[point]*arrival{}
	for _, a := range layer {
		if err := w.withinLimits(ctx, len(w.reached)+len(next)); err != nil {
			return nil, err
		}
		before := w.now.Through(a.delta)
		for _, m := range w.optionsOf(a.rest).moves {
			when, d, err := w.take(ctx, a, before, m.first)
			if err != nil {
				return nil, err
			} else if when == form.False {
				continue
			}
			p := point{m.rest, d.key()}
			if next[p] == nil {
				next[p], points = &arrival{rest: m.rest, delta: d, when: form.False}, append(points, p)
			}
			next[p].when, next[p].ways = w.Or(next[p].when, when), append(next[p].ways, way{a, m.first, when})
		}
	}
	var fresh []*arrival
	for _, p := range points {
		if isNew, err := w.note(ctx, p, next[p].when); err != nil {
			return nil, err
		} else if isNew {
			fresh = append(fresh, next[p])
		}
	}
	return fresh, nil
}

func (t *theory) withinLimits(ctx context.Context, points int) error {
	switch {
	case points > mostPoints:
		return &reason.Undecided{Reason: fmt.Sprintf("the program can reach more than %d states", mostPoints)}
	case t.Len() > mostForms:
		return &reason.Undecided{Reason: "the formulas have grown too large"}
	}
	return ctx.Err()
}

// take returns when a move can be made after an arrival, and the delta after it.
func (w *walk) take(ctx context.Context, a *arrival, before *form.Regression, move kb.Term) (form.Form, delta, error) {
	var conditions []condition
	var effects []form.Literal
	if move.Kind() == kb.Test {
		f, err := w.holds(ctx, move.Arg(0), a.delta)
		if err != nil {
			return 0, nil, err
		}
		conditions = []condition{{f, move.Arg(0)}}
	} else {
		s, err := w.step(ctx, move)
		if err != nil {
			return 0, nil, err
		}
		for _, c := range s.conditions {
			conditions = append(conditions, condition{before.Formula(c.formula), c.source})
		}
		effects = s.effects
	}
	guard, err := w.admit(a, move, conditions)
	if err != nil || guard == form.False {
		return form.False, nil, err
	}
	return w.And(a.when, guard), w.then(a.delta, effects), nil
}

// note records an arrival at a point, and reports whether it is the first in some state.
func (w *walk) note(ctx context.Context, p point, when form.Form) (bool, error) {
	earlier, met := w.reached[p]
	if !met {
		earlier = form.False
	}
	isNew, err := w.allows(ctx, w.And(when, earlier.Not()))
	if isNew {
		w.reached[p] = w.Or(earlier, when)
	}
	return isNew, err
}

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
	_, err := w.run(ctx, program, d)
	return s.Or(cases...), err
}

// static returns a formula without programs that holds in the same states.
func (t *theory) static(ctx context.Context, formula kb.Term) (form.Form, error) {
	return t.anyState.holds(ctx, formula, nil)
}
