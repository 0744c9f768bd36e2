package runs

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// An end is the firings of a run, and those among them that bear on a question.
type end struct{ all, bearing []Firing }

func (e end) with(other end) end {
	return end{slices.Concat(e.all, other.all), slices.Concat(e.bearing, other.bearing)}
}

func (e end) isWithin(other end) bool {
	return !slices.ContainsFunc(e.bearing, func(f Firing) bool { return !slices.Contains(other.bearing, f) })
}

// An extensionSearch looks among the parts of an outcome for a run that does, or does not, entail a goal.
type extensionSearch struct {
	*State
	goal   *relevance.Goal
	entail bool
	// nearby is the neighbourhood of the subject that is tested, or nil if that may be any.
	nearby neighbourhood
	ends   map[*Outcome][]end
	// forced joins the ends of the parts that have only one worth trying, and open has those of the others.
	forced end
	open   [][]end
	// matters says that some firing in the parts bears on the goal.
	matters bool
}

func (w *State) extensionSearch(parts []*Outcome, nearby neighbourhood, p *relevance.Goal, entail bool) *extensionSearch {
	h := &extensionSearch{State: w, goal: p, entail: entail, nearby: nearby, ends: map[*Outcome][]end{}}
	for _, part := range parts {
		if ends := h.promising(part); len(ends) == 1 {
			h.forced.all, h.forced.bearing = append(h.forced.all, ends[0].all...), append(h.forced.bearing, ends[0].bearing...)
		} else {
			h.open = append(h.open, ends)
		}
	}
	return h
}

// find reports whether a run gives the wanted verdict on a subject, and returns its firings in the open parts.
// All firings that are in no part must be on the trail.
func (h *extensionSearch) find(s *Subject) (run []Firing, found bool) {
	defer h.Undo(len(h.Trail))
	h.Push(h.forced.bearing...)
	return h.try(s, h.open, nil)
}

func (h *extensionSearch) try(s *Subject, open [][]end, run []Firing) ([]Firing, bool) {
	// What is entailed stays entailed.
	if entailed := h.Entails(s, h.goal); len(open) == 0 || entailed && !h.entail {
		return run, entailed == h.entail
	}
	start := len(h.Trail)
	for _, e := range open[0] {
		h.Push(e.bearing...)
		whole, found := h.try(s, open[1:], append(run, e.all...))
		if h.Undo(start); found || h.stopped() {
			return whole, found
		}
	}
	return nil, false
}

// promising returns the ends of an outcome that have the most to bear on the goal, or the least.
func (h *extensionSearch) promising(o *Outcome) (ends []end) {
	if ends = h.ends[o]; ends != nil {
		return ends
	}
	for _, choice := range o.choices {
		for _, e := range h.promising(choice) {
			if !slices.ContainsFunc(ends, func(other end) bool { return h.outdoes(other, e) }) {
				ends = append(slices.DeleteFunc(ends, func(other end) bool { return h.outdoes(e, other) }), e)
			}
		}
	}
	if ends == nil {
		ends = []end{{o.Fired, slices.DeleteFunc(slices.Clone(o.Fired), func(f Firing) bool { return !h.bears(f) })}}
	}
	for _, part := range o.Parts {
		var product []end
		for _, other := range h.promising(part) {
			for _, e := range ends {
				product = append(product, e.with(other))
			}
		}
		if ends = product; len(ends) > mostStates/10 {
			h.giveUp("the runs can end in too many ways that matter")
			ends = ends[:1]
		}
	}
	h.ends[o] = ends
	return ends
}

func (h *extensionSearch) outdoes(a, b end) bool {
	if h.entail {
		return b.isWithin(a)
	}
	return a.isWithin(b)
}

func (h *extensionSearch) bears(f Firing) bool {
	bears := h.nearby.has(f.Subject, h.goal.From(f.Rule.Conclusion)) || f.Rule.IsRestriction() && h.goal.Extent > relevance.Near
	h.matters = h.matters || bears
	return bears
}

// RunWithout returns a run of the outcome that does not put the subject in the class, or nil.
func (w *State) RunWithout(o *Outcome, s *Subject, class kb.Term) *Outcome {
	for _, conjunct := range dl.Conjuncts(class) {
		if run := w.RunThat(o, s, w.View.Goal(conjunct), false); run != nil {
			return run
		}
	}
	return nil
}

// RunThat returns a run of the outcome that entails the goal of the subject, or one that does not. It is nil if there is none.
func (w *State) RunThat(o *Outcome, s *Subject, p *relevance.Goal, entail bool) *Outcome {
	defer w.Undo(len(w.Trail))
	w.Push(o.Fired...)
	h := w.extensionSearch(o.Parts, relevantTo(p, s), p, entail)
	if rest, found := h.find(s); found {
		return &Outcome{Fired: slices.Concat(o.Fired, h.forced.all, rest)}
	}
	return nil
}
