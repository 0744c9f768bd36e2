package runs

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// The connection graph takes many rules for rivals that are not. These two shortcuts find that out by reasoning.

// unopposed makes one run, and returns it if all others must end alike. That is so if no rule that fired has an
// exception even at the end, and each that was blocked is blocked by ones that it had to wait for anyway.
func (s *search) unopposed(a agenda, eligible []Firing) *Outcome {
	start := len(s.Trail)
	defer s.Undo(start)
	var blocked []Firing
	for rest := a; len(eligible) > 0; eligible = s.eligible(rest) {
		if !s.fire(eligible...) {
			return nil
		}
		rest = s.advance(rest, func(f Firing) { blocked = append(blocked, f) })
	}
	fired := slices.Clone(s.Trail[start:])
	if slices.ContainsFunc(fired, func(f Firing) bool { return s.exception(f) != nil }) {
		return nil
	}
	ahead := map[*Subject][]Firing{}
	for _, it := range a {
		if it.ready && it.hasHappened() {
			ahead[it.Subject] = append(ahead[it.Subject], it.Firing)
		}
	}
	for _, f := range blocked {
		s.Undo(start)
		for _, other := range ahead[f.Subject] {
			if s.AlwaysPrecedes(other.Rule.Index, f.Rule.Index) {
				s.Push(other)
			}
		}
		if !f.Subject.isPresent() || s.exception(f) == nil {
			return nil
		}
	}
	return &Outcome{Fired: fired}
}

func (s *Subject) isPresent() bool {
	return s.Parent == nil || Firing{s.Parent, s.restriction}.hasHappened()
}

// mostInBound is how many successors an upper bound may take.
const mostInBound = 200

// bound fires all that it can, without regard to priorities or to new exceptions, but for the rules that clash already.
// No clash-free run concludes more. So if that is consistent, it returns the agenda less what never becomes ready,
// with what is never blocked marked safe.
func (s *search) bound(a agenda) (bounded agenda, ok bool) {
	if slices.ContainsFunc(a, func(it item) bool { return it.bounded }) {
		return nil, false
	}
	defer s.Undo(len(s.Trail))
	all, reached, ok := s.saturate(a)
	if !ok {
		return nil, false
	}
	productive := false
	for i := len(a); i < len(all); i++ {
		productive = productive || reached[i] && !all[i].Rule.IsRestriction()
	}
	for i, it := range a {
		if restriction := it.Rule.IsRestriction(); reached[i] && (productive || !restriction) {
			it.bounded, it.safe = true, !restriction && s.exception(it.Firing) == nil
			bounded = append(bounded, it)
		}
	}
	return bounded, true
}

// saturate puts the upper bound on the trail. It returns the agenda followed by the items of every
// successor that might join, and marks those whose prerequisite holds.
func (s *search) saturate(a agenda) (all agenda, reached []bool, ok bool) {
	all, reached = slices.Clone(a), make([]bool, len(a))
	denied := make([]bool, len(a))
	for i, it := range a {
		denied[i] = s.isDenied(it)
	}
	for before, progress := s.joined, true; progress; {
		var next []Firing
		var joined []*Subject
		progress = false
		for i, it := range all {
			if reached[i] || !it.ready && !s.Entails(it.Subject, it.Rule.Prerequisite) {
				continue
			}
			if reached[i], progress = true, true; it.Rule.IsRestriction() {
				joined = append(joined, s.successor(it.Firing))
				s.Push(it.Firing)
			} else if i >= len(a) || !denied[i] {
				next = append(next, it.Firing)
			}
		}
		if s.joined > before+mostInBound || !s.fire(next...) || s.stopped() {
			return nil, nil, false
		}
		all = append(all, s.agendaFor(joined)...)
		reached = append(reached, make([]bool, len(all)-len(reached))...)
	}
	return all, reached, true
}

func (s *search) isDenied(it item) bool {
	return it.ready && !theory.IsNormal(it.Rule.Source) && s.Entails(it.Subject, it.Rule.Denial)
}
