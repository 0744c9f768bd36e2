// Package state holds what is known of the states that actions lead through: the definitions and constraints
// that all of them share, and what the ABox entails of the present one.
package state

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A Theory is what all states share: the TBox, the RBox and the action box.
type Theory struct {
	*form.Table
	*program.Library
	// Show writes terms for messages.
	Show func(kb.Term) string

	Axioms []kb.Term
	// mentions lists the axioms in which each class and object property occurs.
	mentions map[kb.Term][]kb.Term
	classes
	properties

	// AnyState is a state of which nothing is known.
	AnyState    *State
	constraints map[kb.Term][]constraint
	implied     map[SignedName]bool
}

// NewTheory returns the theory of a base.
func NewTheory(base *kb.Base, show func(kb.Term) string) *Theory {
	axioms := base.Axioms(kb.TBox | kb.RBox)
	t := &Theory{
		Library: program.NewLibrary(base), Show: show, Axioms: axioms, mentions: mentions(axioms),
		classes: newClasses(axioms), properties: newProperties(axioms),
		constraints: map[kb.Term][]constraint{}, implied: map[SignedName]bool{},
	}
	t.Table = form.NewTable(t.Bodies)
	t.AnyState = t.NewState(kb.NewBase(kb.New(kb.UniqueNames)))
	return t
}

// prepare returns a reasoner, made at first use, for the theory and some assertions.
func (t *Theory) prepare(assertions []kb.Term) func() *reason.Reasoner {
	return sync.OnceValue(func() *reason.Reasoner { return reason.New(slices.Concat(t.Axioms, assertions)) })
}

func mentions(axioms []kb.Term) map[kb.Term][]kb.Term {
	return terms.Index(axioms, func(t kb.Term) bool { return t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty })
}
