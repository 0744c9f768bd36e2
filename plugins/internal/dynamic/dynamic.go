// Package dynamic is the calculus of actions and operations over OWL that the actions and agent plugins share.
// It checks definitions and questions, and hands them to its parts:
//
//	regression  what holds after a program of actions, and whether that can run
//	update      the ABox after an action
//	planning    from a goal and actions to a ground task
//	operation   all three for operations, which change the stated facts
//	search      A*, greedy search, and their heuristics
//	state       definitions, constraints, and what the ABox entails
//	program     calls, and the automaton of a program
//	form        the algebra of formulas, with regression through one change
package dynamic

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/operation"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/update"
)

// Boxes are those that a [State] reasons with.
const Boxes = state.Boxes

// A State is a knowledge base that is ready for questions about change. It is not safe for concurrent use,
// and nor are two states that come from one [Open].
type State struct {
	*state.Theory
	// base has the graded facts too, which neither calculus sees.
	base       *kb.Base
	schema     *abox.Schema
	actions    *regression.Projector
	operations func() operation.State
}

func newState(base *kb.Base, schema *abox.Schema, actions *regression.Projector) *State {
	return &State{actions.Theory, base, schema, actions, sync.OnceValue(func() operation.State { return operation.New(actions.State, schema) })}
}

// Open returns the state that a knowledge base describes. It fails if that is inconsistent or a definition breaks a rule.
// Show writes terms for messages.
func Open(ctx context.Context, base *kb.Base, show func(kb.Term) string) (*State, error) {
	if !HasUniqueNamesIfNeeded(base) {
		return nil, ErrNoUniqueNames
	}
	certain := fuzzyowl.Certain(base)
	theory := state.NewTheory(certain, show)
	s := newState(base, abox.NewSchema(theory.Axioms), regression.New(theory.NewState(certain)))
	if faults := s.faults(); len(faults) > 0 {
		return nil, faults[0]
	}
	return s, s.actions.Reasoner().RequireConsistent(ctx)
}

// Base returns the knowledge base that describes the state.
func (s *State) Base() *kb.Base { return s.base }

// After returns the state after a change to the ABox.
func (s *State) After(change kb.Change) *State {
	return newState(s.base.Apply(change), s.schema, s.actions.From(s.actions.After(change)))
}

// An Outcome is what an atomic call does.
type Outcome struct {
	kb.Change
	// StillEntailed are facts that an operation removes, but that follow from the rest. Of the Undecided that is not known.
	StillEntailed, Undecided []kb.Term
}

// Do returns the outcome of an action, an operation or a kb.Effects that is sure to run. An action may add up to maxSize symbols.
func (s *State) Do(ctx context.Context, move kb.Term, maxSize int) (o Outcome, err error) {
	var effects kb.Change
	if move.Kind() == kb.Call && s.Named[move.Arg(0)].Kind() == kb.Operation {
		if effects, err = s.operations().Effects(ctx, move); err == nil {
			o.StillEntailed, o.Undecided, err = s.operations().StillEntailed(ctx, effects)
		}
		if err == nil {
			o.Change, err = update.Restate(s.actions.State, move, effects)
		}
	} else {
		if effects.Added = move.Args(); move.Kind() == kb.Call {
			effects.Added = s.Body(move, 3).Args()
		}
		o.Change, err = update.Do(ctx, s.actions, move, maxSize)
	}
	if err != nil {
		return Outcome{}, err
	}
	if graded := fuzzyowl.Replaced(s.base, slices.Concat(effects.Added, effects.Removed)); len(graded) > 0 {
		o.Removed = terms.Sorted(append(o.Removed, graded...))
		o.Change = update.KeepNames(s.base, o.Change)
	}
	return o, nil
}
