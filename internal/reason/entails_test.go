package reason

import (
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
)

// Each conclusion follows from its premises, and from none of their proper parts.
func TestEveryKindOfAxiom(t *testing.T) {
	for conclusion, premises := range map[string]string{
		"EquivalentClasses(A B C)":               "SubClassOf(A B) SubClassOf(B C) SubClassOf(C A)",
		"DisjointClasses(A B C)":                 "DisjointClasses(A B) DisjointClasses(B C) DisjointClasses(A C)",
		"DisjointUnion(A B C)":                   "EquivalentClasses(A ObjectUnionOf(B C)) SubClassOf(B ObjectComplementOf(C))",
		"SubObjectPropertyOf(r t)":               "SubObjectPropertyOf(r s) SubObjectPropertyOf(s t)",
		"EquivalentObjectProperties(r t)":        "InverseObjectProperties(r s) InverseObjectProperties(s t)",
		"InverseObjectProperties(r s)":           "SymmetricObjectProperty(r) EquivalentObjectProperties(r s)",
		"DisjointObjectProperties(r s)":          "ObjectPropertyRange(r A) ObjectPropertyRange(s B) DisjointClasses(A B)",
		"ObjectPropertyDomain(r A)":              "InverseObjectProperties(r s) ObjectPropertyRange(s A)",
		"ObjectPropertyRange(r B)":               "ObjectPropertyRange(r A) SubClassOf(A B)",
		"FunctionalObjectProperty(r)":            "ObjectPropertyRange(r ObjectOneOf(a))",
		"InverseFunctionalObjectProperty(r)":     "InverseObjectProperties(r s) FunctionalObjectProperty(s)",
		"ReflexiveObjectProperty(s)":             "ReflexiveObjectProperty(r) SubObjectPropertyOf(r s)",
		"IrreflexiveObjectProperty(r)":           "AsymmetricObjectProperty(r)",
		"SymmetricObjectProperty(r)":             "InverseObjectProperties(r r)",
		"AsymmetricObjectProperty(r)":            "ObjectPropertyDomain(r A) ObjectPropertyRange(r ObjectComplementOf(A))",
		"TransitiveObjectProperty(r)":            "InverseObjectProperties(r s) TransitiveObjectProperty(s)",
		"SubDataPropertyOf(p q)":                 `DataPropertyRange(p DataOneOf("1")) DataPropertyDomain(p DataHasValue(q "1"))`,
		"EquivalentDataProperties(p q)":          "SubDataPropertyOf(p q) SubDataPropertyOf(q p)",
		"DisjointDataProperties(p q)":            "DataPropertyRange(p xsd:int) DataPropertyRange(q xsd:string)",
		"DataPropertyDomain(p A)":                "SubDataPropertyOf(p q) DataPropertyDomain(q A)",
		"DataPropertyRange(p xsd:int)":           "DataPropertyRange(p xsd:byte)",
		"FunctionalDataProperty(p)":              "SubDataPropertyOf(p q) FunctionalDataProperty(q)",
		"DatatypeDefinition(D xsd:byte)":         "DatatypeDefinition(D DataIntersectionOf(xsd:byte xsd:int))",
		"HasKey(A (r) ())":                       "InverseFunctionalObjectProperty(r)",
		"HasKey(A () (p))":                       "SubClassOf(A B) HasKey(B () (p))",
		"SameIndividual(b c)":                    "FunctionalObjectProperty(r) ObjectPropertyAssertion(r a b) ObjectPropertyAssertion(r a c)",
		"DifferentIndividuals(a b)":              "UniqueNames()",
		"ObjectPropertyAssertion(r b a)":         "SymmetricObjectProperty(r) ObjectPropertyAssertion(r a b)",
		"NegativeObjectPropertyAssertion(r b a)": "AsymmetricObjectProperty(r) ObjectPropertyAssertion(r a b)",

		`DataPropertyAssertion(p a "1"^^xsd:int)`:         `DataPropertyAssertion(p a "1.0"^^xsd:decimal)`,
		`NegativeDataPropertyAssertion(p a "2"^^xsd:int)`: `DataPropertyAssertion(p a "1"^^xsd:int) FunctionalDataProperty(p)`,
		"SubObjectPropertyOf(ObjectPropertyChain(r r) s)": "SubObjectPropertyOf(r s) TransitiveObjectProperty(s)",

		"ObjectPropertyAssertion(r a _:x) ClassAssertion(B _:x)": "ClassAssertion(A a) SubClassOf(A ObjectSomeValuesFrom(r B))",
	} {
		all := kbtest.Statements(premises)
		for left := -1; left < len(all); left++ {
			some := slices.Concat(all[:max(left, 0)], all[left+1:])
			missing, err := New(some).FirstNotEntailed(t.Context(), kbtest.Statements(conclusion))
			if err != nil || (missing == 0) != (left < 0) {
				t.Errorf("%s: entailed is %v, %v, given\n%s", conclusion, missing == 0, err, kbtest.Show(some...))
			}
		}
	}
}
