// Package index derives from a change what the store keeps about each term that it touches.
package index

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// Anywhere stands in for an IRI, for the statements that mention none and the axioms that are in every module.
const Anywhere = ""

// A Mention is what one change does to the statements that mention an IRI.
type Mention struct {
	IRI            string
	Added, Removed List
	// Uses is the change in their number.
	Uses Uses
	// Describing holds those that a [Term] is made from.
	Describing kb.Change
}

// A List starts with the axioms that its IRI may bring into a module, and Triggered counts those.
type List struct {
	Statements []kb.Term
	Triggered  int
}

func (l *List) add(statement kb.Term, triggered bool) {
	if l.Statements = append(l.Statements, statement); triggered {
		l.Statements[len(l.Statements)-1], l.Statements[l.Triggered] = l.Statements[l.Triggered], statement
		l.Triggered++
	}
}

// Uses counts the occurrences of an IRI as each kind of leaf and, at zero, those in the TBox and the RBox.
type Uses [kb.IRI + 1]int

// InTerminology reports whether the IRI occurs in the TBox or the RBox.
func (u Uses) InTerminology() bool { return u[0] > 0 }

// Plus returns the sum of two counts.
func (u Uses) Plus(more Uses) Uses {
	for i, n := range more {
		u[i] += n
	}
	return u
}

// Kinds returns the kinds of entity that the IRI is used as.
func (u Uses) Kinds() (kinds []kb.Kind) {
	for kind := kb.Class; kind < kb.IRI; kind++ {
		if u[kind] > 0 {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// Bytes returns the stored form, which [UsesFrom] reads.
func (u Uses) Bytes() []byte {
	data := make([]byte, 0, len(u)+2)
	for _, n := range u {
		data = binary.AppendVarint(data, int64(n))
	}
	return data
}

// UsesFrom reads what [Uses.Bytes] wrote.
func UsesFrom(data []byte) (u Uses) {
	for i := range u {
		n, width := binary.Varint(data)
		u[i], data = int(n), data[max(width, 0):]
	}
	return u
}

// Mentions files a change under its IRIs.
func Mentions(change kb.Change) []*Mention {
	f := filer{byLeaf: map[kb.Term]*Mention{}, byIRI: map[string]*Mention{}}
	for _, s := range change.Added {
		f.file(s, 1)
	}
	for _, s := range change.Removed {
		f.file(s, -1)
	}
	return f.all
}

type filer struct {
	all    []*Mention
	byLeaf map[kb.Term]*Mention
	byIRI  map[string]*Mention
	leaves []kb.Term
}

func (f *filer) of(leaf kb.Term) *Mention {
	m := f.byLeaf[leaf]
	if m == nil {
		if m = f.byIRI[leaf.Text()]; m == nil {
			m = &Mention{IRI: leaf.Text()}
			f.all, f.byIRI[m.IRI] = append(f.all, m), m
		}
		f.byLeaf[leaf] = m
	}
	return m
}

func (f *filer) file(statement kb.Term, sign int) {
	var triggers []kb.Term
	terminological := statement.Box()&(kb.TBox|kb.RBox) != 0
	f.leaves = appendNames(f.leaves[:0], statement)
	if terminological {
		if triggers = module.Triggers(statement.Bare()); triggers == nil {
			triggers = []kb.Term{0} // whose text is Anywhere
			f.leaves = append(f.leaves, 0)
		}
	}
	if len(f.leaves) == 0 {
		f.leaves = append(f.leaves, 0)
	}
	for _, leaf := range f.leaves {
		m := f.of(leaf)
		if m.Uses[leaf.Kind()] += sign; terminological && leaf != 0 {
			m.Uses[0] += sign
		}
		list := &m.Added
		if sign < 0 {
			list = &m.Removed
		}
		if n := len(list.Statements); n > 0 && list.Statements[n-1] == statement || list.Triggered > 0 && list.Statements[list.Triggered-1] == statement {
			continue
		}
		list.add(statement, slices.ContainsFunc(triggers, func(name kb.Term) bool { return name.Text() == m.IRI }))
	}
	if subject := described(statement); subject != 0 && sign > 0 {
		f.of(subject).Describing.Added = append(f.of(subject).Describing.Added, statement)
	} else if subject != 0 {
		f.of(subject).Describing.Removed = append(f.of(subject).Describing.Removed, statement)
	}
}

// Names returns the entities and IRIs that are written in a statement, with repeats.
func Names(statement kb.Term) []kb.Term { return appendNames(nil, statement) }

func appendNames(names []kb.Term, t kb.Term) []kb.Term {
	switch kind := t.Kind(); {
	case kind <= kb.IRI:
		return append(names, t)
	case kind == kb.Literal && t.Arg(1) == kb.XSDString:
		return names
	}
	for _, arg := range t.Args() {
		names = appendNames(names, arg)
	}
	return names
}
