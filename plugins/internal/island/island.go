// Package island splits the facts of a knowledge base into parts that can be reasoned with one at a time.
package island

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// An Island is a set of individuals that assertions connect, with the facts about them.
// To say that two individuals differ, or are not related, does not connect them.
type Island struct {
	Individuals, Facts []kb.Term
}

// A Map holds the islands of a set of axioms.
type Map struct {
	// Schema is every axiom that is not a fact about individuals.
	Schema  []kb.Term
	Islands []*Island
	// Tied says that some axiom [Ties] the islands together. If none does and the axioms are consistent,
	// the schema and an island's own facts entail all that is entailed of its individuals.
	Tied bool

	places map[kb.Term]place
}

type place struct {
	island   *Island
	position int
}

// Split makes the map of bare axioms.
func Split(axioms []kb.Term) *Map {
	m := &Map{places: map[kb.Term]place{}}
	var denials []kb.Term
	for _, axiom := range axioms {
		switch kind := axiom.Kind(); {
		case !axiom.Is(kb.Formulas):
			m.Schema = append(m.Schema, axiom)
			m.Tied = m.Tied || Ties(axiom)
		case kind == kb.DifferentIndividuals || kind == kb.NegativeObjectPropertyAssertion:
			denials = append(denials, axiom)
		default:
			m.add(axiom)
		}
	}
	for _, denial := range denials {
		m.deny(denial)
	}
	m.Islands = slices.DeleteFunc(m.Islands, func(island *Island) bool { return island.Individuals == nil })
	return m
}

// Of returns the island of an individual, which has no facts if no axiom mentions it.
func (m *Map) Of(individual kb.Term) *Island {
	island := m.places[individual].island
	if island == nil {
		island = &Island{Individuals: []kb.Term{individual}}
		m.places[individual], m.Islands = place{island, 0}, append(m.Islands, island)
	}
	return island
}

// Position returns where an individual is among those of its island.
func (m *Map) Position(individual kb.Term) int { return m.places[individual].position }

func (m *Map) add(fact kb.Term) {
	var home *Island
	each(fact, func(t kb.Term) {
		if t.Is(kb.Individuals) {
			home = m.join(home, m.Of(t))
		}
		m.Tied = m.Tied || t == kb.TopObjectProperty
	})
	home.Facts = append(home.Facts, fact)
}

// join moves the smaller island into the larger, and returns that.
func (m *Map) join(a, b *Island) *Island {
	if a == nil || a == b {
		return b
	}
	if len(a.Individuals) < len(b.Individuals) {
		a, b = b, a
	}
	for i, individual := range b.Individuals {
		m.places[individual] = place{a, len(a.Individuals) + i}
	}
	a.Individuals, a.Facts = append(a.Individuals, b.Individuals...), append(a.Facts, b.Facts...)
	*b = Island{}
	return a
}

// deny gives each island what a denial says of its own individuals.
func (m *Map) deny(denial kb.Term) {
	members := map[*Island][]kb.Term{}
	for _, t := range denial.Args() {
		if t.Is(kb.Individuals) {
			members[m.Of(t)] = append(members[m.Of(t)], t)
		}
	}
	for island, individuals := range members {
		if len(members) == 1 {
			island.Facts = append(island.Facts, denial)
		} else if len(individuals) > 1 {
			island.Facts = append(island.Facts, kb.New(kb.DifferentIndividuals, individuals...))
		}
	}
}

// Ties reports whether a class, or an axiom that is not a fact, lets unconnected individuals bear on
// one another: by naming one, by a key or a SWRL rule, or by the property that links everything.
func Ties(t kb.Term) (ties bool) {
	if t.Kind() == kb.SubObjectPropertyOf && t.Arg(1) == kb.TopObjectProperty {
		return false
	}
	each(t, func(part kb.Term) {
		ties = ties || part.Is(kb.Individuals) || part == kb.TopObjectProperty || part.Kind() == kb.HasKey || part.Kind() == kb.DLSafeRule
	})
	return ties
}

// each visits the parts of t, and shared expressions once.
func each(t kb.Term, visit func(kb.Term)) {
	var seen kb.Set
	t.Walk(func(part kb.Term) bool {
		visit(part)
		return part == t || !part.Kind().IsLeaf() && seen.Add(part)
	})
}

// Named returns the named individuals that the statements mention.
func Named(statements []kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(statements...), func(name kb.Term) bool { return name.Kind() != kb.NamedIndividual })
}
