package tableau

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A cache finds the labels of anonymous elements. They all share one solver, so that a lemma which
// one of them teaches is known to the rest.
type cache struct {
	solver *sat.Solver
	byKey  map[string]*node
	lemmas map[string]bool
	// last is the anonymous node whose solution the solver holds.
	last *node
	// size is the bytes that the anonymous nodes take.
	size int

	text     []byte
	vars     []sat.Var
	supports []sat.Support
}

func (t *cache) woken(c concept) bool { return t.solver.Woken(sat.Var(c)) }

func (t *cache) add(clause ...sat.Lit) { t.solver.Add(clause...) }

// encode returns the literals as bytes that the next call overwrites.
func (t *cache) encode(lits []sat.Lit) []byte {
	t.text = t.text[:0]
	for _, l := range lits {
		t.text = binary.LittleEndian.AppendUint32(t.text, uint32(l))
	}
	return t.text
}

// cachedNode returns the anonymous node of a sorted key that starts with top, solved for the ABox as it is.
func (s *session) cachedNode(key []sat.Lit) *node {
	n := s.cache.byKey[string(s.cache.encode(key))]
	if n != nil {
		s.refresh(n)
		return n
	}
	s.makeRoom()
	both := &struct {
		node
		anonymous
	}{}
	n, both.node.anonymous = &both.node, &both.anonymous
	n.assumptions, n.keyEnd = slices.Clone(key), int32(len(key))
	s.cache.byKey[string(s.cache.text)] = n
	s.solve(n)
	return n
}

// makeRoom forgets the anonymous nodes that nothing depends on, once they take too much of the budget.
func (s *session) makeRoom() {
	if s.cache.size < memoryBudget/16 {
		return
	}
	s.cache.size = 0
	for key, n := range s.cache.byKey {
		if n.final || n.failed {
			delete(s.cache.byKey, key)
			s.bytes -= n.size()
		}
	}
}

func (p *anonymous) size() int { return 256 + 8*int(p.keyEnd) + 12*len(p.label) }

// refresh solves an anonymous node again if it took something for true of the ABox that no longer is.
func (s *session) refresh(n *node) {
	if n.epoch == s.abox.epoch || n.final {
		return
	}
	n.epoch = s.abox.epoch
	if slices.ContainsFunc(n.assumptions[n.keyEnd:], s.isStale) || slices.ContainsFunc(n.label, s.isFalseOfABox) {
		s.solve(n)
	}
}

// aboutABox reports whether a concept says that an individual is in some class.
func (s *session) aboutABox(c concept) bool { return s.kinds[c] == isAt && s.entries[c].who != parent }

func (s *session) isFalseOfABox(c concept) bool { return s.aboutABox(c) && !s.abox.holds(self, c) }

func (s *session) isStale(fact sat.Lit) bool {
	return s.aboutABox(conceptOf(fact)) && s.abox.holds(self, conceptOf(fact)) != fact.Positive()
}

// solve gives an anonymous node a label that agrees with the ABox and names no individual, or else a core.
func (s *session) solve(n *node) {
	t := &s.cache
	facts := slices.DeleteFunc(n.assumptions[n.keyEnd:], s.isStale)
	n.assumptions = n.assumptions[:int(n.keyEnd)+len(facts)]
	if t.last != n {
		t.solver.Unguess()
	}
	for t.last = n; ; {
		t.vars, t.supports = t.vars[:0], t.supports[:0]
		if n.failed = !t.solver.Solve(n.assumptions); n.failed {
			n.core = slices.Clone(t.solver.Core())
			break
		}
		if t.vars, t.supports = t.solver.Model(t.vars, t.supports); !s.deny(n, t.vars) {
			break
		}
	}
	s.store(n, t.vars, t.supports)
}

// deny adds a fact against each true variable that may not be so, and reports whether there was one.
func (s *session) deny(n *node, model []sat.Var) (denied bool) {
	for _, v := range model {
		c := concept(v)
		switch {
		case s.kinds[c] == isNominal:
			s.denyNominal(n, c, model)
		case !s.isFalseOfABox(c):
			continue
		case s.abox.fixed(c.neg()):
			s.cache.add(c.neg())
		default:
			n.assumptions = append(n.assumptions, c.neg())
		}
		denied = true
	}
	return denied
}

// denyNominal denies a nominal, and the others of the enumerations that it was chosen from.
func (s *session) denyNominal(n *node, nominal concept, model []sat.Var) {
	denials := []sat.Lit{nominal.neg()}
	for _, v := range model {
		if e := s.entries[v]; e.kind == isOr && slices.Contains(e.parts, nominal) {
			for _, other := range s.ofKind(e.parts, isNominal) {
				denials = append(denials, other.neg())
			}
		}
	}
	slices.Sort(denials)
	n.assumptions = append(n.assumptions, slices.Compact(denials)...)
}

// outward marks the kinds of concept that can bear on the parent.
var outward = [isUnused + 1]bool{isAll: true, isMost: true, isLink: true, isAt: true}

// store gives a node a new label, which is yet to be checked.
func (s *session) store(n *node, model []sat.Var, supports []sat.Support) {
	size, before := len(model), 0
	if n.version > 0 {
		before = n.size()
	}
	n.label, n.supports, n.outward = make([]concept, size), make([]sat.Support, size), 0
	for _, v := range model {
		if outward[s.kinds[v]] {
			n.outward++
		}
	}
	front, back := int32(0), n.outward
	for i, v := range model {
		to := &back
		if outward[s.kinds[v]] {
			to = &front
		}
		n.label[*to], n.supports[*to] = concept(v), supports[i]
		*to++
	}
	s.cache.size += n.size() - before
	s.spend(n.size() - before)
	n.version++
	n.epoch, n.checked, n.verified = s.abox.epoch, false, false
	s.disturb(n.users...)
	n.users = n.users[:0]
}

// addLemma adds a lemma that an anonymous node's label breaks, and has the anonymous node assume what it says of the ABox.
func (s *session) addLemma(n *node, lemma []sat.Lit) {
	lemma = slices.DeleteFunc(lemma, func(l sat.Lit) bool { return s.aboutABox(conceptOf(l)) && s.abox.fixed(l.Not()) })
	for _, l := range lemma {
		if s.aboutABox(conceptOf(l)) && !slices.Contains(n.assumptions, l.Not()) {
			n.assumptions = append(n.assumptions, l.Not())
		}
	}
	if text := s.cache.encode(lemma); !s.cache.lemmas[string(text)] {
		s.cache.lemmas[string(text)] = true
		s.cache.add(lemma...)
		s.spend(100 + 12*len(lemma))
	}
}
