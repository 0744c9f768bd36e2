package saturation

// In the rules, C is the root of the node that the worker is at.

func (w *worker) derive(c conceptID) { w.todo = append(w.todo, conclusion{concept: c}) }

func (w *worker) apply(c conclusion) {
	switch c.kind {
	case derived, composed:
		if w.at.subsumers.add(c.concept) {
			w.addSubsumer(c.concept, c.kind == derived)
		}
	case linkTo:
		w.addSuccessor(c.role, c.concept)
	case linkFrom:
		w.addPredecessor(c.role, c.concept)
	}
}

// addSubsumer applies
//
//	C ⊑ D
//	─────   if D ⊑ E is an axiom
//	C ⊑ E
//
// and the other rules that a new subsumer can set off.
func (w *worker) addSubsumer(id conceptID, takeApart bool) {
	d := &w.concepts[id]
	for _, e := range d.told {
		w.derive(e)
	}
	if takeApart {
		w.decompose(d)
	}
	if len(d.conjunctions) > 0 {
		w.conjoin(id, d)
	}
	if len(d.existentials) > 0 || id == bottom {
		w.at.existentials = append(w.at.existentials, d.existentials...)
		for _, in := range w.at.in {
			w.propagate(in.role, in.sources, d.existentials, id == bottom)
		}
	}
}

// decompose applies
//
//	C ⊑ D ⊓ E        C ⊑ ∃r.D        C ⊑ ∃r.Self
//	─────────────    ────────────    ───────────
//	C ⊑ D  C ⊑ E     C ─r→ D ⊓ R     C ─r→ C        where R is the range of r
func (w *worker) decompose(d *concept) {
	for _, part := range d.parts {
		w.derive(part)
	}
	if d.loops {
		w.todo = append(w.todo, conclusion{linkTo, d.role, w.at.root})
	} else if d.target != 0 {
		w.todo = append(w.todo, conclusion{linkTo, d.role, d.target})
	}
}

// conjoin applies
//
//	C ⊑ D    C ⊑ E
//	──────────────   if D ⊓ E occurs on the left of an axiom
//	  C ⊑ D ⊓ E
//
// by going through the possible partners of D or the subsumers of C, whichever are fewer.
func (w *worker) conjoin(id conceptID, d *concept) {
	if len(d.conjunctions) <= 2*int(w.at.subsumers.size) {
		for _, c := range d.conjunctions {
			if w.at.subsumers.has(c.other) {
				w.todo = append(w.todo, conclusion{kind: composed, concept: c.whole})
			}
		}
		return
	}
	for e := range w.at.subsumers.all {
		if len(w.concepts[e].conjunctions) == 0 {
			continue
		}
		if whole, ok := w.wholeOf[[2]conceptID{min(id, e), max(id, e)}]; ok {
			w.todo = append(w.todo, conclusion{kind: composed, concept: whole})
		}
	}
}

// propagate applies, for each source B,
//
//	B ─r→ C    C ⊑ E                                                  B ─r→ C    C ⊑ ⊥
//	────────────────   if r ⊑ s, and ∃s.E occurs on the left          ────────────────
//	    B ⊑ ∃s.E                                                           B ⊑ ⊥
func (w *worker) propagate(r roleID, sources, existentials []conceptID, empty bool) {
	for _, e := range existentials {
		if w.implies(r, w.concepts[e].role) {
			for _, b := range sources {
				w.post(b, conclusion{kind: composed, concept: e})
			}
		}
	}
	if empty {
		for _, b := range sources {
			w.post(b, conclusion{concept: bottom})
		}
	}
}

// addSuccessor records C ─s→ D, tells D of it, and applies
//
//	B ─r→ C    C ─s→ D
//	──────────────────   if r ∘ s ⊑ t
//	     B ─t→ D
func (w *worker) addSuccessor(s roleID, d conceptID) {
	n, i := w.at, 0
	for i < len(n.out) && n.out[i].role != s {
		i++
	}
	if i == len(n.out) {
		n.out = append(n.out, outLinks{role: s})
	}
	if !n.out[i].targets.add(d) {
		return
	}
	w.post(d, conclusion{linkFrom, s, n.root})
	for _, in := range n.in {
		for _, t := range w.roles[in.role].then[s] {
			for _, b := range in.sources {
				w.post(b, conclusion{linkTo, t, d})
			}
		}
	}
}

// addPredecessor records B ─r→ C, and applies the rules of propagate and addSuccessor from this side.
func (w *worker) addPredecessor(r roleID, b conceptID) {
	n, i := w.at, 0
	for i < len(n.in) && n.in[i].role != r {
		i++
	}
	if i == len(n.in) {
		n.in = append(n.in, inLinks{role: r})
	}
	sources := append(n.in[i].sources, b)
	n.in[i].sources = sources
	w.propagate(r, sources[len(sources)-1:], n.existentials, n.subsumers.has(bottom))
	if then := w.roles[r].then; then != nil {
		for j := range n.out {
			for _, t := range then[n.out[j].role] {
				for d := range n.out[j].targets.all {
					w.post(b, conclusion{linkTo, t, d})
				}
			}
		}
	}
}
