package horn

import "slices"

// mostUpdates is how often the bounds for a restriction on a cycle may change.
const mostUpdates = 32

// A vertex is a class or a filler. Its outcome depends on those of other vertices, perhaps in a cycle, and so is found by iteration.
type vertex struct {
	start   description
	due     []restriction
	outcome *outcome
	// stages are those of the last search, for subclasses to start from.
	stages map[ruleSet]*stage
	// fills are the restrictions whose filler it is.
	fills []restriction
	stale bool
}

// A message has the latest bounds for a restriction, their summaries, and the vertices that have read them.
type message struct {
	*bounds
	leastSummary, mostSummary string
	readers                   []*vertex
	updates                   int
	// round is how many classes had been done when it was made. Only those of the current round can change.
	round int
}

// outcomeOf returns the outcome of a subject that has no parent.
func (c *Classifier) outcomeOf(start description) *outcome {
	if c.profile != nil && !c.risky && c.IsHorn(start) {
		return c.alone(start)
	}
	v := c.vertex(start)
	for ; len(c.stale) > 0; c.stale = c.stale[1:] {
		c.evaluate(c.stale[0])
	}
	c.round++
	return v.outcome
}

// vertex returns one that has no outcome only while its own successors are being visited.
func (c *Classifier) vertex(start description) *vertex {
	v := c.vertices[start]
	if v == nil {
		if v = (&vertex{start: start}); c.profile == nil || c.risky {
			v.due = c.due(start)
		}
		c.vertices[start] = v
		c.evaluate(v)
	}
	return v
}

func (c *Classifier) evaluate(v *vertex) {
	v.stale = false
	o := c.search(v, 0)
	if v.outcome != nil && v.outcome.collides && !o.collides { // word of that clash may still go round a cycle
		o = &outcome{bounds: bounds{undecided: true}}
	}
	v.outcome = o
	for _, r := range v.fills {
		c.publish(v, r)
	}
}

func (c *Classifier) search(v *vertex, ancestor restriction) *outcome {
	s := &subject{Classifier: c, outcome: &outcome{start: v.start}, vertex: v, ancestor: ancestor}
	if s.undecided = !c.IsComplete(v.start) || c.IsEmpty(v.start) || c.Ctx.Err() != nil; s.undecided {
		return s.outcome
	}
	for _, r := range v.due {
		s.initial = append(s.initial, s.join(r))
	}
	if c.profile == nil || !c.IsHorn(v.start) {
		if parent := c.vertices[c.Parent(v.start)]; parent != nil {
			s.inherited = parent.stages
		}
		s.run()
		v.stages = s.stages
		s.release()
	} else if s.inherit(); !s.undecided && s.clash == nil {
		return c.alone(v.start)
	}
	return s.outcome
}

// alone returns the outcome of a subject without its successors, which is that of the first with its profile.
func (c *Classifier) alone(start description) *outcome {
	key := c.profile(start)
	if c.byProfile[key] == nil {
		s := &subject{Classifier: c, outcome: &outcome{start: start}}
		s.run()
		c.byProfile[key] = s.outcome
	}
	return c.byProfile[key]
}

// join returns the successor for a restriction, as far as it is known yet.
func (s *subject) join(r restriction) successor {
	m := s.messages[r]
	if m == nil {
		m = &message{bounds: &bounds{}, round: s.round}
		s.messages[r] = m
		v := s.Classifier.vertex(s.Filler(r))
		if v.fills = append(v.fills, r); v.outcome != nil {
			s.publish(v, r)
		}
	}
	if m.round == s.round {
		m.readers = append(m.readers, s.vertex)
	}
	if b := *m.bounds; b.least != 0 && (r == s.ancestor || slices.Contains(b.used, s.ancestor)) {
		b.least, b.loose = 0, true
		return successor{r, &b}
	}
	return successor{r, m.bounds}
}

// publish brings the message for a restriction up to date with the outcome of its filler. A bound is replaced only if
// a parent could tell the difference, which is what ends the iteration.
func (c *Classifier) publish(v *vertex, r restriction) {
	m, o := c.messages[r], v.outcome
	old, b := m.bounds, *m.bounds
	b.undecided, b.clash, b.unabridged = old.undecided || o.undecided || m.updates > mostUpdates, o.clash, o.most
	var least, most string
	if len(o.most) > 0 && !b.undecided {
		most = c.Summary(r, o.most...)
	}
	if least = most; most != "" && (len(o.most) > 1 || o.most[0] != o.least) {
		least = c.leastSummary(r, o)
	}
	loose := o.loose || o.uneven
	if least != m.leastSummary && slices.Contains(o.used, r) {
		o = c.search(v, r)
		least, loose = c.leastSummary(r, o), true
	}
	if least != m.leastSummary {
		if b.least, b.used = o.least, o.used; least == "" {
			b.least = 0
		}
	}
	b.loose = loose && least != most
	switch most {
	case "":
		b.most = nil
	case least:
		b.most = []description{b.least}
	default:
		b.most = b.unabridged
	}
	changed := least != m.leastSummary || most != m.mostSummary || b.loose != old.loose || b.undecided != old.undecided || (b.clash == nil) != (old.clash == nil)
	if m.bounds, m.leastSummary, m.mostSummary = &b, least, most; !changed {
		return
	}
	for _, reader := range m.readers {
		if !reader.stale {
			reader.stale, c.stale = true, append(c.stale, reader)
		}
	}
	m.readers, m.updates = nil, m.updates+1
}

func (c *Classifier) leastSummary(r restriction, o *outcome) string {
	if o.least == 0 || o.undecided {
		return ""
	}
	return c.Summary(r, o.least)
}
