package horn

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A successor is a restriction, with the bounds of the subject that joins for it.
type successor struct {
	restriction
	*bounds
}

// isIdle reports whether it is all one to the parent whether a successor joins.
func (b *bounds) isIdle() bool { return len(b.most) == 0 && b.clash == nil && !b.undecided }

// due returns the restrictions that get a successor at the start: those that the successor for no other will do for.
func (c *Classifier) due(start description) (due []restriction) {
	all := c.Restrictions(start, 0)
	covers := func(a, b restriction) bool { return c.Serves(a, c.Filler(a), b) }
	for _, r := range all {
		if !slices.ContainsFunc(all, func(other restriction) bool {
			return other != r && covers(other, r) && (!covers(r, other) || kb.Compare(c.Term(other), c.Term(r)) < 0)
		}) {
			due = append(due, c.Narrowed(r, start))
		}
	}
	return due
}

// inherit takes over what the successors that are there from the start make of every run.
func (s *subject) inherit() {
	for _, next := range s.initial {
		s.undecided, s.loose = s.undecided || next.undecided, s.loose || next.loose
		if next.clash != nil {
			s.ends, s.clash = nil, &Clash{next.clash.Defaults, true}
		}
	}
}

// upper adds to a description all that its successors may conclude, and returns those that may join later.
func (s *subject) upper(d description) (_ description, late []successor) {
	for news, seen := s.initial, s.start; ; seen = d {
		var links []description
		for _, next := range news {
			for _, most := range next.most {
				links = append(links, s.Some(next.restriction, most))
			}
		}
		d, news = s.And(d, links...), nil
		if d == seen || s.profile != nil {
			return d, late
		}
		for _, r := range s.Restrictions(d, seen) {
			if next := s.later(r); next.bounds != nil && !next.isIdle() {
				late, news = append(late, next), append(news, next)
			}
		}
		if news == nil {
			return d, late
		}
	}
}

// later returns the successor for a restriction that a conclusion leads to. It has no bounds if it never joins.
func (s *subject) later(r restriction) successor {
	b, known := s.asked[r]
	next := successor{r, b}
	if known {
		return next
	}
	if next = s.join(r); !next.isIdle() && s.isServed(r) {
		next.bounds = nil
	} else {
		s.late = append(s.late, next)
	}
	s.asked[r] = next.bounds
	return next
}

// isServed reports whether a successor that is there from the start will do for a restriction.
func (s *subject) isServed(r restriction) bool {
	return slices.ContainsFunc(s.initial, func(old successor) bool { return s.Serves(old.restriction, s.Filler(old.restriction), r) })
}

// lower adds to a description what its successors conclude in every run, and returns those that join later in every run.
func (s *subject) lower(d description) (_ description, late []successor) {
	for news := s.initial; ; {
		var links []description
		for _, next := range news {
			if next.least != 0 {
				links = append(links, s.Some(next.restriction, next.least))
			}
		}
		d, news = s.And(d, links...), nil
		for _, next := range s.late {
			if !next.isIdle() && s.Has(d, description(next.restriction)) && !slices.Contains(late, next) && !s.mayBeServed(next) {
				late, news = append(late, next), append(news, next)
			}
		}
		if news == nil {
			return d, late
		}
	}
}

// mayBeServed reports whether, in some run, another successor may do for a restriction by the time that it is due.
func (s *subject) mayBeServed(wanted successor) bool {
	serves := func(other successor) bool {
		by := func(d description) bool { return s.Serves(other.restriction, d, wanted.restriction) }
		return other != wanted && (by(s.Filler(other.restriction)) || slices.ContainsFunc(other.unabridged, by))
	}
	tried, known := s.unserved[wanted.restriction]
	if tried < 0 || !known && slices.ContainsFunc(s.initial, serves) || slices.ContainsFunc(s.late[tried:], serves) {
		s.unserved[wanted.restriction] = -1
		return true
	}
	s.unserved[wanted.restriction] = len(s.late)
	return false
}
