package search

import (
	"context"
	"slices"
)

// mostShortened is the length of the longest plan that is worth the quadratic work of shortening it.
const mostShortened = 1000

// shorten leaves out each action that the plan can do without, along with those that then cannot run.
// This is the action elimination of Nakhost and Müller (2010).
func (s *space) shorten(ctx context.Context, plan []int) []int {
	state := s.states[0]
	for i := 0; i < len(plan) && len(plan) <= mostShortened && ctx.Err() == nil; {
		if rest, reaches := s.follow(state, plan[i+1:]); reaches {
			plan = slices.Concat(plan[:i], rest)
			continue
		}
		next, err := s.Actions[plan[i]].after(nil, state)
		if err != nil {
			break
		}
		state, i = State(next), i+1
	}
	return plan
}

// follow takes those of the actions that are sure to run, and reports whether they reach the goal.
func (s *space) follow(state State, actions []int) (taken []int, reaches bool) {
	for _, i := range actions {
		if runs, err := s.Actions[i].holds(state); !runs || err != nil {
			continue
		}
		if next, err := s.Actions[i].after(s.scratch, state); err == nil {
			s.scratch, state, taken = next, State(next), append(taken, i)
		}
	}
	reaches, err := s.Goal.holds(state)
	return taken, reaches && err == nil
}
