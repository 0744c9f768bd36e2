package sat

// assume installs new assumptions, and takes back those of the last call that are not among them.
func (s *Solver) assume(assumptions []Lit) {
	for _, l := range s.assumptions {
		s.vars[l.Var()].premise = 0
	}
	s.assumptions, s.granted = append(s.assumptions[:0], assumptions...), 0
	for i, l := range assumptions {
		s.reserve(l.Var())
		s.vars[l.Var()].premise = int32(i + 1)
	}
	for _, at := range s.assumedLevels {
		l := s.trail[s.levels[at].trail]
		if p := s.vars[l.Var()].premise; p == 0 || assumptions[p-1] != l {
			s.backtrack(int(at))
			return
		}
	}
}

// grant works towards making an assumption true. It fails if the other assumptions forbid that.
func (s *Solver) grant(l Lit) bool {
	switch s.values[l] {
	case yes:
		s.granted++
	case unset:
		s.decide(l, true)
	default:
		switch guess := s.trace(l); {
		case guess > 0:
			s.backtrack(guess - 1)
		case len(s.leaning) > 0:
			s.lift()
		default:
			s.core = append(s.core, l)
			return false
		}
	}
	return true
}

// trace leaves the assumptions, settled variables and guesses behind the values of some literals in core,
// leaning and guesses. It returns the level of the latest guess, or zero.
func (s *Solver) trace(lits ...Lit) (guess int) {
	s.core, s.leaning, s.guesses = s.core[:0], s.leaning[:0], s.guesses[:0]
	for _, l := range lits {
		s.mark(l.Var())
	}
	for i := 0; i < len(s.marks); i++ {
		switch at := &s.vars[s.marks[i]]; {
		case at.level == 0:
		case at.reason != nil:
			for _, l := range at.reason.lits {
				s.mark(l.Var())
			}
		case s.settled(s.marks[i]):
			s.leaning = append(s.leaning, s.marks[i])
		case s.levels[at.level-1].assumed:
			s.core = append(s.core, s.trail[s.levels[at.level-1].trail])
		default:
			guess, s.guesses = max(guess, int(at.level)), append(s.guesses, s.marks[i])
		}
	}
	s.unmark()
	return guess
}

// Forced reports whether v, which is true, was derived from the assumptions without a guess.
func (s *Solver) Forced(v Var) bool { return s.trace(v.Pos()) == 0 && len(s.leaning) == 0 }

// A Support tells what a value rests on: Guessed, and the Bit of each assumption.
type Support = uint64

// Guessed is set in the support of a value that rests on a choice.
const Guessed Support = 1 << 63

// Bit returns the bit of assumption i. Assumptions share bits if there are many.
func Bit(i int) Support { return 1 << (i % 63) }

// Model appends the true variables that are not Fixed to vars, and their supports to supports.
func (s *Solver) Model(vars []Var, supports []Support) ([]Var, []Support) {
	if len(s.levels) == 0 {
		return vars, supports
	}
	if missing := len(s.vars) - len(s.masks); missing > 0 {
		s.masks = append(s.masks, make([]uint64, missing)...)
	}
	trail := s.trail[s.levels[0].trail:]
	for _, l := range trail {
		var support Support
		switch v := &s.vars[l.Var()]; {
		case v.reason != nil:
			for _, other := range v.reason.lits {
				support |= s.masks[other.Var()]
			}
		case s.levels[v.level-1].assumed:
			support = Bit(int(v.premise - 1))
		default:
			support = Guessed
		}
		s.masks[l.Var()] = support
		if l.Positive() {
			vars, supports = append(vars, l.Var()), append(supports, support)
		}
	}
	for _, l := range trail {
		s.masks[l.Var()] = 0
	}
	return vars, supports
}
