package lint

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

// shorthand lets tests write annotations as label(A "text").
var shorthand = func() *strings.Replacer {
	pairs := []string{"TRUE", `"true"^^xsd:boolean`, "OIO#", oboInOwl, "OBO/", obo}
	for name, iri := range map[string]string{
		"label": kb.Label.Text(), "def": definition.Text(), "elucidation": elucidation.Text(), "exact": exactSynonym.Text(),
		"broad": oboInOwl + "hasBroadSynonym", "xref": xref.Text(), "subset": inSubset.Text(), "deprecated": deprecated.Text(), "replaced": replacedBy.Text(),
	} {
		pairs = append(pairs, name+"(", "AnnotationAssertion(<"+iri+"> ")
	}
	return strings.NewReplacer(pairs...)
}()

func statements(text string) []kb.Term { return kbtest.Statements(shorthand.Replace(text)) }

// subjects returns those of the violations of one rule, with "." for the ontology.
func subjects(t *testing.T, rule, text string) string {
	t.Helper()
	var names []string
	for _, v := range Run(statements(text), Options{Profile: Profile{rule: Warn}, IsForeign: func(s kb.Term) bool { return s.Kind() == kb.Imported }}).Violations {
		if v.Subject == 0 {
			names = append(names, ".")
		} else if names = append(names, v.Subject.Text()[strings.LastIndexAny(v.Subject.Text(), "#/")+1:]); v.Statement == 0 {
			t.Errorf("%s has no place for %v", rule, v.Subject)
		}
	}
	return strings.Join(slices.Compact(names), " ")
}

