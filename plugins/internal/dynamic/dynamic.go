// Package dynamic is the calculus of actions over OWL that the actions and agent plugins share.
// It checks definitions and questions, and hands them to its parts:
//
//	regression  what holds after a program, and whether that can run
//	update      the ABox after an action
//	planning    from a goal to a ground task
//	search      A* and its heuristics
//	state       definitions, constraints, and what the ABox entails
//	program     calls, and the automaton of a program
//	form        the algebra of formulas, with regression through one change
package dynamic

import (
	"context"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/planning"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/update"
)

// Boxes are those that a [State] reasons with.
const Boxes = state.Boxes

// A State is a knowledge base that is ready for questions about change. It is not safe for concurrent use,
// and nor are two states that come from one [Open].
type State struct{ *regression.Projector }

// Open returns the state that a knowledge base describes. It fails if that is inconsistent or an action breaks a rule.
// Show writes terms for messages.
func Open(ctx context.Context, base *kb.Base, show func(kb.Term) string) (*State, error) {
	if !StatesUniqueNames(base) {
		return nil, ErrNoUniqueNames
	}
	s := &State{regression.New(state.NewTheory(base, show).NewState(base))}
	if faults := s.faults(); len(faults) > 0 {
		return nil, faults[0]
	}
	return s, s.Reasoner().RequireConsistent(ctx)
}

// After returns the state after a change to the ABox.
func (s *State) After(change kb.Change) *State { return &State{s.From(s.State.After(change))} }

// Do returns the change for an action that is sure to run.
func (s *State) Do(ctx context.Context, action kb.Term, maxSize int) (kb.Change, error) {
	return update.Do(ctx, s.Projector, action, maxSize)
}

// Plan returns a shortest sequence of actions that is sure to run and to reach the goal.
func (s *State) Plan(ctx context.Context, goal kb.Term, options search.Options) (plan []kb.Term, found bool, err error) {
	return planning.Plan(ctx, s.Projector, goal, terms.Filter(s.Definitions, terms.OfKind(kb.Action)), options)
}
