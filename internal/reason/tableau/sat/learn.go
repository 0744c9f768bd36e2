package sat

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	// A longer jump would throw away the unrelated choices of a large model; it goes back one level instead.
	longestJump = 100
	// After this many conflicts a call counts as hard, and gets restarts and an order by activity.
	restartUnit  = 64
	firstCleanUp = 4000
)

// learner is the part of the solver's state that serves conflicts.
type learner struct {
	marks    []Var
	lemma    []Lit
	involved []*clause // rules in the current conflict that have no watched copy
	learned  []*clause
	cleanUps int

	conflicts int // in this call
	restarts  int
	restartAt int
	censusAt  int
	censusDue bool
	copied    int // the rules before it have watched copies
	floor     int // the lowest level that this call has seen, to which it restarts
}

func (s *Solver) begin() {
	s.conflicts, s.restarts, s.restartAt, s.floor = 0, 0, restartUnit, len(s.levels)
	s.order.clear()
	s.guide, s.censusAt, s.censusDue = nil, firstCensus, false
}

func (s *Solver) mark(v Var) {
	if !s.vars[v].marked {
		s.vars[v].marked = true
		s.marks = append(s.marks, v)
	}
}

func (s *Solver) unmark() {
	for _, v := range s.marks {
		s.vars[v].marked = false
	}
	s.marks = s.marks[:0]
}

func (s *Solver) levelOf(l Lit) int { return int(s.vars[l.Var()].level) }

// resolve learns a clause from a false one, and goes back to where the new clause propagates.
func (s *Solver) resolve(conflict *clause) {
	top := 0
	for _, l := range conflict.lits {
		top = max(top, s.levelOf(l))
	}
	if top <= s.ground {
		if s.trace(conflict.lits...); len(s.leaning) > 0 {
			s.lift()
		} else {
			s.broken = true
		}
		return
	}
	s.backtrack(top)
	s.analyse(conflict)
	c := &clause{lits: slices.Clone(s.lemma), glue: s.glue(), watched: true}
	target := s.ground
	if len(c.lits) > 1 {
		s.watchBest(c)
		s.learned = append(s.learned, c)
		target = max(target, s.levelOf(c.lits[1]))
	}
	if top-target > longestJump && !s.order.active {
		target = top - 1
	}
	if target > 0 && len(c.lits) == 1 {
		s.Add(c.lits[0])
	}
	s.backtrack(target)
	for _, rule := range s.involved {
		s.watchBest(&clause{lits: slices.Clone(rule.lits), watched: true})
	}
	s.assign(s.lemma[0], c)
	s.maintain()
}

// analyse leaves in lemma the clause of the first unique implication point, with that literal first.
func (s *Solver) analyse(c *clause) {
	s.lemma, s.involved = append(s.lemma[:0], none), s.involved[:0]
	for open, at := 0, len(s.trail); ; {
		if c.used = true; !c.watched && len(c.lits) > 1 {
			c.watched = true
			s.involved = append(s.involved, c)
		}
		for _, l := range c.lits {
			if v := &s.vars[l.Var()]; !v.marked && v.level > 0 {
				s.mark(l.Var())
				if int(v.level) == len(s.levels) {
					open++
				} else {
					s.lemma = append(s.lemma, l)
				}
			}
		}
		for at--; !s.vars[s.trail[at].Var()].marked; at-- { //nolint:revive // the loop is a search
		}
		if open--; open == 0 {
			s.lemma[0] = s.trail[at].Not()
			break
		}
		c = s.vars[s.trail[at].Var()].reason
	}
	if s.order.active {
		s.order.bump(s.marks)
	}
	rest := slices.DeleteFunc(s.lemma[1:], func(l Lit) bool { return s.redundant(l.Var(), 4) })
	s.lemma = s.lemma[:1+len(rest)]
	s.unmark()
}

// redundant reports whether the value of v follows from marked ones within so many steps.
func (s *Solver) redundant(v Var, depth int) bool {
	reason := s.vars[v].reason
	if reason == nil || depth == 0 {
		return false
	}
	for _, l := range reason.lits {
		if at := &s.vars[l.Var()]; l.Var() != v && !at.marked && at.level > 0 && !s.redundant(l.Var(), depth-1) {
			return false
		}
	}
	s.mark(v)
	return true
}

// glue estimates how many levels the lemma spans.
func (s *Solver) glue() int32 {
	var levels uint64
	for _, l := range s.lemma {
		levels |= 1 << (s.levelOf(l) % 64)
	}
	return int32(bits.OnesCount64(levels))
}

// watchBest watches the two literals that are not false, or will be the first to stop being so.
func (s *Solver) watchBest(c *clause) {
	s.literals += len(c.lits)
	rank := func(l Lit) int {
		if s.values[l] != no {
			return len(s.levels) + 1
		}
		return s.levelOf(l)
	}
	for i := range 2 {
		for k := i + 1; k < len(c.lits); k++ {
			if rank(c.lits[k]) > rank(c.lits[i]) {
				c.lits[i], c.lits[k] = c.lits[k], c.lits[i]
			}
		}
	}
	s.watch(c, c.lits[0], c.lits[1])
	s.watch(c, c.lits[1], c.lits[0])
}

// maintain restarts and forgets learned clauses when it is time to.
func (s *Solver) maintain() {
	if s.conflicts++; s.conflicts >= s.restartAt && !s.inWindows() {
		s.restarts++
		s.restartAt += restartUnit * luby(s.restarts)
		s.order.active, s.censusDue = true, s.conflicts >= s.censusAt
		s.backtrack(s.floor)
		s.redo, s.backlog = append(s.redo, s.backlog...), s.backlog[:0]
	}
	if len(s.learned) > firstCleanUp+300*s.cleanUps {
		s.forget()
	}
}

// luby returns term i, from 1, of the sequence 1 1 2 1 1 2 4 …
func luby(i int) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(uint(i))-1) - 1
	}
	return (i + 1) / 2
}

// forget deletes the less promising half of the learned clauses.
func (s *Solver) forget() {
	s.cleanUps++
	cost := func(c *clause) int {
		if c.used {
			return int(c.glue)<<10 + len(c.lits)
		}
		return int(c.glue+3)<<10 + len(c.lits)
	}
	slices.SortStableFunc(s.learned, func(a, b *clause) int { return cmp.Compare(cost(a), cost(b)) })
	half := len(s.learned) / 2
	for _, c := range s.learned[:half] {
		c.used = false
	}
	for _, c := range s.learned[half:] {
		c.deleted = true
		s.literals -= len(c.lits)
	}
	s.learned = slices.Delete(s.learned, half, len(s.learned))
}
