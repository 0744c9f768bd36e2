package search

import (
	"context"
	"math/bits"
	"slices"
)

// mostBytes bounds the memory of a search, however wide its states are.
const mostBytes = 1 << 29

// Solve returns a plan, as positions in p.Actions.
func Solve(ctx context.Context, p *Problem, options Options) ([]int, error) {
	s := newSpace(p, options)
	if !options.Any {
		return aStar(ctx, s)
	}
	plan, err := greedy(ctx, s)
	if err != nil {
		return nil, err
	}
	return s.shorten(ctx, plan), nil
}

// A space holds the states that a search has met, by number, and how it came to each. The initial one is 0.
type space struct {
	*Problem
	Options
	// Each action is filed under one of its facts, or is among the unconditional.
	watching      [][]int32
	unconditional []int32

	states   []State
	arrivals []transition
	numbers  map[State]int32
	bytes    int

	found   []int32
	scratch []byte
}

type transition struct{ from, action int32 }

// newSpace files each action under the fact that the fewest actions need, which is likely to be the rarest.
func newSpace(p *Problem, options Options) *space {
	initial := State(apply(nil, State(make([]byte, p.Facts/8+1)), p.Initial, nil))
	s := &space{
		Problem: p, Options: options, watching: make([][]int32, p.Facts),
		states: []State{initial}, arrivals: []transition{{}}, numbers: map[State]int32{initial: 0},
	}
	needs := make([]int, p.Facts)
	for _, a := range p.Actions {
		for _, fact := range a.Facts {
			needs[fact]++
		}
	}
	for i, a := range p.Actions {
		if len(a.Facts) == 0 {
			s.unconditional = append(s.unconditional, int32(i))
			continue
		}
		fact := slices.MinFunc(a.Facts, func(x, y int) int { return needs[x] - needs[y] })
		s.watching[fact] = append(s.watching[fact], int32(i))
	}
	return s
}

// applicable returns the actions whose facts the state has. The next call reuses the slice.
func (s *space) applicable(state State) []int32 {
	s.found = s.found[:0]
	try := func(actions []int32) {
		for _, i := range actions {
			if s.Actions[i].hasFacts(state) {
				s.found = append(s.found, i)
			}
		}
	}
	try(s.unconditional)
	for i := range len(state) {
		for b := state[i]; b != 0; b &= b - 1 {
			try(s.watching[8*i+bits.TrailingZeros8(b)])
		}
	}
	return s.found
}

// successor looks up the state that a transition leads to.
func (s *space) successor(t transition) (to int32, met bool, err error) {
	s.scratch, err = s.Actions[t.action].after(s.scratch, s.states[t.from])
	to, met = s.numbers[State(s.scratch)]
	return to, met, err
}

// keep numbers the state that successor did not find.
func (s *space) keep(t transition) (int32, error) {
	if s.bytes += len(s.scratch); len(s.states) >= s.Budget || s.bytes > mostBytes {
		return 0, ErrBudget
	}
	state, number := State(s.scratch), int32(len(s.states))
	s.states, s.arrivals, s.numbers[state] = append(s.states, state), append(s.arrivals, t), number
	return number, nil
}

// reportEvery is the number of rounds of a search between two reports.
const reportEvery = 1024

func (s *space) report(round int, stage func() string) {
	if s.Progress != nil && round%reportEvery == reportEvery-1 {
		s.Progress(stage(), len(s.states), 0)
	}
}

func (s *space) path(to int32) (plan []int) {
	for ; to != 0; to = s.arrivals[to].from {
		plan = append(plan, int(s.arrivals[to].action))
	}
	slices.Reverse(plan)
	return plan
}
