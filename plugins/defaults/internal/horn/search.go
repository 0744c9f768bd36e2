package horn

import "slices"

// mostStates bounds the search at one subject, which does not take independent rules apart as package runs does.
const mostStates = 2000

// A subject is the search of the runs at one node of the tree of successors.
type subject struct {
	*Classifier
	*outcome
	vertex *vertex
	// ancestor, if not zero, is a restriction for which no successor may be counted on, since it would be a repeat.
	ancestor restriction
	// initial are the successors that join at the start, and late those that a conclusion may call for.
	initial, late []successor
	// asked remembers [subject.later]. Unserved has how many of the late will not do for a restriction, or -1 if one will.
	asked    map[restriction]*bounds
	unserved map[restriction]int
	// A new stage starts from the latest, or from that of a superclass.
	stages, inherited map[ruleSet]*stage
	latest            ruleSet
	visited           map[state]bool
	// doomed are the sets of rules that have fired in runs that go on to a clash.
	doomed []ruleSet
}

// A state is a point of a run. The successors' conclusions come all at once, which a run can do. To cover the runs
// in which they come in between, the search also guesses, one by one, the prerequisites and exceptions that they can prove.
type state struct {
	fired, enabled, blocked ruleSet
	// finished says that the successors have concluded what they will.
	finished, guessed bool
}

func (at state) blocking(rules ruleSet) state {
	for i := range rules.all {
		at.blocked = at.blocked.with(i)
	}
	return at
}

// An end stands for the runs in which the fired rules fire, and no more than the possible.
type end struct {
	fired, possible ruleSet
	least, most     description
	guessed         bool
}

func (s *subject) isExcepted(d description, i int) bool {
	return slices.ContainsFunc(s.rules[i].exceptions, func(class description) bool { return s.Has(d, class) })
}

// closure fires every rule that is not blocked yet, for as long as a bound has their prerequisites.
func (s *subject) closure(at state, bound func(ruleSet) description) ruleSet {
	own := s.stage(at.fired).own
	extended := func(fired ruleSet, known description) ruleSet {
		for i, r := range s.rules {
			if !fired.has(i) && !at.blocked.has(i) && (at.enabled.has(i) || s.Has(known, r.prerequisite)) && !s.isExcepted(own, i) {
				fired = fired.with(i)
			}
		}
		return fired
	}
	for fired := at.fired; ; {
		more := extended(fired, s.stage(fired).own) // which spares most bounds
		if more == fired {
			if more = extended(fired, bound(fired)); more == fired {
				return fired
			}
		}
		fired = more
	}
}

// search finds the ends that a state leads to.
func (s *subject) search(at state) {
	if s.visited[at] || s.undecided {
		return
	}
	if s.visited[at] = true; len(s.visited) > mostStates || !s.isSafe(at.fired) {
		s.undecided = true
		return
	}
	possible := s.closure(at, s.mostAfter)
	var contested ruleSet
	for i := range possible.all {
		if !at.fired.has(i) && s.isExcepted(s.mostAfter(possible), i) && s.isExcepted(s.mostAfter(s.ahead(at, possible, i)), i) {
			contested = contested.with(i)
		}
	}
	if s.isSafe(possible) {
		if certain := s.closure(at.blocking(contested), s.leastAfter); contested == (ruleSet{}) || s.canStop(at, certain, possible) {
			s.finish(certain, possible, at.guessed)
			return
		}
	}
	ready, blocked := s.ready(at, possible)
	if blocked != at.blocked {
		at.blocked = blocked
		s.search(at)
		return
	}
	eligible := s.Eligible(ready)
	if i := slices.IndexFunc(eligible, func(i int) bool { return s.rules[i].inert && !contested.has(i) && !s.PassesDelays(i) }); i >= 0 {
		s.fire(at, eligible[i])
		return
	}
	for _, i := range eligible {
		s.fire(at, i)
	}
	if own := s.stage(at.fired).own; at.finished || s.mostAfter(at.fired) == own {
		if len(eligible) == 0 {
			s.finish(at.fired, at.fired, at.guessed)
		}
	} else {
		finished := at
		finished.finished = true
		s.search(finished)
	}
	s.guess(at, possible)
}

