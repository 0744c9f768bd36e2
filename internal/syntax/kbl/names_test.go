package kbl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const cells = prefix + `Prefix: obo: <http://purl.obolibrary.org/obo/>
obo:GO_1 SubClassOf obo:BFO_50 some obo:GO_2
obo:GO_1 rdfs:label "nucleus"
obo:GO_2 rdfs:label "Zelle"@de
obo:GO_2 rdfs:label "living cell"@en
obo:BFO_50 rdfs:label "part_of"
obo:GO_3 DisjointWith obo:GO_4
obo:GO_3 rdfs:label "twin"
obo:GO_4 rdfs:label "twin"
tweety Type Penguin and <urn:other#Bird>
tweety age 3
`

func TestQuestions(t *testing.T) {
	doc, err := Read(&source.File{Text: cells})
	if err != nil {
		t.Fatal(err)
	}
	names := NewNames(doc.Base())
	for _, test := range []struct {
		want          kb.Category
		text, outcome string
	}{
		{kb.Statements, "'part_of' some 'nucleus'\nSubClassOf 'Zelle'", "part_of some nucleus SubClassOf 'living cell'"},
		{kb.Statements, "SubClassOf(GO_1 GO:3)", "nucleus SubClassOf GO_3"},
		{kb.Statements, "Class: Bird", "Class: Bird"},
		{kb.ClassExpressions, "age min 1 and Bird[n]", "Bird[n] and age min 1"},
		{kb.ClassExpressions, "<urn:fresh>", "<urn:fresh>"},
		{kb.Entities, "obo:BFO_50", "part_of"},
		{kb.Formulas, "!tweety Type Bird && true", "true && !(tweety Type Bird)"},
		{kb.Programs, "(a(tweety) | b)*; test(true)", "(a(tweety) | b())*; test(true)"},
		{kb.ClassExpressions, "Bird and Pengiun", `q:1:10: unknown class "Pengiun"; did you mean "Penguin"?`},
		{kb.ClassExpressions, ":Pengiun", `q:1:1: unknown class ":Pengiun"; did you mean "Penguin"?`},
		{kb.ClassExpressions, "'living cel'", `q:1:1: unknown class "living cel"; did you mean "living cell"?`},
		{kb.Statements, "tweety partof tweety", `q:1:8: unknown property "partof"; did you mean "part_of"?`},
		{kb.ClassExpressions, "tweety", `q:1:1: "tweety" is an individual, not a class`},
		{kb.ClassExpressions, "twin", `q:1:1: "twin" is ambiguous: write <http://purl.obolibrary.org/obo/GO_3> or <http://purl.obolibrary.org/obo/GO_4>`},
		{kb.ClassExpressions, "Bird[2]", "q:1:6: the cut 2 is outside (0, 1]"},
		{kb.ClassExpressions, " ", "q:1:1: expected a class expression, found none"},
		{kb.Programs, "a(?x)", "q:1:3: ?x is not bound: a parameter can stand only in an action or a procedure"},
	} {
		term, err := ParseQuestion(&source.File{Name: "q", Text: test.text}, test.want, names)
		got := Show(term, names)
		if err != nil {
			got = err.Error()
		}
		if got != test.outcome {
			t.Errorf("%s\n got %s\nwant %s", test.text, got, test.outcome)
		}
	}
	const effects = "tweety Type not Bird, tweety not part_of tweety"
	if term, err := ParseEffects(&source.File{Text: effects}, names); term.Kind() != kb.Effects || Show(term, names) != effects {
		t.Errorf("got %v, %v", term, err)
	}
}

func TestPatch(t *testing.T) {
	base, err := Read(&source.File{Text: cells})
	if err != nil {
		t.Fatal(err)
	}
	patch := formattest.Format{Read: func(file *source.File) (*source.Document, error) {
		file.Known = base.Statements
		return Read(file)
	}}
	got := patch.Statements(t, "Part EquivalentTo 'part_of' some nucleus\nFunctional: age\n'new one' SubClassOf obo:GO_9\nClass: 'new one'")
	formattest.Same(t, got, kbtest.Statements(strings.ReplaceAll(`
		EquivalentClasses(Part ObjectSomeValuesFrom(<obo/BFO_50> <obo/GO_1>)) FunctionalDataProperty(age)
		SubClassOf(new_one <obo/GO_9>) Declaration(Class(new_one)) AnnotationAssertion(rdfs:label new_one "new one")`,
		"obo/", "http://purl.obolibrary.org/obo/")))
	patch.Rejects(t, map[string]string{
		"A SubClassOf 'nucleos'":      `f:1:14: unknown class "nucleos"; did you mean "nucleus"?`,
		"A SubClassOf nucleus some B": `f:1:14: "nucleus" is a class, not a property`,
		"tweety age tweety":           `f:1:8: "age" is an object property here, but a data property elsewhere`,
	})
}

// BenchmarkPatch reads a line against a base with as many labels as the Gene Ontology, and shows it.
func BenchmarkPatch(b *testing.B) {
	var text strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&text, "Class: C%d\nC%[1]d rdfs:label \"class number %[1]d\"\nC%[1]d SubClassOf r some C%d\n", i, i/2)
	}
	base := format.Statements(b, text.String())
	stored := kb.NewBase(base...)
	for b.Loop() {
		doc, err := Read(&source.File{Text: "New SubClassOf 'class number 7'", Known: base})
		if err != nil {
			b.Fatal(err)
		}
		Show(doc.Statements[0], NewNames(stored))
	}
}
