package ofn_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

func read(text string) (*source.Document, error) {
	return ofn.Read(&source.File{Name: "in.ofn", Text: text})
}

// checkRoundTrip writes a document, and each statement alone, and reads them again.
func checkRoundTrip(t *testing.T, doc *source.Document) {
	t.Helper()
	var out strings.Builder
	if err := ofn.Write(&out, doc.Base().Statements(kb.AllBoxes)); err != nil {
		t.Fatal(err)
	}
	again, err := read(out.String())
	if err != nil {
		t.Fatalf("%v in\n%s", err, &out)
	}
	for _, s := range doc.Statements {
		if s.Kind() != kb.Prefix && !again.Base().Has(s) {
			t.Errorf("lost %v", s)
		}
		if parsed, err := ofn.ParseStatement(s.String()); parsed != s {
			t.Errorf("%v came back as %v (%v)", s, parsed, err)
		}
	}
}

const extras = `Prefix(:=<http://example.org/t#>) Ontology(
UniqueNames() Triple(_:n :p "v") Imported(<urn:o> Annotation(:p :v)) Inferred(SubClassOf(Annotation(:p "x") :A :B))
Default("flies" :Bird Unless(:Penguin) :Fly) Declaration(Class(<urn:a\u003Eb>))
ForEvery(Open(0) Closed(1) SubClassOf(ClassCut(:A Linear(1 0)) ClassCut(:B Linear(-1/2 0.75))))
Action("go" Parameters(?x) Preconditions(Not(True())) Effects(ClassAssertion(:A ?x)))
Procedure("p" Parameters() Sequence(Call("go" :a) Repeat(Test(Possibly(Call("go" :a) True()))))))`

func TestRoundTrip(t *testing.T) {
	for _, text := range []string{kbtest.EveryConstruct, extras} {
		doc, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, doc)
	}
}

func TestOutputDependsOnContentAlone(t *testing.T) {
	write := func(body string) string {
		doc, err := read("Prefix(:=<urn:t#>) Ontology(" + body + ")")
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if err := ofn.Write(&out, doc.Base().Statements(kb.AllBoxes)); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	a := write(`SubClassOf(:Z ObjectUnionOf(:Y :X)) AnnotationAssertion(rdfs:label :X "x"^^xsd:string)`)
	b := write(`AnnotationAssertion(rdfs:label <urn:t#X> "x") # a comment` + "\nSubClassOf(:Z ObjectUnionOf(:X :Y :X))")
	if a != b || !strings.HasSuffix(a, "Ontology(\nAnnotationAssertion(rdfs:label :X \"x\")\nSubClassOf(:Z ObjectUnionOf(:X :Y))\n)\n") {
		t.Errorf("got\n%s\nand\n%s", a, b)
	}
}

func TestErrorsHavePlaceAndCause(t *testing.T) {
	for body, want := range map[string]string{
		"SubClasOf(:A :B))":                                  `2:1: unknown keyword "SubClasOf"; did you mean "SubClassOf"?`,
		"SubClassOf(:A))":                                    "2:1: SubClassOf needs a class expression as operand 2",
		"SubClassOf(:A :B :C))":                              `2:18: expected ")" to close SubClassOf, found ":C"`,
		"SubClassOf(:鸟 x:B))":                                `2:15: the prefix "x" is not declared`,
		"SubClassOf(:A <urn:b\n))":                           `2:15: this IRI has no closing ">"`,
		`Annotation(:p "open))`:                              "2:15: this string has no closing quote",
		"SubClassOf(:A :B)":                                  `2:18: the text ends before the ")" that closes "Ontology(" on line 1`,
		") SubClassOf(:A :B)":                                `2:3: expected nothing after the ")" that closes the ontology`,
		"SubClassOf(:A ObjectInverseOf(:r)))":                `2:15: expected a class expression, found "ObjectInverseOf"`,
		"SubClassOf(:A ObjectMinCardinality(-1 :r)))":        "2:15: a cardinality is a whole number",
		`Annotated(Inferred(Import(:o)) Annotation(:p "")))`: "2:1: Import cannot be annotated",
		"ClassAssertion(:A ?x))":                             "2:1: a parameter can stand only in",
		strings.Repeat("ObjectComplementOf(", 1_000_000):     "nested more than 10000 deep",
	} {
		if _, err := read("Prefix(:=<urn:t#>) Ontology(\n" + body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", body, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(kbtest.EveryConstruct)
	f.Add(extras)
	f.Fuzz(func(t *testing.T, text string) {
		if doc, err := read(text); err == nil {
			checkRoundTrip(t, doc)
		}
	})
}

// The text is large enough to be read in parts, and most of its lines start inside a string or an axiom.
func TestPartsGiveTheSame(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, between := range []string{" ", "\n"} {
		var text strings.Builder
		text.WriteString("Prefix(:=<urn:t#>) Ontology(\n")
		decoys := strings.Repeat(between+"SubClassOf(:Not :This)", 20)
		for i := range 3000 {
			fmt.Fprintf(&text, "AnnotationAssertion(:p :A%d%s\"%s\")\n", i, between, decoys)
		}
		doc, err := read(text.String() + ")")
		if err != nil {
			t.Fatal(err)
		}
		if len(doc.Statements) != 3001 || len(doc.Base().Statements(kb.AnnotationBox)) != 3000 {
			t.Errorf("got %d statements", len(doc.Statements))
		}
		line := strings.Count(text.String(), "\n") + 1
		if _, err := read(text.String() + "SubClassOf(:A))"); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("in.ofn:%d:1: ", line)) {
			t.Errorf("got %v, want an error on line %d", err, line)
		}
	}
}

func TestSkippedAnnotationsAreStillChecked(t *testing.T) {
	skipping := func(body string) (*source.Document, error) {
		return ofn.Read(&source.File{Text: "Ontology(" + body + ")", Skip: kb.AnnotationBox})
	}
	doc, err := skipping(`AnnotationAssertion(rdfs:comment owl:Thing "all") AnnotationAssertion(rdfs:label owl:Thing "thing")`)
	if err != nil || kbtest.Show(doc.Statements...) != `AnnotationAssertion(rdfs:label Thing "thing")` {
		t.Errorf("got %v, %v", doc, err)
	}
	if _, err := skipping(`AnnotationAssertion(x:comment owl:Thing "all")`); err == nil {
		t.Error("an undeclared prefix went unnoticed")
	}
}
