package tableau

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// A key makes named members of a class the same if they share a value of each role.
type key struct {
	class concept
	roles []role
}

// A keyIndex finds the individuals that have, or once had, the same values of a key.
type keyIndex struct {
	holders map[string][]holder
	// marks are atoms that hold where a path of a composite role leads to a named individual.
	marks map[concept]keyValue
	// demanded is how many data values the individuals have asked for, and plenty is more than that.
	demanded, plenty int64
}

// A holder is an individual, with the concepts that give it some values and a name.
type holder struct {
	who     individual
	grounds []assertion
}

// A keyValue is a data range of one value, or a nominal.
type keyValue struct {
	role    role
	value   concept
	grounds []assertion
}

// markPaths lets individuals see that a composite role of a key leads to r.
func (r *nominalNode) markPaths() {
	w := r.abox
	for _, k := range w.keys {
		for _, role := range k.roles {
			if w.members[r.who].named && (role == universal || !w.simple(role)) {
				mark := w.newName(0)
				w.marks[mark] = keyValue{role, w.nominal(r.who), []assertion{{r.who, w.members[r.who].guard}}}
				r.add(w.lit(w.only(role.converse(), mark)))
			}
		}
	}
}

// checkKeys learns that the individual is the same as another that has its values.
func (c *checker) checkKeys() {
	me := c.members[c.n.who]
	if len(c.keys) == 0 || !me.named || !c.holds(me.guard) {
		return
	}
	values := c.keyValues()
	for i, k := range c.keys {
		if !c.holds(k.class.not()) {
			c.revealValues(k, values)
			c.matchKey(k, k.roles, values, binary.AppendUvarint(nil, uint64(i)), []assertion{{c.n.who, me.guard}})
		}
	}
}

// keyValues returns the data values and named individuals that the individual is known to be related to.
func (c *checker) keyValues() (values []keyValue) {
	who := c.n.who
	for _, atLeast := range c.ofKind(c.data, isDataSome) {
		if e := c.entries[atLeast]; c.isValue(e.filler) {
			values = append(values, keyValue{e.role, e.filler, []assertion{{who, atLeast}}})
		}
	}
	c.listLinks(func(role) bool { return true })
	for _, link := range c.links {
		if e := c.entries[link]; c.members[e.who].named && c.holdsAt(e.who, c.members[e.who].guard) {
			values = append(values, keyValue{e.role, c.nominal(e.who), []assertion{{who, link}, {e.who, c.members[e.who].guard}}})
		}
	}
	for _, v := range c.abox.nominalNodes[who].label {
		mark := c.abox.meanings[v].concept
		if m, ok := c.abox.marks[mark]; ok && c.holdsAt(m.grounds[0].who, m.grounds[0].concept) {
			values = append(values, keyValue{m.role, m.value, []assertion{{who, mark}, m.grounds[0]}})
		}
	}
	return values
}

// matchKey enters each choice of values for the remaining roles in the index.
func (c *checker) matchKey(k key, roles []role, values []keyValue, chosen []byte, grounds []assertion) {
	if len(roles) == 0 {
		c.meet(k, string(chosen), holder{c.n.who, slices.Clone(grounds)})
		return
	}
	if c.roles[roles[0]].property == kb.TopDataProperty {
		c.matchKey(k, roles[1:], values, chosen, grounds)
		return
	}
	for _, v := range values {
		if c.implies(v.role, roles[0]) {
			c.matchKey(k, roles[1:], values, binary.AppendUvarint(chosen, uint64(v.value)), append(grounds, v.grounds...))
		}
	}
}

// meet compares a holder with the others of the same values. Those that hold them still are all one.
func (c *checker) meet(k key, values string, me holder) {
	c.poll()
	w := &c.abox
	holders := slices.DeleteFunc(w.holders[values], func(h holder) bool {
		return h.who == me.who || w.holds(h.who, k.class.not()) ||
			slices.ContainsFunc(h.grounds, func(a assertion) bool { return !w.holds(a.who, a.concept) })
	})
	w.holders[values] = append(holders, me)
	for _, other := range holders {
		if same := c.same(me.who, other.who); !w.holds(self, same) {
			lemma := []sat.Lit{c.lit(k.class.not()), c.lit(c.at(other.who, k.class.not())), c.lit(same)}
			for _, a := range slices.Concat(me.grounds, other.grounds) {
				lemma = append(lemma, c.lit(c.at(a.who, a.concept)).Not())
			}
			c.learn(lemma...)
			return
		}
	}
}

// revealValues has the solver choose the values of a key that a restriction leaves open, where there
// are so few to choose from that two individuals might be unable to avoid each other.
func (c *checker) revealValues(k key, values []keyValue) {
	universals := c.ofKind(c.data, isDataAll)
	var ranges []concept
	for _, restriction := range c.data {
		ranges = append(ranges, c.rangesOf(restriction, nil)...)
	}
	for _, atLeast := range c.ofKind(c.data, isDataSome) {
		e := c.entries[atLeast]
		if c.isValue(e.filler) || !slices.ContainsFunc(k.roles, func(r role) bool { return c.implies(e.role, r) }) {
			continue
		}
		var given []concept
		for _, v := range values {
			if c.implies(v.role, e.role) && !slices.Contains(given, v.value) && c.size([]concept{v.value, e.filler}, 1) > 0 {
				given = append(given, v.value)
			}
		}
		if int64(len(given)) < e.n {
			c.revealValue(e.role, c.cells(slices.Concat(c.rangesOf(atLeast, universals), complements(given)), ranges))
		}
	}
}

func (c *checker) revealValue(r role, cells [][]concept) {
	for _, cell := range cells {
		size := c.size(cell, c.abox.plenty+1)
		if size == 0 || size > c.abox.plenty {
			continue
		}
		c.afford(256 * int(min(size, int64(memoryBudget))))
		few, _ := c.datatypes.Values(c.rangeTerms(cell), int(size))
		has := c.hasValue(r, few[0])
		c.learn(has.pos(), has.not().pos())
		return
	}
}

// notePlenty keeps plenty above the demand. What was plenty before may not be now, so all are checked again.
func (s *session) notePlenty() {
	w := &s.abox
	if len(s.keys) == 0 || w.demanded <= w.plenty {
		return
	}
	w.plenty = min(count.Sum(w.demanded, w.demanded), math.MaxInt/4)
	for _, r := range w.nominalNodes {
		s.invalidate(&r.node)
	}
}
