package defaults

import "slices"

// The sketch takes many rules for rivals that are not. These two shortcuts find that out by reasoning.

// unopposed makes one run, and returns it if all others must end alike. That is so if no rule that fired has an
// exception even at the end, and each that was blocked is blocked by narrower ones that it had to wait for anyway.
func (s *search) unopposed(a agenda, eligible []firing) *outcome {
	start := len(s.trail)
	defer s.undo(start)
	var blocked []firing
	for rest := a; len(eligible) > 0; eligible = s.eligible(rest) {
		if !s.fire(eligible...) {
			return nil
		}
		rest = s.advance(rest, func(f firing) { blocked = append(blocked, f) })
	}
	fired := slices.Clone(s.trail[start:])
	if slices.ContainsFunc(fired, func(f firing) bool { return s.exception(f) != nil }) {
		return nil
	}
	ahead := map[*subject][]firing{}
	for _, it := range a {
		if it.ready && it.hasHappened() {
			ahead[it.subject] = append(ahead[it.subject], it.firing)
		}
	}
	for _, f := range blocked {
		s.undo(start)
		for _, other := range ahead[f.subject] {
			if s.isNarrower(other.rule, f.rule) {
				s.push(other)
			}
		}
		if !f.subject.isPresent() || s.exception(f) == nil {
			return nil
		}
	}
	return &outcome{fired: fired}
}

func (s *subject) isPresent() bool {
	return s.parent == nil || firing{s.parent, s.restriction}.hasHappened()
}

// bound fires all that it can, without regard to priorities or to new exceptions. No run concludes more. So if that
// is consistent, it returns the agenda less what never becomes ready, with what is never blocked marked safe.
func (s *search) bound(a agenda) agenda {
	if a[0].bounded || slices.ContainsFunc(a, func(it item) bool { return it.rule.isRestriction() }) {
		return nil
	}
	defer s.undo(len(s.trail))
	reached := make([]bool, len(a))
	for next := []firing{}; ; next = next[:0] {
		for i, it := range a {
			if !reached[i] && (it.ready || s.entails(it.subject, it.rule.prerequisite)) {
				reached[i], next = true, append(next, it.firing)
			}
		}
		if len(next) == 0 {
			break
		} else if !s.fire(next...) {
			return nil
		}
	}
	var bounded agenda
	for i, it := range a {
		if reached[i] {
			it.bounded, it.safe = true, s.exception(it.firing) == nil
			bounded = append(bounded, it)
		}
	}
	return bounded
}
