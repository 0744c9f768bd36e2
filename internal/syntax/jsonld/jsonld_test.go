package jsonld_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/jsonld"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var format = formattest.Format{Read: formattest.Mapped(jsonld.Parse), Write: jsonld.Write, Holds: jsonld.Holds}

var shorter = strings.NewReplacer("x:", "", kb.XSD, "", kb.RDF, "")

// outline returns the quads of a text in short, and its warnings.
func outline(t *testing.T, text string) (quads string, warnings []*source.Error) {
	graph, err := jsonld.Parse(&source.File{Name: "f", Text: text, Strict: true, Base: "x:/base"})
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	var lines []string
	for q := range graph.Quads("_") {
		object := q.Object.Text()
		if q.Object.Kind() == kb.Literal {
			lexical, datatype, language := q.Object.Literal()
			if object = lexical + "@" + language; language == "" {
				object = lexical + "^" + datatype.Text()
			}
		}
		lines = append(lines, strings.TrimSpace(shorter.Replace(fmt.Sprint(q.Subject.Text(), " ", q.Predicate.Text(), " ", object, " ", q.Graph.Text()))))
	}
	slices.Sort(lines)
	return strings.Join(lines, ", "), graph.Warnings()
}

func with(terms, entries string) string {
	return `{"@context": {"@vocab": "x:"` + strings.TrimSuffix(", "+terms, ", ") + `}, "@id": "x:s", ` + entries + `}`
}

var meanings = map[string]string{
	with(``, `"p": [1, 2.5, 1e2, 12345678901234567890, true, "a\u00e9\ud83d\udc26", null]`):      "s p 100^integer, s p 12345678901234567890^integer, s p 1^integer, s p 2.5E0^double, s p aé🐦^string, s p true^boolean",
	with(`"p": {"@type": "@id"}, "q": {"@type": "@vocab"}`, `"p": "o", "q": "o", "@type": "C"`):  "s p /o, s q o, s type C",
	with(`"a": "b:c/", "b": "x:b/", "is": "@type"`, `"is": "a:d"`):                               "s type b/c/d",
	with(`"@language": "en", "q": {"@language": null}`, `"p": "a", "q": "b"`):                    "s p a@en, s q b^string",
	with(`"p": {"@container": "@language"}`, `"p": {"de": ["a"], "@none": "b"}`):                 "s p a@de, s p b^string",
	with(`"p": {"@container": "@list"}`, `"p": [1, []]`):                                         "_2 first 1^integer, _2 rest _3, _3 first nil, _3 rest nil, s p _2",
	with(`"p": {"@container": "@type"}`, `"p": {"C": "x:o"}`):                                    "o type C, s p o",
	with(`"p": {"@container": ["@graph", "@id"]}`, `"p": {"x:g": {"@id": "x:o", "q": 1}}`):       "o q 1^integer g, s p g",
	with(`"p": {"@container": "@index", "@index": "q"}`, `"p": {"k": {"@id": "x:o"}}`):           "o q k^string, s p o",
	with(`"p": {"@reverse": "q"}`, `"p": {"@id": "x:a"}, "@reverse": {"r": {"@id": "x:b"}}`):     "a q s, b r s",
	with(`"n": "@nest"`, `"n": {"p": 1}, "@included": [{"@id": "x:o", "p": 2}]`):                 "o p 2^integer, s p 1^integer",
	with(`"p": {"@type": "@json"}`, `"p": {"b": 1.0e30, "a": [null]}`):                           `s p {"a":[null],"b":1e+30}^JSON`,
	with(`"p": {"@context": {"q": "x:r"}}`, `"p": {"@id": "x:o", "q": 1}, "q": 2`):               "o r 1^integer, s p o, s q 2^integer",
	with(`"C": {"@context": {"p": "x:r"}}`, `"@type": "C", "p": {"@id": "x:o", "p": 1}`):         "o p 1^integer, s r o, s type C",
	with(`"@protected": true, "p": "x:r"`, `"q": {"@context": {"p": "x:r"}, "@id": "", "p": 1}`): "/base r 1^integer, s q /base",
}

func TestMeanings(t *testing.T) {
	for text, want := range meanings {
		if got, warnings := outline(t, text); got != want || warnings != nil {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, warnings, want)
		}
	}
}

func TestWhatIsDroppedIsReported(t *testing.T) {
	for text, want := range map[string]string{
		`{"@id": "x:s", "lable": "a"}`:                       `"lable"`,
		`{"@id": "x:a b", "x:p": 1}`:                         `"x:a b"`,
		`{"@graph": ["a"]}`:                                  "no property",
		`{"_:p": 1}`:                                         "blank node",
		`{"x:p": {"@value": "a", "@language": "en US"}}`:     `"en US"`,
		`{"@id": "x:s", "@vocab": "x:", "@type": "@future"}`: "@vocab",
	} {
		if got, warnings := outline(t, text); got != "" || !strings.Contains(fmt.Sprint(warnings), want) {
			t.Errorf("%s gives %s %v", text, got, warnings)
		}
	}
}

func TestErrors(t *testing.T) {
	format.Rejects(t, map[string]string{
		`{"x:p": 1,}`:                 "f:1:11: expected a key",
		"{\"x:p\": 1,\n\"x:p\": 2}":   `f:2:1: the key "x:p" is given twice`,
		`{"x:p": "\ud83d"}`:           `f:1:10: \ud83d is not an escape`,
		`{"x:p": [1`:                  `f:1:11: expected "," or "]", but the text ends`,
		`{"@context": {}}`:            "f:1:1: this is a JSON-LD context",
		`{"@id": 1}`:                  `f:1:2: "@id" takes a string`,
		`{"@context": "x:c", "a": 1}`: "f:1:2: cannot find the context <x:c>",
		`{"@context": {"a": "b:", "b": "a:"}, "a": 1}`:                            `f:1:15: the term "a" is defined in terms of itself`,
		`{"@context": {"a": {"@tpye": "@id"}}, "a": 1}`:                           `f:1:21: "@tpye" cannot stand in the definition of a term; did you mean "@type"?`,
		`{"x:p": {"@value": 1, "@id": "x:o"}}`:                                    "f:1:2: an object with @value",
		`{"@reverse": {"x:p": 1}}`:                                                "f:1:15: a reverse property takes nodes",
		strings.Repeat("[", 30):                                                   "f:1:23: nested more than 20 deep",
		with(`"@protected": true, "p": "x:p"`, `"q": {"@context": {"p": "x:q"}}`): `f:1:97: the term "p" is protected`,
	})
}

func TestPrefixesSurvive(t *testing.T) {
	statements := kbtest.Statements("SubClassOf(<doi:1> <http://a/GO_1>) SubClassOf(<http://doi.org/2> <http://b#c>) SubClassOf(<urn:x:a> <urn:y>)")
	for name, namespace := range map[string]string{"doi": "http://doi.org/", "GO": "http://a/GO_", "": "http://b#", "x": "urn:x:"} {
		statements = append(statements, kb.New(kb.Prefix, kb.Leaf(kb.Text, name), kb.Leaf(kb.IRI, namespace)))
	}
	text := format.Text(t, statements)
	doc, err := format.Read(&source.File{Text: text})
	if err != nil || !doc.Base().Diff(kb.NewBase(statements...)).IsEmpty() || !strings.Contains(text, `"GO:1"`) {
		t.Errorf("%v in\n%s", err, text)
	}
}

func FuzzRead(f *testing.F) {
	format.Fuzz(f, slices.Sorted(maps.Keys(meanings))...)
}
