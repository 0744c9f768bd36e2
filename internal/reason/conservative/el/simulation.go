package el

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// A Simulation is the largest simulation from one model to another over the visible names, worked out
// pair by pair as it is asked. One node simulates another just when it is in every visible EL concept that the other is in.
type Simulation struct {
	hidden func(kb.Term) bool
	// difference is zero for the pairs in the simulation.
	difference map[pair]kb.Term
}

type pair struct{ of, by *Node }

// NewSimulation returns a simulation that takes no notice of the hidden names.
func NewSimulation(hidden func(kb.Term) bool) *Simulation {
	return &Simulation{hidden, map[pair]kb.Term{}}
}

// Difference returns a visible concept that the first node is in and the second is not, or zero if the second simulates the first.
func (s *Simulation) Difference(of, by *Node) kb.Term {
	pairs := s.suppose(nil, pair{of, by})
	for i := 0; i < len(pairs); i++ {
		for _, e := range pairs[i].of.Edges {
			for _, match := range pairs[i].by.Edges {
				if match.Role == e.Role && !s.hidden(e.Role) {
					pairs = s.suppose(pairs, pair{e.To, match.To})
				}
			}
		}
	}
	for progress := true; progress; {
		progress = false
		for _, p := range slices.Backward(pairs) {
			if s.difference[p] == 0 {
				s.difference[p] = s.unmatchedEdge(p)
				progress = progress || s.difference[p] != 0
			}
		}
	}
	return s.difference[pair{of, by}]
}

// suppose adds a new pair to the simulation, and to the pairs to check, unless its classes settle the matter.
func (s *Simulation) suppose(pairs []pair, p pair) []pair {
	if _, seen := s.difference[p]; seen {
		return pairs
	}
	if s.difference[p] = 0; p.by.has[kb.Nothing] {
		return pairs
	}
	for _, class := range p.of.Classes {
		if !p.by.has[class] && !s.hidden(class) {
			s.difference[p] = class
			return pairs
		}
	}
	return append(pairs, p)
}

func (s *Simulation) unmatchedEdge(p pair) kb.Term {
	for _, e := range p.of.Edges {
		if s.hidden(e.Role) {
			continue
		}
		var differences []kb.Term
		for _, match := range p.by.Edges {
			if match.Role == e.Role {
				differences = append(differences, s.difference[pair{e.To, match.To}])
			}
		}
		if !slices.Contains(differences, 0) {
			return nnf.Some(e.Role, nnf.And(differences...))
		}
	}
	return 0
}
