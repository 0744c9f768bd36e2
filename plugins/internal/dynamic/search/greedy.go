package search

import (
	"context"
	"fmt"
)

// boost is how many turns the preferred transitions get each time that the search comes nearer to the goal.
const boost = 1000

// greedy is best-first search with lazy evaluation and preferred operators (Richter and Helmert, 2009).
// It puts off transitions but drops none, so it too proves that there is no plan.
func greedy(ctx context.Context, s *space) ([]int, error) {
	var open frontier
	heuristic, nearest := newFF(s.Problem), unreachable
	for at := int32(0); ; {
		state := s.states[at]
		if reached, err := s.Goal.holds(state); reached || err != nil {
			return s.path(at), err
		}
		if h := heuristic.estimate(state); h != unreachable {
			if h < nearest {
				nearest, open.credit = h, open.credit+boost
			}
			for _, action := range s.applicable(state) {
				if open.all.Push(h, transition{at, action}); heuristic.inPlan[action] {
					open.preferred.Push(h, transition{at, action})
				}
				s.bytes += 8
			}
		}
		s.report(int(at), func() string { return fmt.Sprintf("searching states, about %d steps from the goal", nearest) })
		var err error
		if at, err = open.next(ctx, s); err != nil {
			return nil, err
		}
	}
}

// A frontier takes turns between all transitions and the preferred ones.
type frontier struct {
	all, preferred Queue[transition]
	credit         int
}

// next returns a state that is new.
func (f *frontier) next(ctx context.Context, s *space) (int32, error) {
	for f.all.Len() > 0 {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		var t transition
		if f.credit > 0 && f.preferred.Len() > 0 {
			_, t = f.preferred.Pop()
			f.credit--
		} else {
			_, t = f.all.Pop()
			f.credit = max(f.credit, 1)
		}
		if _, met, err := s.successor(t); err != nil {
			return 0, err
		} else if met {
			continue
		}
		if passes, err := s.Actions[t.action].passes(s.states[t.from]); err != nil {
			return 0, err
		} else if passes {
			return s.keep(t)
		}
	}
	return 0, ErrNoPlan
}

// An ff is the heuristic of Hoffmann and Nebel (2001): the length of a plan for the relaxation.
type ff struct {
	*relaxation
	inPlan []bool // by operator
}

func newFF(p *Problem) *ff {
	r := relax(p)
	return &ff{r, make([]bool, len(r.operators))}
}

func (h *ff) estimate(s State) int {
	if h.start(s); h.hMax() == unreachable {
		return unreachable
	}
	clear(h.inPlan)
	return h.achieve(h.goal)
}

// achieve adds to the plan what a fact takes, and returns the price of that.
func (h *ff) achieve(fact int32) int {
	i := h.achiever[fact]
	if i == none || h.inPlan[i] {
		return 0
	}
	h.inPlan[i] = true
	price := int(h.price[i])
	for _, need := range h.operators[i].needs {
		price += h.achieve(need)
	}
	return price
}
