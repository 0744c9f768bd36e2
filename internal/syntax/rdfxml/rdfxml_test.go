package rdfxml_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/rdfxml"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

var format = formattest.Format{Read: rdfxml.Read, Write: rdfxml.Write, Holds: rdfxml.Holds}

const namespaces = ` xmlns="` + kbtest.Namespace + `" xmlns:t="` + kbtest.Namespace + `" xmlns:rdf="` + kb.RDF + `" xmlns:owl="` + kb.OWL +
	`" xml:base="http://example.org/t"`

// document puts the body on the second line.
func document(body string) string {
	return `<!DOCTYPE rdf:RDF [<!ENTITY t "` + kbtest.Namespace + `">]><rdf:RDF` + namespaces + ">\n" + body + "</rdf:RDF>"
}

// graphs pairs RDF/XML with Turtle.
var graphs = map[string]string{
	`<A rdf:ID="a"/><rdf:Description rdf:about="&t;b" rdf:type="#B"/><C rdf:nodeID="c"/><D/>`:                                                                             `:a a :A . :b a :B . _:c a :C . [] a :D .`,
	`<A about="#a" t:p="x" xml:lang="en" xml:space="preserve"/>`:                                                                                                          `:a a :A ; :p "x"@en .`,
	`<A rdf:ID="a" xml:lang="en"><p>x</p><p xml:lang=""> y </p><p rdf:datatype="#T">z</p><p/></A>`:                                                                        `:a a :A ; :p "x"@en, " y ", "z"^^:T, ""@en .`,
	`<A rdf:ID="a"><p rdf:resource="#b"/><p rdf:nodeID="c"> </p><p t:q="x"/><p> <B rdf:ID="d"/> </p></A>`:                                                                 `:a a :A ; :p :b, _:c, [ :q "x" ], :d . :d a :B .`,
	`<A rdf:about="" xml:base="http://other.example/x/y#z"><p xml:base="../z/" rdf:resource="b"/></A>`:                                                                    `<http://other.example/x/y> a :A ; :p <http://other.example/z/b> .`,
	`<A rdf:ID="a"><p rdf:parseType="Resource"><q>x</q></p><q rdf:parseType="Resource"/></A>`:                                                                             `:a a :A ; :p [ :q "x" ] ; :q [] .`,
	`<owl:Class rdf:ID="A"><owl:oneOf rdf:parseType="Collection"><B rdf:ID="b"/><rdf:Description rdf:about="#c"/></owl:oneOf><p rdf:parseType="Collection"/></owl:Class>`: `:A a owl:Class ; owl:oneOf ( :b :c ) ; :p () . :b a :B .`,
	`<A rdf:ID="a"><p rdf:parseType="Literal">1 &lt; <t:b z='"' a="&t;"><t:i/></t:b><!-- c --></p><q rdf:parseType="Other"/></A>`: `:a a :A ; :q ""^^rdf:XMLLiteral ;
		:p '1 &lt; <t:b xmlns:t="http://example.org/t#" a="http://example.org/t#" z="&quot;"><t:i></t:i></t:b><!-- c -->'^^rdf:XMLLiteral .`,
	`<rdf:Seq rdf:ID="a"><rdf:li>x</rdf:li><rdf:li rdf:resource="#b"/></rdf:Seq>`:                 `:a a rdf:Seq ; rdf:_1 "x" ; rdf:_2 :b .`,
	`<A rdf:ID="a"><p rdf:ID="said">x</p></A>`:                                                    `:a a :A ; :p "x" . :said a rdf:Statement ; rdf:subject :a ; rdf:predicate :p ; rdf:object "x" .`,
	`<A rdf:ID="a"><p xmlns="urn:n:">x</p><p>y</p></A>`:                                           `:a a :A ; <urn:n:p> "x" ; :p "y" .`,
	"<owl:Class rdf:ID=\"A\"/> <!-- implied by use -->\n<owl:Class rdf:ID=\"B\"/> <!-- other -->": `:B a owl:Class .`,
}

func TestGrammar(t *testing.T) {
	for body, want := range graphs {
		want := formattest.Format{Read: turtle.Read}.Statements(t, "@prefix : <"+kbtest.Namespace+"> ."+want)
		if !formattest.Same(t, format.Statements(t, document(body)), want) {
			t.Log("in", body)
		}
	}
}

func TestTheRootMayBeAResource(t *testing.T) {
	formattest.Same(t, format.Statements(t, `<A rdf:ID="a"`+namespaces+`/>`), kbtest.Statements("ClassAssertion(A a)"))
}

func TestErrors(t *testing.T) {
	errors := map[string]string{}
	for body, want := range map[string]string{
		`<A xmlns=""/>`:                                              `1: "A" has no namespace`,
		`<rdf:li/>`:                                                  "1: rdf:li cannot stand here",
		`<A rdf:resource="#a"/>`:                                     "4: rdf:resource cannot stand on an element that describes a resource",
		`<A rdf:ID="a" rdf:about="#a"/>`:                             "15: rdf:about cannot stand together with rdf:ID",
		`<A rdf:about="#a" rdf:nodeID="a"/>`:                         "19: rdf:nodeID cannot stand together with an IRI",
		`<A><p rdf:about="#b"/></A>`:                                 "7: rdf:about cannot stand on a property; did you mean rdf:resource?",
		`<A><p rdf:resource="#b">x</p></A>`:                          "4: <p> has its value in attributes",
		`<A><p rdf:parseType="Resource" t:q="x"/></A>`:               "32: t:q cannot stand together with rdf:parseType",
		`<A><p>x <b>y</b></p></A>`:                                   "4: <p> mixes text and elements",
		`<A><p><B/><C/></p></A>`:                                     "11: <p> has a second value",
		`<A><p rdf:datatype="#T"><B/></p></A>`:                       "25: <p> holds text, not elements",
		`<A><p xml:lang="en us">x</p></A>`:                           `4: "en us" is not a language tag`,
		`<A>x</A>`:                                                   "4: expected an element, but found the text",
		strings.Repeat("<A><p>", 30):                                 "127: nested more than 20 deep",
		`<A><p rdf:parseType="Literal">` + strings.Repeat("<b>", 30): "94: nested more than 20 deep",
	} {
		errors[document(body)] = "f:2:" + want
	}
	format.Rejects(t, errors)
}

func TestPlaces(t *testing.T) {
	doc, err := rdfxml.Read(&source.File{Text: document("<owl:Class rdf:ID='A'>\n<owl:disjointWith>\n<owl:Class rdf:ID='B'/></owl:disjointWith></owl:Class>")})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(doc.Lines()); got != "[1 1 2 4 3]" {
		t.Error("two prefixes, two declarations and an axiom are on lines", got)
	}
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for body := range graphs {
		seeds = append(seeds, document(body))
	}
	format.Fuzz(f, seeds...)
}

func Benchmark(b *testing.B) { format.Benchmark(b) }
