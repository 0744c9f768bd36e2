package sat

// A settled variable is true until that gets in the way. Unlike a guess it is not on the trail, so it can
// be lifted without undoing the unrelated choices made after it. Settled variables have the first level
// to themselves, and what follows from them alone has the second.
const (
	settledLevel = 1
	workingLevel = 2
)

// settler is the part of the solver's state that serves settled variables.
type settler struct {
	// ground is the lowest level that the search uses: workingLevel if anything has been settled, or else zero.
	ground int
	// leaning has the settled variables that trace last met.
	leaning []Var
	// wasted is how many assignments this call has undone in order to lift.
	wasted int
}

// Settle finds a model without assumptions, and makes it the one that later calls change as little as they
// can. They then cost what the change costs.
func (s *Solver) Settle() bool {
	if !s.Solve(nil) {
		return false
	}
	if len(s.levels) == 0 {
		return true
	}
	s.noteGains()
	start := s.levels[0].trail
	for _, l := range s.trail[start:] {
		v := &s.vars[l.Var()]
		switch {
		case s.restsOnFacts(l):
			v.level = 0
		case l.Positive():
			v.level = settledLevel
		default:
			s.values[l], s.values[l.Not()] = unset, unset
		}
		v.reason = nil
	}
	s.trail, s.head, s.stable = s.trail[:start], int(start), int(start)
	s.levels, s.agenda, s.cursor, s.late = s.levels[:0], s.agenda[:0], 0, s.late[:0]
	s.ground = workingLevel
	s.raiseGround()
	return true
}

func (s *Solver) restsOnFacts(l Lit) bool {
	reason := s.vars[l.Var()].reason
	if reason == nil {
		return false
	}
	for _, other := range reason.lits {
		if other != l && s.levelOf(other) > 0 {
			return false
		}
	}
	return true
}

func (s *Solver) raiseGround() {
	for len(s.levels) < s.ground {
		s.levels = append(s.levels, level{trail: int32(len(s.trail))})
	}
	s.floor = s.ground
}

func (s *Solver) settled(v Var) bool { return s.ground > 0 && s.vars[v].level == settledLevel }

// lift unsettles the variables in leaning, or all of them if lifting a few at a time has come to cost more.
func (s *Solver) lift() {
	if s.wasted += len(s.trail) - int(s.levels[0].trail) + len(s.late); s.wasted > len(s.vars) {
		for v := range Var(len(s.vars)) {
			if s.settled(v) {
				s.leaning = append(s.leaning, v)
			}
		}
	}
	s.backtrack(0)
	for _, v := range s.leaning {
		if s.True(v) {
			s.values[v.Pos()], s.values[v.Neg()] = unset, unset
			s.changes = append(s.changes, v)
			for at := s.vars[v].heads; at > 0; at = s.heads[at-1].next {
				s.redo = append(s.redo, s.heads[at-1].rule)
			}
		}
	}
	s.raiseGround()
}

// A headship is an item in the list of the rules that have a variable among their heads.
type headship struct {
	rule *clause
	next int32 // from 1
}

func (s *Solver) listHeads(c *clause) {
	for _, l := range c.lits[c.body:] {
		v := &s.vars[l.Var()]
		s.heads = append(s.heads, headship{c, v.heads})
		v.heads = int32(len(s.heads))
	}
}
