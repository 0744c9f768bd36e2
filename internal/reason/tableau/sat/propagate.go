package sat

// A clause is either a rule, which waits on one variable of its body and only ever derives heads, or
// is watched by its first two literals and propagates in every direction. Added clauses are rules.
// Learned ones are watched, and so is a copy of each rule that has taken part in a conflict.
type clause struct {
	lits    []Lit // of a rule: the body, then the heads
	body    int32
	awaits  Lit   // of a rule: the literal of the body under which it is listed
	glue    int32 // of a learned clause: how many levels it spanned
	watched bool  // itself, or in a copy
	used    bool
	deleted bool
}

// An entry lists a clause under a literal.
type entry struct {
	clause *clause
	// other is, for a watch, a literal that may satisfy the clause; for a rule, its head if that and
	// one variable are all it has, and otherwise none.
	other Lit
}

const none Lit = -1

type lists struct {
	waiting []entry
	watches [2][]entry
}

// A lateRule fired at a higher level than its body has, and so must fire again when that level is undone.
type lateRule struct {
	rule  *clause
	level int
}

func (s *Solver) listsOf(v Var) *lists {
	if s.vars[v].lists == nil {
		s.vars[v].lists = &s.slabs.lists.take(1)[0]
		s.vars[v].lists.waiting = s.slabs.entries.take(2)[:0]
	}
	return s.vars[v].lists
}

// propagate draws all immediate consequences, and returns a false clause if it meets one.
func (s *Solver) propagate() (conflict *clause) {
	for conflict == nil && !s.broken {
		if s.steps++; s.steps%4096 == 0 {
			s.poll()
		}
		switch {
		case s.head < len(s.trail):
			s.head++
			conflict = s.spread(s.trail[s.head-1])
		case s.clausesFillWindow():
			s.commit()
		case len(s.redo) > 0:
			c := s.redo[len(s.redo)-1]
			s.redo = s.redo[:len(s.redo)-1]
			conflict = s.enlist(c)
		case s.attached < len(s.incoming):
			start := s.attached + 1
			s.attached = start + int(s.incoming[start-1])
			conflict = s.attach(s.incoming[start:s.attached])
		default:
			s.incoming, s.attached = s.incoming[:0], 0
			return nil
		}
	}
	return conflict
}

func (s *Solver) spread(l Lit) *clause {
	v := &s.vars[l.Var()]
	lists := v.lists
	if l.Positive() && !v.woken {
		v.woken = true
		s.wake(l.Var())
	}
	if lists == nil {
		return nil
	}
	if l.Positive() && len(lists.waiting) > 0 {
		if conflict := s.advance(l.Not(), &lists.waiting); conflict != nil {
			return conflict
		}
	}
	if watches := &lists.watches[l.Not()&1]; len(*watches) > 0 {
		return s.rewatch(l.Not(), watches)
	}
	return nil
}

// advance moves on the rules that waited for a variable, and fires those that wait for no other.
func (s *Solver) advance(awaited Lit, list *[]entry) *clause {
	for i := 0; i < len(*list); i++ {
		e := (*list)[i]
		switch {
		case e.other != none:
			if value := s.values[e.other]; value == unset {
				s.assign(e.other, e.clause)
			} else if value == no {
				return e.clause
			}
		case e.clause.awaits != awaited || s.moveOn(e.clause):
			last := len(*list) - 1
			(*list)[i], *list = (*list)[last], (*list)[:last]
			i--
		case s.fire(e.clause) != nil:
			return e.clause
		}
	}
	return nil
}

// moveOn has a rule wait for a variable of its body that is not true, and reports whether there is one.
func (s *Solver) moveOn(c *clause) bool {
	for _, l := range c.lits[:c.body] {
		if s.values[l] != no {
			s.await(c, l)
			return true
		}
	}
	return false
}

func (s *Solver) await(c *clause, l Lit) {
	e := entry{c, none}
	if len(c.lits) == 2 && c.body == 1 {
		e.other = c.lits[1]
	}
	lists := s.listsOf(l.Var())
	c.awaits, lists.waiting = l, append(lists.waiting, e)
}

const satisfied = -1

// openHeads returns the first unassigned head of a rule and their number, or satisfied.
func (s *Solver) openHeads(c *clause) (first Lit, open int) {
	for _, l := range c.lits[c.body:] {
		switch s.values[l] {
		case yes:
			return none, satisfied
		case unset:
			if open++; open == 1 {
				first = l
			}
		}
	}
	return first, open
}

