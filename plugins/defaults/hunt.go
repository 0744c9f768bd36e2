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

// A hunt looks for a run that does, or does not, entail a probe of a subject.
type hunt struct {
	*world
	subject *subject
	probe   *probe
	entail  bool
	ends    map[*outcome][]end
}

// find returns the firings in the parts of a run that gives the wanted verdict. All other firings must be on the trail.
func (w *world) find(parts []*outcome, s *subject, p *probe, entail bool) (run []firing, found bool) {
	h := &hunt{w, s, p, entail, map[*outcome][]end{}}
	defer w.undo(len(w.trail))
	var open [][]end
	for _, part := range parts {
		if ends := h.promising(part); len(ends) == 1 {
			w.push(ends[0].bearing...)
			run = append(run, ends[0].all...)
		} else {
			open = append(open, ends)
		}
	}
	return h.try(open, run)
}

func (h *hunt) try(open [][]end, run []firing) ([]firing, bool) {
	// What is entailed stays entailed.
	if entailed := h.entails(h.subject, h.probe); len(open) == 0 || entailed && !h.entail {
		return run, entailed == h.entail
	}
	start := len(h.trail)
	for _, e := range open[0] {
		h.push(e.bearing...)
		whole, found := h.try(open[1:], append(run, e.all...))
		if h.undo(start); found || !h.must(h.ctx.Err() == nil, h.ctx.Err()) || h.err != nil {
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
	if f.rule.isRestriction() {
		return h.probe.extent >= far
	}
	d := h.probe.from(f.rule.conclusion)
	return d == far || d == near && f.subject == h.subject
}
