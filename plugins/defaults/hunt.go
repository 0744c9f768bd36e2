package defaults

import "slices"

// An end is the firings of a run, and those among them that bear on a question.
type end struct{ all, bearing []firing }

func (e end) with(other end) end {
	return end{slices.Concat(e.all, other.all), slices.Concat(e.bearing, other.bearing)}
}

func (e end) isWithin(other end) bool {
	return !slices.ContainsFunc(e.bearing, func(f firing) bool { return !slices.Contains(other.bearing, f) })
}

// A hunt looks among the parts of an outcome for a run that does, or does not, entail a probe.
type hunt struct {
	*world
	probe  *probe
	entail bool
	// nearby is the vicinity of the subject that is probed, or nil if that may be any.
	nearby vicinity
	ends   map[*outcome][]end
	// forced joins the ends of the parts that have only one worth trying, and open has those of the others.
	forced end
	open   [][]end
	// matters says that some firing in the parts bears on the probe.
	matters bool
}

func (w *world) hunt(parts []*outcome, nearby vicinity, p *probe, entail bool) *hunt {
	h := &hunt{world: w, probe: p, entail: entail, nearby: nearby, ends: map[*outcome][]end{}}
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
func (h *hunt) find(s *subject) (run []firing, found bool) {
	defer h.undo(len(h.trail))
	h.push(h.forced.bearing...)
	return h.try(s, h.open, nil)
}

func (h *hunt) try(s *subject, open [][]end, run []firing) ([]firing, bool) {
	// What is entailed stays entailed.
	if entailed := h.entails(s, h.probe); len(open) == 0 || entailed && !h.entail {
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

// promising returns the ends of an outcome that have the most to bear on the probe, or the least.
func (h *hunt) promising(o *outcome) (ends []end) {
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

func (h *hunt) outdoes(a, b end) bool {
	if h.entail {
		return b.isWithin(a)
	}
	return a.isWithin(b)
}

func (h *hunt) bears(f firing) bool {
	bears := h.nearby.has(f.subject, h.probe.from(f.rule.conclusion)) || f.rule.isRestriction() && h.probe.extent > near
	h.matters = h.matters || bears
	return bears
}
