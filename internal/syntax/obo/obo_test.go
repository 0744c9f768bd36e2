package obo_test

import (
	_ "embed"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var (
	format     = formattest.Format{Read: obo.Read, Write: obo.Write, Holds: obo.Holds}
	functional = formattest.Format{Read: ofn.Read}

	//go:embed testdata/harbour.obo
	harbour string
	// The OWL API 5.1.20 reads the same statements, but for the description of an xref in a list, which it drops.
	//go:embed testdata/harbour.ofn
	harbourInOWL string
)

func read(t *testing.T, file *source.File) *source.Document {
	t.Helper()
	doc, err := obo.Read(file)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestStandardMapping(t *testing.T) {
	formattest.Same(t, format.Statements(t, harbour), functional.Statements(t, harbourInOWL))
}

func TestClauses(t *testing.T) {
	const header = "ontology: t\nidspace: T " + kbtest.Namespace + "\n"
	for text, want := range map[string]string{
		"[Term]\nid: T:A\nintersection_of: T:B\n[Term]\nid: T:A\nintersection_of: T:C":     "EquivalentClasses(A ObjectIntersectionOf(B C))",
		" [Term] ! a frame\n\tid:T:A\n\n  is_a:\tT:B!near":                                 "SubClassOf(A B)",
		"[Term]\nid: T:A\nrelationship: T:r T:B {all_some=true, all_only=true}":            "SubClassOf(A ObjectIntersectionOf(ObjectSomeValuesFrom(r B) ObjectAllValuesFrom(r B)))",
		"[Term]\nid: T:A\nrelationship: T:r T:b\n[Typedef]\nid: T:r\nis_class_level: true": "SubClassOf(A ObjectHasValue(r b))",
		"[Term]\nid: T:A\nis_a: owl:Thing":                                                 "SubClassOf(A Thing)",
		"[Instance]\nid: T:a\ninstance_of: T:A\nrelationship: T:r T:b":                     "ClassAssertion(A a) ObjectPropertyAssertion(r a b)",
		"[Typedef]\nid: T:r\ninstance_level_is_transitive: true":                           "TransitiveObjectProperty(r)",
		"[Typedef]\nid: T:r\nholds_over_chain: T:s T:t T:u":                                "SubObjectPropertyOf(ObjectPropertyChain(s t u) r)",
	} {
		got := read(t, &source.File{Text: header + text}).Base().Statements(kb.LogicalBoxes)
		if !formattest.Same(t, got, kbtest.Statements(want)) {
			t.Log("in", text)
		}
	}
}

func TestErrorsHavePlaceAndCause(t *testing.T) {
	format.Rejects(t, map[string]string{
		"[Trem]\nid: A:1":                                        `f:1:1: unknown type of frame "Trem"; did you mean "Term"?`,
		"[Term]\nname: a":                                        `f:1:1: the first clause of a frame must be "id:"`,
		"[Term]\nid: A:1\nid: A:2":                               `f:3:1: a second "id:" in one frame`,
		"id: A:1":                                                `f:1:1: "id:" stands outside any frame`,
		"[Term]\nid: A:1\nis_a:":                                 "f:3:6: expected an ID, but the line ends here",
		"[Term]\nid: A:1\nis_a: A:2 A:3":                         "f:3:11: expected the end of the clause",
		"[Term]\nid: A:1\nis a A:2":                              "f:3:1: expected a clause",
		"[Term]\nid: A:1\ndef: \"open\nclosed\" []":              "f:3:6: this text has no closing quote",
		"[Term]\nid: A:1\ndef: \"a\" [B:1":                       `f:3:14: expected an xref or "]"`,
		"[Term]\nid: A:1\nis_obsolete: yes":                      "f:3:14: expected true or false",
		"[Term]\nid: A:1\nrelationship: r A:2 {cardinality=-1}":  "f:3:1: cardinality is a whole number",
		"[Term]\nid: A:1\nis_a: A:2 {gci_relation=\"part_of\"}":  "f:3:1: gci_relation and gci_filler go together",
		"format-version: 1.2\nowl-axioms: Ontology(\\nSubClas()": "f:2:1: in line 2 of this owl-axioms clause",
	})
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"[Term]\nid: A:1\nisa: A:2":                              `f:3:1: the unknown tag "isa" is kept as an annotation; did you mean "is_a"?`,
		"[Typedef]\nid: r\nunion_of: s":                          "f:3:1: OWL cannot say union_of of a relation",
		"[Annotation]\nid: A:1":                                  `f:1:1: frames of type "Annotation" are not standard`,
		"import: b.obo\n[Term]\nid: A:1\nrelationship: near A:2": `f:4:1: the relation "near" has no [Typedef]`,
	} {
		if got := read(t, &source.File{Name: "f", Text: text}).Warnings; len(got) != 1 || !strings.HasPrefix(got[0].Error(), want) {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	format.RoundTrip(t, format.Statements(t, harbour))
	format.RoundTrip(t, functional.Statements(t, kbtest.EveryConstruct))
}

func TestOBOStaysAsItWas(t *testing.T) {
	const text = `format-version: 1.2
default-namespace: harbour
ontology: hbr

[Term]
id: HBR:1
name: vessel
alt_id: HBR:100
def: "A craft." [https://example.org/a, Web:http\://example.org/b]
synonym: "barge" NARROW []
synonym: "Dinghy" NARROW []
is_a: HBR:2 {source="BOOK:1"}
relationship: drawn_in HBR:2
relationship: part_of HBR:2 {maxCardinality="3", minCardinality="1"}
relationship: part_of HBR:3 {cardinality="0"}

[Typedef]
id: drawn_in
is_metadata_tag: true

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true

`
	if got := format.Text(t, format.Statements(t, text)); got != text {
		t.Errorf("got\n%s", got)
	}
}

// manyTerms is large enough to be read in parts.
func manyTerms() string {
	var text strings.Builder
	text.WriteString(harbour)
	for i := range 8000 {
		fmt.Fprintf(&text, "\n[Term]\nid: X:%d\nname: term %d\nintersection_of: part_of X:%d\ncomment: [Term] number %d\n", i%7000, i, i/2, i)
	}
	return text.String()
}

func TestPartsGiveTheSame(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	whole := format.Statements(t, manyTerms())
	runtime.GOMAXPROCS(4)
	formattest.Same(t, format.Statements(t, manyTerms()), whole)
}

func TestSkippingKeepsAllButAnnotations(t *testing.T) {
	want := slices.DeleteFunc(format.Statements(t, harbour), func(s kb.Term) bool { return s.Box() == kb.AnnotationBox })
	got := read(t, &source.File{Text: harbour, Skip: kb.AnnotationBox}).Base().Statements(kb.AllBoxes &^ kb.PrefixBox)
	formattest.Same(t, got, want)
}

func FuzzRead(f *testing.F) {
	format.Fuzz(f, harbour, "idspace: S)A h",
		"[Instance]\nid: a\ninstance_of: A:1\nproperty_value: r b\n[Typedef]\nid: r\nxref: RO:1\nis_class_level: true",
		"kbctl-omit: ids\nlogical-definition-view-relation: r\n[Term]\nid: A:1\nname: a {xml:lang=\"en\"}\nunion_of: b\nunion_of: c")
}

func Benchmark(b *testing.B) { format.Benchmark(b) }
