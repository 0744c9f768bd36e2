package defaults

import "slices"

// A site is a world with the outcome of its runs, prepared for questions about each of its subjects.
type site struct {
	*world
	outcome *outcome
	// findings has an entry for each subject but the successors.
	findings []*finding
	// doubting is the same world under the open theory, once there is a need for it.
	doubting *world
	// partsOf files the parts of the outcome under the subjects of their firings.
	partsOf map[*subject][]*outcome
	// hunts are for the probes that reach too many other subjects to list, and so serve for all.
	hunts map[*probe]*hunt
}

func (s *site) isIdle() bool { return len(s.outcome.fired) == 0 && len(s.outcome.parts) == 0 }

// always reports whether every run entails the probe of the subject. The firings of all runs must be on the trail.
func (s *site) always(about *subject, p *probe) bool {
	if certain := s.entails(about, p); certain || len(s.outcome.parts) == 0 {
		return certain
	}
	_, found := s.huntFor(about, p, false).find(about)
	return !found
}

// keeps is always, for a probe that some run is known to entail.
func (s *site) keeps(about *subject, p *probe) bool {
	if len(s.outcome.parts) == 0 || p.extent <= near && len(s.partsAt(about)) == 0 {
		return true
	}
	return !s.huntFor(about, p, false).matters || s.always(about, p)
}

// huntFor returns a hunt among the parts that can matter. A probe is only ever hunted for with one verdict in mind.
func (s *site) huntFor(about *subject, p *probe, entail bool) *hunt {
	if nearby := p.vicinity(about); nearby != nil {
		var parts []*outcome
		for other := range nearby {
			for _, part := range s.partsAt(other) {
				if !slices.Contains(parts, part) {
					parts = append(parts, part)
				}
			}
		}
		return s.hunt(parts, nearby, p, entail)
	}
	if s.hunts == nil {
		s.hunts = map[*probe]*hunt{}
	}
	if s.hunts[p] == nil {
		s.hunts[p] = s.hunt(s.outcome.parts, nil, p, entail)
	}
	return s.hunts[p]
}

// partsAt returns the parts of the outcome in which a rule may fire for the subject.
func (s *site) partsAt(about *subject) []*outcome {
	if s.partsOf == nil && len(s.outcome.parts) > 0 {
		s.partsOf = map[*subject][]*outcome{}
		for _, part := range s.outcome.parts {
			part.walk(map[*outcome]bool{}, func(f firing) {
				if parts := s.partsOf[f.subject]; len(parts) == 0 || parts[len(parts)-1] != part {
					s.partsOf[f.subject] = append(parts, part)
				}
			})
		}
	}
	return s.partsOf[about]
}