// fire applies a rule whose body is true, and returns it if its heads are all false.
func (s *Solver) fire(c *clause) *clause {
	switch first, open := s.openHeads(c); open {
	case satisfied:
	case 0:
		return c
	case 1:
		s.assign(first, c)
	default:
		s.agenda = append(s.agenda, c)
	}
	return nil
}

// lastOfBody returns a literal of the body that is not false, or else the last to have become so.
func (s *Solver) lastOfBody(c *clause) Lit {
	last := none
	for _, l := range c.lits[:c.body] {
		if s.values[l] != no {
			return l
		}
		if last == none || s.vars[l.Var()].level > s.vars[last.Var()].level {
			last = l
		}
	}
	return last
}

// enlist has a rule wait on the right variable for the assignment that there is, and fires it if it is due.
func (s *Solver) enlist(c *clause) *clause {
	last := s.lastOfBody(c)
	if last != c.awaits {
		s.await(c, last)
	}
	if last != none && s.values[last] != no {
		return nil
	}
	if now := len(s.levels); now > 0 && (last == none || int(s.vars[last.Var()].level) < now) {
		s.late = append(s.late, lateRule{c, now})
	}
	return s.fire(c)
}

// attach makes a rule of an added clause, under whatever assignment there is.
func (s *Solver) attach(lits []Lit) *clause {
	lits, needed := s.simplify(lits)
	switch {
	case !needed:
		return nil
	case len(lits) == 0:
		s.broken = true
		return nil
	case len(lits) == 1 && len(s.levels) == 0:
		s.assign(lits[0], nil)
		return nil
	}
	return s.enlist(s.newRule(lits))
}

// simplify removes, in place, the literals that repeat or can never be true.
func (s *Solver) simplify(lits []Lit) (_ []Lit, needed bool) {
	kept := lits[:0]
	defer s.unmark()
	for _, l := range lits {
		s.reserve(l.Var())
		switch v := &s.vars[l.Var()]; {
		case s.values[l] != unset && v.level == 0:
			if s.values[l] == yes {
				return nil, false
			}
		case !v.marked:
			s.mark(l.Var())
			kept = append(kept, l)
		default:
			for _, other := range kept {
				if other == l.Not() {
					return nil, false
				}
			}
		}
	}
	return kept, true
}

func (s *Solver) newRule(lits []Lit) *clause {
	s.literals += len(lits)
	c := &s.slabs.clauses.take(1)[0]
	c.lits, c.awaits = s.slabs.lits.take(len(lits))[:0], none
	inBody := func(l Lit) bool { return !l.Positive() && len(lits) > 1 } // a denial alone is a head, and holds at once
	for _, l := range lits {
		if inBody(l) {
			c.lits = append(c.lits, l)
		}
	}
	c.body = int32(len(c.lits))
	for _, l := range lits {
		if !inBody(l) {
			c.lits = append(c.lits, l)
		}
	}
	s.rules = append(s.rules, c)
	for _, l := range c.lits[c.body:] {
		s.push(&s.vars[l.Var()].heads, c)
	}
	return c
}

func (s *Solver) watch(c *clause, l, other Lit) {
	list := &s.listsOf(l.Var()).watches[l&1]
	*list = append(*list, entry{c, other})
}

// rewatch visits the clauses that watch a literal which has become false.
func (s *Solver) rewatch(l Lit, list *[]entry) (conflict *clause) {
	entries, kept := *list, 0
clauses:
	for _, e := range entries {
		if conflict == nil && s.values[e.other] != yes {
			c := e.clause
			if c.deleted {
				continue
			}
			lits := c.lits
			e.other = lits[0] ^ lits[1] ^ l
			if s.values[e.other] != yes {
				for k := 2; k < len(lits); k++ {
					if next := lits[k]; s.values[next] != no {
						lits[0], lits[1], lits[k] = e.other, next, l
						s.watch(c, next, e.other)
						continue clauses
					}
				}
				if s.values[e.other] == no {
					conflict = c
				} else {
					s.assign(e.other, c)
				}
			}
		}
		entries[kept] = e
		kept++
	}
	*list = entries[:kept]
	return conflict
}
