// Package search finds shortest plans in ground problems whose states are sets of numbered facts.
package search

import (
	"container/heap"
	"context"
	"errors"
	"math/bits"
	"slices"
)

// A State is a set of facts, a bit each.
type State string

// Has reports whether the fact is in the state.
func (s State) Has(fact int) bool { return s[fact/8]&(1<<(fact%8)) != 0 }

// A Condition holds in a state that has all its Facts and passes its Test, if it has one.
// Tests are taken to be costly, so they are put off as long as possible.
type Condition struct {
	Facts []int
	Test  func(State) (bool, error)
}

func (c *Condition) hasFacts(s State) bool {
	for _, fact := range c.Facts {
		if !s.Has(fact) {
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

// An Action deletes some facts and adds others.
type Action struct {
	Condition
	Adds, Deletes []int
}

// A Problem is about the facts from 0 to Facts-1. No list in it has a fact twice.
type Problem struct {
	Facts   int
	Initial []int
	Actions []Action
	Goal    Condition
}

// The two ways in which a search ends without a plan.
var (
	ErrNoPlan = errors.New("there is no plan")
	ErrBudget = errors.New("the search has used up its budget")
)

// mostBytes bounds the memory for states, however wide they are.
const mostBytes = 1 << 29

// Solve returns a shortest plan, as positions in p.Actions, by an A* search that keeps at most budget states.
func Solve(ctx context.Context, p *Problem, budget int) ([]int, error) {
	width := p.Facts/8 + 1
	s := astar{Problem: p, budget: min(budget, mostBytes/width), bound: newLMCut(p), numbers: map[State]int32{}}
	s.watch()
	initial := State(apply(nil, State(make([]byte, width)), &Action{Adds: p.Initial}))
	s.nodes, s.numbers[initial], s.open = []node{{state: initial}}, 0, queue{{}}
	for len(s.open) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		at, due := s.next()
		if !due {
			continue
		}
		if state := s.nodes[at].state; p.Goal.hasFacts(state) {
			if reached, err := p.Goal.passes(state); reached || err != nil {
				return s.path(at), err
			}
		}
		if err := s.expand(at); err != nil {
			return nil, err
		}
	}
	return nil, ErrNoPlan
}

type astar struct {
	*Problem
	budget int
	bound  *lmCut
	// Each action is filed under one of its facts, or is among the unconditional.
	watching      [][]int32
	unconditional []int32

	nodes   []node
	numbers map[State]int32
	open    queue
	scratch []byte
}

type node struct {
	state          State
	parent, action int32
	// depth is the length of the best path to here, and left is at most that of any path from here.
	depth, left int32
	estimated   bool
}

// watch files each action under the fact that the fewest actions need, which is likely to be the rarest.
func (s *astar) watch() {
	needs := make([]int, s.Facts)
	for _, a := range s.Actions {
		for _, fact := range a.Facts {
			needs[fact]++
		}
	}
	s.watching = make([][]int32, s.Facts)
	for i, a := range s.Actions {
		if len(a.Facts) == 0 {
			s.unconditional = append(s.unconditional, int32(i))
			continue
		}
		fact := slices.MinFunc(a.Facts, func(x, y int) int { return needs[x] - needs[y] })
		s.watching[fact] = append(s.watching[fact], int32(i))
	}
}

// next takes the most promising node off the queue. Only now is the costly bound worked out,
// which may send the node back.
func (s *astar) next() (at int32, due bool) {
	e := heap.Pop(&s.open).(entry)
	n := &s.nodes[e.node]
	if e.depth != n.depth {
		return 0, false
	}
	if !n.estimated {
		n.estimated, n.left = true, max(n.left, s.bound.landmarks(n.state))
	}
	if n.left != unreachable && n.depth+n.left > e.total {
		s.push(e.node)
	}
	return e.node, n.depth+n.left <= e.total
}

func (s *astar) push(at int32) {
	n := &s.nodes[at]
	heap.Push(&s.open, entry{n.depth + n.left, n.depth, at})
}

func (s *astar) expand(at int32) error {
	state := s.nodes[at].state
	err := s.try(at, s.unconditional)
	for i := range len(state) {
		for b := state[i]; b != 0 && err == nil; b &= b - 1 {
			err = s.try(at, s.watching[8*i+bits.TrailingZeros8(b)])
		}
	}
	return err
}

func (s *astar) try(at int32, actions []int32) error {
	from := s.nodes[at]
	for _, i := range actions {
		action := &s.Actions[i]
		if !action.hasFacts(from.state) {
			continue
		}
		s.scratch = apply(s.scratch, from.state, action)
		to, met := s.numbers[State(s.scratch)]
		if met && (s.nodes[to].depth <= from.depth+1 || s.nodes[to].left == unreachable) {
			continue
		}
		if passes, err := action.passes(from.state); err != nil {
			return err
		} else if !passes {
			continue
		}
		if !met {
			if len(s.nodes) >= s.budget {
				return ErrBudget
			}
			state := State(s.scratch)
			to = int32(len(s.nodes))
			s.nodes, s.numbers[state] = append(s.nodes, node{state: state, left: s.bound.missingGoals(state)}), to
		}
		n := &s.nodes[to]
		n.parent, n.action, n.depth, n.left = at, i, from.depth+1, max(n.left, from.left-1)
		s.push(to)
	}
	return nil
}

// apply returns the state after an action, in the room of next.
func apply(next []byte, s State, a *Action) []byte {
	next = append(next[:0], s...)
	for _, fact := range a.Deletes {
		next[fact/8] &^= 1 << (fact % 8)
	}
	for _, fact := range a.Adds {
		next[fact/8] |= 1 << (fact % 8)
	}
	return next
}

func (s *astar) path(to int32) (plan []int) {
	for ; to != 0; to = s.nodes[to].parent {
		plan = append(plan, int(s.nodes[to].action))
	}
	slices.Reverse(plan)
	return plan
}

type entry struct{ total, depth, node int32 }

// A queue yields the least total first; among equals the deepest, and then the oldest.
type queue []entry

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)   { *q = append(*q, e.(entry)) }

func (q queue) Less(i, j int) bool {
	a, b := q[i], q[j]
	if a.total != b.total {
		return a.total < b.total
	}
	return a.depth > b.depth || a.depth == b.depth && a.node < b.node
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
