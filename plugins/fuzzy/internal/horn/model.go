// Package horn builds the least model of axioms that only ever raise degrees, by the chase, in time that does not depend on
// how many different degrees there are.
//
// Each step of the chase is sound, and what it builds is then checked against every axiom. If it is a model, then the axioms are
// consistent, and a class that can only grow with the degrees of its names has in it exactly the degrees that are entailed.
package horn

import (
	"context"
	"math/big"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// An element is an individual, or a witness of an existential restriction.
type element int32

// A Model is the least one of some axioms. It is not safe for concurrent use.
type Model struct {
	theory    *zadeh.Theory
	datatypes *datatype.Map
	program
	chase

	elements map[kb.Term]element
	// depths has, for each element, how far it is from an individual.
	depths []uint8
	// failed says that something was met that is beyond the chase.
	failed bool
}

// Least returns the least model of the axioms, or nil if the chase does not find one.
func Least(ctx context.Context, theory *zadeh.Theory, axioms []kb.Term) *Model {
	m := &Model{datatypes: datatype.NewMap(axioms), program: newProgram(), elements: map[kb.Term]element{}}
	m.theory, axioms = theory.Unfold(axioms)
	m.element(someone)
	for i := 0; i < len(axioms) && !m.failed; i++ {
		m.compile(axioms[i])
	}
	if !m.failed {
		m.run(ctx)
	}
	if m.failed || !m.isModel(ctx) || m.failed {
		return nil
	}
	return m
}

// someone stands for every individual that no axiom mentions.
var someone = kb.Leaf(kb.NamedIndividual, "urn:kbctl:fresh:someone")

func (m *Model) element(individual kb.Term) element {
	x, ok := m.elements[individual]
	if !ok {
		x = element(len(m.depths))
		m.elements[individual], m.depths = x, append(m.depths, 0)
		m.failed = m.failed || m.done
	}
	return x
}

// Rank adds the n at which each individual is entailed to be in the class, and reports false if the model cannot tell.
// A class without cuts is read in Zadeh's logic if the theory is.
func (m *Model) Rank(class kb.Term, over cuts.Span, individuals []kb.Term, degreesOf map[kb.Term]cuts.Set) bool {
	if m.failed || !cuts.Degrees.Contains(over) {
		return false
	}
	c := m.class(class, m.theory.Grades(class))
	if m.failed || !c.monotone || m.looksBack && len(m.shared) > 0 {
		return false
	}
	grades := make([]*big.Rat, len(individuals))
	for i, individual := range individuals {
		grades[i] = m.grade(c, m.elements[individual])
	}
	for i := 0; i < len(grades) && !m.failed; i++ {
		if span := over.Intersect(cuts.Span{From: over.From, To: cuts.Edge{Value: grades[i], After: true}}); !span.IsEmpty() {
			degreesOf[individuals[i]] = cuts.Set{span}
		}
	}
	return !m.failed
}
