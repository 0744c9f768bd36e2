package obo_test

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/kb"
)

func TestOrderAndCommentsOfTheOWLAPI(t *testing.T) {
	const text = `format-version: 1.2
ontology: hbr
property_value: RO:9 HBR:1

[Term]
id: HBR:1
name: vessel
synonym: "tub" NARROW []
synonym: "tub boat" EXACT []
xref: Web:http\://example.org/b
is_a: HBR:2 {is_inferred="true", source="BOOK:1", source="BOOK:2"} ! craft
intersection_of: HBR:2 ! craft
intersection_of: part_of HBR:2 ! craft
intersection_of: RO:1 HBR:3 ! floats on
relationship: RO:1 HBR:2 ! floats on craft
property_value: RO:9 "x" xsd:string
is_obsolete: true
created_by: someone

[Term]
id: HBR:2
name: craft

[Typedef]
id: RO:1
name: floats on
property_value: RO:9 "x" xsd:string
domain: HBR:1 ! vessel

[Typedef]
id: part_of
name: part of

`
	if got := format.Text(t, format.Statements(t, text)); got != text {
		t.Errorf("got\n%s", got)
	}
}

func plain(t *testing.T, statements []kb.Term) string {
	t.Helper()
	var text strings.Builder
	if err := obo.WritePlain(&text, obo.Simplify(statements).Kept); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestPlain(t *testing.T) {
	got := plain(t, functional.Statements(t, `Prefix(:=<http://purl.obolibrary.org/obo/>) Prefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)
		Ontology(:hbr.owl <http://purl.obolibrary.org/obo/hbr/releases/1/hbr.owl>
		SubAnnotationPropertyOf(<urn:core#slim> oio:SubsetProperty) AnnotationAssertion(oio:inSubset :HBR_1 <urn:core#slim>)
		AnnotationAssertion(rdfs:label :HBR_1 "vessel"@en) AnnotationAssertion(rdfs:label :HBR_1 "bateau"@fr)
		AnnotationAssertion(Annotation(oio:hasDbXref <https://example.org/a>) :IAO_0000115 :HBR_1 "A craft."@en)
		SubClassOf(:HBR_1 :HBR_2) DisjointClasses(:HBR_1 :HBR_2 :HBR_3)
		Declaration(Class(:HBR_9)) AnnotationAssertion(owl:deprecated :HBR_9 "true"^^xsd:boolean)
		AnnotationAssertion(:IAO_0000231 :HBR_9 :IAO_0000227) AnnotationAssertion(:IAO_0100001 :HBR_9 :HBR_1))`))
	const want = `format-version: 1.2
data-version: releases/1
subsetdef: slim ""
ontology: hbr
owl-axioms: Ontology(\nDisjointClasses(<http://purl.obolibrary.org/obo/HBR_1> <http://purl.obolibrary.org/obo/HBR_2> <http://purl.obolibrary.org/obo/HBR_3>)\n)

[Term]
id: HBR:1
name: vessel
alt_id: HBR:9
def: "A craft." [https://example.org/a]
subset: slim
is_a: HBR:2
property_value: http://www.w3.org/2000/01/rdf-schema#label "bateau" xsd:string {xml:lang="fr"}

`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestPlainKeepsAllLogic(t *testing.T) {
	logic := func(statements []kb.Term) *kb.Base {
		return kb.NewBase(kb.NewBase(statements...).Axioms(kb.LogicalBoxes)...)
	}
	all := functional.Statements(t, kbtest.EveryConstruct)
	if change := logic(all).Diff(logic(format.Statements(t, plain(t, all)))); !change.IsEmpty() {
		t.Error(change)
	}
}
