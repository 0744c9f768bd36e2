package horn

import "slices"

// Bounds are what a parent is told of a successor.
type bounds struct {
	undecided bool
	// clash is set if every run clashes.
	clash *Clash
	// Every clash-free run ends within least, and no run gets beyond one of most. Both leave out what is known at the start.
	least description
	most  []description
	// unabridged is most, even if the parent can learn nothing from that.
	unabridged []description
	// loose says that there may be no run that stops at the lower bound.
	loose bool
	// used has the restrictions that the successors in least, and theirs, join for.
	used []restriction
}

// An outcome is how the runs of a subject and its successors can end.
type outcome struct {
	start description
	// Here loose is about the lower bound of each end, and uneven says that no one end is the least.
	bounds
	uneven bool
	// ends cover the clash-free runs. Collides says that there is none even if no successor clashes.
	ends     []end
	collides bool
	finding  *Finding
}

// run fills in the outcome of a subject whose initial successors have joined.
func (s *subject) run() {
	s.asked, s.unserved = map[restriction]*bounds{}, map[restriction]int{}
	s.stages, s.visited = map[ruleSet]*stage{}, map[state]bool{}
	if s.undecided = slices.ContainsFunc(s.initial, func(next successor) bool { return next.undecided }); !s.undecided {
		s.search(state{})
	}
	if s.undecided {
		return
	}
	s.findMost()
	s.collides = len(s.ends) == 0
	s.inherit()
	if len(s.ends) == 0 {
		return
	}
	isReal := func(e end) bool { return !e.guessed }
	s.clash = nil
	s.undecided = !slices.ContainsFunc(s.ends, isReal) || s.loose && len(s.doomed) > 0
	common := s.wide
	for _, e := range s.ends {
		common = common.and(e.fired)
		s.loose = s.loose || !slices.ContainsFunc(s.ends, func(other end) bool { return isReal(other) && other.fired.and(e.fired) == other.fired })
	}
	if s.least = s.leastAfter(common); s.least == s.start {
		s.least = 0
	}
	for _, next := range slices.Concat(s.initial, s.stage(common).certain) {
		if next.least != 0 {
			s.used = append(append(s.used, next.restriction), next.used...)
		}
	}
	slices.Sort(s.used)
	s.used = slices.Compact(s.used)
	s.uneven = !slices.ContainsFunc(s.ends, func(e end) bool { return isReal(e) && e.fired.and(s.wide) == common })
}

// finish adds an end, unless a successor that has joined meanwhile makes it a clash.
func (s *subject) finish(fired, possible ruleSet, guessed bool) {
	e := end{fired, possible, s.leastAfter(fired), s.mostAfter(possible), guessed}
	certain := s.stage(fired).certain
	if i := slices.IndexFunc(certain, func(next successor) bool { return next.clash != nil }); i >= 0 {
		s.doomed, s.clash = append(s.doomed, possible), &Clash{certain[i].clash.Defaults, true}
		return
	}
	for _, next := range s.stage(possible).possible {
		s.undecided = s.undecided || next.clash != nil
		if s.Has(e.least, description(next.restriction)) {
			s.loose = s.loose || next.loose || next.least != 0 && !s.Within(e.least, s.Some(next.restriction, next.least))
		}
	}
	if !slices.Contains(s.ends, e) {
		s.ends = append(s.ends, e)
	}
}

// findMost keeps an upper bound for each largest set of wide rules that fire together. Runs that clash count too,
// since what the parent knows might block a rule in them.
func (s *subject) findMost() {
	var sets []ruleSet
	add := func(set ruleSet) {
		if set = set.and(s.wide); !slices.ContainsFunc(sets, func(other ruleSet) bool { return set.and(other) == set }) {
			sets = append(slices.DeleteFunc(sets, func(other ruleSet) bool { return set.and(other) == other }), set)
		}
	}
	for _, e := range s.ends {
		add(e.possible)
	}
	for _, set := range s.doomed {
		add(set)
	}
	for _, set := range sets {
		if most := s.mostAfter(set); most != s.start {
			s.most = append(s.most, most)
		}
	}
}