// ahead returns those of the possible rules that can fire while the given one has yet to, and is not blocked.
func (s *subject) ahead(at state, possible ruleSet, i int) ruleSet {
	ready := s.Has(s.stage(at.fired).own, s.rules[i].prerequisite)
	for other := range possible.all {
		if other == i || ready && !at.fired.has(other) && s.AlwaysPrecedes(i, other) {
			possible = possible.without(other)
		}
	}
	return possible
}

// canStop reports whether some run fires only the rules that every run does. It lets the successors go first.
func (s *subject) canStop(at state, certain, possible ruleSet) bool {
	at.finished = true
	var rivals []int
	for i := range possible.all {
		if last := s.leastAfter(certain); !certain.has(i) && (at.enabled.has(i) || s.Has(last, s.rules[i].prerequisite)) {
			if rivals = append(rivals, i); !s.isExcepted(last, i) {
				return false
			}
		}
	}
	for s.mayWait(at, certain, rivals) {
		var ready []int
		for i := range possible.all {
			if s.isEnabled(at, i) && !s.isExcepted(s.known(at), i) {
				ready = append(ready, i)
			}
		}
		eligible := s.Eligible(ready)
		next := slices.IndexFunc(eligible, certain.has)
		if next < 0 {
			return false
		}
		at.fired = at.fired.with(eligible[next])
	}
	return true
}

// mayWait reports whether one of the rules that have yet to fire may have to wait for a rival.
func (s *subject) mayWait(at state, rules ruleSet, rivals []int) bool {
	for i := range rules.all {
		if !at.fired.has(i) && slices.ContainsFunc(rivals, func(rival int) bool {
			return (s.Precedes(rival, i) || s.IsCircular(i)) && !s.isExcepted(s.known(at), rival)
		}) {
			return true
		}
	}
	return false
}

func (s *subject) isEnabled(at state, i int) bool {
	return !at.fired.has(i) && (at.enabled.has(i) || s.Has(s.known(at), s.rules[i].prerequisite))
}

func (s *subject) known(at state) description {
	if at.finished {
		return s.leastAfter(at.fired)
	}
	return s.stage(at.fired).own
}

// ready sorts the possible rules that have their prerequisite into ready and blocked.
func (s *subject) ready(at state, possible ruleSet) (ready []int, blocked ruleSet) {
	known, blocked, safe := s.known(at), at.blocked, s.isSafe(possible)
	for i := range possible.all {
		switch r := s.rules[i]; {
		case !s.isEnabled(at, i):
		case s.isExcepted(known, i) || r.normal && !safe && s.IsEmpty(s.stage(at.fired.with(i)).own):
			blocked = blocked.with(i)
		default:
			ready, s.undecided = append(ready, i), s.undecided || r.normal && !safe && !s.isSafe(at.fired.with(i))
		}
	}
	return ready, blocked
}

func (s *subject) fire(at state, i int) {
	before := at.fired
	if at.fired = before.with(i); !s.IsEmpty(s.stage(at.fired).own) {
		s.search(at)
	} else if s.doomed = append(s.doomed, before); s.clash == nil {
		s.clash = s.collision(at.fired)
	}
}

func (s *subject) guess(at state, possible ruleSet) {
	known, most := s.known(at), s.mostAfter(at.fired)
	for i := range possible.all {
		next, prerequisite := at, s.rules[i].prerequisite
		next.guessed = true
		switch {
		case at.fired.has(i):
		case !at.enabled.has(i) && !s.Has(known, prerequisite):
			if next.enabled = at.enabled.with(i); s.Has(most, prerequisite) {
				s.search(next)
			}
		case s.isExcepted(most, i):
			next.blocked = at.blocked.with(i)
			s.search(next)
		}
	}
}

func (s *subject) collision(fired ruleSet) *Clash {
	clash := &Clash{}
	for i := range fired.all {
		if s.IsEmpty(s.stage(fired.without(i)).own) {
			fired = fired.without(i)
		} else {
			clash.Defaults = append(clash.Defaults, s.defaults[i])
		}
	}
	return clash
}
