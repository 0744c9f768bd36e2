package kb

// A Set is a set of terms. The zero Set is empty and ready for use. It is a hash set while it is
// small and a bit set after that, so neither a few terms nor millions cost much.
// Unlike the rest of the package, a Set must not be changed concurrently.
type Set struct {
	few  map[Term]struct{}
	many []uint64
}

// Has reports whether t is in the set.
func (s *Set) Has(t Term) bool {
	if s.many == nil {
		_, ok := s.few[t]
		return ok
	}
	return int(t/64) < len(s.many) && s.many[t/64]&(1<<(t%64)) != 0
}

// Add puts t in the set, and reports whether it was new.
func (s *Set) Add(t Term) bool {
	if s.Has(t) {
		return false
	}
	if s.many != nil {
		s.setBit(t)
		return true
	}
	if s.few == nil {
		s.few = map[Term]struct{}{}
	}
	s.few[t] = struct{}{}
	if len(s.few) > int(lastTerm.Load()/2048) {
		for member := range s.few {
			s.setBit(member)
		}
		s.few = nil
	}
	return true
}

func (s *Set) setBit(t Term) {
	if int(t/64) >= len(s.many) {
		s.many = append(s.many, make([]uint64, int(max(lastTerm.Load(), uint32(t))/64)+1-len(s.many))...)
	}
	s.many[t/64] |= 1 << (t % 64)
}
