// Package sat is an incremental, clause-learning SAT solver for problems in which almost every
// variable is false.
//
// A clause is read as a rule: its negative literals are the body, its positive ones the heads. It
// sleeps until its whole body is true, and a variable that no rule asks for is never assigned and
// counts as false. So a call costs what its model costs, however many clauses there are, and clauses
// can be supplied as late as the moment at which a variable first becomes true.
package sat

// A Var is a propositional variable. Variables are small numbers and need no declaration.
type Var int32

// A Lit is a variable or its negation.
type Lit int32

// Pos returns the literal that says v is true.
func (v Var) Pos() Lit { return Lit(v << 1) }

// Neg returns the literal that says v is false.
func (v Var) Neg() Lit { return Lit(v<<1 | 1) }

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Positive reports whether the literal says that its variable is true.
func (l Lit) Positive() bool { return l&1 == 0 }

const (
	unset int8 = iota
	yes
	no
)

type variable struct {
	reason            *clause // nil for a decision, and at level 0
	lists             *lists
	level             int32
	premise           int32 // one more than its position among the assumptions
	heads, dependants int32 // where its lists start in cells, from 1
	woken             bool
	shunned           bool // see Reconsider
	marked            bool
}

// A level records the state just before one decision.
type level struct {
	trail, agenda, cursor int32
	assumed               bool
}

// A Solver holds clauses, and the assignment that its last call left.
type Solver struct {
	wake func(Var)
	poll func()

	values  []int8 // by literal
	vars    []variable
	trail   []Lit
	head    int   // how much of the trail has been propagated
	stable  int   // how much of the trail has stood since Changes was last called
	changes []Var // the true variables that it had then, and has lost
	levels  []level
	broken  bool // the clauses alone are unsatisfiable

	incoming []Lit // clauses not yet attached, each preceded by its length
	attached int   // how much of incoming is done
	late     []lateRule
	redo     []*clause
	agenda   []*clause // rules with a true body and a choice of heads
	cursor   int       // the rules before it are satisfied

	assumptions   []Lit
	granted       int     // the assumptions before it are true
	assumedLevels []int32 // the positions in levels of those that assume
	core          []Lit

	rules []*clause
	slabs slabs

	learner
	settler
	order    order
	guide    []bool // by variable
	masks    []uint64
	literals int
	steps    int
}

// New returns a solver without clauses. It calls wake, which may Add clauses, when a variable becomes
// true for the first time. It calls poll often; to abandon the solver, poll panics.
func New(wake func(Var), poll func()) *Solver {
	return &Solver{wake: wake, poll: poll}
}

// Add adds a clause, whose heads are tried in the order given. The assignment stays as it is until Solve.
func (s *Solver) Add(lits ...Lit) {
	s.incoming = append(append(s.incoming, Lit(len(lits))), lits...)
}

// Solve reports whether the clauses can be satisfied with the assumptions. It starts from the last
// assignment, and keeps as much of that as it can.
func (s *Solver) Solve(assumptions []Lit) bool {
	s.wasted = 0
	s.takeBack()
	s.assume(assumptions)
	s.begin()
	for !s.broken {
		conflict := s.propagate()
		switch {
		case conflict != nil:
			s.resolve(conflict)
		case s.broken:
		case s.granted < len(s.assumptions):
			if !s.grant(s.assumptions[s.granted]) {
				return false
			}
		case len(s.levels) >= s.ground+window && s.inWindows():
			s.commit()
		case s.censusDue:
			s.takeCensus()
		case s.order.active && s.decideByActivity():
		case s.decideByAgenda(), s.resume():
		case s.order.active:
			s.retrace()
		default:
			return true
		}
	}
	s.core = s.core[:0]
	return false
}

// Core returns, after Solve has failed, assumptions that cannot hold together. The next call overwrites it.
func (s *Solver) Core() []Lit { return s.core }

// True reports whether v is true in the current assignment.
func (s *Solver) True(v Var) bool { return int(v) < len(s.vars) && s.values[v.Pos()] == yes }

// Fixed reports whether l is known to follow from the clauses alone.
func (s *Solver) Fixed(l Lit) bool {
	return int(l) < len(s.values) && s.values[l] == yes && s.vars[l.Var()].level == 0
}

// Woken reports whether v has ever been true.
func (s *Solver) Woken(v Var) bool { return int(v) < len(s.vars) && s.vars[v].woken }

