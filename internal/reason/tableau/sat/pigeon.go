package sat

import "slices"

// Resolution needs exponential time to see that n+1 things do not fit in n places, and enumerations of
// distinct individuals pose just that problem. So a hard call now and then looks for choices that
// compete for too few places, where a place is a set of heads that exclude each other.

const (
	// firstCensus is the number of conflicts at which a call first looks. The interval then doubles.
	firstCensus = 256
	// mostHeads bounds the quadratic work.
	mostHeads = 4096
)

// A census has the open rules with many heads, no two of which share one.
type census struct {
	*Solver
	rules    []*clause
	choices  [][]int // by rule: positions in options
	options  []option
	position map[Var]int
}

// An option is a head that is still unassigned.
type option struct {
	lit    Lit
	rule   int
	place  int // from 1
	rivals []int
}

// takeCensus adds a false clause if it can show that the open rules cannot all be satisfied.
func (s *Solver) takeCensus() {
	s.censusAt, s.censusDue = 2*s.conflicts, false
	c := census{Solver: s, position: map[Var]int{}}
	if c.gather(); len(c.rules) < 4 || len(s.rules)-s.copied > 1000*s.conflicts {
		return
	}
	// Rules do not propagate backwards, and trying heads can bring in more of them.
	for range 4 {
		for ; s.copied < len(s.rules); s.copied++ {
			if rule := s.rules[s.copied]; !rule.watched && len(rule.lits) > 1 {
				rule.watched = true
				s.watchBest(&clause{lits: slices.Clone(rule.lits), watched: true})
			}
		}
		for i := range c.options {
			if !c.probe(i, func(falsified []int) { c.options[i].rivals = falsified }) {
				return
			}
		}
		if s.copied == len(s.rules) {
			break
		}
	}
	if crowd := c.crowd(c.findPlaces()); crowd != nil {
		c.refute(crowd)
	}
}

func (c *census) gather() {
	open := slices.DeleteFunc(slices.Clone(c.agenda), func(rule *clause) bool { _, n := c.openHeads(rule); return n < 3 })
	slices.SortStableFunc(open, func(a, b *clause) int { return len(b.lits[b.body:]) - len(a.lits[a.body:]) })
	for _, rule := range open {
		heads := slices.DeleteFunc(slices.Clone(rule.lits[rule.body:]), func(l Lit) bool { return c.values[l] == no })
		if len(c.options)+len(heads) > mostHeads || slices.ContainsFunc(heads, func(l Lit) bool { _, taken := c.position[l.Var()]; return taken }) {
			continue
		}
		var choice []int
		for _, l := range heads {
			c.position[l.Var()], choice = len(c.options), append(choice, len(c.options))
			c.options = append(c.options, option{lit: l, rule: len(c.rules)})
		}
		c.rules, c.choices = append(c.rules, rule), append(c.choices, choice)
	}
}

// probe tries option i, and calls visit with the options of other rules that this makes false, in order.
// It fails if the assignment has had to change.
func (c *census) probe(i int, visit func(falsified []int)) bool {
	level, start := len(c.levels), len(c.trail)
	c.decide(c.options[i].lit, false)
	if conflict := c.propagate(); conflict != nil {
		c.resolve(conflict)
		return false
	}
	var falsified []int
	for _, l := range c.trail[start:] {
		if k, ok := c.position[l.Var()]; ok && !l.Positive() && c.options[k].rule != c.options[i].rule {
			falsified = append(falsified, k)
		}
	}
	slices.Sort(falsified)
	visit(falsified)
	c.backtrack(level)
	return !c.broken
}

// findPlaces greedily parts the options into sets in which each excludes the later ones, and counts those.
func (c *census) findPlaces() (places int) {
	for i := range c.options {
		if c.options[i].place > 0 {
			continue
		}
		places++
		for rest := append([]int{i}, c.options[i].rivals...); len(rest) > 0; {
			member := &c.options[rest[0]]
			member.place = places
			rest = slices.DeleteFunc(rest[1:], func(k int) bool {
				_, rival := slices.BinarySearch(member.rivals, k)
				return !rival || c.options[k].place > 0
			})
		}
	}
	return places
}

// crowd matches rules with places by augmenting paths. It returns rules that have fewer places between
// them than their number, or nil.
func (c *census) crowd(places int) (visited []int) {
	holders, tried := make([]int, places+1), make([]bool, places+1)
	var seat func(rule int) bool
	seat = func(rule int) bool {
		visited = append(visited, rule)
		for _, i := range c.choices[rule] {
			if place := c.options[i].place; !tried[place] {
				if tried[place] = true; holders[place] == 0 || seat(holders[place]-1) {
					holders[place] = rule + 1
					return true
				}
			}
		}
		return false
	}
	for rule := range c.rules {
		clear(tried)
		if visited = nil; !seat(rule) {
			return visited
		}
	}
	return nil
}

// refute adds the clause that denies what the rules of a crowd, and the exclusions among them, rest on.
func (c *census) refute(crowd []int) {
	var lemma []Lit
	for _, rule := range crowd {
		for _, l := range c.rules[rule].lits {
			if c.values[l] == no {
				lemma = append(lemma, l)
			}
		}
		for _, i := range c.choices[rule] {
			repeated := true
			explain := func(falsified []int) {
				for _, k := range c.options[i].rivals {
					if c.options[k].place == c.options[i].place {
						repeated = repeated && slices.Contains(falsified, k)
						c.mark(c.options[k].lit.Var())
					}
				}
				if repeated {
					lemma = c.appendGrounds(lemma)
				}
				c.unmark()
			}
			if !c.probe(i, explain) || !repeated {
				return
			}
		}
	}
	slices.Sort(lemma)
	c.Add(slices.Compact(lemma)...)
}

// appendGrounds appends the false literals of earlier levels from which, with the last decision, the marked variables follow.
func (s *Solver) appendGrounds(lemma []Lit) []Lit {
	for i := 0; i < len(s.marks); i++ {
		v := s.marks[i]
		switch at := &s.vars[v]; {
		case int(at.level) < len(s.levels) && s.True(v):
			lemma = append(lemma, v.Neg())
		case int(at.level) < len(s.levels):
			lemma = append(lemma, v.Pos())
		case at.reason != nil:
			for _, l := range at.reason.lits {
				s.mark(l.Var())
			}
		}
	}
	return lemma
}
