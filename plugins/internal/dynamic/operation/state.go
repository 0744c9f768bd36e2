// Package operation is the calculus of operations, after the knowledge and action bases of Bagheri Hariri, Calvanese,
// Montali, De Giacomo, De Masellis and Felli (2013). A state is a set of stated facts, and a call leads to just one other.
// So programs are run forwards, and a formula is evaluated by asking which of its assertions are entailed.
package operation

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// The operands of a kb.Clause.
const (
	ifs = iota
	unlesses
	adds
	removes
)

// A State is a consistent set of stated facts.
type State struct {
	*program.Library
	everyone func() []kb.Term
	facts    *abox.Version
}

// New returns the state that is stated in s.
func New(s *state.State, schema *abox.Schema) State {
	var possible []kb.Term
	for _, operation := range terms.Filter(s.Definitions, terms.OfKind(kb.Operation)) {
		possible = append(possible, effectsOf(operation, adds)...)
	}
	facts := schema.First(s.Assertions(), possible)
	facts.Reasoner = s.Reasoner
	return State{s.Library, sync.OnceValue(s.Everyone), facts}
}

func (s State) apply(change kb.Change) State {
	s.facts = s.facts.Apply(change)
	return s
}

// Key implements [program.Situation].
func (s State) Key() string { return s.facts.Key() }

// Size implements [program.Situation].
func (s State) Size() int { return 1000 + 16*len(s.Key()) }

// Holds evaluates a formula: an assertion is true where it is entailed.
func (s State) Holds(ctx context.Context, formula kb.Term) (bool, error) {
	switch args := formula.Args(); formula.Kind() {
	case kb.True:
		return true, nil
	case kb.Not:
		holds, err := s.Holds(ctx, args[0])
		return !holds && err == nil, err
	case kb.And, kb.Or:
		decisive := formula.Kind() == kb.Or
		found, err := s.firstThatIs(ctx, decisive, args)
		return (found != 0) == decisive && err == nil, err
	case kb.Possibly, kb.After:
		decisive := formula.Kind() == kb.Possibly
		found, _, err := s.Run(ctx, s, args[0], func(end program.Situation, _ *program.Trace) (bool, error) {
			holds, err := end.(State).Holds(ctx, args[1])
			return holds == decisive, err
		})
		return found == decisive && err == nil, err
	}
	return s.facts.Entails(ctx, formula)
}

// firstThatIs returns a formula with the given truth value, or zero. One that is undecided matters only if there is none.
func (s State) firstThatIs(ctx context.Context, value bool, formulas []kb.Term) (_ kb.Term, undecided error) {
	for _, formula := range formulas {
		if holds, err := s.Holds(ctx, formula); err != nil {
			undecided = err
		} else if holds == value {
			return formula, nil
		}
	}
	return 0, undecided
}

// failure returns the condition that keeps a ground clause from applying, or nil.
func (s State) failure(ctx context.Context, clause kb.Term) (*program.Obstacle, error) {
	missing, undecided := s.firstThatIs(ctx, false, clause.Arg(ifs).Args())
	if missing != 0 {
		return &program.Obstacle{Condition: missing, Certain: !isAssertion(missing)}, nil
	}
	exception, err := s.firstThatIs(ctx, true, clause.Arg(unlesses).Args())
	if exception != 0 {
		return &program.Obstacle{Condition: exception, Exception: true, Certain: true}, nil
	} else if err != nil {
		return nil, err
	}
	return nil, undecided
}

// Try implements [program.Situation].
func (s State) Try(ctx context.Context, move kb.Term) (program.Situation, func() (program.Obstacle, error), error) {
	if move.Kind() == kb.Test {
		if holds, err := s.Holds(ctx, move.Arg(0)); !holds {
			return nil, func() (program.Obstacle, error) { return program.Obstacle{Condition: move.Arg(0), Certain: true}, nil }, err
		}
		return s, nil, nil
	}
	if obstacle, err := s.failure(ctx, s.Body(move, 2)); obstacle != nil || err != nil {
		return nil, func() (program.Obstacle, error) { return *obstacle, nil }, err
	}
	effects, err := s.Effects(ctx, move)
	if err != nil {
		return nil, nil, err
	}
	next, added := s.apply(effects), s.news(effects)
	if consistent, err := next.facts.Consistent(ctx, added); !consistent {
		return nil, func() (program.Obstacle, error) {
			conflict, err := next.facts.Conflict(ctx, added)
			return obstacleOf(conflict), err
		}, err
	}
	return next, nil, nil
}

// news returns the additions that are not stated yet.
func (s State) news(effects kb.Change) []kb.Term {
	return slices.DeleteFunc(slices.Clone(effects.Added), s.facts.Has)
}

// obstacleOf blames the axiom of a conflict that forbids something, as the others only draw conclusions.
func obstacleOf(conflict []kb.Term) program.Obstacle {
	conflict = terms.Sorted(slices.DeleteFunc(conflict, terms.OfKind(kb.UniqueNames)))
	obstacle := program.Obstacle{Conflict: conflict, Certain: true}
	for _, blames := range []func(kb.Term) bool{
		terms.OfKind(kb.DisjointClasses, kb.DisjointUnion, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.FunctionalObjectProperty,
			kb.InverseFunctionalObjectProperty, kb.FunctionalDataProperty, kb.IrreflexiveObjectProperty, kb.AsymmetricObjectProperty),
		func(axiom kb.Term) bool { return axiom.Box() != kb.ABox },
		func(kb.Term) bool { return true },
	} {
		if i := slices.IndexFunc(conflict, blames); i >= 0 {
			obstacle.Condition = conflict[i]
			break
		}
	}
	return obstacle
}

// Project returns nil if the formula holds after every execution of the program.
func (s State) Project(ctx context.Context, p, formula kb.Term) (counter *program.Counterexample, err error) {
	_, _, err = s.Run(ctx, s, p, func(end program.Situation, trace *program.Trace) (bool, error) {
		part, err := end.(State).firstThatIs(ctx, false, terms.Conjuncts(formula))
		if part != 0 {
			counter = &program.Counterexample{Moves: trace.Moves(), Traced: true, Part: part}
		}
		return part != 0, err
	})
	return counter, err
}
