package tableau

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// A concept is a class expression or data range in negation normal form. Each is numbered next to its
// complement, and is also a variable of the solvers. A true variable promises that its concept holds.
// A false one promises nothing, unless it is an atom: those hold just where they are true.
type concept int32

const (
	top    concept = 0
	bottom concept = 1
)

func (c concept) not() concept { return c ^ 1 }

// pos and neg are the literals of the concept's own variable.
func (c concept) pos() sat.Lit { return sat.Var(c).Pos() }
func (c concept) neg() sat.Lit { return sat.Var(c).Neg() }

func conceptOf(l sat.Lit) concept { return concept(l.Var()) }

type kind uint8

const (
	isName    kind = iota // an atom: a class name, or a helper
	isNominal             // an atom: {who}
	isLink                // an atom: has an edge of role to who
	isNot                 // the complement of an atom
	isAnd
	isOr
	isSome // at least n neighbours by role are in filler
	isAll  // all neighbours by role, or by the paths from state, are in filler
	isMost // all but n neighbours by role are in filler
	isDataSome
	isDataAll
	isDataMost
	isAt     // who is in filler
	isRange  // the data range term
	isUnused // the complement of isAll with a state
)

// An individual is a member of the ABox, or one of two that a description is relative to.
type individual int32

const (
	self     individual = iota // the element that is being described
	parent                     // the element that it is a successor of
	probe                      // the subject of questions about classes
	spyPoint                   // every element has an edge to it, which makes the universal property
)

type shape struct {
	n      int64
	role   role
	who    individual
	filler concept
	state  stateID
	term   kb.Term
	kind   kind
}

type entry struct {
	shape
	parts []concept
	steps []step      // of isAll, once stepsOf has been asked
	rules [][]sat.Lit // those with the concept in their body
	// weakened is one more than what weaken returns, and trigger is the atom for it. Each is zero until it is asked for.
	weakened, trigger concept
}

// A step asks for filler at every neighbour by role.
type step struct {
	role   role
	filler concept
}

// A table interns concepts.
type table struct {
	kinds        []kind
	entries      []*entry
	spare        []entry
	shapes       map[shape]concept
	conjunctions map[string]concept
	key          []byte
}

func (t *table) add(even, odd shape) concept {
	if len(t.spare) == 0 {
		t.spare = make([]entry, min(max(len(t.entries), 16), 1024))
		if cap(t.entries) < len(t.entries)+len(t.spare) { // append's own steps would allocate five times the result
			t.entries = slices.Grow(t.entries, len(t.entries))
		}
	}
	t.spare[0].shape, t.spare[1].shape = even, odd
	t.entries, t.kinds = append(t.entries, &t.spare[0], &t.spare[1]), append(t.kinds, even.kind, odd.kind)
	t.spare = t.spare[2:]
	return concept(len(t.entries) - 2)
}

func (t *table) intern(even, odd shape) concept {
	c, ok := t.shapes[even]
	if !ok {
		c = t.add(even, odd)
		t.shapes[even] = c
	}
	return c
}

// lit returns the literal that asks for a concept.
func (t *table) lit(c concept) sat.Lit {
	if t.kinds[c] == isNot {
		return c.not().neg()
	}
	return c.pos()
}

func (t *table) newName(class kb.Term) concept {
	return t.add(shape{kind: isName, term: class}, shape{kind: isNot})
}

func (t *table) nominal(who individual) concept {
	return t.intern(shape{kind: isNominal, who: who}, shape{kind: isNot})
}

func (t *table) link(r role, who individual) concept {
	return t.intern(shape{kind: isLink, role: r, who: who}, shape{kind: isNot})
}

// longestInlined bounds the flattening of conjunctions, which would otherwise be quadratic in their depth.
const longestInlined = 256

func (t *table) and(operands ...concept) concept {
	var room [16]concept
	parts := room[:0]
	for _, c := range operands {
		if t.kinds[c] == isAnd && len(t.entries[c].parts) <= longestInlined {
			parts = append(parts, t.entries[c].parts...)
		} else if c != top {
			parts = append(parts, c)
		}
	}
	return t.conjunction(parts...)
}

// conjunction is and, but keeps its parts whole. It reorders them.
func (t *table) conjunction(parts ...concept) concept {
	slices.Sort(parts)
	parts = slices.Compact(parts)
	t.key = t.key[:0]
	for i, c := range parts {
		if c == bottom || i > 0 && parts[i-1] == c.not() {
			return bottom
		}
		t.key = binary.LittleEndian.AppendUint32(t.key, uint32(c))
	}
	switch len(parts) {
	case 0:
		return top
	case 1:
		return parts[0]
	}
	c, ok := t.conjunctions[string(t.key)]
	if !ok {
		c = t.add(shape{kind: isAnd}, shape{kind: isOr})
		t.conjunctions[string(t.key)] = c
		t.entries[c].parts, t.entries[c.not()].parts = slices.Clone(parts), complements(parts)
	}
	return c
}

func (t *table) or(operands ...concept) concept { return t.and(complements(operands)...).not() }

func complements(concepts []concept) []concept {
	result := make([]concept, len(concepts))
	for i, c := range concepts {
		result[i] = c.not()
	}
	return result
}

// operands returns the parts of c if it has the given kind, and otherwise c alone.
func (t *table) operands(c concept, k kind) []concept {
	if t.kinds[c] == k {
		return t.entries[c].parts
	}
	return []concept{c}
}

// restriction returns "at least n", of the kind isSome or isDataSome.
func (t *table) restriction(k kind, n int64, r role, filler concept) concept {
	opposite := shape{kind: k + isMost - isSome, n: n - 1, role: r, filler: filler.not()}
	switch {
	case n == 0:
		return top
	case filler == bottom:
		return bottom
	case n == 1:
		opposite.kind = k + isAll - isSome
	}
	return t.intern(shape{kind: k, n: n, role: r, filler: filler}, opposite)
}

func (t *table) dataRange(r kb.Term) concept {
	switch {
	case r == kb.RDFSLiteral:
		return top
	case r.Kind() == kb.DataComplementOf:
		return t.dataRange(r.Arg(0)).not()
	}
	return t.intern(shape{kind: isRange, term: r}, shape{kind: isRange})
}

// rangeTerm is the converse of dataRange.
func (t *table) rangeTerm(c concept) kb.Term {
	switch {
	case c&1 == 1:
		return kb.New(kb.DataComplementOf, t.rangeTerm(c.not()))
	case c == top:
		return kb.RDFSLiteral
	}
	return t.entries[c].term
}
