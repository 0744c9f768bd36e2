package abox

import (
	"math"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Lookup returns the bare facts about some named individuals, unless those are too many.
type Lookup func(individuals []kb.Term) (facts []kb.Term, found bool, err error)

// Neighbourhood returns the old facts that some added ones can interact with, for an ABox that is not in memory: if the
// old version is consistent, then the new one is just if these and the added ones are. Special must hold at least all old
// facts that are not plain or have an anonymous individual.
// None are found where any individual may have a say about any other.
func (s *Schema) Neighbourhood(special, added []kb.Term, lookup Lookup) (facts []kb.Term, found bool, err error) {
	first := s.First(slices.Concat(special, added), s.possibleFacts())
	var fetched kb.Set
	var lacking []kb.Term
	first.consulted = func(individual kb.Term) {
		if !isAnonymous(individual) && fetched.Add(individual) {
			lacking = append(lacking, individual)
		}
	}
	// The walk is repeated until it meets only individuals whose facts are all there.
	for v := first; ; lacking = nil {
		if _, found = v.conflictModule(added, math.MaxInt); !found || len(lacking) == 0 {
			return append(facts, special...), found, nil
		}
		more, found, err := lookup(lacking)
		if !found || err != nil {
			return nil, false, err
		}
		v, facts = v.Apply(kb.Change{Added: more}), append(facts, more...)
	}
}

// possibleFacts returns a plain fact with each class and property of the schema.
func (s *Schema) possibleFacts() (facts []kb.Term) {
	someone := kb.Leaf(kb.NamedIndividual, "urn:kbctl:someone")
	for _, name := range kb.Signature(s.axioms...) {
		switch kind := name.Kind(); {
		case name == kb.Thing || name == kb.Nothing || isBuiltInProperty(name):
		case kind == kb.Class:
			facts = append(facts, kb.New(kb.ClassAssertion, name, someone))
		case kind == kb.ObjectProperty:
			facts = append(facts, kb.New(kb.ObjectPropertyAssertion, name, someone, someone))
		case kind == kb.DataProperty:
			facts = append(facts, kb.New(kb.DataPropertyAssertion, name, someone, kb.StringLiteral("", "")))
		}
	}
	return facts
}
