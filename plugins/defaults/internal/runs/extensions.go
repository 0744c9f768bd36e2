package runs

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// Extensions are the ends of all runs from a state, prepared for questions about each of its subjects.
type Extensions struct {
	*State
	Outcome *Outcome
	// partsOf files the parts of the outcome under the subjects of their firings.
	partsOf map[*Subject][]*Outcome
	// searches are for the goals that reach too many other subjects to list, and so serve for all.
	searches map[*relevance.Goal]*extensionSearch
}

// IsIdle reports whether no rule fires in any run.
func (e *Extensions) IsIdle() bool { return len(e.Outcome.Fired) == 0 && len(e.Outcome.Parts) == 0 }

// Always reports whether every run entails the goal of the subject. The firings of all runs must be on the trail.
func (e *Extensions) Always(about *Subject, p *relevance.Goal) bool {
	if certain := e.Entails(about, p); certain || len(e.Outcome.Parts) == 0 {
		return certain
	}
	_, found := e.searchFor(about, p, false).find(about)
	return !found
}

// Sometimes reports whether some run entails the goal of the subject. The firings of all runs must be on the trail.
func (e *Extensions) Sometimes(about *Subject, p *relevance.Goal) bool {
	_, found := e.searchFor(about, p, true).find(about)
	return found
}

// Keeps is always, for a goal that some run is known to entail.
func (e *Extensions) Keeps(about *Subject, p *relevance.Goal) bool {
	if len(e.Outcome.Parts) == 0 || p.Extent <= relevance.Near && len(e.partsAt(about)) == 0 {
		return true
	}
	return !e.searchFor(about, p, false).matters || e.Always(about, p)
}

// searchFor returns a search among the parts that can matter. A goal is only ever searched for with one verdict in mind.
func (e *Extensions) searchFor(about *Subject, p *relevance.Goal, entail bool) *extensionSearch {
	if nearby := relevantTo(p, about); nearby != nil {
		var parts []*Outcome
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
		e.searches = map[*relevance.Goal]*extensionSearch{}
	}
	if e.searches[p] == nil {
		e.searches[p] = e.extensionSearch(e.Outcome.Parts, nil, p, entail)
	}
	return e.searches[p]
}

// partsAt returns the parts of the outcome in which a rule may fire for the subject.
func (e *Extensions) partsAt(about *Subject) []*Outcome {
	if e.partsOf == nil && len(e.Outcome.Parts) > 0 {
		e.partsOf = map[*Subject][]*Outcome{}
		for _, part := range e.Outcome.Parts {
			part.walk(map[*Outcome]bool{}, func(f Firing) {
				if parts := e.partsOf[f.Subject]; len(parts) == 0 || parts[len(parts)-1] != part {
					e.partsOf[f.Subject] = append(parts, part)
				}
			})
		}
	}
	return e.partsOf[about]
}

// EachChoice visits the firings of the parts in which a rule may fire for the subject.
func (e *Extensions) EachChoice(about *Subject, visit func(Firing)) {
	for _, part := range e.partsAt(about) {
		part.walk(map[*Outcome]bool{}, visit)
	}
}
