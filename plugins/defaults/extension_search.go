package defaults

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// An end is the firings of a run, and those among them that bear on a question.
type end struct{ all, bearing []firing }

func (e end) with(other end) end {
	return end{slices.Concat(e.all, other.all), slices.Concat(e.bearing, other.bearing)}
}

func (e end) isWithin(other end) bool {
	return !slices.ContainsFunc(e.bearing, func(f firing) bool { return !slices.Contains(other.bearing, f) })
}

// An extensionSearch looks among the parts of an outcome for a run that does, or does not, entail a goal.
type extensionSearch struct {
	*state
	goal   *goal
	entail bool
	// nearby is the neighbourhood of the subject that is tested, or nil if that may be any.
	nearby neighbourhood
	ends   map[*outcome][]end
	// forced joins the ends of the parts that have only one worth trying, and open has those of the others.
	forced end
	open   [][]end
	// matters says that some firing in the parts bears on the goal.
	matters bool
}

func (w *state) extensionSearch(parts []*outcome, nearby neighbourhood, p *goal, entail bool) *extensionSearch {
	h := &extensionSearch{state: w, goal: p, entail: entail, nearby: nearby, ends: map[*outcome][]end{}}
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
func (h *extensionSearch) find(s *subject) (run []firing, found bool) {
	defer h.undo(len(h.trail))
	h.push(h.forced.bearing...)
	return h.try(s, h.open, nil)
}

func (h *extensionSearch) try(s *subject, open [][]end, run []firing) ([]firing, bool) {
	// What is entailed stays entailed.
	if entailed := h.entails(s, h.goal); len(open) == 0 || entailed && !h.entail {
		return run, entailed == h.entail
	}
	start := len(h.trail)
	for _, e := range open[0] {
		h.push(e.bearing...)
		whole, found := h.try(s, open[1:], append(run, e.all...))
		if h.undo(start); found || h.stopped() {
			return whole, found
		}
	}
	return nil, false
}

// promising returns the ends of an outcome that have the most to bear on the goal, or the least.
func (h *extensionSearch) promising(o *outcome) (ends []end) {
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
		ends = []end{{o.fired, slices.DeleteFunc(slices.Clone(o.fired), func(f firing) bool { return !h.bears(f) })}}
	}
	for _, part := range o.parts {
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

func (h *extensionSearch) bears(f firing) bool {
	bears := h.nearby.has(f.subject, h.goal.from(f.rule.conclusion)) || f.rule.isRestriction() && h.goal.extent > near
	h.matters = h.matters || bears
	return bears
}

// runWithout returns a run of the outcome that does not put the subject in the class, or nil.
func (w *state) runWithout(o *outcome, s *subject, class kb.Term) *outcome {
	for _, conjunct := range conjuncts(class) {
		if run := w.runThat(o, s, w.view.goal(conjunct), false); run != nil {
			return run
		}
	}
	return nil
}

// runThat returns a run of the outcome that entails the goal of the subject, or one that does not. It is nil if there is none.
func (w *state) runThat(o *outcome, s *subject, p *goal, entail bool) *outcome {
	defer w.undo(len(w.trail))
	w.push(o.fired...)
	h := w.extensionSearch(o.parts, relevantTo(p, s), p, entail)
	if rest, found := h.find(s); found {
		return &outcome{fired: slices.Concat(o.fired, h.forced.all, rest)}
	}
	return nil
}
