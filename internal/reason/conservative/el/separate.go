package el

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Separate returns a visible inclusion that the wanted [Inclusions] entail and the given ones do not, or zero.
//
// There is one just when, for some visible concept, its node on the given side does not simulate its node on the
// wanted side. The concepts are built up by ⊓ and ∃, and the fixpoint is reached because all that matters of one
// is its quadruple. Only those are built that set off a wanted axiom, and of them only those that give away least.
func Separate(ctx context.Context, given, wanted []kb.Term, hidden func(kb.Term) bool) (kb.Term, error) {
	s := &separation{
		given: NewModel(given), wanted: NewModel(wanted), simulation: NewSimulation(hidden),
		supports: map[kb.Term][]*quadruple{}, queued: map[kb.Term]bool{},
	}
	for _, axiom := range wanted {
		axiom.Arg(1).Walk(func(c kb.Term) bool {
			if c.Kind() == kb.ObjectSomeValuesFrom && !hidden(c.Arg(0)) {
				s.existentials = append(s.existentials, c)
			}
			return true
		})
	}
	s.existentials = nnf.Sorted(s.existentials)
	s.enqueue(kb.Thing)
	for _, pattern := range s.wanted.patterns {
		if !nnf.Has(pattern, hidden) {
			s.enqueue(pattern)
		}
	}
	for i := 0; i < len(s.queue); i++ {
		if witness, err := s.examine(ctx, s.queue[i]); witness != 0 || err != nil {
			return witness, err
		}
	}
	return 0, nil
}

// A quadruple is a visible concept, what each side makes of it, and which
// existentials of the wanted axioms its node on the given side simulates.
type quadruple struct {
	concept       kb.Term
	given, wanted *Node
	simulated     []bool
}

type separation struct {
	given, wanted *Model
	simulation    *Simulation
	existentials  []kb.Term
	// supports has, for each wanted pattern with hidden names, the least quadruples that are in it.
	supports map[kb.Term][]*quadruple
	queue    []kb.Term
	queued   map[kb.Term]bool
}

func (s *separation) enqueue(concept kb.Term) {
	if !s.queued[concept] {
		s.queued[concept], s.queue = true, append(s.queue, concept)
	}
}

// examine returns a witness with the concept on its left, or else queues the concepts that are built on it.
func (s *separation) examine(ctx context.Context, concept kb.Term) (_ kb.Term, err error) {
	q := &quadruple{concept: concept}
	if q.given, err = s.given.Node(ctx, concept); err != nil {
		return 0, err
	}
	if q.wanted, err = s.wanted.Node(ctx, concept); err != nil {
		return 0, err
	}
	if difference := s.simulation.Difference(q.wanted, q.given); difference != 0 {
		return kb.New(kb.SubClassOf, concept, difference), nil
	}
	if q.given.has[kb.Nothing] { // nothing that is built on it can be a witness
		return 0, nil
	}
	for _, pattern := range s.wanted.patterns {
		if !q.wanted.has[pattern] || !nnf.Has(pattern, s.simulation.hidden) {
			continue
		}
		if err := s.simulate(ctx, q); err != nil {
			return 0, err
		}
		if s.support(pattern, q) {
			s.buildOn(pattern, concept)
		}
	}
	return 0, nil
}

func (s *separation) simulate(ctx context.Context, q *quadruple) error {
	for _, some := range s.existentials[len(q.simulated):] {
		value, err := s.wanted.Node(ctx, some.Arg(1))
		if err != nil {
			return err
		}
		q.simulated = append(q.simulated, slices.ContainsFunc(q.given.Edges, func(e Edge) bool {
			return e.Role == some.Arg(0) && s.simulation.Difference(value, e.To) == 0
		}))
	}
	return nil
}

// support files a quadruple under a pattern, unless one there gives away no more.
func (s *separation) support(pattern kb.Term, q *quadruple) bool {
	if slices.ContainsFunc(s.supports[pattern], func(other *quadruple) bool { return s.within(other, q) }) {
		return false
	}
	kept := slices.DeleteFunc(s.supports[pattern], func(other *quadruple) bool { return s.within(q, other) })
	s.supports[pattern] = append(kept, q)
	return true
}

// within reports whether the given side makes no more of a than of b, wherever they stand.
func (s *separation) within(a, b *quadruple) bool {
	for c := range a.given.has {
		if !b.given.has[c] && (c.Kind() == kb.Class || s.given.isPattern[c]) {
			return false
		}
	}
	for i, simulated := range a.simulated {
		if simulated && !b.simulated[i] {
			return false
		}
	}
	return true
}

// buildOn queues the concepts that are in a larger pattern because this one is in a part of it.
func (s *separation) buildOn(part, concept kb.Term) {
	for _, whole := range s.wanted.partOf[part] {
		if whole.Kind() == kb.ObjectIntersectionOf {
			s.combine(concept, slices.DeleteFunc(slices.Clone(whole.Args()), func(other kb.Term) bool { return other == part }))
		} else if !s.simulation.hidden(whole.Arg(0)) {
			s.enqueue(nnf.Some(whole.Arg(0), concept))
		}
	}
}

func (s *separation) combine(concept kb.Term, parts []kb.Term) {
	switch {
	case len(parts) == 0:
		s.enqueue(concept)
	case !nnf.Has(parts[0], s.simulation.hidden):
		s.combine(nnf.And(concept, parts[0]), parts[1:])
	default:
		for _, q := range s.supports[parts[0]] {
			s.combine(nnf.And(concept, q.concept), parts[1:])
		}
	}
}
