package search

import (
	"context"
	"fmt"
)

// An optimal search is A* with lazy evaluation and partial expansion. A state inherits the landmarks of its parent
// that the last action is not in, so most successors are known to be no nearer to the goal before they are even made.
type optimal struct {
	*space
	heuristic *lmCut
	nodes     []node
	// open has a queue for each value of g + h, by h.
	open []Queue[entry]
}

type node struct {
	// g is the length of the best path to here, and h is at most that of any path from here.
	g, h      int32
	evaluated bool
	landmarks []landmark
}

type entry struct {
	node, g int32
	// rest says that the actions in the node's landmarks have been tried, and the others are due.
	rest bool
}

func aStar(ctx context.Context, space *space) ([]int, error) {
	s := &optimal{space: space, heuristic: newLMCut(space.Problem), nodes: []node{{}}}
	s.push(entry{}, 0)
	for f, round := 0, 0; f < len(s.open); round++ {
		if s.open[f].Len() == 0 {
			s.open[f], f = Queue[entry]{}, f+1
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.report(round, func() string { return fmt.Sprintf("searching states for a plan of %d steps", f) })
		_, e := s.open[f].Pop()
		if !s.isDue(e, int32(f)) {
			continue
		}
		if reached, err := s.Goal.holds(s.states[e.node]); reached || err != nil {
			return s.path(e.node), err
		}
		if err := s.expand(e, int32(f)); err != nil {
			return nil, err
		}
	}
	return nil, ErrNoPlan
}

func (s *optimal) push(e entry, h int32) {
	for len(s.open) <= int(e.g+h) {
		s.open = append(s.open, Queue[entry]{})
	}
	s.open[e.g+h].Push(int(h), e)
}

// isDue evaluates a node, which may send it back to wait for a greater f.
func (s *optimal) isDue(e entry, f int32) bool {
	n := &s.nodes[e.node]
	if e.g != n.g {
		return false
	}
	if !n.evaluated && n.g+n.h <= f {
		arrival := s.arrivals[e.node]
		landmarks, solvable := s.heuristic.landmarks(s.states[e.node], s.nodes[arrival.from].landmarks, arrival.action)
		n.evaluated, n.landmarks, n.h = true, landmarks, max(n.h, int32(len(landmarks)))
		if s.bytes += 4 * len(landmarks); !solvable {
			n.h = unreachable
		}
	}
	if n.h != unreachable && n.g+n.h > f {
		s.push(e, n.h)
	}
	return n.g+n.h <= f
}

// expand makes the successors that may lie on a plan of length f. The others wait for the next length.
func (s *optimal) expand(e entry, f int32) error {
	n, waiting := s.nodes[e.node], false
	count := int32(len(n.landmarks))
	s.heuristic.discount(n.landmarks, none)
	for _, action := range s.applicable(s.states[e.node]) {
		h := count
		if s.heuristic.isDiscounted(action) {
			if h--; e.rest {
				continue
			}
		}
		if n.g+1+h > f {
			waiting = true
		} else if err := s.reach(transition{e.node, action}, n.g+1, max(h, f-n.g-1, 0)); err != nil {
			return err
		}
	}
	if waiting {
		s.push(entry{e.node, n.g, true}, count+1)
	}
	return nil
}

func (s *optimal) reach(t transition, g, h int32) error {
	to, met, err := s.successor(t)
	if err != nil || met && (s.nodes[to].g <= g || s.nodes[to].h == unreachable) {
		return err
	}
	passes, err := s.Actions[t.action].passes(s.states[t.from])
	if !passes || err != nil {
		return err
	}
	if !met {
		if to, err = s.keep(t); err != nil {
			return err
		}
		s.nodes = append(s.nodes, node{})
	}
	n := &s.nodes[to]
	s.arrivals[to], n.g, n.h = t, g, max(n.h, h)
	s.push(entry{node: to, g: g}, n.h)
	return nil
}
