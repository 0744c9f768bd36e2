package horn

import "slices"

// A stage bounds what is known once some rules have fired. The successors may have got any distance.
type stage struct {
	// own is without their conclusions. Least is with them, and most with all that they may conclude.
	own, least, most description
	// certain and possible are the successors that have joined since the start.
	certain, possible []successor
}

func (s *subject) stage(fired ruleSet) *stage {
	if s.stages[fired] == nil {
		before, conclusions := s.start, []description(nil)
		if st := s.stages[s.latest]; st != nil && fired.and(s.latest) == s.latest { // less is left to derive
			before = st.own
		}
		if st := s.inherited[fired]; st != nil {
			conclusions = append(conclusions, st.own)
		}
		for i := range fired.all {
			conclusions = append(conclusions, s.rules[i].conclusion)
		}
		s.stages[fired], s.latest = &stage{own: s.And(before, conclusions...)}, fired
	}
	return s.stages[fired]
}

func (s *subject) mostAfter(fired ruleSet) description {
	st := s.stage(fired)
	if st.most == 0 {
		st.most, st.possible = s.upper(st.own)
	}
	return st.most
}

func (s *subject) leastAfter(fired ruleSet) description {
	st := s.stage(fired)
	if st.least == 0 {
		most := s.mostAfter(fired)
		if s.areExact(s.initial) && s.areExact(st.possible) && !slices.ContainsFunc(st.possible, s.mayBeServed) {
			st.least, st.certain = most, st.possible
		} else {
			st.least, st.certain = s.lower(st.own)
			s.undecided = s.undecided || !s.IsComplete(st.least)
		}
	}
	return st.least
}

// areExact reports whether the bounds of each successor are one and the same.
func (s *subject) areExact(successors []successor) bool {
	return !slices.ContainsFunc(successors, func(next successor) bool {
		return len(next.most) > 1 || len(next.most) == 1 && next.most[0] != next.least
	})
}

// isSafe reports whether the upper bound holds, with no contradiction between the subject and its successors.
func (s *subject) isSafe(fired ruleSet) bool {
	st := s.stage(fired)
	return !s.IsEmpty(st.own) && s.IsComplete(st.own) && !s.IsEmpty(s.mostAfter(fired)) && s.IsComplete(st.most) &&
		(s.IsHorn(st.most) || !s.IsHorn(s.start)) &&
		!slices.ContainsFunc(st.possible, func(next successor) bool { return next.undecided })
}

// release frees the bounds that the outcome does not have. They would otherwise be most of the memory.
func (s *subject) release() {
	for _, st := range s.stages {
		for _, d := range []description{st.least, st.most} {
			if d != 0 && d != st.own && d != s.least && !slices.Contains(s.most, d) &&
				!slices.ContainsFunc(s.ends, func(e end) bool { return d == e.least || d == e.most }) {
				s.Forget(d)
			}
		}
		*st = stage{own: st.own}
	}
}