// Changes returns the variables that may have become true, or ceased to be, since it was last called.
// The next call of Solve overwrites them.
func (s *Solver) Changes() []Var {
	s.noteGains()
	changes := s.changes
	s.changes = changes[:0]
	return changes
}

func (s *Solver) noteGains() {
	for _, l := range s.trail[s.stable:] {
		if l.Positive() {
			s.changes = append(s.changes, l.Var())
		}
	}
	s.stable = len(s.trail)
}

// Unguess takes back every choice that was not an assumption, so that the next model owes nothing to the last.
func (s *Solver) Unguess() {
	keep := s.ground
	for keep < len(s.levels) && s.levels[keep].assumed {
		keep++
	}
	s.backtrack(keep)
}

// Steps counts the propagations so far.
func (s *Solver) Steps() int { return s.steps }

// Bytes estimates the memory that the solver holds.
func (s *Solver) Bytes() int {
	return 60*len(s.vars) + 100*len(s.rules) + 16*len(s.cells) + 12*s.literals + 4*cap(s.incoming)
}

func (s *Solver) reserve(v Var) {
	if int(v) >= len(s.vars) {
		s.grow(max(int(v)+1, 2*len(s.vars), 32))
	}
}

func (s *Solver) grow(size int) {
	vars, values := make([]variable, size), make([]int8, 2*size)
	copy(vars, s.vars)
	copy(values, s.values)
	s.vars, s.values = vars, values
}

func (s *Solver) assign(l Lit, reason *clause) {
	s.values[l], s.values[l.Not()] = yes, no
	v := &s.vars[l.Var()]
	v.level, v.reason = int32(len(s.levels)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) decide(l Lit, assumed bool) {
	if assumed {
		s.assumedLevels = append(s.assumedLevels, int32(len(s.levels)))
	}
	s.levels = append(s.levels, level{int32(len(s.trail)), int32(len(s.agenda)), int32(s.cursor), assumed})
	s.assign(l, nil)
}

// retrace starts again with a model as its guide. Deciding by activity makes variables true that no
// rule asks for, and each of those would be work for the caller.
func (s *Solver) retrace() {
	s.guide = make([]bool, len(s.vars))
	for _, l := range s.trail {
		s.guide[l.Var()] = l.Positive()
	}
	s.order.clear()
	s.backtrack(s.floor)
}

// choose returns the first open head of a rule that the guide makes true or, failing that, is not shunned.
func (s *Solver) choose(c *clause, first Lit) Lit {
	for _, l := range c.lits[c.body:] {
		switch v := l.Var(); {
		case s.values[l] != unset:
		case int(v) < len(s.guide) && s.guide[v], s.guide == nil && !s.vars[v].shunned:
			return l
		}
	}
	return first
}

// decideByAgenda satisfies the next open rule, and reports whether there was one.
func (s *Solver) decideByAgenda() bool {
	for ; s.cursor < len(s.agenda); s.cursor++ {
		c := s.agenda[s.cursor]
		switch first, open := s.openHeads(c); open {
		case satisfied:
			continue
		case 0:
			s.resolve(c)
		case 1:
			s.assign(first, c)
		default:
			s.decide(s.choose(c, first), false)
		}
		return true
	}
	return false
}

// backtrack keeps the first n decisions.
func (s *Solver) backtrack(n int) {
	if n >= len(s.levels) {
		return
	}
	to := s.levels[n]
	undone := s.trail[to.trail:]
	for _, l := range undone {
		s.values[l], s.values[l.Not()] = unset, unset
	}
	for _, l := range s.trail[min(int(to.trail), s.stable):s.stable] {
		if l.Positive() {
			s.changes = append(s.changes, l.Var())
		}
	}
	if s.order.active {
		s.order.release(undone)
	}
	s.trail, s.levels = s.trail[:to.trail], s.levels[:n]
	s.head, s.stable = len(s.trail), min(s.stable, len(s.trail))
	s.agenda, s.cursor = s.agenda[:to.agenda], int(to.cursor)
	s.granted, s.floor = 0, min(s.floor, n)
	for k := len(s.assumedLevels); k > 0 && int(s.assumedLevels[k-1]) >= n; k-- {
		s.assumedLevels = s.assumedLevels[:k-1]
	}
	for k := len(s.late); k > 0 && s.late[k-1].level > n; k-- {
		s.redo, s.late = append(s.redo, s.late[k-1].rule), s.late[:k-1]
	}
}
