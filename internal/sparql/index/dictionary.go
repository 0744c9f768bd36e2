package index

import (
	"hash/maphash"
	"math/bits"
	"sync"

	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/kb"
)

// A dictionary numbers the terms of a dataset densely.
type dictionary struct {
	terms []kb.Term // by ID
	ids   []eval.ID // by kb.Term
	// A query's terms are looked up by their text, since interning them would keep them for ever.
	byText [term.Literal + 1]textTable
}

// A textTable is a hash table of the terms of one kind. It is made when first needed: many queries name no literal.
type textTable struct {
	once  sync.Once
	slots []eval.ID
	used  int
}

var (
	seed  = maphash.MakeSeed()
	kinds = [...]kb.Kind{term.Blank: kb.AnonymousIndividual, term.IRI: kb.IRI, term.Literal: kb.Literal}
)

// known returns the ID of a term, or zero.
func (d *dictionary) known(t kb.Term) eval.ID {
	if int(t) < len(d.ids) {
		return d.ids[t]
	}
	return 0
}

// add returns the ID of a term, which may be new.
func (d *dictionary) add(t kb.Term) eval.ID {
	if id := d.known(t); id != 0 || t == 0 {
		return id
	}
	if int(t) >= len(d.ids) {
		d.ids = append(d.ids, make([]eval.ID, int(t)+int(t)/4+1-len(d.ids))...)
	}
	id := eval.ID(len(d.terms))
	d.terms, d.ids[t] = append(d.terms, t), id
	for kind := range d.byText {
		if table := &d.byText[kind]; table.slots != nil && kinds[kind] == t.Kind() {
			if table.used++; 2*table.used > len(table.slots) {
				d.fill(term.Kind(kind))
			}
			*d.slot(term.Of(t)) = id
		}
	}
	return id
}

func (d *dictionary) fill(kind term.Kind) {
	var members []eval.ID
	for id, t := range d.terms {
		if t.Kind() == kinds[kind] {
			members = append(members, eval.ID(id))
		}
	}
	table := &d.byText[kind]
	table.slots, table.used = make([]eval.ID, 4<<bits.Len(uint(len(members)))), len(members)
	for _, id := range members {
		*d.slot(d.Term(id)) = id
	}
}

// slot returns where a term is in its table, or where it belongs.
func (d *dictionary) slot(t term.Term) *eval.ID {
	slots := d.byText[t.Kind].slots
	for i := maphash.String(seed, t.Value); ; i++ {
		if slot := &slots[i&uint64(len(slots)-1)]; *slot == 0 || d.Term(*slot) == t {
			return slot
		}
	}
}

// ID returns the ID of a term, or zero.
func (d *dictionary) ID(t term.Term) eval.ID {
	if !t.IsBound() {
		return 0
	}
	d.byText[t.Kind].once.Do(func() { d.fill(t.Kind) })
	return *d.slot(t)
}

// Term returns the term of an ID.
func (d *dictionary) Term(id eval.ID) term.Term { return term.Of(d.terms[id]) }
