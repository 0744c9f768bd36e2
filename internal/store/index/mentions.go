// Package index derives from a change what the store keeps about each term that it touches.
package index

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
)

// Anywhere stands in for an IRI, for the statements that mention none, the axioms that are in every module,
// and the facts that are not plain.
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

// Uses counts the occurrences of an IRI as each kind of leaf, and in three sorts of statement.
// For [Anywhere] it counts the facts, and the statements beyond OWL, themselves.
type Uses [beyondOWL + 1]int

const (
	terminology = 0
	facts       = kb.IRI + 1
	beyondOWL   = kb.IRI + 2
)

// Terminology counts those in the TBox and the RBox.
func (u Uses) Terminology() int { return u[terminology] }

// Facts counts those in the ABox.
func (u Uses) Facts() int { return u[facts] }

// BeyondOWL counts those of which [IsBeyondOWL] is true.
func (u Uses) BeyondOWL() int { return u[beyondOWL] }

// IsBeyondOWL reports whether a statement has a meaning that is not that of an OWL axiom.
func IsBeyondOWL(statement kb.Term) bool {
	return statement.Box()&(kb.RuleBox|kb.DefaultBox|kb.FuzzyBox|kb.ActionBox) != 0 || fuzzyowl.LabelOf(statement) != 0
}

// sortOf returns the place in [Uses] of a statement that has a meaning.
func sortOf(statement kb.Term) (place kb.Kind, ok bool) {
	switch box := statement.Box(); {
	case IsBeyondOWL(statement):
		return beyondOWL, true
	case box == kb.ABox:
		return facts, true
	default:
		return terminology, box&kb.LogicalBoxes != 0
	}
}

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
	sort, hasMeaning := sortOf(statement)
	if hasMeaning && sort != terminology {
		f.of(0).Uses[sort] += sign
	}
	f.leaves = appendNames(f.leaves[:0], statement)
	if statement.Box()&(kb.TBox|kb.RBox) != 0 {
		if triggers = module.Triggers(statement.Bare()); triggers == nil {
			triggers = []kb.Term{0} // whose text is Anywhere
			f.leaves = append(f.leaves, 0)
		}
	}
	if len(f.leaves) == 0 || statement.Box() == kb.ABox && !isPlain(statement.Bare()) {
		f.leaves = append(f.leaves, 0)
	}
	for _, leaf := range f.leaves {
		m := f.of(leaf)
		if leaf != 0 {
			if m.Uses[leaf.Kind()] += sign; hasMeaning {
				m.Uses[sort] += sign
			}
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

// isPlain reports whether a fact gives named individuals a class name, a link or a value.
func isPlain(fact kb.Term) bool {
	if kind := fact.Kind(); kind != kb.ClassAssertion && kind != kb.ObjectPropertyAssertion && kind != kb.DataPropertyAssertion {
		return false
	}
	return !slices.ContainsFunc(fact.Args(), func(arg kb.Term) bool {
		return arg.Kind() != kb.Literal && arg != kb.Thing && (!arg.Kind().IsEntity() || arg.IsBuiltIn())
	})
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
