package island

import (
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

func TestOnlyAssertionsThatRelateConnect(t *testing.T) {
	m := Split(kbtest.Statements(`SubClassOf(A B) ObjectPropertyAssertion(r a b) ClassAssertion(ObjectHasValue(r b) c)
		SameIndividual(d e) DifferentIndividuals(a c d f) NegativeObjectPropertyAssertion(r a f)`))
	of := func(name string) *Island { return m.Of(kb.Leaf(kb.NamedIndividual, kbtest.Namespace+name)) }
	if of("a") != of("c") || of("d") != of("e") || len(m.Islands) != 3 || len(m.Schema) != 1 || m.Tied {
		t.Errorf("%+v", m)
	}
	if last := kbtest.Show(of("a").Facts[2:]...); last != "DifferentIndividuals(a c)" || len(of("f").Facts) != 0 {
		t.Error(last, of("f").Facts)
	}
	for i, individual := range of("a").Individuals {
		if m.Position(individual) != i {
			t.Errorf("%v is not at %d", individual, i)
		}
	}
}

func TestTies(t *testing.T) {
	for axiom, want := range map[string]bool{
		"SubClassOf(A ObjectHasValue(r a))": true,
		"HasKey(A (r) ())":                  true,
		"ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty A) a)": true,
		"SubObjectPropertyOf(r owl:topObjectProperty)":                   false,
		"ClassAssertion(ObjectOneOf(b c) a)":                             false,
	} {
		if Split(kbtest.Statements(axiom)).Tied != want {
			t.Error(axiom)
		}
	}
}
