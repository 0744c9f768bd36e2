package turtle_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

var (
	ttl = formattest.Format{Read: turtle.Read, Write: turtle.Write, Holds: turtle.Holds}
	nt  = formattest.Format{Read: turtle.Read, Write: turtle.WriteNTriples, Holds: turtle.Holds}
)

const head = "@prefix : <" + kbtest.Namespace + "> .\n"

// objects pairs Turtle with functional syntax.
var objects = map[string]string{
	`"a\tb\n\"\\\u00e9\U0001F600\uD83D\uDE00"`: "\"a\tb\n\\\"\\\\é😀😀\"",
	`'a"b # c'`:                     `"a\"b # c"`,
	"\"\"\"\"a\"\"\nb\\\"\"\"\"":    "\"\\\"a\\\"\\\"\nb\\\"\"",
	`'''it's''''`:                   `"it's'"`,
	`""""""`:                        `""`,
	`"a\\"`:                         `"a\\"`,
	`"x"@en-GB`:                     `"x"@en-gb`,
	`"x"^^xsd:token`:                `"x"^^xsd:token`,
	`"x"^^<urn:t>`:                  `"x"^^<urn:t>`,
	`"x@fr"^^rdf:PlainLiteral`:      `"x"@fr`,
	`-7`:                            `"-7"^^xsd:integer`,
	`+.50`:                          `"+.50"^^xsd:decimal`,
	`1.E-3`:                         `"1.E-3"^^xsd:double`,
	`false`:                         `"false"^^xsd:boolean`,
	`:`:                             `<` + kbtest.Namespace + `>`,
	`:1a.b:c%20\-\/鸟`:               `<` + kbtest.Namespace + `1a.b:c%20-/鸟>`,
	`<urn:\u00e9#x>`:                `<urn:é#x>`,
	`_:a.b`:                         `_:a.b`,
	`()`:                            `rdf:nil`,
	"# a comment\n\t:b # another\n": `b`,
}

func TestObjects(t *testing.T) {
	for text, want := range objects {
		got := ttl.Statements(t, head+":a rdfs:label "+text+".")
		formattest.Same(t, got, kbtest.Statements("AnnotationAssertion(rdfs:label a "+want+")"))
	}
}

var documents = map[string]string{
	"": "",
	"PREFIX t: <http://example.org/t#> prefix true: <http://example.org/t#>\nt:a a true:A.": "ClassAssertion(A a)",
	"@prefix:<http://example.org/t#>.:a a :A.":                                              "ClassAssertion(A a)",
	"@base <http://example.org/x/y>. BASE <../t> @prefix p: <#>. <#a> a p:A.":               "ClassAssertion(A a)",
	"@prefix p: <urn:a:>. p:x a p:A. @prefix p: <urn:b:>. p:x a p:A.":                       "ClassAssertion(<urn:a:A> <urn:a:x>) ClassAssertion(<urn:b:A> <urn:b:x>)",
	head + ":a a :A, :B;; a :C; .":                                                          "ClassAssertion(A a) ClassAssertion(B a) ClassAssertion(C a)",
	head + "[ owl:unionOf (:A[owl:complementOf :B;]); rdfs:subClassOf :C ] .":               "SubClassOf(ObjectUnionOf(A ObjectComplementOf(B)) C)",
	head + ":A a owl:Class .\t# implied by use \n:B a owl:Class . # implied by nothing":     "Declaration(Class(B))",
}

func TestDocuments(t *testing.T) {
	for text, want := range documents {
		formattest.Same(t, ttl.Statements(t, text), kbtest.Statements(want))
	}
}

func TestErrors(t *testing.T) {
	long := "@prefix p: <urn:" + strings.Repeat("x", 1<<16) + "> .\n"
	for i := range 40 {
		long += fmt.Sprintf("p:%d a owl:Class .\n", i)
	}
	ttl.Rejects(t, map[string]string{
		head + ":a a :A\n:b a :B .":          `f:3:1: expected ".", ";" or ",", but found ":b a :B ."`,
		head + ":鸟 a":                        "f:2:5: expected an object, but the text ends",
		head + ":a a rdsf:A .":               `f:2:6: the prefix "rdsf" is not declared; did you mean`,
		head + ":a :p \"x\n\" .":             `f:2:7: this string has no closing "`,
		head + `:a :p "C:\data" .`:           `f:2:10: \data is not an escape`,
		head + `:a :p "\uD83D" .`:            `f:2:8: \uD83D is not an escape`,
		head + `:a :p "x"@ .`:                "f:2:12: expected a language tag",
		head + `:a :p <urn:x ; :q <urn:y> .`: `f:2:7: this IRI has no closing ">"`,
		head + `"x" :p :b .`:                 "f:2:1: expected a subject",
		head + `:a _:p :b .`:                 "f:2:4: expected a predicate",
		head + `:a :p [ :q :b .`:             `f:2:15: expected "]"`,
		head + `:a :p ( :b .`:                "f:2:12: expected an object",
		head + `<< :a :p :b >> :q :c .`:      "f:2:1: quoted triples",
		"@prefix p <urn:x> .":                "f:1:9: expected a prefix name",
		"@keywords a .":                      "f:1:1: expected @prefix or @base",
		strings.Repeat("[ a ", 30):           "f:1:85: nested more than 20 deep",
		strings.Repeat("(", 30):              "f:1:22: nested more than 20 deep",
		long:                                 "f:34:1: entities, prefixes or bases expand to more than",
	})
}