func TestEachRule(t *testing.T) {
	const typed = `AnnotationAssertion(Annotation(<OIO#hasSynonymType> %s) <OIO#hasExactSynonym> %s) `
	untested := DefaultProfile()
	// In each case the terms A to E are at fault, and the others come close to it.
	for _, test := range []struct{ rule, text, want string }{
		{"annotation_whitespace", `def(A " a") xref(B "b` + "\n" + `") def(X "x y") def(Y "") Annotation(note "padded ")`, ". A B"},
		{"deprecated_boolean_datatype", `deprecated(A "true") deprecated(X TRUE) deprecated(Y "false"^^xsd:boolean)`, "A"},
		{"deprecated_class_reference", `deprecated(A TRUE) deprecated(B TRUE) deprecated(C TRUE) deprecated(D TRUE) deprecated(X TRUE) deprecated(Y "true")
			SubClassOf(Z A) SubClassOf(B Z) SubClassOf(Z ObjectSomeValuesFrom(r C)) ObjectPropertyRange(r D) SubClassOf(Z Y)
			SubClassOf(X <OIO#ObsoleteClass>) SubClassOf(X Thing) Declaration(Class(X)) replaced(W X)`, "A B C D"},
		{"deprecated_class_reference", `Imported(<up> deprecated(A TRUE)) SubClassOf(Z A) deprecated(X TRUE) Imported(<up> SubClassOf(Z X))`, "A"},
		{"deprecated_property_reference", `deprecated(A TRUE) deprecated(r TRUE) deprecated(note TRUE) deprecated(E TRUE) SubObjectPropertyOf(s A)
			SubClassOf(B ObjectSomeValuesFrom(r Z)) ObjectPropertyAssertion(r C z) AnnotationAssertion(note D "d") InverseObjectProperties(E s)
			SubObjectPropertyOf(r s) ObjectPropertyDomain(r Z) TransitiveObjectProperty(r)`, "A B C D E"},
		{"duplicate_definition", `def(A "a") def(B "a") def(X "A") elucidation(Y "a") def(Z "a") deprecated(Z TRUE)`, "A B"},
		{"duplicate_exact_synonym", `exact(A "a") exact(B "A") broad(X "a") exact(Y "y") exact(Y "Y") exact(Z "z") ` + fmt.Sprintf(typed, "<OBO/OMO_0003000>", `W "z"`), "A B"},
		{"duplicate_label", `label(A "a") label(B "a") label(X "a"@en) label(Y "y") label(Z "y") deprecated(Z TRUE) Imported(<up> label(W "y"))`, "A B"},
		{"duplicate_label_synonym", `label(A "a") exact(A "a") label(B "b") broad(B "b") label(X "x") exact(Y "x")`, "A B"},
		{"duplicate_scoped_synonym", `exact(A "a") broad(A "a") exact(X "x") broad(Y "x") ` + fmt.Sprintf(typed, "short", `X "x"`), "A"},
		{"equivalent_class_axiom_no_genus", `EquivalentClasses(A ObjectSomeValuesFrom(r Z)) EquivalentClasses(X ObjectIntersectionOf(Z ObjectSomeValuesFrom(r Z)))`, "A"},
		{"equivalent_pair", `EquivalentClasses(A Z) EquivalentClasses(X ObjectUnionOf(Y Z))`, "A"},
		{"illegal_use_of_built_in_vocabulary", `Declaration(AnnotationProperty(rdf:type)) Declaration(AnnotationProperty(rdfs:label))`, "type"},
		{"invalid_entity_uri", `Declaration(Class(<https://purl.obolibrary.org/obo/A>)) Declaration(Class(<OBO/X_1>)) xref(Y <https://purl.obolibrary.org/obo/Z>)`, "A"},
		{"invalid_xref", `xref(A "no colon") xref(B "GO: 1") xref(C ":1") xref(D "GO-:1") xref(E "GO:") xref(X "NCBI-x.y_2:a:b") xref(Y "http://example.org/") xref(Z Z)`, "A B C D E"},
		{"label_formatting", "label(A \"a\tb\") label(B \"a\nb\") label(X \"a b\")", "A B"},
		{"label_whitespace", `label(A " a") label(B "b ") label(X "x y")`, "A B"},
		{"lowercase_definition", `def(A "a") elucidation(B "(b)") def(X "X") def(Y "3") def(Z "É")`, "A B"},
		{"missing_definition", `label(A "a") SubClassOf(B Z) elucidation(X "X") label(y "y") ClassAssertion(Z y) deprecated(W TRUE) DisjointClasses(U V)`, "A B"},
		{"missing_label", `def(A "A") label(B "") SubClassOf(C Z) Declaration(Class(X)) SubClassOf(Y Z) Imported(<up> label(Y "y")) Imported(<up> def(W "W"))
			SubAnnotationPropertyOf(slim <OIO#SubsetProperty>) def(owl:Thing "All")`, "A B C"},
		{"missing_obsolete_label", `deprecated(A TRUE) label(A "a") deprecated(X TRUE) label(X "OBSOLETE x") label(Y "y")`, "A"},
		{"missing_ontology_description", `Imported(<up> Annotation(<http://purl.org/dc/terms/description> "d"))`, "."},
		{"missing_ontology_description", `Annotation(<http://purl.org/dc/elements/1.1/description> "d")`, ""},
		{"missing_ontology_license", `Annotation(<http://purl.org/dc/terms/title> "t")`, "."},
		{"missing_ontology_license", `Annotation(<http://purl.org/dc/terms/license> <http://example.org/>)`, ""},
		{"missing_ontology_title", `label(X "x")`, "."},
		{"missing_ontology_title", `Annotation(<http://purl.org/dc/terms/title> "t")`, ""},
		{"missing_subset_declaration", `subset(Z A) subset(Z X) SubAnnotationPropertyOf(X <OIO#SubsetProperty>)`, "A"},
		{"missing_superclass", `label(A "a") SubClassOf(X A) SubClassOf(Y Thing) Declaration(Class(Z)) label(r "r")`, "A"},
		{"missing_synonymtype_declaration", fmt.Sprintf(typed+typed, "A", `Z "a"`, "X", `Z "x"`) + `SubAnnotationPropertyOf(X <OIO#SynonymTypeProperty>)`, "A"},
		{"misused_obsolete_label", `label(A "Obsolete a") label(X "obsolete x") deprecated(X TRUE) label(<OIO#ObsoleteClass> "obsolete class")`, "A"},
		{"misused_replaced_by", `replaced(A Z) replaced(X Z) deprecated(X TRUE)`, "A"},
		{"multiple_definitions", `def(A "A") def(A "B") def(X "X") elucidation(X "Y") AnnotationAssertion(Annotation(by "me") <OBO/IAO_0000115> X "X")`, "A"},
		{"multiple_equivalent_class_definitions", `EquivalentClasses(A ObjectIntersectionOf(U V) ObjectIntersectionOf(U W)) EquivalentClasses(X Y ObjectIntersectionOf(U V))`, "A"},
		{"multiple_equivalent_classes", `EquivalentClasses(A Z) EquivalentClasses(A ObjectIntersectionOf(U V)) EquivalentClasses(X ObjectUnionOf(U V) ObjectIntersectionOf(U W))`, "A"},
		{"multiple_labels", `label(A "a") label(A "b") label(X "x") Imported(<up> label(X "y"))`, "A"},
	} {
		if got := subjects(t, test.rule, test.text); got != test.want {
			t.Errorf("%s blames %q, and should blame %q, in\n%s", test.rule, got, test.want, test.text)
		}
		delete(untested, test.rule)
	}
	if len(untested) > 0 {
		t.Errorf("no test for\n%v", untested)
	}
}

