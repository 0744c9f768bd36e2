package defaults

import "slices"

// extensions are the ends of all runs from a state, prepared for questions about each of its subjects.
type extensions struct {
	*state
	outcome *outcome
	// partsOf files the parts of the outcome under the subjects of their firings.
	partsOf map[*subject][]*outcome
	// searches are for the goals that reach too many other subjects to list, and so serve for all.
	searches map[*goal]*extensionSearch
}

func (e *extensions) isIdle() bool { return len(e.outcome.fired) == 0 && len(e.outcome.parts) == 0 }

// always reports whether every run entails the goal of the subject. The firings of all runs must be on the trail.
func (e *extensions) always(about *subject, p *goal) bool {
	if certain := e.entails(about, p); certain || len(e.outcome.parts) == 0 {
		return certain
	}
	_, found := e.searchFor(about, p, false).find(about)
	return !found
}

// sometimes reports whether some run entails the goal of the subject. The firings of all runs must be on the trail.
func (e *extensions) sometimes(about *subject, p *goal) bool {
	_, found := e.searchFor(about, p, true).find(about)
	return found
}

// keeps is always, for a goal that some run is known to entail.
func (e *extensions) keeps(about *subject, p *goal) bool {
	if len(e.outcome.parts) == 0 || p.extent <= near && len(e.partsAt(about)) == 0 {
		return true
	}
	return !e.searchFor(about, p, false).matters || e.always(about, p)
}

// searchFor returns a search among the parts that can matter. A goal is only ever searched for with one verdict in mind.
func (e *extensions) searchFor(about *subject, p *goal, entail bool) *extensionSearch {
	if nearby := relevantTo(p, about); nearby != nil {
		var parts []*outcome
		for other := range nearby {
			for _, part := range e.partsAt(other) {
				if !slices.Contains(parts, part) {
					parts = append(parts, part)
				}
			}
		}
		return e.extensionSearch(parts, nearby, p, entail)
	}
	if e.searches == nil {
		e.searches = map[*goal]*extensionSearch{}
	}
	if e.searches[p] == nil {
		e.searches[p] = e.extensionSearch(e.outcome.parts, nil, p, entail)
	}
	return e.searches[p]
}

// partsAt returns the parts of the outcome in which a rule may fire for the subject.
func (e *extensions) partsAt(about *subject) []*outcome {
	if e.partsOf == nil && len(e.outcome.parts) > 0 {
		e.partsOf = map[*subject][]*outcome{}
		for _, part := range e.outcome.parts {
			part.walk(map[*outcome]bool{}, func(f firing) {
				if parts := e.partsOf[f.subject]; len(parts) == 0 || parts[len(parts)-1] != part {
					e.partsOf[f.subject] = append(parts, part)
				}
			})
		}
	}
	return e.partsOf[about]
}

// eachChoice visits the firings of the parts in which a rule may fire for the subject.
func (e *extensions) eachChoice(about *subject, visit func(firing)) {
	for _, part := range e.partsAt(about) {
		part.walk(map[*outcome]bool{}, visit)
	}
}
