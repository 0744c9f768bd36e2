package saturation

import "sort"

// A conclusion is news for a draft.
type conclusion struct {
	at      *node
	kind    conclusionKind
	role    roleID
	concept conceptID
}

type conclusionKind uint8

const (
	derived  conclusionKind = iota // the concept is a subsumer
	composed                       // the same, and its parts are known already
	linked                         // the root has a role-successor in the concept
)

func (w *worker) derive(n *node, c conceptID) { w.conclude(n, derived, c) }

func (w *worker) conclude(n *node, kind conclusionKind, c conceptID) {
	if !n.subsumers.has(c) {
		w.todo = append(w.todo, conclusion{at: n, kind: kind, concept: c})
	}
}

func (w *worker) link(n *node, r roleID, target conceptID) {
	if n.addOut(r, target) {
		w.todo = append(w.todo, conclusion{n, linked, r, target})
	}
}

func (w *worker) apply(c conclusion) {
	if c.kind == linked {
		w.follow(c.at, c.role, c.concept)
	} else if c.at.subsumers.add(c.concept) {
		w.addSubsumer(c.at, c.concept, c.kind == derived)
	}
}

// In the rules, C is the root of the node n.

// addSubsumer applies
//
//	C ⊑ D
//	─────   if D ⊑ E is an axiom
//	C ⊑ E
//
// and the other rules that a new subsumer can set off.
func (w *worker) addSubsumer(n *node, id conceptID, takeApart bool) {
	d := &w.concepts[id]
	for _, e := range d.told {
		w.derive(n, e)
	}
	if takeApart {
		w.decompose(n, d)
	}
	if len(d.conjunctions) > 0 {
		w.conjoin(n, id, d)
	}
	if len(d.existentials) > 0 || id == bottom {
		n.fillers = append(n.fillers, id)
		for _, in := range n.in {
			w.propagate(in.sources, in.role, id)
		}
	}
}

// decompose applies
//
//	C ⊑ D ⊓ E        C ⊑ ∃r.D        C ⊑ ∃r.Self
//	─────────────    ────────────    ───────────
//	C ⊑ D  C ⊑ E     C ─r→ D ⊓ R     C ─r→ C        where R is the range of r
func (w *worker) decompose(n *node, d *concept) {
	for _, part := range d.parts {
		w.derive(n, part)
	}
	if d.loops {
		n.loops = true
		w.link(n, d.role, n.root)
	} else if d.target != 0 {
		w.link(n, d.role, d.target)
	}
}

// conjoin applies
//
//	C ⊑ D    C ⊑ E
//	──────────────   if D ⊓ E occurs on the left of an axiom
//	  C ⊑ D ⊓ E
//
// by going through the possible partners of D or the subsumers of C, whichever are fewer.
func (w *worker) conjoin(n *node, id conceptID, d *concept) {
	if len(d.conjunctions) <= 4*int(n.subsumers.size) {
		for _, c := range d.conjunctions {
			if n.subsumers.has(c.other) {
				w.conclude(n, composed, c.whole)
			}
		}
		return
	}
	for e := range n.subsumers.all {
		if len(w.concepts[e].conjunctions) == 0 {
			continue
		}
		if whole, ok := w.wholeOf[[2]conceptID{min(id, e), max(id, e)}]; ok {
			w.conclude(n, composed, whole)
		}
	}
}

// propagate applies, for each source B,
//
//	B ─r→ C    C ⊑ E                                                  B ─r→ C    C ⊑ ⊥
//	────────────────   if r ⊑ s, and ∃s.E occurs on the left          ────────────────
//	    B ⊑ ∃s.E                                                           B ⊑ ⊥
func (w *worker) propagate(sources []*node, r roleID, e conceptID) {
	tell := func(kind conclusionKind, c conceptID) {
		for _, b := range sources {
			w.conclude(b, kind, c)
		}
	}
	if e == bottom {
		tell(derived, bottom)
	}
	rest := w.concepts[e].existentials
	for _, s := range w.roles[r].supers {
		rest = rest[sort.Search(len(rest), func(i int) bool { return rest[i].role >= s }):]
		for ; len(rest) > 0 && rest[0].role == s; rest = rest[1:] {
			tell(composed, rest[0].whole)
		}
	}
}

// follow takes a new link C ─s→ D through propagate, and through either premise of
//
//	B ─r→ C    C ─s→ D
//	──────────────────   if r ∘ s ⊑ t
//	     B ─t→ D
func (w *worker) follow(n *node, s roleID, d conceptID) {
	for _, in := range n.in {
		then := w.roles[in.role].then
		if then == nil {
			continue
		}
		for _, t := range then()[s] {
			for _, b := range in.sources {
				w.link(b, t, d)
			}
		}
	}
	target, isDraft := w.node(d)
	if isDraft {
		target.addIn(s, n)
	}
	for _, e := range target.fillers {
		w.propagate([]*node{n}, s, e)
	}
	if then := w.roles[s].then; then != nil && len(target.out) > 0 {
		w.extend(n, then(), target)
	}
}

// extend links n to the successors of its successor, as far as chains imply it.
func (w *worker) extend(n *node, then map[roleID][]roleID, successor *node) {
	for _, out := range successor.out {
		for _, t := range then[out.role] {
			for next := range out.targets.all {
				w.link(n, t, next)
			}
		}
	}
}
