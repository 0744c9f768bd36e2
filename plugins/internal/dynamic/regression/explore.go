package regression

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
)

// Limits on memory: the points that one program may visit, and the forms that one task may make.
const (
	mostPoints = 500_000
	mostForms  = 5_000_000
)

// MostCases is how many configurations of an exploration may depend on what the ABox does not know. Each takes the reasoner, and they
// multiply, so past this it is better to work backwards. It is a variable for the tests.
var MostCases = 128

var errTooManyCases = errors.New("too many cases")

// A configuration is what is left of a program, with a delta, after some number of moves.
type configuration struct {
	rest  *program.Continuation
	delta Delta
	// when is the formula that the first state must satisfy for it.
	when        form.Form
	transitions []transition
}

// A transition is a last move into a configuration.
type transition struct {
	from *configuration
	move kb.Term
	when form.Form
}

type point struct {
	rest  *program.Continuation
	delta string
}

// An exploration goes through the executions of a program, shortest first.
type exploration struct {
	*Projector
	// admit returns what the first state must satisfy for a move with these conditions, which are about that state.
	admit func(from *configuration, move kb.Term, conditions []state.Condition) (form.Form, error)
	// end hears of each configuration at which the program may end, and says whether that is enough.
	end func(*configuration) (bool, error)

	reached map[point]form.Form
	cases   int
}

// possibly admits every move, on its conditions.
func (s *Projector) possibly(_ *configuration, _ kb.Term, conditions []state.Condition) (form.Form, error) {
	return s.AllOf(conditions), nil
}

// run reports whether end said enough. There are finitely many points, and it goes on from one only
// for first states in which it has not been there before, so it ends.
func (w *exploration) run(ctx context.Context, whole kb.Term, d Delta) (bool, error) {
	start := &configuration{rest: w.Push(whole, nil), delta: d, when: form.True}
	w.reached = map[point]form.Form{{start.rest, d.Key()}: form.True}
	for layer := []*configuration{start}; len(layer) > 0; {
		for _, a := range layer {
			if !w.OptionsOf(a.rest).MayEnd {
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

func (w *exploration) advance(ctx context.Context, layer []*configuration) ([]*configuration, error) {
	var points []point
	next := map[point]*configuration{}
	for _, a := range layer {
		if err := w.WithinLimits(ctx, len(w.reached)+len(next)); err != nil {
			return nil, err
		}
		before := w.Now.Through(a.delta)
		for _, m := range w.OptionsOf(a.rest).Moves {
			when, d, err := w.take(ctx, a, before, m.First)
			if err != nil {
				return nil, err
			} else if when == form.False {
				continue
			}
			p := point{m.Rest, d.Key()}
			if next[p] == nil {
				next[p], points = &configuration{rest: m.Rest, delta: d, when: form.False}, append(points, p)
			}
			next[p].when, next[p].transitions = w.Or(next[p].when, when), append(next[p].transitions, transition{a, m.First, when})
		}
	}
	var fresh []*configuration
	for _, p := range points {
		if isNew, err := w.note(ctx, p, next[p].when); err != nil {
			return nil, err
		} else if isNew {
			fresh = append(fresh, next[p])
		}
	}
	return fresh, nil
}

// WithinLimits returns an error once a task has grown too large, or its time is up.
func (s *Projector) WithinLimits(ctx context.Context, points int) error {
	switch {
	case points > mostPoints:
		return &reason.Undecided{Reason: fmt.Sprintf("the program can reach more than %d states", mostPoints)}
	case s.Len() > mostForms:
		return &reason.Undecided{Reason: "the formulas have grown too large"}
	}
	return ctx.Err()
}

// take returns when a move can be made after a configuration, and the delta after it.
func (w *exploration) take(ctx context.Context, a *configuration, before *form.Regression, move kb.Term) (form.Form, Delta, error) {
	var conditions []state.Condition
	var effects []form.Literal
	if move.Kind() == kb.Test {
		f, err := w.holds(ctx, move.Arg(0), a.delta)
		if err != nil {
			return 0, nil, err
		}
		conditions = []state.Condition{{Formula: f, Source: move.Arg(0)}}
	} else {
		s, err := w.Step(ctx, move)
		if err != nil {
			return 0, nil, err
		}
		for _, c := range s.Conditions {
			conditions = append(conditions, state.Condition{Formula: before.Formula(c.Formula), Source: c.Source})
		}
		effects = s.Effects
	}
	guard, err := w.admit(a, move, conditions)
	if err != nil || guard == form.False {
		return form.False, nil, err
	}
	return w.And(a.when, guard), w.Then(a.delta, effects), nil
}

// note records a configuration at a point, and reports whether it is the first in some state.
func (w *exploration) note(ctx context.Context, p point, when form.Form) (bool, error) {
	earlier, met := w.reached[p]
	if !met {
		earlier = form.False
	}
	anew := w.And(when, earlier.Not())
	if !anew.IsConstant() {
		if w.cases++; w.cases > MostCases {
			return false, errTooManyCases
		}
	}
	isNew, err := w.Allows(ctx, anew)
	if isNew {
		w.reached[p] = w.Or(earlier, when)
	}
	return isNew, err
}
