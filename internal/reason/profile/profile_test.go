package profile

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
)

func TestCheck(t *testing.T) {
	for axioms, want := range map[string]string{
		"SubClassOf(A B)":                                                          "DL EL QL RL",
		"SubClassOf(A ObjectSomeValuesFrom(r B))":                                  "DL EL QL",
		"SubClassOf(ObjectSomeValuesFrom(r B) A)":                                  "DL EL RL",
		"SubClassOf(ObjectSomeValuesFrom(r Thing) A)":                              "DL EL QL RL",
		"SubClassOf(A Thing)":                                                      "DL EL QL",
		"SubClassOf(A ObjectMaxCardinality(1 r B))":                                "DL RL",
		"SubClassOf(A ObjectMaxCardinality(2 r B))":                                "DL",
		"SubClassOf(A ObjectComplementOf(B))":                                      "DL QL RL",
		"SubClassOf(ObjectOneOf(a b) A)":                                           "DL RL",
		"ClassAssertion(A _:x)":                                                    "DL RL",
		"InverseObjectProperties(r s)":                                             "DL QL RL",
		"TransitiveObjectProperty(r)":                                              "DL EL RL",
		"DataPropertyRange(d xsd:boolean)":                                         "DL RL",
		"DataPropertyRange(d owl:real)":                                            "DL EL QL",
		"DataPropertyRange(d xsd:date)":                                            "",
		"TransitiveObjectProperty(r) FunctionalObjectProperty(r)":                  "",
		"SameIndividual(a _:x)":                                                    "",
		"SubClassOf(A rdfs:Resource)":                                              "",
		"ObjectPropertyDomain(p A) DataPropertyDomain(p A)":                        "",
		"SubObjectPropertyOf(ObjectPropertyChain(r s) t) ObjectPropertyRange(t A)": "DL RL",
		"SubObjectPropertyOf(ObjectPropertyChain(r s) t) ObjectPropertyRange(t A) SubObjectPropertyOf(s t)": "DL EL RL",
	} {
		var applying []string
		for _, verdict := range Check(kbtest.Statements(axioms)) {
			if verdict.Applies {
				applying = append(applying, verdict.Profile)
			}
		}
		if got := strings.Join(applying, " "); got != want {
			t.Errorf("%s is in %q, want %q", axioms, got, want)
		}
	}
}
