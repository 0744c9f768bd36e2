package omn

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var format = formattest.Format{Read: Read, Write: Write, Holds: Holds}

const prefix = "Prefix: : <" + kbtest.Namespace + ">\nOntology:\n"

// meanings pairs frames with their axioms in functional syntax.
var meanings = [][2]string{
	{"Class: A SubClassOf: B, Annotations: n \"x\\n\" C\nDisjointWith:\nD", `SubClassOf(A B) SubClassOf(Annotation(n "x\\n") A C) DisjointClasses(A D)`},
	{"Class: A SubClassOf: d min 1 DataProperty: d", "SubClassOf(A DataMinCardinality(1 d))"},
	{"Class: A HasKey: r d DisjointUnionOf: B, C Individual: a Facts: d 1, not r _:x", `HasKey(A (r) (d)) DisjointUnion(A B C)
		DataPropertyAssertion(d a "1"^^xsd:integer) NegativeObjectPropertyAssertion(r a _:x)`},
	{"Class: r some A SubClassOf: B SuperClassOf: C", "SubClassOf(ObjectSomeValuesFrom(r A) B) SubClassOf(C ObjectSomeValuesFrom(r A))"},
	{"ObjectProperty: inverse (r) Characteristics: Functional SubPropertyChain: s o t", `FunctionalObjectProperty(ObjectInverseOf(r))
		SubObjectPropertyOf(ObjectPropertyChain(s t) ObjectInverseOf(r))`},
	{"Datatype: T EquivalentTo: xsd:decimal[>= 1 , totalDigits 3]", `DatatypeDefinition(T DatatypeRestriction(xsd:decimal
		xsd:minInclusive "1"^^xsd:decimal xsd:totalDigits "3"^^xsd:integer))`},
	{"Class: A SubClassOf: EquivalentClasses: A, B", "EquivalentClasses(A B)"},
	{"Rule: A(?x), swrlb:lessThan(?<urn:v>, 5) -> SameAs (?x, a)", `DLSafeRule(Body(ClassAtom(A Variable(<urn:swrl:var#x>))
		BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> Variable(<urn:v>) "5"^^xsd:integer)) Head(SameIndividualAtom(Variable(<urn:swrl:var#x>) a)))`},
}

func TestRead(t *testing.T) {
	for _, pair := range meanings {
		statements := format.Statements(t, prefix+pair[0])
		formattest.Same(t, kb.NewBase(statements...).Statements(kb.AllBoxes&^kb.DeclarationBox), kbtest.Statements(pair[1]))
		format.RoundTrip(t, statements)
	}
}

func TestBareNamesBelongToTheOntology(t *testing.T) {
	got := format.Statements(t, "Ontology: <http://example.org/t> Class: A")
	formattest.Same(t, got, append(kbtest.Statements("Declaration(Class(A))"), kb.New(kb.Ontology, kb.Leaf(kb.IRI, "http://example.org/t"))))
}

func TestAMarkedFrameDeclaresNothing(t *testing.T) {
	got := format.Statements(t, prefix+"Class: A\t# not declared \r\nClass: B # not declared elsewhere\nClass: C # not declared")
	formattest.Same(t, got, kbtest.Statements("Declaration(Class(B))"))
}

func TestErrors(t *testing.T) {
	format.Rejects(t, map[string]string{
		"Ontology:\nKlass: A":                                `f:2:1: expected a frame, such as "Class:", found "Klass:"; did you mean "Class:"?`,
		"Class: A\n  SubclassOf: B":                          `f:2:3: the frame of a class has no section "SubclassOf:"; did you mean "SubClassOf:"?`,
		"Class: A SubClassOf: B C":                           `f:1:24: expected a frame`,
		"Class: A SubClassOf: B,":                            "f:1:24: expected a class expression, but the text ends here",
		"Class: A SubClassOf: B[0.5]":                        "f:1:23: Manchester syntax has no fuzzy cuts",
		"Class: A and B":                                     "f:1:15: expected a section",
		"Individual: a Facts: r ?x":                          "f:1:24: ?x is not bound",
		"DataProperty: d Characteristics: Symmetric":         `f:1:34: expected "Functional"`,
		"DisjointClasses: A,":                                "f:1:20: expected a class expression",
		"Class: A SubClassOf: " + strings.Repeat("not ", 30): "f:1:106: nested more than 20 deep",
	})
}

func TestAxiomsWithoutAFrameAreRewritten(t *testing.T) {
	for axiom, want := range map[string]string{
		"SubClassOf(ObjectHasSelf(r) ObjectComplementOf(A))":               "(not :A) and (:r Self), :r Self",
		"ObjectPropertyDomain(ObjectInverseOf(r) A)":                       "Range:",
		"SubObjectPropertyOf(ObjectPropertyChain(r s) ObjectInverseOf(t))": "inverse (:s) o inverse (:r)",
	} {
		statements := append(kbtest.Statements(axiom), kb.New(kb.Prefix, kb.Leaf(kb.Text, ""), kb.Leaf(kb.IRI, kbtest.Namespace)))
		text := format.Text(t, statements)
		if !Holds(statements[0]) || !strings.Contains(text, want) {
			t.Errorf("%s is written as\n%s", axiom, text)
		}
		format.RoundTrip(t, statements)
	}
}

func TestHolds(t *testing.T) {
	for _, s := range kbtest.Statements(`UniqueNames() Default("d" A Unless() B) ClassAssertion(ClassCut(A Linear(0 1)) a) Triple(a b c)
		Inferred(SubClassOf(A B)) Declaration(Annotation(n "x") Class(A)) HasKey(ObjectHasSelf(r) (r) ()) DLSafeRule(Body() Head())`) {
		if Holds(s) {
			t.Errorf("it holds %v", s)
		}
	}
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for _, pair := range meanings {
		seeds = append(seeds, prefix+pair[0])
	}
	unlessPunned := format
	unlessPunned.Read = func(file *source.File) (*source.Document, error) {
		doc, err := Read(file)
		if err == nil && errors.Is(Write(io.Discard, doc.Statements), errPun) {
			return nil, errPun
		}
		return doc, err
	}
	unlessPunned.Fuzz(f, seeds...)
}

func BenchmarkFormat(b *testing.B) { format.Benchmark(b) }
