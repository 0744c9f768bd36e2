// Package search finds plans for STRIPS problems, whose states are sets of numbered facts: shortest ones by A* with
// the LM-cut heuristic, and others by greedy best-first search with the FF heuristic. No choice depends on time or chance.
package search

import (
	"errors"
	"slices"
)

// A State is a set of facts, a bit each.
type State string

// Has reports whether the fact is in the state.
func (s State) Has(fact int) bool { return s[fact>>3]&(1<<(fact&7)) != 0 }

// A Condition holds in a state that has all its Facts and one of each of its Clauses, and passes its Test, if it has one.
// Tests are taken to be costly, so they are put off as long as possible. Heuristics do not see them.
type Condition struct {
	Facts   []int
	Clauses [][]int
	Test    func(State) (bool, error)
}

func (c *Condition) hasFacts(s State) bool {
	for _, fact := range c.Facts {
		if !s.Has(fact) {
			return false
		}
	}
	for _, clause := range c.Clauses {
		if !slices.ContainsFunc(clause, s.Has) {
			return false
		}
	}
	return true
}

func (c *Condition) passes(s State) (bool, error) {
	if c.Test == nil {
		return true, nil
	}
	return c.Test(s)
}

func (c *Condition) holds(s State) (bool, error) {
	if !c.hasFacts(s) {
		return false, nil
	}
	return c.passes(s)
}

// An Action deletes some facts and adds others.
type Action struct {
	Condition
	Adds, Deletes []int
	// Effects, if not nil, says what the action does in a state. Adds then has all that it may ever add.
	Effects func(State) (adds, deletes []int, err error)
}

// after returns the state after the action, in the room of next.
func (a *Action) after(next []byte, s State) (_ []byte, err error) {
	adds, deletes := a.Adds, a.Deletes
	if a.Effects != nil {
		adds, deletes, err = a.Effects(s)
	}
	return apply(next, s, adds, deletes), err
}

func apply(next []byte, s State, adds, deletes []int) []byte {
	next = append(next[:0], s...)
	for _, fact := range deletes {
		next[fact>>3] &^= 1 << (fact & 7)
	}
	for _, fact := range adds {
		next[fact>>3] |= 1 << (fact & 7)
	}
	return next
}

// A Problem is about the facts from 0 to Facts-1. No list in it has a fact twice.
type Problem struct {
	Facts   int
	Initial []int
	Actions []Action
	Goal    Condition
}

// Options say how to search.
type Options struct {
	// Any asks for a plan soon, which need not be shortest.
	Any bool
	// Budget is the most states to keep.
	Budget int
	// Progress, if not nil, hears how a long search is going.
	Progress func(stage string, done, total int)
}

// The two ways in which a search ends without a plan.
var (
	ErrNoPlan = errors.New("there is no plan")
	ErrBudget = errors.New("the search has used up its budget")
)
