package regression

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Satisfiable reports whether a formula holds in some state. The ABox plays no part.
func (s *Projector) Satisfiable(ctx context.Context, formula kb.Term) (bool, error) {
	counter, err := s.FromAny().Project(ctx, program.Skip, kb.New(kb.Not, formula))
	return counter != nil, err
}

// Holds reports whether a formula holds in every state that fits the ABox.
func (s *Projector) Holds(ctx context.Context, formula kb.Term) (bool, error) {
	counter, err := s.Project(ctx, program.Skip, formula)
	return counter == nil && err == nil, err
}

// Executable returns nil if the program has an execution in every state that fits the ABox.
// It need not be the same execution in each.
func (s *Projector) Executable(ctx context.Context, p kb.Term) (*program.Obstacle, error) {
	_, obstacle, err := s.Resolve(ctx, p)
	if obstacle == nil {
		return nil, err
	}
	if byCases, err := s.Holds(ctx, kb.New(kb.Possibly, p, kb.New(kb.True))); byCases || err != nil {
		return nil, err
	}
	return obstacle, nil
}

// Project returns nil if the formula holds after every execution of the program, in every state that fits the ABox.
func (s *Projector) Project(ctx context.Context, p, formula kb.Term) (counter *program.Counterexample, err error) {
	w := exploration{Projector: s, admit: s.possibly, end: func(a *configuration) (bool, error) {
		for _, part := range terms.Conjuncts(formula) {
			f, err := s.holds(ctx, part, a.delta)
			if err != nil {
				return false, err
			}
			if fails, err := s.Allows(ctx, s.And(a.when, f.Not())); err != nil {
				return false, err
			} else if fails {
				counter = &program.Counterexample{Part: part, Traced: true}
				counter.Moves, err = s.trace(ctx, a, f.Not())
				return true, err
			}
		}
		return false, nil
	}}
	if _, err := w.run(ctx, p, nil); errors.Is(err, errTooManyCases) {
		return s.projectBackwards(ctx, p, formula)
	} else if err != nil {
		return nil, err
	}
	return counter, nil
}

func (s *Projector) projectBackwards(ctx context.Context, p, formula kb.Term) (*program.Counterexample, error) {
	for _, part := range terms.Conjuncts(formula) {
		f, err := s.reachesBackwards(ctx, p, kb.New(kb.Not, part))
		if err != nil {
			return nil, err
		}
		if fails, err := s.Allows(ctx, f); err != nil {
			return nil, err
		} else if fails {
			return &program.Counterexample{Part: part}, nil
		}
	}
	return nil, nil
}

// trace returns moves that lead to a configuration from some first state that satisfies the formula. There must be one.
func (s *Projector) trace(ctx context.Context, a *configuration, f form.Form) (moves []kb.Term, err error) {
	for len(a.transitions) > 0 {
		transitions := a.transitions
		for ; len(transitions) > 1; transitions = transitions[1:] {
			if fits, err := s.Allows(ctx, s.And(f, transitions[0].when)); err != nil {
				return nil, err
			} else if fits {
				break
			}
		}
		moves, f, a = append(moves, transitions[0].move), s.And(f, transitions[0].when), transitions[0].from
	}
	slices.Reverse(moves)
	return moves, nil
}

// A failure is an obstacle that has yet to be described.
type failure struct {
	at   *configuration
	move kb.Term
	state.Condition
}

// surely admits the moves whose conditions are entailed, and keeps the first of the furthest that it does not.
func (s *Projector) surely(ctx context.Context, furthest *failure) func(*configuration, kb.Term, []state.Condition) (form.Form, error) {
	depths := map[*configuration]int{nil: -1}
	return func(a *configuration, move kb.Term, conditions []state.Condition) (form.Form, error) {
		if len(a.transitions) > 0 {
			depths[a] = depths[a.transitions[0].from] + 1
		}
		failed, err := s.firstFailure(ctx, conditions)
		if failed != nil && depths[a] > depths[furthest.at] {
			*furthest = failure{a, move, *failed}
		}
		return form.Constant(failed == nil), err
	}
}

// firstFailure returns a condition that is not entailed: if it can, one that is false on its face.
func (s *Projector) firstFailure(ctx context.Context, conditions []state.Condition) (*state.Condition, error) {
	if i := slices.IndexFunc(conditions, func(c state.Condition) bool { return c.Formula == form.False }); i >= 0 {
		return &conditions[i], nil
	}
	for _, c := range conditions {
		if yes, err := s.Entails(ctx, c.Formula); !yes {
			return &c, err
		}
	}
	return nil, nil
}

// Resolve returns the atomic actions of a shortest sequence of actions and tests in the program that is sure to run.
func (s *Projector) Resolve(ctx context.Context, p kb.Term) (actions []kb.Term, obstacle *program.Obstacle, err error) {
	var b failure
	if actions, found, err := s.shortest(ctx, p, &b); found || err != nil {
		return actions, nil, err
	}
	obstacle = &program.Obstacle{Move: b.move, Condition: b.Source}
	obstacle.Before, err = s.trace(ctx, b.at, form.True)
	// This only chooses the wording, so it is no matter if it cannot be decided.
	obstacle.Certain, _ = s.Entails(ctx, b.Formula.Not())
	return nil, obstacle, err
}

// Shortest is [Projector.Resolve] without the reason for a failure.
func (s *Projector) Shortest(ctx context.Context, p kb.Term) (actions []kb.Term, found bool, err error) {
	return s.shortest(ctx, p, &failure{})
}

func (s *Projector) shortest(ctx context.Context, p kb.Term, furthest *failure) (actions []kb.Term, found bool, err error) {
	w := exploration{Projector: s, admit: s.surely(ctx, furthest), end: func(a *configuration) (bool, error) {
		moves, err := s.trace(ctx, a, form.True)
		actions = slices.DeleteFunc(moves, terms.OfKind(kb.Test))
		return true, err
	}}
	found, err = w.run(ctx, p, nil)
	return actions, found, err
}

// Remainder returns what is left of a program once it has passed any tests that are sure, and then run the action.
// It is zero if the program cannot begin so.
func (s *Projector) Remainder(ctx context.Context, p, action kb.Term) (kb.Term, error) {
	var rests []kb.Term
	surely := s.surely(ctx, &failure{})
	w := exploration{Projector: s, end: func(*configuration) (bool, error) { return false, nil }}
	w.admit = func(a *configuration, move kb.Term, conditions []state.Condition) (form.Form, error) {
		if move.Kind() == kb.Test {
			return surely(a, move, conditions)
		}
		for _, m := range s.OptionsOf(a.rest).Moves {
			if move == action && m.First == action && !slices.Contains(rests, m.Rest.Program()) {
				rests = append(rests, m.Rest.Program())
			}
		}
		return form.False, nil
	}
	if _, err := w.run(ctx, p, nil); err != nil || len(rests) == 0 {
		return 0, err
	}
	return kb.New(kb.Choice, rests...), nil
}
