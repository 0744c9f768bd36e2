package obographs_test

import (
	_ "embed"
	"encoding/json"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/obographs"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var (
	format     = formattest.Format{Read: obographs.Read, Write: obographs.Write, Holds: obographs.Holds}
	functional = formattest.Format{Read: ofn.Read}

	//go:embed testdata/harbour.json
	harbour string
	//go:embed testdata/harbour.ofn
	harbourInOWL string
)

func TestMapping(t *testing.T) {
	statements := functional.Statements(t, harbourInOWL)
	formattest.Same(t, format.Statements(t, harbour), statements)
	if got := format.Text(t, statements); got != harbour {
		t.Errorf("got\n%s", got)
	}
}

// otherWays are graphs as tools other than ROBOT write them, and their axioms.
var otherWays = map[string]string{
	`"edges": [{"sub": "T:A", "pred": "rdfs:subClassOf", "obj": "T:B", "meta": null}]`:                             "SubClassOf(A B)",
	`"edges": [{"sub": "GO:1", "pred": "is_a", "obj": "owl:Thing"}]`:                                               "SubClassOf(<http://purl.obolibrary.org/obo/GO_1> Thing)",
	`"edges": [{"sub": "T:r", "pred": "is_a", "obj": "T:s"}], "nodes": [{"id": "T:r", "type": "PROPERTY"}]`:        "Declaration(ObjectProperty(r)) SubObjectPropertyOf(r s)",
	`"edges": [{"sub": "T:a", "pred": "T:r", "obj": "T:b"}, {"sub": "T:a", "pred": "type", "obj": "T:A"}]`:         "ObjectPropertyAssertion(r a b) ClassAssertion(A a)",
	`"logicalDefinitionAxioms": [{"definedClassId": "T:A", "genusIds": ["T:B"], "restrictions": []}]`:              "EquivalentClasses(A B)",
	`"logicalDefinitionAxioms": [{"definedClassId": "T:A", "genusIds": ["T:B", "T:C"], "restrictions": [null]}]`:   "",
	`"nodes": [{"id": "T:A", "lbl": "\u9e1f \ud83d\udc26", "meta": {"deprecated": false, "xrefs": []}}]`:           `AnnotationAssertion(rdfs:label A "鸟 🐦")`,
	`"nodes": [{"id": "T:p", "type": "PROPERTY", "meta": {"basicPropertyValues": [{"pred": "T:p", "val": 1.5}]}}]`: `Declaration(AnnotationProperty(p)) AnnotationAssertion(p p "1.5")`,
}

func loneGraph(members string) string {
	return "{" + members + `, "@context": {"T": "` + kbtest.Namespace + `"}}`
}

func TestOtherWays(t *testing.T) {
	for members, want := range otherWays {
		if !formattest.Same(t, format.Statements(t, loneGraph(members)), kbtest.Statements(want)) {
			t.Log("in", members)
		}
	}
}

func TestErrorsHavePlaceAndCause(t *testing.T) {
	format.Rejects(t, map[string]string{
		"{\"graphs\": [{\n\"nodes\": [{\"lbl\": \"a\"}]}]}":    `f:2:11: this node has no "id"`,
		`{"nodes": [{"id": "A:1", "type": "TERM"}]}`:           `f:1:12: unknown type of node "TERM"`,
		`{"nodes": [{"id": "A:1", "id": "A:2"}]}`:              `f:1:26: "id" is given twice`,
		`{"nodes": [{"id": "A:1"},]}`:                          `f:1:25: JSON allows no comma before "]"`,
		`{"nodes": [{"id": "A:1"}`:                             `f:1:25: expected "," or "]", but the file ends here`,
		"{\"nodes\": [{\"id\": \"A:1}\n]}":                     "f:1:19: this text has no closing quote",
		`{"nodes": [{"id": "A:\q"}]}`:                          "f:1:19: in this text: invalid character 'q'",
		`{"nodes": {}}`:                                        "f:1:11: expected a list",
		`{"edges": [{"sub": "A:1", "pred": "is_a"}]}`:          `f:1:12: this edge has no "obj"`,
		`{"nodes": []} {}`:                                     "f:1:15: expected the end of the file",
		`{"graphs": []}`:                                       "f:1:1: this JSON is no OBO Graphs document",
		`{"nodes": [], "x": ` + strings.Repeat("[", 30) + "1}": "f:1:39: nested more than 20 deep",
	})
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	for text, want := range map[string]string{
		`{"nodes": [{"id": "A:1", "colour": 1}, {"id": "A:2", "colour": 2}]}`:                           `f:1:36: OBO Graphs has no "colour" in a node`,
		`{"graphs": [{"id": "urn:a"}, {"id": "urn:b"}]}`:                                                "f:1:30: the graphs after the first are merged",
		`{"nodes": [], "logicalDefinitionAxioms": [{"definedClassId": "A:1", "restrictions": [null]}]}`: "f:1:43: the logical definition of",
	} {
		doc, err := obographs.Read(&source.File{Name: "f", Text: text})
		if err != nil {
			t.Fatal(err)
		}
		if got := doc.Warnings; len(got) != 1 || !strings.HasPrefix(got[0].Error(), want) {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

func TestRecognizes(t *testing.T) {
	for text, want := range map[string]bool{
		harbour: true, `{"@context": {"a": "b"}, "graphs": [`: true, `{"nodes": []}`: true,
		`{"@context": {"nodes": "urn:n"}, "@graph": [{"nodes": []}]}`: false, `{"@id": "urn:a", "edges": []}`: false, `{"name": `: false,
	} {
		if obographs.Recognizes(text) != want {
			t.Errorf("%.100s: want %v", text, want)
		}
	}
}

func TestWhatIsKeptComesBack(t *testing.T) {
	all := functional.Statements(t, kbtest.EveryConstruct)
	result := obographs.Simplify(all)
	text := format.Text(t, result.Kept)
	if formattest.Same(t, format.Statements(t, text), result.Kept); !json.Valid([]byte(text)) {
		t.Error("no JSON:", text)
	}
	accounted := kb.NewBase(append(append(result.Kept, result.Blurred...), result.Dropped...)...)
	for _, s := range all {
		if !accounted.Has(s) {
			t.Error("lost in silence:", s)
		}
	}
}

func TestSimplify(t *testing.T) {
	for given, want := range map[string]string{
		`AnnotationAssertion(rdfs:label A "a"@en) AnnotationAssertion(rdfs:label A "z"@fr)`: `AnnotationAssertion(rdfs:label A "a")`,
		"ObjectPropertyAssertion(r a b)": "Declaration(NamedIndividual(a)) ObjectPropertyAssertion(r a b)",
		// As an edge, this would be read as a restriction.
		"Declaration(Class(a)) Declaration(NamedIndividual(a)) ObjectPropertyAssertion(r a b)": "Declaration(Class(a))",
		// The parts that fit would define another class.
		"EquivalentClasses(A ObjectIntersectionOf(B C ObjectSomeValuesFrom(r ObjectSomeValuesFrom(r D))))": "",
	} {
		formattest.Same(t, obographs.Simplify(kbtest.Statements(given)).Kept, kbtest.Statements(want))
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{harbour}
	for members := range otherWays {
		seeds = append(seeds, loneGraph(members))
	}
	format.Fuzz(f, seeds...)
}
