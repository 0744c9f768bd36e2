package gate

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// byAxioms pairs terms that have the same place in the removed axioms as in the added ones. Since unpaired terms may
// mention each other, it refines colours, as a test of graph isomorphism does. A wrong pair costs only a witness.
func (p *pairing) byAxioms(edits kb.Change) {
	const mostRounds = 16
	for round := 0; round < mostRounds && len(p.gone) > 0 && len(p.fresh) > 0; round++ {
		old, next := colours(p.gone, edits.Removed, p.pairs), colours(p.fresh, edits.Added, nil)
		if !p.pair(old.key, next.key) && !p.pairAlike(old, next) {
			return
		}
	}
}

// pairAlike pairs terms that their axioms do not tell apart, in the order of their local names, which a move to a new namespace keeps.
func (p *pairing) pairAlike(old, next colouring) bool {
	byLocalName := func(names []kb.Term) []kb.Term {
		local := func(t kb.Term) string { return t.Text()[strings.LastIndexAny(t.Text(), "#/")+1:] }
		return slices.SortedFunc(slices.Values(names), func(a, b kb.Term) int { return cmp.Or(strings.Compare(local(a), local(b)), kb.Compare(a, b)) })
	}
	alike, pairs := map[uint64][]kb.Term{}, renaming{}
	for _, name := range byLocalName(p.fresh) {
		alike[next[name]] = append(alike[next[name]], name)
	}
	for _, name := range byLocalName(p.gone) {
		if others := alike[old[name]]; len(others) > 0 && others[0].Kind() == name.Kind() {
			pairs[name], alike[old[name]] = others[0], others[1:]
		}
	}
	p.join(pairs)
	return len(pairs) > 0
}

// A colouring gives each unpaired term a hash of its axioms, in which other unpaired terms are alike, and paired ones have their new names.
type colouring map[kb.Term]uint64

func (c colouring) key(name kb.Term) []string { return []string{strconv.FormatUint(c[name], 16)} }

func colours(names, axioms []kb.Term, paired renaming) colouring {
	c := colouring{}
	for _, name := range names {
		c[name] = 0
	}
	var shape func(t, self kb.Term) uint64
	shape = func(t, self kb.Term) (sum uint64) {
		switch _, unpaired := c[t]; {
		case t == self:
			return hash(t.Kind(), 1)
		case unpaired:
			return hash(t.Kind(), 2)
		case t.Kind().IsLeaf():
			return hash(0, uint64(cmp.Or(paired[t], t)))
		}
		for i, arg := range t.Args() {
			if part := shape(arg, self); isOrdered(t.Kind()) {
				sum += hash(kb.Kind(i), part)
			} else {
				sum += part
			}
		}
		return hash(t.Kind(), sum)
	}
	for _, axiom := range axioms {
		for _, name := range kb.Signature(axiom) {
			if _, unpaired := c[name]; unpaired {
				c[name] += shape(axiom, name)
			}
		}
	}
	return c
}

// isOrdered reports whether a kind has operands of one sort whose order matters.
func isOrdered(kind kb.Kind) bool {
	return kind == kb.SubClassOf || kind == kb.SubObjectPropertyOf || kind == kb.SubDataPropertyOf ||
		kind == kb.ObjectPropertyChain || kind == kb.ObjectPropertyAssertion
}

var seed = maphash.MakeSeed()

func hash(kind kb.Kind, value uint64) uint64 {
	return maphash.Comparable(seed, [2]uint64{uint64(kind), value})
}