func TestPlacesAndWarnings(t *testing.T) {
	doc, err := turtle.Read(&source.File{Name: "f", Text: "\n<#A>\n  a owl:Class ;\n  rdfs:subClassOf\n    <#B> ,\n    <#C> ."})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(doc.Lines(), doc.Warnings); !strings.HasPrefix(got, `[2 4 6] [f:2:1: the file gives no base for relative IRIs such as "#A"`) {
		t.Error(got)
	}
}

func TestPrefixesSurvive(t *testing.T) {
	prefix := kb.New(kb.Prefix, kb.Leaf(kb.Text, "t"), kb.Leaf(kb.IRI, kbtest.Namespace))
	for _, f := range []formattest.Format{ttl, nt} {
		doc, err := f.Read(&source.File{Text: f.Text(t, []kb.Term{prefix})})
		if err != nil || doc.Base().Len() != 1 || !doc.Base().Has(prefix) {
			t.Error(doc, err)
		}
	}
}

func TestPartsGiveTheSame(t *testing.T) {
	var facts strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&facts, ":a%d a :C ; :r _:b%d, [ :r :a%d ] ; :d \"%d\" .\n", i, i%7, i/2, i)
	}
	lines := facts.String()
	for _, text := range []string{
		head + lines + ":C a owl:Class . # implied by use\n",
		head + "@prefix x: <x:> .\nx:a x:p 1 .\n@prefix : <x:other#> .\n" + lines,
		head + `:a :note '''` + lines + `''' .`,
		head + lines + ":a :b .",
	} {
		var readings [2]string
		for i, cores := range []int{1, 3} {
			previous := runtime.GOMAXPROCS(cores)
			doc, err := ttl.Read(&source.File{Text: text})
			runtime.GOMAXPROCS(previous)
			if readings[i] = fmt.Sprint(err); err == nil {
				readings[i] = fmt.Sprintf("%d %d %v", doc.Statements, doc.Offsets, doc.Warnings)
			}
		}
		if readings[0] != readings[1] {
			t.Errorf("%.100q is read otherwise in parts", text[len(head):])
		}
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{nt.Text(f, kbtest.Statements(`SubClassOf(Annotation(note "x") A ObjectMinCardinality(1 r B))`))}
	for text := range objects {
		seeds = append(seeds, head+":a :p "+text+" .")
	}
	for text := range documents {
		seeds = append(seeds, text)
	}
	ttl.Fuzz(f, seeds...)
}

func FuzzTriG(f *testing.F) {
	trig := formattest.Format{Read: formattest.Mapped(turtle.ParseTriG), Write: turtle.Write, Holds: turtle.Holds}
	trig.Fuzz(f, head+`:g { :a a :B, [ :p ( 1 :c ) ] . :c :p "d"@en } GRAPH [] { [ :p :q ] } { :a :p _:b ; } :a :p :b .`)
}

func FuzzNQuads(f *testing.F) {
	nq := formattest.Format{Read: formattest.Mapped(turtle.ParseNQuads), Write: turtle.WriteNTriples, Holds: turtle.NTriplesHolds}
	triples := nq.Text(f, kbtest.Statements(`SubClassOf(Annotation(note "x"@en) A ObjectMinCardinality(1 r B))`))
	nq.Fuzz(f, triples, strings.ReplaceAll(triples, " .", " <x:g> ."), `_:a <x:p> "\u00e9"^^<x:t> _:g . # c`)
}

func BenchmarkTurtle(b *testing.B)   { ttl.Benchmark(b) }
func BenchmarkNTriples(b *testing.B) { nt.Benchmark(b) }
