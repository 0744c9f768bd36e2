package tableau

import (
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A session searches for models of one program, on one goroutine, and keeps what it learns.
type session struct {
	*program
	cache      cache
	abox       abox
	checker    checker
	symmetries symmetries

	stack, disturbed []*node
	// audited is what the last audit found.
	audited int
	// The concepts and bytes that the first question left, which a new session would need too.
	leastConcepts, leastBytes int
}

func newSession(p *program) *session {
	s := &session{program: p}
	s.checker = checker{session: s, companions: map[role][]role{}, nnNominals: map[assertion]nnNominals{}, lastResorts: map[sat.Lit]bool{}}
	s.cache = cache{byKey: map[string]*node{}, lemmas: map[string]bool{}}
	s.cache.solver = sat.New(func(v sat.Var) { p.unfold(concept(v), &s.cache) }, s.audit)
	s.abox = abox{program: p}
	s.abox.keyIndex = keyIndex{holders: map[string][]holder{}, marks: map[concept]keyValue{}}
	s.abox.solver = sat.New(s.abox.wake, s.audit)
	if len(p.swrl.compiled) > 0 {
		s.abox.grounder = newGrounder(&s.abox)
		s.abox.grounder.matcher.Start()
	}
	for _, a := range p.assertions {
		s.abox.nominalNode(a.who).add(p.lit(a.concept))
	}
	p.assertions = nil
	return s
}

// audit brings the meter up to date with the solvers and the concepts.
func (s *session) audit() {
	before := s.audited
	s.audited = s.cache.solver.Bytes() + s.abox.solver.Bytes() + 150*len(s.kinds) + 50*len(s.abox.meanings)
	s.spend(s.audited - before)
}

// cluttered reports whether old questions have left so much behind that starting afresh is quicker.
func (s *session) cluttered() bool {
	if s.leastConcepts == 0 {
		s.leastConcepts, s.leastBytes = len(s.kinds), s.bytes
	}
	return len(s.kinds) > 4*s.leastConcepts+200_000 || s.bytes > (s.leastBytes+memoryBudget)/2
}

// consistent looks for a model in which the assertions hold too.
func (s *session) consistent(assertions ...assertion) bool {
	w := &s.abox
	if len(assertions) > 0 && (w.epoch == 0 && !s.consistent() || !w.solver.Settle()) {
		w.valid = false
		return false
	}
	if w.grounder != nil {
		clear(w.grounder.offered)
	}
	assumptions := make([]sat.Lit, len(assertions))
	for i, a := range assertions {
		assumptions[i] = w.ground(a.who, s.lit(a.concept))
	}
	for w.valid = false; !w.valid; w.valid = !w.pending {
		w.populate()
		if len(assumptions) == 0 && !w.solver.Settle() || !w.solver.Solve(assumptions) {
			return false
		}
		w.pending = false
		s.noteChanges()
		s.notePlenty()
		s.verifyIndividuals()
		w.populate()
	}
	return true
}

// noteChanges has everything checked again that rests on a part of the assignment which has changed.
func (s *session) noteChanges() {
	w := &s.abox
	for _, v := range w.solver.Changes() {
		m := &w.meanings[v]
		if m.was == w.solver.True(v) {
			continue
		}
		m.was = !m.was
		w.epoch++
		r, e := w.nominalNode(m.who), s.entries[m.concept]
		s.invalidate(&r.node)
		list := &r.label
		if e.kind == isLink && e.who != self {
			list = r.linksOf(e.role)
		} else {
			for _, reader := range r.readers {
				s.invalidate(reader)
			}
			r.readers = r.readers[:0]
		}
		if m.was && !m.listed {
			m.listed, *list = true, append(*list, v)
		}
	}
}

// verifyIndividuals verifies each individual on the agenda, or else adds a lemma and leaves it there.
func (s *session) verifyIndividuals() {
	w := &s.abox
	for _, n := range w.agenda {
		w.mergePropagated(w.nominalNodes[n.who])
	}
	if w.pending { // checks count on individuals that are the same having the same label
		return
	}
	var broken []*node
	for i := 0; i < len(w.agenda); i++ {
		n := w.agenda[i]
		if s.explore(n); n.verified {
			n.queued = false
		} else {
			broken = append(broken, n)
		}
	}
	w.agenda = append(w.agenda[:0], broken...)
}

// A witness is an element of a model.
type witness struct {
	*session
	*node
}

// member looks for a model with an element in all of the concepts. The guards are as for consistent.
func (s *session) member(guards []assertion, concepts ...concept) (witness, bool) {
	if len(guards) == 0 {
		if !s.abox.valid && !s.consistent() {
			return witness{}, false
		}
		if root, settled := s.anonymousMember(concepts); settled {
			return witness{s, root}, !root.failed
		}
	}
	for _, c := range concepts {
		guards = append(guards, assertion{probe, c})
	}
	return witness{s, &s.abox.nominalNode(probe).node}, s.consistent(guards...)
}

// anonymousMember tries to add an element to the last model. That settles the matter unless it fails
// for a reason that has to do with individuals.
func (s *session) anonymousMember(concepts []concept) (root *node, settled bool) {
	var premises []premise
	for _, c := range concepts {
		premises = append(premises, premise{lit: s.lit(c)})
	}
	root = s.cachedNode(s.checker.keyOf(&premises))
	if !root.verified {
		s.explore(root)
	}
	w := &s.abox
	if w.populate(); w.pending || len(w.agenda) > 0 {
		w.valid = false
	}
	if !root.failed {
		return root, w.valid
	}
	for _, l := range root.core {
		if root.isFact(l) {
			return nil, false
		}
	}
	return root, true
}
