// Package horn builds the least model of axioms that only ever raise degrees, by the chase, in time that does not depend on
// how many different degrees there are.
//
// Each step of the chase is sound, and what it builds is then checked against every axiom. If it is a model, then the axioms are
// consistent, and a class that can only grow with the degrees of its names has in it exactly the degrees that are entailed.
// If it is not, a second chase guesses its way to some model, and a degree is exact wherever the two agree.
package horn

import (
	"context"
	"math/big"
	"slices"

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
	// guessed is nil if this is a model. Otherwise it is one, and this has only what all models have.
	guessed *Model
}

// Least returns the least model of the axioms, or two bounds on the degrees that they entail. It returns nil if the chase finds no model.
func Least(ctx context.Context, theory *zadeh.Theory, axioms []kb.Term) *Model {
	theory, axioms = theory.Unfold(axioms)
	m := build(ctx, theory, axioms, false)
	if m.failed {
		return nil
	}
	if len(m.violations(ctx)) > 0 {
		if m.guessed = build(ctx, theory, axioms, true); !m.guessed.repair(ctx) {
			return nil
		}
		m.guessed.done = true
	}
	if m.done = true; slices.ContainsFunc(m.checks, func(check func() bool) bool { return !check() }) || m.failed {
		return nil
	}
	return m
}

func build(ctx context.Context, theory *zadeh.Theory, axioms []kb.Term, guessing bool) *Model {
	m := &Model{theory: theory, datatypes: datatype.NewMap(axioms), program: newProgram(), elements: make(map[kb.Term]element, len(axioms)/2)}
	m.guessing = guessing
	m.element(someone)
	for i := 0; i < len(axioms) && !m.failed; i++ {
		m.compile(axioms[i])
	}
	if !m.failed {
		m.start()
		m.run(ctx)
	}
	return m
}

// repair imposes what the axioms lack, whether or not it must be so, and reports whether that led to a model.
func (m *Model) repair(ctx context.Context) bool {
	for round := 0; round < mostRepairs && !m.failed; round++ {
		lacking := m.violations(ctx)
		if len(lacking) == 0 {
			return !m.failed
		}
		for _, f := range lacking {
			m.impose(f.class, f.x, f.grade)
		}
		m.run(ctx)
	}
	return false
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

// Rank adds the n at which each individual is entailed to be in the class, and returns those of which the model cannot tell.
// A class without cuts is read in Zadeh's logic if the theory is.
func (m *Model) Rank(class kb.Term, over cuts.Span, individuals []kb.Term, degreesOf map[kb.Term]cuts.Set) (open []kb.Term) {
	if m == nil || !cuts.Degrees.Contains(over) {
		return individuals
	}
	least := m.grades(class, individuals)
	most := least
	if m.guessed != nil {
		most = m.guessed.grades(class, individuals)
	}
	if least == nil || most == nil {
		return individuals
	}
	for i, individual := range individuals {
		if cuts.Compare(least[i], most[i]) != 0 {
			open = append(open, individual)
		} else if span := over.Intersect(cuts.Span{From: over.From, To: cuts.Edge{Value: least[i], After: true}}); !span.IsEmpty() {
			degreesOf[individual] = cuts.Set{span}
		}
	}
	return open
}

// grades returns those of some individuals in a class, or nil if other models could give them less.
func (m *Model) grades(class kb.Term, individuals []kb.Term) []*big.Rat {
	c := m.class(class, m.theory.Grades(class))
	if m.failed || !c.monotone || m.looksBack && len(m.shared) > 0 {
		return nil
	}
	grades := make([]*big.Rat, len(individuals))
	for i, individual := range individuals {
		grades[i] = m.grade(c, m.elements[individual])
	}
	return grades
}
