package dynamic

import (
	"context"
	"errors"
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

// mostCases is how many arrivals of a walk may depend on what the ABox does not know. Each takes the reasoner, and they
// multiply, so past this it is better to work backwards. It is a variable for the tests.
var mostCases = 128

var errTooManyCases = errors.New("too many cases")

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
	cases   int
}

// possibly admits every move, on its conditions.
func (s *State) possibly(_ *arrival, _ kb.Term, conditions []condition) (form.Form, error) {
	return s.allOf(conditions), nil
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
	anew := w.And(when, earlier.Not())
	if !anew.IsConstant() {
		if w.cases++; w.cases > mostCases {
			return false, errTooManyCases
		}
	}
	isNew, err := w.allows(ctx, anew)
	if isNew {
		w.reached[p] = w.Or(earlier, when)
	}
	return isNew, err
}
