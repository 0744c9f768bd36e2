package sat

// A settled variable is true until that gets in the way. It is not on the trail, so it can be lifted
// without undoing the unrelated choices made after it. Settled variables have the first level to
// themselves, and what is derived from them without a further choice has the second.
const (
	settledLevel = 1
	workingLevel = 2

	// With more than manyChoices ahead of it, Settle settles each window of choices as it goes.
	manyChoices = 200
	window      = 8
)

// settler is the part of the solver's state that serves settled variables.
type settler struct {
	// ground is the lowest level that the search uses: workingLevel if anything has been settled, or else zero.
	ground int
	// backlog has rules that may be open, and that wait for their window.
	backlog []*clause
	// cells hold two lists for each variable: the rules with it as a head, and the reasons that rest on it.
	cells []cell
	// leaning and guesses are what trace last met.
	leaning, guesses []Var
	// regrets are choices that the next call takes back.
	regrets []Var
	wasted  int  // in this call
	eager   bool // this call settles as it goes
}

type cell struct {
	clause *clause
	next   int32 // from 1
}

func (s *Solver) push(list *int32, c *clause) {
	s.cells = append(s.cells, cell{c, *list})
	*list = int32(len(s.cells))
}

// Settle finds a model without assumptions, and makes it the one that later calls change as little as they
// can. They then cost what the change costs.
func (s *Solver) Settle() bool {
	s.eager = true
	ok := s.Solve(nil)
	if s.eager = false; ok {
		s.commit()
	}
	return ok
}

func (s *Solver) inWindows() bool {
	return s.eager && !s.order.active && len(s.agenda)+len(s.backlog) > manyChoices
}

// clausesFillWindow reports whether to settle in the midst of many new clauses, each of which may call for a lift.
func (s *Solver) clausesFillWindow() bool {
	return s.eager && len(s.late) > window && len(s.levels) == s.ground && len(s.redo)+len(s.incoming)-s.attached > manyChoices
}

// waste counts work that may have been for nothing, and reports whether it is time to search in the usual way, which is sure to end.
func (s *Solver) waste(work int) bool {
	s.wasted += work
	s.eager = s.eager && s.wasted <= 8*len(s.vars)
	return s.wasted > 8*len(s.vars)
}

// commit settles the trail, once it has been propagated.
func (s *Solver) commit() {
	if len(s.levels) == 0 {
		return
	}
	s.waste(1)
	s.noteGains()
	for _, late := range s.late {
		if lits := late.rule.lits; len(lits) == 1 { // the best of reasons, and a denial would otherwise be lost
			s.vars[lits[0].Var()].reason = late.rule
		}
	}
	start := s.levels[0].trail
	for _, l := range s.trail[start:] {
		s.settle(l)
	}
	for i := len(s.agenda) - 1; i >= s.cursor; i-- {
		s.backlog = append(s.backlog, s.agenda[i])
	}
	s.trail, s.head, s.stable = s.trail[:start], int(start), int(start)
	s.levels, s.agenda, s.cursor, s.late = s.levels[:0], s.agenda[:0], 0, s.late[:0]
	s.ground = workingLevel
	s.raiseGround()
	s.begin()
}

// settle makes a literal a fact if it rests on facts alone. Otherwise only a true variable is kept.
func (s *Solver) settle(l Lit) {
	v := &s.vars[l.Var()]
	reason, fact := v.reason, v.reason != nil
	for i := 0; reason != nil && i < len(reason.lits); i++ {
		switch premise := reason.lits[i]; {
		case premise == l || s.levelOf(premise) == 0:
		case premise.Positive():
			fact, v.reason = false, nil
		case l.Positive():
			s.push(&s.vars[premise.Var()].dependants, reason)
			fallthrough
		default:
			fact = false
		}
	}
	switch {
	case fact:
		v.level, v.reason = 0, nil
	case l.Positive():
		v.level = settledLevel
	default:
		s.values[l], s.values[l.Not()] = unset, unset
	}
}

func (s *Solver) raiseGround() {
	for len(s.levels) < s.ground {
		s.levels = append(s.levels, level{trail: int32(len(s.trail))})
	}
	s.floor = s.ground
}

func (s *Solver) settled(v Var) bool {
	return s.ground > 0 && s.vars[v].level == settledLevel && s.True(v)
}

// lift unsettles the variables in leaning and all that rests on them. If lifting a few at a time
// has come to cost too much, it lifts every one, and the search goes on as if none had been settled.
func (s *Solver) lift() {
	if s.waste(1 + len(s.trail) - int(s.levels[0].trail) + len(s.late)) {
		for v := range Var(len(s.vars)) {
			s.leaning = append(s.leaning, v)
		}
	}
	s.backtrack(0)
	for i := 0; i < len(s.leaning); i++ {
		if v := s.leaning[i]; s.settled(v) {
			s.unsettle(v)
		}
	}
	s.raiseGround()
}

func (s *Solver) unsettle(v Var) {
	s.values[v.Pos()], s.values[v.Neg()] = unset, unset
	s.changes = append(s.changes, v)
	for at := s.vars[v].heads; at > 0; at = s.cells[at-1].next {
		s.backlog = append(s.backlog, s.cells[at-1].clause)
	}
	for at := s.vars[v].dependants; at > 0; at = s.cells[at-1].next {
		for _, l := range s.cells[at-1].clause.lits {
			if l.Positive() {
				s.leaning = append(s.leaning, l.Var())
			}
		}
	}
	s.vars[v].dependants = 0
}

// resume takes up the last rule of the backlog, if there is one.
func (s *Solver) resume() bool {
	last := len(s.backlog) - 1
	if last >= 0 {
		s.redo, s.backlog = append(s.redo, s.backlog[last]), s.backlog[:last]
	}
	return last >= 0
}

// Reconsider says that v, which is true, has turned out costly. The next call takes back the choices
// behind it and prefers others, but only once for each.
func (s *Solver) Reconsider(v Var) {
	s.trace(v.Pos())
	for _, choice := range append(s.guesses, s.leaning...) {
		if s.True(choice) && !s.vars[choice].shunned {
			s.vars[choice].shunned, s.regrets = true, append(s.regrets, choice)
		}
	}
}

func (s *Solver) takeBack() {
	s.leaning = s.leaning[:0]
	for _, v := range s.regrets {
		if s.settled(v) {
			s.leaning = append(s.leaning, v)
		} else if s.True(v) {
			s.backtrack(int(s.vars[v].level) - 1)
		}
	}
	if s.regrets = s.regrets[:0]; len(s.leaning) > 0 {
		s.lift()
	}
}
