package sparql_test

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

const (
	annotatedLabel = `AnnotationAssertion(Annotation(Annotation(rdfs:comment "sure") rdfs:seeAlso "book") rdfs:label Bird "bird") `
	restriction    = `SubClassOf(Bird ObjectSomeValuesFrom(has ObjectUnionOf(Wing Arm))) `
	annotatedAxiom = `SubClassOf(Annotation(rdfs:comment "why") Bat ObjectSomeValuesFrom(has Wing)) `
	general        = `SubClassOf(Annotation(rdfs:comment "general") ObjectAllValuesFrom(ObjectInverseOf(has) Egg) Nest) `
	zoo            = general + annotatedLabel + restriction + annotatedAxiom + `ObjectPropertyAssertion(has jack _:w) ClassAssertion(Wing _:w)`
)

func TestPatch(t *testing.T) {
	base := kb.NewBase(kbtest.Statements(zoo)...).Apply(kb.Change{Added: []kb.Term{kb.New(kb.Ontology, kb.Leaf(kb.IRI, "x:zoo"))}})
	for _, c := range []struct{ update, added, removed, says string }{
		{update: `DELETE { ?s ?p ?o } INSERT { ?s ?p ?o } WHERE { ?s ?p ?o }`},
		{update: `INSERT DATA { :Hen a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :has ; owl:allValuesFrom :Wing ] }`,
			added: `Declaration(Class(Hen)) SubClassOf(Hen ObjectAllValuesFrom(has Wing))`},
		{update: `INSERT { ?w a :Arm } WHERE { :jack :has ?w }`, added: `ClassAssertion(Arm _:w)`},
		{update: `DELETE WHERE { :Bird rdfs:subClassOf ?r }`, removed: restriction},
		{update: `DELETE WHERE { :Bat rdfs:subClassOf ?r }`, removed: annotatedAxiom, says: "take their annotations"},
		{update: `DELETE DATA { :Bird rdfs:label "bird" }`, removed: annotatedLabel, says: "take their annotations"},
		{update: `DELETE WHERE { :Bat ?p ?o } ; DELETE WHERE { ?s ?p :Bat }`, removed: annotatedAxiom, says: "take their annotations"},
		{update: `DELETE { ?s ?p "bird" } INSERT { ?s ?p "fowl" } WHERE { ?s ?p "bird" }`,
			removed: annotatedLabel, added: strings.Replace(annotatedLabel, `"bird"`, `"fowl"`, 1)},
		{update: `DELETE { ?s ?p :Arm } INSERT { ?s ?p :Leg } WHERE { ?s ?p :Arm }`, removed: restriction, added: strings.Replace(restriction, "Arm", "Leg", 1)},
		{update: `DELETE WHERE { ?r rdfs:subClassOf :Nest }`, removed: general, says: "take their annotations"},
		{update: `DELETE WHERE { ?a rdfs:comment "general" ; ?p ?o }`, removed: general, added: `SubClassOf(ObjectAllValuesFrom(ObjectInverseOf(has) Egg) Nest)`},
		{update: `DELETE WHERE { ?a rdfs:comment "sure" ; ?p ?o }`,
			removed: annotatedLabel, added: strings.Replace(annotatedLabel, `Annotation(rdfs:comment "sure") `, "", 1)},
		{update: `DELETE WHERE { ?r owl:someValuesFrom :Wing }`, says: "no whole expression"},
		{update: `INSERT DATA { GRAPH :g { :a :b :c } }`, says: "only the default graph"},
		{update: `INSERT DATA { <x:zoo> owl:imports <x:other> }`, says: "edit its file"},
	} {
		q, err := sparql.Parse("u", "PREFIX : <"+kbtest.Namespace+"> "+c.update, sparql.Prefixes(base), "")
		if err != nil {
			t.Fatal(err)
		}
		patch, warnings, err := q.Patch(t.Context(), base)
		if err != nil {
			patch, warnings = kb.Change{}, []string{err.Error()}
		}
		same := func(got []kb.Term, want string) bool {
			return kb.NewBase(got...).Diff(kb.NewBase(kbtest.Statements(want)...)).IsEmpty()
		}
		said := strings.Join(warnings, "\n")
		if !same(patch.Added, c.added) || !same(patch.Removed, c.removed) || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%s\nadds %v\nremoves %v\nsays %s", c.update, patch.Added, patch.Removed, said)
		}
	}
}

func TestGraphsReadBack(t *testing.T) {
	data := datasetOf(t, `<x:s> <x:/p1> "a\"<&\r\n\t"@en, 01, 1.0, 1e0, "1."^^<http://www.w3.org/2001/XMLSchema#decimal>, "x"^^<x:t>, [ a <x:o> ] .`)
	q := parse(t, "CONSTRUCT WHERE { ?s ?p ?o }")
	want, _ := answer(t.Context(), q, data)
	for _, name := range []string{"nt", "ttl", "rdf"} {
		var text strings.Builder
		format, _ := results.Named(name)
		if err := format.Write(&text, q.Result(t.Context(), data)); err != nil {
			t.Fatal(err)
		}
		quads, _, err := syntax.ReadQuads(t.Context(), fileWith(t, "graph."+name, text.String()), "", syntax.Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, &text)
		}
		if got, _ := answer(t.Context(), q, index.New(quads)); got != want {
			t.Errorf("%s reads back as %s\n%s", name, got, &text)
		}
	}
}
