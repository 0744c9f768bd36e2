package alc

import (
	"context"
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// always is the depth of a rule that holds at every depth.
const always = math.MaxInt

// A rule says that a type with all of when has one of then. It holds for searches up to its depth.
type rule struct {
	when, then []kb.Term
	depth      int
}

// A solver builds types: sets of normal expressions that are closed under its rules. It adds
// only what a rule demands, so the axioms that have nothing to do with a type cost nothing.
type solver struct {
	// opaque tells the expressions that are not taken apart.
	opaque   func(kb.Term) bool
	known    map[kb.Term]bool
	global   []*rule
	watching map[kb.Term][]*rule
}

func newSolver(pieces []kb.Term, opaque func(kb.Term) bool) *solver {
	s := &solver{opaque: opaque, known: map[kb.Term]bool{}, watching: map[kb.Term][]*rule{}}
	for _, piece := range pieces {
		if body := nnf.Body(piece); body != 0 {
			s.imply(nil, body)
		}
	}
	return s
}

func (s *solver) add(r *rule) {
	if len(r.when) == 0 {
		s.global = append(s.global, r)
	}
	for _, c := range r.when {
		s.watching[c] = append(s.watching[c], r)
	}
	for _, c := range r.then {
		s.define(c)
	}
}

// imply adds the rule from when to c. A negated name moves to the left, where it waits for the name.
func (s *solver) imply(when []kb.Term, c kb.Term) {
	r := &rule{when: when, depth: always}
	for _, disjunct := range nnf.Disjuncts(c) {
		if disjunct.Kind() == kb.ObjectComplementOf && !s.opaque(disjunct) {
			r.when = append(r.when, disjunct.Arg(0))
		} else {
			r.then = append(r.then, disjunct)
		}
	}
	s.add(r)
}

// define adds the rules that take an expression apart.
func (s *solver) define(c kb.Term) {
	if s.known[c] {
		return
	}
	s.known[c] = true
	switch kind := c.Kind(); {
	case c == kb.Nothing:
		s.imply([]kb.Term{c}, c)
	case s.opaque(c):
	case kind == kb.ObjectIntersectionOf:
		for _, part := range c.Args() {
			s.imply([]kb.Term{c}, part)
		}
	case kind == kb.ObjectUnionOf || kind == kb.ObjectComplementOf:
		s.imply([]kb.Term{c}, c)
	case kind == kb.ObjectMinCardinality:
		s.imply([]kb.Term{c}, nnf.Some(nnf.Restriction(c)))
	}
}

// solve returns a type that holds the given expressions, or else some of them that no type holds together.
// Once ctx has ended, what it returns means nothing.
func (s *solver) solve(ctx context.Context, given []kb.Term, depth int) (found []kb.Term, ok bool) {
	b := branch{solver: s, depth: depth, has: map[kb.Term]bool{}}
	for _, c := range given {
		s.define(c)
	}
	b.wake(s.global)
	for _, c := range given {
		if !b.has[c] {
			b.assume(c)
		}
	}
	if clash, ok := b.extend(ctx); !ok {
		return clash, false
	}
	return b.members, true
}

// A branch is a type in the making.
type branch struct {
	*solver
	depth   int
	members []kb.Term
	has     map[kb.Term]bool
	awake   []*rule // those whose left side holds
}

func (b *branch) assume(c kb.Term) {
	b.has[c], b.members = true, append(b.members, c)
	b.wake(b.watching[c])
}

func (b *branch) wake(rules []*rule) {
	for _, r := range rules {
		if r.depth >= b.depth && !slices.ContainsFunc(r.when, func(c kb.Term) bool { return !b.has[c] }) {
			b.awake = append(b.awake, r)
		}
	}
}

// broken returns the broken rule that leaves the least choice, or nil.
func (b *branch) broken() (best *rule) {
	for _, r := range b.awake {
		if (best == nil || len(r.then) < len(best.then)) && !slices.ContainsFunc(r.then, func(c kb.Term) bool { return b.has[c] }) {
			best = r
		}
	}
	return best
}

// extend completes the type, or returns members that clash. It jumps back over choices that have no part in a clash.
func (b *branch) extend(ctx context.Context) (clash []kb.Term, ok bool) {
	r := b.broken()
	if r == nil || ctx.Err() != nil {
		return nil, true
	}
	clash = slices.Clone(r.when)
	members, awake := len(b.members), len(b.awake)
	for _, choice := range r.then {
		b.assume(choice)
		deeper, ok := b.extend(ctx)
		if ok {
			return nil, true
		}
		b.has[choice], b.members, b.awake = false, b.members[:members], b.awake[:awake]
		if !slices.Contains(deeper, choice) {
			return deeper, false
		}
		for _, c := range deeper {
			if c != choice && !slices.Contains(clash, c) {
				clash = append(clash, c)
			}
		}
	}
	if len(r.then) > 1 {
		b.add(&rule{when: slices.Clone(clash), depth: b.depth})
	}
	return clash, false
}
