package dynamic

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// Satisfiable reports whether a formula holds in some state. The ABox plays no part.
func (s *State) Satisfiable(ctx context.Context, formula kb.Term) (bool, error) {
	counter, err := s.anyState.Project(ctx, Skip, kb.New(kb.Not, formula))
	return counter != nil, err
}

// Holds reports whether a formula holds in every state that fits the ABox.
func (s *State) Holds(ctx context.Context, formula kb.Term) (bool, error) {
	counter, err := s.Project(ctx, Skip, formula)
	return counter == nil && err == nil, err
}

// Executable returns nil if the program has an execution in every state that fits the ABox.
// It need not be the same execution in each.
func (s *State) Executable(ctx context.Context, program kb.Term) (*Obstacle, error) {
	_, obstacle, err := s.Resolve(ctx, program)
	if obstacle == nil {
		return nil, err
	}
	if byCases, err := s.Holds(ctx, kb.New(kb.Possibly, program, kb.New(kb.True))); byCases || err != nil {
		return nil, err
	}
	return obstacle, nil
}

// A Counterexample is an execution after which a formula need not hold.
type Counterexample struct {
	// Moves are its actions and tests, if Traced. Otherwise it was only proved that there is one.
	Moves  []kb.Term
	Traced bool
	// Part is the conjunct of the formula that fails.
	Part kb.Term
}

// Project returns nil if the formula holds after every execution of the program, in every state that fits the ABox.
func (s *State) Project(ctx context.Context, program, formula kb.Term) (counter *Counterexample, err error) {
	w := walk{State: s, admit: s.possibly, end: func(a *arrival) (bool, error) {
		for _, part := range conjuncts(formula) {
			f, err := s.holds(ctx, part, a.delta)
			if err != nil {
				return false, err
			}
			if fails, err := s.allows(ctx, s.And(a.when, f.Not())); err != nil {
				return false, err
			} else if fails {
				counter = &Counterexample{Part: part, Traced: true}
				counter.Moves, err = s.trace(ctx, a, f.Not())
				return true, err
			}
		}
		return false, nil
	}}
	if _, err := w.run(ctx, program, nil); errors.Is(err, errTooManyCases) {
		return s.projectBackwards(ctx, program, formula)
	} else if err != nil {
		return nil, err
	}
	return counter, nil
}

func (s *State) projectBackwards(ctx context.Context, program, formula kb.Term) (*Counterexample, error) {
	for _, part := range conjuncts(formula) {
		f, err := s.reachesBackwards(ctx, program, kb.New(kb.Not, part))
		if err != nil {
			return nil, err
		}
		if fails, err := s.allows(ctx, f); err != nil {
			return nil, err
		} else if fails {
			return &Counterexample{Part: part}, nil
		}
	}
	return nil, nil
}

func conjuncts(formula kb.Term) []kb.Term {
	return find(formula, func(t kb.Term) bool { return t.Kind() != kb.And })
}

// trace returns moves that lead to an arrival from some first state that satisfies the formula. There must be one.
func (s *State) trace(ctx context.Context, a *arrival, f form.Form) (moves []kb.Term, err error) {
	for len(a.ways) > 0 {
		ways := a.ways
		for ; len(ways) > 1; ways = ways[1:] {
			if fits, err := s.allows(ctx, s.And(f, ways[0].when)); err != nil {
				return nil, err
			} else if fits {
				break
			}
		}
		moves, f, a = append(moves, ways[0].move), s.And(f, ways[0].when), ways[0].from
	}
	slices.Reverse(moves)
	return moves, nil
}

// An Obstacle is what keeps a program from being sure to run, on the way that gets furthest.
type Obstacle struct {
	// Before are the actions and tests that are sure to run, and Move is the one that is not.
	Before []kb.Term
	Move   kb.Term
	// Condition is the precondition, the formula of the test, the axiom that might be broken,
	// or a kb.Effects that contradicts itself.
	Condition kb.Term
	// Certain says that the condition is known to fail, and not just unknown.
	Certain bool
}

// A blockage is an obstacle that has yet to be described.
type blockage struct {
	at   *arrival
	move kb.Term
	condition
}

// surely admits the moves whose conditions are entailed, and keeps the first of the furthest that it does not.
func (s *State) surely(ctx context.Context, furthest *blockage) func(*arrival, kb.Term, []condition) (form.Form, error) {
	depths := map[*arrival]int{nil: -1}
	return func(a *arrival, move kb.Term, conditions []condition) (form.Form, error) {
		if len(a.ways) > 0 {
			depths[a] = depths[a.ways[0].from] + 1
		}
		failed, err := s.firstFailure(ctx, conditions)
		if failed != nil && depths[a] > depths[furthest.at] {
			*furthest = blockage{a, move, *failed}
		}
		return form.Constant(failed == nil), err
	}
}

// firstFailure returns a condition that is not entailed: if it can, one that is false on its face.
func (s *State) firstFailure(ctx context.Context, conditions []condition) (*condition, error) {
	if i := slices.IndexFunc(conditions, func(c condition) bool { return c.formula == form.False }); i >= 0 {
		return &conditions[i], nil
	}
	for _, c := range conditions {
		if yes, err := s.entails(ctx, c.formula); !yes {
			return &c, err
		}
	}
	return nil, nil
}

// Resolve returns the atomic actions of a shortest sequence of actions and tests in the program that is sure to run.
func (s *State) Resolve(ctx context.Context, program kb.Term) (actions []kb.Term, obstacle *Obstacle, err error) {
	var b blockage
	if actions, found, err := s.shortest(ctx, program, &b); found || err != nil {
		return actions, nil, err
	}
	obstacle = &Obstacle{Move: b.move, Condition: b.source}
	obstacle.Before, err = s.trace(ctx, b.at, form.True)
	// This only chooses the wording, so it is no matter if it cannot be decided.
	obstacle.Certain, _ = s.entails(ctx, b.formula.Not())
	return nil, obstacle, err
}

func (s *State) shortest(ctx context.Context, program kb.Term, furthest *blockage) (actions []kb.Term, found bool, err error) {
	w := walk{State: s, admit: s.surely(ctx, furthest), end: func(a *arrival) (bool, error) {
		moves, err := s.trace(ctx, a, form.True)
		actions = slices.DeleteFunc(moves, ofKind(kb.Test))
		return true, err
	}}
	found, err = w.run(ctx, program, nil)
	return actions, found, err
}

// Remainder returns what is left of a program once it has passed any tests that are sure, and then run the action.
// It is zero if the program cannot begin so.
func (s *State) Remainder(ctx context.Context, program, action kb.Term) (kb.Term, error) {
	var rests []kb.Term
	surely := s.surely(ctx, &blockage{})
	w := walk{State: s, end: func(*arrival) (bool, error) { return false, nil }}
	w.admit = func(a *arrival, move kb.Term, conditions []condition) (form.Form, error) {
		if move.Kind() == kb.Test {
			return surely(a, move, conditions)
		}
		for _, m := range s.optionsOf(a.rest).moves {
			if move == action && m.first == action && !slices.Contains(rests, m.rest.program()) {
				rests = append(rests, m.rest.program())
			}
		}
		return form.False, nil
	}
	if _, err := w.run(ctx, program, nil); err != nil || len(rests) == 0 {
		return 0, err
	}
	return kb.New(kb.Choice, rests...), nil
}
