package operation

import (
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// An encoding is the problem for the search. A fluent is a fact that some call may add or remove.
// Fluent i is the search's fact 2i where it is stated, and 2i+1 where it is not.
//
// What a condition needs of the fluents only guides the search. A test has the last word.
type encoding struct {
	*grounding
	problem search.Problem
	actions []kb.Term
	fluents []kb.Term
	numbers map[kb.Term]int
	// conflicts says that the search has tried a call whose result is inconsistent.
	conflicts bool

	landmarks map[kb.Term]clauses
	// effort counts the facts that the search for landmarks has looked at.
	effort int

	last    search.State
	decoded State
}

func encode(ctx context.Context, g *grounding, goal kb.Term) (*encoding, error) {
	e := &encoding{grounding: g, numbers: map[kb.Term]int{}, landmarks: map[kb.Term]clauses{}}
	for _, effects := range g.effects {
		e.fluents = append(append(e.fluents, g.start.news(effects)...), terms.Filter(effects.Removed, g.relaxed.facts.Has)...)
	}
	e.fluents = terms.Sorted(e.fluents)
	for i, fluent := range e.fluents {
		e.numbers[fluent] = 2 * i
		if g.start.facts.Has(fluent) {
			e.problem.Initial = append(e.problem.Initial, 2*i)
		} else {
			e.problem.Initial = append(e.problem.Initial, 2*i+1)
		}
	}
	e.problem.Facts = 2 * len(e.fluents)
	needed, err := e.necessary(ctx, goal, true)
	if err != nil {
		return nil, err
	}
	e.problem.Goal = needed.condition(func(state search.State) (bool, error) { return e.decode(state).Holds(ctx, goal) })
	for _, call := range slices.SortedFunc(maps.Keys(g.effects), kb.Compare) {
		if err := e.add(ctx, call); err != nil {
			return nil, err
		}
	}
	return e, nil
}

func (e *encoding) add(ctx context.Context, call kb.Term) error {
	first := e.start.Body(call, 2)
	conditions := slices.Concat(first.Arg(ifs).Args(), []kb.Term{kb.New(kb.True)})
	for _, exception := range first.Arg(unlesses).Args() {
		conditions = append(conditions, kb.New(kb.Not, exception))
	}
	precondition := kb.New(kb.And, conditions...)
	needed, err := e.necessary(ctx, precondition, true)
	if err != nil || needed.isFalse() {
		return err
	}
	varies := len(e.start.eachClauses(call)) > 0
	effectsIn := func(s State) (kb.Change, error) {
		if varies {
			return s.Effects(ctx, call)
		}
		return e.effects[call], nil
	}
	var action search.Action
	if action.Adds, action.Deletes = e.change(e.effects[call], varies); varies {
		action.Effects = func(state search.State) (adds, deletes []int, err error) {
			effects, err := effectsIn(e.decode(state))
			adds, deletes = e.change(effects, false)
			return adds, deletes, err
		}
	}
	action.Condition = needed.condition(func(state search.State) (bool, error) {
		s := e.decode(state)
		if applies, err := s.Holds(ctx, precondition); !applies {
			return false, err
		}
		effects, err := effectsIn(s)
		if err != nil {
			return false, err
		}
		consistent, err := s.apply(effects).facts.Consistent(ctx, s.news(effects))
		e.conflicts = e.conflicts || !consistent
		return consistent, err
	})
	e.actions, e.problem.Actions = append(e.actions, call), append(e.problem.Actions, action)
	return nil
}

// change translates effects. A fact that is both removed and added stays, unless these are only the possible effects.
func (e *encoding) change(effects kb.Change, possible bool) (adds, deletes []int) {
	added := kb.NewBase(effects.Added...)
	for _, fact := range effects.Removed {
		if n, isFluent := e.numbers[fact]; isFluent && (possible || !added.Has(fact)) {
			adds, deletes = append(adds, n+1), append(deletes, n)
		}
	}
	for _, fact := range effects.Added {
		if n, isFluent := e.numbers[fact]; isFluent {
			adds, deletes = append(adds, n), append(deletes, n+1)
		}
	}
	return adds, deletes
}

// decode keeps its last result, since the search asks many things of one state in a row.
func (e *encoding) decode(state search.State) State {
	if state == e.last {
		return e.decoded
	}
	var change kb.Change
	for i, fluent := range e.fluents {
		if stated := e.start.facts.Has(fluent); state.Has(2*i) && !stated {
			change.Added = append(change.Added, fluent)
		} else if !state.Has(2*i) && stated {
			change.Removed = append(change.Removed, fluent)
		}
	}
	e.last, e.decoded = state, e.start.apply(change)
	return e.decoded
}
