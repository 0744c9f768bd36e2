package saturation

import "slices"

// A set is an open-addressing hash set of concepts. There are several in every context, so it is
// small when empty and free of pointers. The concept zero marks a free slot.
type set struct {
	slots []conceptID
	size  int32
}

func (s *set) slot(c conceptID) *conceptID {
	mask := uint32(len(s.slots) - 1)
	for i := uint32(uint64(c)*0x9e3779b97f4a7c15>>32) & mask; ; i = (i + 1) & mask {
		if at := &s.slots[i]; *at == c || *at == 0 {
			return at
		}
	}
}

func (s *set) has(c conceptID) bool { return s.size > 0 && *s.slot(c) != 0 }

// add reports whether c is new.
func (s *set) add(c conceptID) bool {
	if int(s.size)*4 >= len(s.slots)*3 {
		s.resize(max(4, 2*len(s.slots)))
	}
	at := s.slot(c)
	if *at != 0 {
		return false
	}
	*at = c
	s.size++
	return true
}

func (s *set) clone() set { return set{slices.Clone(s.slots), s.size} }

func (s *set) resize(slots int) {
	old := s.slots
	s.slots = make([]conceptID, slots)
	for _, c := range old {
		if c != 0 {
			*s.slot(c) = c
		}
	}
}

func (s *set) all(yield func(conceptID) bool) {
	for _, c := range s.slots {
		if c != 0 && !yield(c) {
			return
		}
	}
}
