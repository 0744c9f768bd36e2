package owx_test

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/owx"
	"github.com/kbctl/kbctl/kb"
)

var format = formattest.Format{Read: owx.Read, Write: owx.Write, Holds: owx.Holds}

// document puts the body on the second line.
func document(body string) string {
	return `<!DOCTYPE Ontology [<!ENTITY xsd "` + kb.XSD + `">]><Ontology xmlns="` + kb.OWL + `" xml:base="http://example.org/t">` +
		`<Prefix name="" IRI="` + kbtest.Namespace + "\"/>\n" + body + "</Ontology>"
}

// statements pairs OWL/XML with functional syntax.
var statements = map[string]string{
	`<Import> urn:i </Import><Annotation><AnnotationProperty abbreviatedIRI="rdfs:label"/><Literal xml:lang="en"> x</Literal></Annotation>`: `Import(<urn:i>) Annotation(rdfs:label " x"@en)`,
	`<Declaration><Class IRI="#A"/></Declaration><Declaration><Class abbreviatedIRI=":B"></Class></Declaration>`:                            `Declaration(Class(A)) Declaration(Class(B))`,
	`<Declaration><Class IRI="/A"/></Declaration><Declaration xml:base="urn:x#"><Class IRI="B"/></Declaration>`:                             `Declaration(Class(<http://example.org/t/A>)) Declaration(Class(<urn:x#B>))`,
	`<SubClassOf><Annotation><Annotation><AnnotationProperty IRI="#note"/><IRI>#a</IRI></Annotation><AnnotationProperty IRI="#note"/>
		<AbbreviatedIRI>:b</AbbreviatedIRI></Annotation><Class IRI="#A"/><Class IRI="#B"/></SubClassOf>`: `SubClassOf(Annotation(Annotation(note a) note b) A B)`,
	`<ClassAssertion><DataMaxCardinality cardinality="010"><DataProperty IRI="#d"/></DataMaxCardinality><AnonymousIndividual nodeID="_:x"/></ClassAssertion>`: `ClassAssertion(DataMaxCardinality(10 d) _:x)`,
	`<DataPropertyRange><DataProperty IRI="#d"/><DatatypeRestriction><Datatype IRI="&xsd;int"/><FacetRestriction facet="&xsd;minInclusive">
		<Literal datatypeIRI="&xsd;int">1</Literal></FacetRestriction></DatatypeRestriction></DataPropertyRange>`: `DataPropertyRange(d DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int))`,
	`<DataPropertyAssertion><DataProperty IRI="#d"/><NamedIndividual IRI="#a"/><Literal datatypeIRI="` + kb.RDF + `PlainLiteral">a@b</Literal></DataPropertyAssertion>`: `DataPropertyAssertion(d a "a@b")`,
	`<HasKey><Class IRI="#A"/><ObjectInverseOf><ObjectProperty IRI="#r"/></ObjectInverseOf><DataProperty IRI="#d"/></HasKey>`:                                           `HasKey(A (ObjectInverseOf(r)) (d))`,
	`<DLSafeRule><Body><BuiltInAtom IRI="#f"><Variable IRI="#x"/></BuiltInAtom></Body><Head/></DLSafeRule>`:                                                             `DLSafeRule(Body(BuiltInAtom(f Variable(x))) Head())`,
}

func TestStatements(t *testing.T) {
	for body, want := range statements {
		formattest.Same(t, format.Statements(t, document(body)), kbtest.Statements(want))
	}
}

func TestHeader(t *testing.T) {
	got := format.Statements(t, `<o:Ontology xmlns:o="`+kb.OWL+`" ontologyIRI="urn:o" versionIRI="urn:v"/>`)
	formattest.Same(t, got, kbtest.Statements("Ontology(<urn:o> <urn:v>)"))
}

func TestErrors(t *testing.T) {
	errors := map[string]string{"<html/>": "f:1:1: expected <Ontology>, but found <html>"}
	for body, want := range map[string]string{
		`<SubclassOf/>`:                              `1: unknown element "SubclassOf"; did you mean "SubClassOf"?`,
		`<Class IRI="#A"/>`:                          "1: expected an axiom, but found <Class>",
		`<Declaration><Class/>`:                      "14: <Class> needs the attribute IRI",
		`<Declaration><Class IRI="#A">x</Class>`:     "14: <Class> must be empty",
		`<Declaration><Class abbreviatedIRI="p:A"/>`: `14: the prefix "p" is not declared`,
		`<SubClassOf><Class IRI="#A"/></SubClassOf>`: "1: SubClassOf needs a class expression as operand 2",
		`<SubClassOf><Datatype IRI="#T"/>`:           "13: expected a class expression in <SubClassOf>, but found <Datatype>",
		`<ObjectMinCardinality cardinality="many">`:  `1: a cardinality is a whole number below 2^62, not "many"`,
		`<Literal xml:lang="?"/>`:                    `1: "?" is not a language tag`,
		strings.Repeat("<ObjectComplementOf>", 30):   "421: nested more than 20 deep",
	} {
		errors[document(body)] = "f:2:" + want
	}
	format.Rejects(t, errors)
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for body := range statements {
		seeds = append(seeds, document(body))
	}
	format.Fuzz(f, seeds...)
}

func Benchmark(b *testing.B) { format.Benchmark(b) }
