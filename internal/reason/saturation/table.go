package saturation

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A table gives the concept of a term, or zero. Where the axioms are a fair share of all terms, most of it is a plain slice.
type table struct {
	dense  []conceptID
	sparse map[kb.Term]conceptID
}

func newTable(axioms []kb.Term) table {
	// An axiom is made after its parts, and so has a higher number.
	if len(axioms) > 0 && int(slices.Max(axioms)) < 64*len(axioms) {
		return table{make([]conceptID, slices.Max(axioms)), map[kb.Term]conceptID{}}
	}
	return table{sparse: make(map[kb.Term]conceptID, len(axioms))}
}

func (t *table) get(term kb.Term) conceptID {
	if int(term) < len(t.dense) {
		return t.dense[term]
	}
	return t.sparse[term]
}

func (t *table) put(term kb.Term, id conceptID) {
	if int(term) < len(t.dense) {
		t.dense[term] = id
	} else {
		t.sparse[term] = id
	}
}
