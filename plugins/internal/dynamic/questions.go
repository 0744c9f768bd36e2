package dynamic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/planning"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// ErrMixed is the error for a question that would need both meanings of a state at once.
var ErrMixed = errors.New("actions and operations mean different things by a state, so only execute can mix them")

// calculusFor returns what a question calls. One that calls nothing is about operations if there are those and no actions.
func (s *State) calculusFor(question ...kb.Term) program.Calculus {
	if c := s.CalculusOf(question...); c != 0 {
		return c
	}
	if s.CalculusOf(s.Definitions...) == program.Operations {
		return program.Operations
	}
	return program.Actions
}

// Satisfiable reports whether a formula holds in some state. The ABox plays no part.
func (s *State) Satisfiable(ctx context.Context, formula kb.Term) (bool, error) {
	if s.CalculusOf(formula)&program.Operations != 0 {
		return false, errors.New("satisfiable leaves the ABox out, but what an operation does depends on the stated facts; use executable or project")
	}
	if !statesUniqueNames(s.base) {
		return false, ErrNoUniqueNames
	}
	return s.actions.Satisfiable(ctx, formula)
}

// Project returns nil if the formula is sure to hold after every execution of the program.
func (s *State) Project(ctx context.Context, p, formula kb.Term) (*program.Counterexample, error) {
	switch s.calculusFor(p, formula) {
	case program.Actions:
		return s.actions.Project(ctx, p, formula)
	case program.Operations:
		return s.operations().Project(ctx, p, formula)
	}
	return nil, ErrMixed
}

// Holds reports whether a formula is sure to hold now.
func (s *State) Holds(ctx context.Context, formula kb.Term) (bool, error) {
	counter, err := s.Project(ctx, program.Skip, formula)
	return counter == nil && err == nil, err
}

// Executable returns nil if the program is sure to have an execution.
func (s *State) Executable(ctx context.Context, p kb.Term) (obstacle *program.Obstacle, err error) {
	switch s.calculusFor(p) {
	case program.Actions:
		return s.actions.Executable(ctx, p)
	case program.Operations:
		_, obstacle, err = s.Resolve(ctx, p)
		return obstacle, err
	}
	return nil, ErrMixed
}

// situationFor returns where to run a program from, or nil if it takes regression.
func (s *State) situationFor(p kb.Term) program.Situation {
	switch s.calculusFor(p) {
	case program.Actions:
		return nil
	case program.Operations:
		return s.operations()
	}
	return mixed{s, s.base}
}

// Resolve returns the atomic calls of a shortest sequence of calls and tests in the program that is sure to run.
func (s *State) Resolve(ctx context.Context, p kb.Term) ([]kb.Term, *program.Obstacle, error) {
	start := s.situationFor(p)
	if start == nil {
		return s.actions.Resolve(ctx, p)
	}
	calls, why, err := s.FirstExecution(ctx, start, p)
	if why == nil {
		return calls, nil, err
	}
	obstacle, err := why()
	if err != nil {
		return nil, nil, err
	}
	return nil, &obstacle, nil
}

// shortest is [State.Resolve] without the reason for a failure.
func (s *State) shortest(ctx context.Context, p kb.Term) (calls []kb.Term, found bool, err error) {
	start := s.situationFor(p)
	if start == nil {
		return s.actions.Shortest(ctx, p)
	}
	calls, why, err := s.FirstExecution(ctx, start, p)
	return calls, why == nil && err == nil, err
}

// Remainder returns what is left of a program once it has passed any tests that are sure, and then made the call.
// It is zero if the program cannot begin so.
func (s *State) Remainder(ctx context.Context, p, call kb.Term) (kb.Term, error) {
	if start := s.situationFor(p); start != nil {
		return s.Rest(ctx, start, p, call)
	}
	return s.actions.Remainder(ctx, p, call)
}

// Abilities returns the actions and operations with the given names, or all if no name is given.
func (s *State) Abilities(names ...string) (chosen []kb.Term, err error) {
	all := terms.Filter(s.Definitions, terms.OfKind(kb.Action, kb.Operation))
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		definition := s.Named[kb.Leaf(kb.Text, name)]
		if !slices.Contains(all, definition) {
			return nil, fmt.Errorf("%s is neither an action nor an operation%s", name, source.DidYouMean(name, namesOf(all)))
		}
		chosen = append(chosen, definition)
	}
	return terms.Sorted(chosen), nil
}

func namesOf(definitions []kb.Term) (names []string) {
	for _, definition := range definitions {
		names = append(names, definition.Arg(0).Text())
	}
	return names
}

// Plan returns a sequence of calls of the abilities that is sure to run and to reach the goal.
// If found is false without an error, there is none.
func (s *State) Plan(ctx context.Context, goal kb.Term, abilities []kb.Term, options search.Options) (plan []kb.Term, found bool, err error) {
	switch s.calculusFor(append(slices.Clip(abilities), goal)...) {
	case program.Actions:
		return planning.Plan(ctx, s.actions, goal, abilities, options)
	case program.Operations:
		return s.operations().Plan(ctx, goal, abilities, options)
	}
	return nil, false, fmt.Errorf("%w; --using NAMES picks those to plan with", ErrMixed)
}