func TestParseProfile(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff# ours\r\nwarn   missing_label\r\n\r\nERROR\tfile:../sparql/a b.rq\r\n": "WARN\tmissing_label\n[{sparql/a b.rq ERROR}]",
		DefaultProfile().String():                DefaultProfile().String() + "[]",
		"ERROR missing_lable":                    `src/p.txt:1:1: unknown rule "missing_lable"; did you mean "missing_label"?`,
		"\nmissing_label":                        "src/p.txt:2:1: expected ERROR, WARN or INFO, and then the name of a rule",
		"INFO missing_label\nWARN missing_label": "src/p.txt:2:1: missing_label has the level INFO already",
		"":                                       "src/p.txt: this profile names no rule",
	} {
		profile, queries, err := ParseProfile("src/p.txt", text)
		got := profile.String() + fmt.Sprint(queries)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q gives %q, not %q", text, got, want)
		}
	}
}

func TestRowsWithBlankNodesAreCounted(t *testing.T) {
	query, err := ParseQuery("q.rq", "SELECT ?term ?parent { ?term rdfs:subClassOf ?parent FILTER isBlank(?parent) }", Error)
	if err != nil {
		t.Fatal(err)
	}
	verify := func(text string) *Report {
		report, err := Verify(t.Context(), kb.NewBase(statements(text)...), []*Query{query})
		if err != nil {
			t.Fatal(err)
		}
		return report
	}
	const one = "SubClassOf(B ObjectSomeValuesFrom(r Z)) "
	old, next := verify(one), verify("DisjointClasses(A ObjectComplementOf(Z)) "+one+"SubClassOf(B ObjectSomeValuesFrom(s Z))")
	if fresh := next.Without(old); len(fresh) != 1 || next.Row(fresh[0], nil).Value != "?parent = blank node (2)" {
		t.Errorf("the new rows are %v", fresh)
	}

	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	endless, _ := ParseQuery("q.rq", "SELECT ?a { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o FILTER (?a = ?o && ?c = ?l && ?i != ?f && RAND() > 2) }", Error)
	if _, err := Verify(ctx, kb.NewBase(statements(one+"SubClassOf(A B) SubClassOf(C B)")...), []*Query{endless}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a query with no time gives %v", err)
	}
}
