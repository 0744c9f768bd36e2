package fuzzy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

func label(sort, content string) string {
	return fmt.Sprintf(`<urn:x:fuzzyLabel> %%s %q`, `<fuzzyOwl2 fuzzyType="`+sort+`">`+content+`</fuzzyOwl2>`)
}

func labelled(degree, axiom string) string {
	return strings.Replace(axiom, "(", "(Annotation("+fmt.Sprintf(label("axiom", `<Degree value="`+degree+`"/>`), "")+") ", 1) + "\n"
}

func defines(sort, name, content string) string {
	kind := map[string]string{"concept": "Class", "role": "ObjectProperty", "datatype": "Datatype", "modifier": "Datatype"}[sort]
	return fmt.Sprintf("Declaration(%s(%s))\nAnnotationAssertion("+label(sort, content)+")\n", kind, name, name)
}

func logic(name string) string {
	return "Annotation(" + fmt.Sprintf(label("ontology", `<FuzzyLogic logic="`+name+`"/>`), "") + ")\n"
}

func weighted(name, sort string) string {
	return defines("concept", name, `<Concept type="`+sort+`"><Concept type="weighted" value="0.6" base="A"/><Concept type="weighted" value="0.4" base="B"/></Concept>`)
}

func TestZadeh(t *testing.T) {
	a8 := labelled("0.8", "ClassAssertion(A a)")
	for text, table := range map[string]string{
		a8 + labelled("5E-1", "ObjectPropertyAssertion(r b a)") + labelled("0", "ClassAssertion(A b)") + "A SubClassOf B\nC EquivalentTo not A": `
			degree | a Type B[n] | (0, 0.8]
			degree | b Type r some B | (0, 0.5]
			degree | b Type A[n] | empty
			degree | a Type not C[n] | (0.2, 1]
			degree | a Type not C[>1-n] | (0, 0.8]
			entails | a Type B | no
			entails | A SubClassOf B | yes
			entails | B SubClassOf A | no
			degree | A[0.5] SubClassOf B[n] | (0, 0.5]
			satisfiable | A and C | yes
			interval | A and C | (0, 0.5]
			degree | b Type A or C | (0, 0.5]`,
		a8 + labelled("0.7", "SubClassOf(A B)") + labelled("0.3", "ClassAssertion(A b)"): "degree | a Type B[n] | (0, 0.7]\ndegree | b Type B[n] | empty",
		a8 + "A[n] SubClassOf B[0.5*n] for n in (0, 1]\nB SubClassOf C\nC EquivalentTo not D": `
			degree | a Type C[n] | (0, 0.4]
			degree | a Type not D[n] | (0.6, 1]`,
		a8 + "Functional: r\na Type r some B\n" + labelled("0.1", "ObjectPropertyAssertion(r a b)"): "degree | b Type B[n] | (0, 1]",
		a8 + "DisjointClasses: A, B\n" + labelled("0.1", "ClassAssertion(B a)"):                     "consistent | no",
		shapes + "A SubClassOf B\nVeryA SubClassOf C\n" + a8: `
			degree | a Type C[n] | (0, 0.6]
			degree | a Type not FairlyA[n] | (0.4, 1]
			entails | VeryA SubClassOf B | yes
			entails | A SubClassOf VeryA | no`,
		shapes + "Cheap EquivalentTo price some cheap\nFair EquivalentTo price some fair": `
			interval | Cheap[n] and Fair[n] | (0, 1/3]
			interval | Cheap[0.25] and Fair[n] | (0, 0.5]
			interval | Cheap[n] and Fair[0.5] and not Fair[n] | empty
			entails | price some veryCheap SubClassOf Cheap | yes`,
		defines("datatype", "young", `<Datatype type="leftshoulder" a="20" b="30"/>`) + "FunctionalDataProperty(age)\nDataPropertyRange(age xsd:integer)\n" +
			labelled("0.55", "ClassAssertion(DataSomeValuesFrom(age young) a)"): "degree | a Type age some young | (0, 0.6]",
		defines("modifier", "very", `<Modifier type="linear" c="2"/>`) + defines("role", "close", `<Role type="modified" modifier="very" base="r"/>`) +
			labelled("0.9", "ObjectPropertyAssertion(r a b)"): "degree | a close[n] b | (0, 0.8]",
		a8 + "a Type B\n" + weighted("Sum", "weightedSum") + weighted("Most", "weightedMaximum") + weighted("Least", "weightedMinimum") +
			defines("concept", "Some", `<Concept type="nominal" value="0.3" individual="b"/>`): `
			degree | a Type Sum[n] | (0, 0.88]
			degree | a Type Most[n] | (0, 0.6]
			degree | b Type Least[n] | (0, 0.4]
			degree | b Type Some[n] | (0, 0.3]
			degree | a Type not Sum[n] | unknown`,
		a8 + defines("concept", "C", `<Concept type="owa"/>`) + "C SubClassOf B\nB SubClassOf D\nA SubClassOf D": `
			consistent | yes
			degree | a Type A[n] | (0, 0.8]
			entails | a Type D[0.8] | yes
			entails | a Type D[0.9] | unknown
			instances | C | unknown`,
		a8 + labelled("0.5", "TransitiveObjectProperty(r)") + "a r b\nb r c": "entails | a r[0.1] c | unknown\nentails | b r[0.1] a | no",
	} {
		plugintest.Expect(t, New(), declarations+text, table)
	}
}

func TestZadehRanksAndConcludes(t *testing.T) {
	text := declarations + "C EquivalentTo not A\n" + labelled("0.3", "ClassAssertion(ObjectComplementOf(A) a)") + labelled("0.9", "ClassAssertion(C b)")
	result := plugintest.Ask(t, New(), text, "instances", "not A")
	request := plugintest.Request(t, text)
	if result.Report() != "0.9  b\n0.3  a\n" || request.Show(result.Inferred[0]) != "b Type not A[>0.1]" {
		t.Error(result.Report(), result.Inferred)
	}
}

func TestWhatIsNotReadAsAskedIsTold(t *testing.T) {
	text := declarations + logic("lukasiewicz") + defines("concept", "C", `<Concept type="choquet"/>`) + labelled("0.5", "FunctionalObjectProperty(r)")
	for _, result := range []*plugins.Result{plugintest.Ask(t, New(), text, "consistent"), plugintest.Ask(t, New(), text, "instances", "C"), plugintest.Check(t, New(), "", text)} {
		if told := strings.Join(result.Warnings, "\n"); len(result.Warnings) != 3 || !strings.Contains(told, `Zadeh's logic was used, although the ontology asks for "lukasiewicz"`) ||
			!strings.Contains(told, `C is not reasoned with: the type "choquet"`) || !strings.Contains(told, "takes no degree") {
			t.Error(told)
		}
	}
}

func TestGuardOnFuzzyOWL2(t *testing.T) {
	tall := func(degree string) string {
		return declarations + labelled(degree, "ClassAssertion(A a)") + labelled("0.3", "ClassAssertion(ObjectComplementOf(A) a)")
	}
	unhandled := defines("concept", "C", `<Concept type="owa"/>`) + "a Type C\n"
	for _, c := range []struct{ old, next, want string }{
		{"", tall("0.7"), "consistent false 0"},
		{"", tall("0.8"), "inconsistent true 0"},
		{"", tall("0.8") + logic("product"), "inconsistent false 1"},
		{tall("0.7"), tall("0.6"), "consistent false 0"},
		{tall("0.7"), tall("0.7") + "A[n] SubClassOf B[n] for n in (0, 1]", "consistent false 1"},
		{"", tall("0.7") + unhandled, "consistent false 2"},
		{tall("0.7"), tall("0.7") + unhandled, "unknown false 2"},
		{tall("0.7") + unhandled, tall("0.6") + unhandled, "consistent false 2"},
	} {
		if result := plugintest.Check(t, New(), c.old, c.next); fmt.Sprint(result.Answer, " ", result.Final, len(result.Warnings)) != c.want {
			t.Errorf("%+v, on\n%s", result, c.next)
		}
	}
}

// Whatever a label says, it defines something or has a fault, and questions about what it defines get an answer.
func FuzzDefinition(f *testing.F) {
	for _, seed := range [][2]string{
		{"datatype", `<Datatype type="trapezoidal" a="1" b="2" c="2" d="4"/>`}, {"datatype", `<Datatype type="linear" a="5" b="0.3"/>`},
		{"datatype", `<Datatype type="leftshoulder" a="9" b="1"/>`}, {"datatype", `<Datatype type="modified" modifier="very" base="X"/>`},
		{"datatype", `<Datatype type="crisp" a="1e999" b="1e999"/>`}, {"concept", `<Concept type="modified" modifier="fairly" base="VeryA"/>`},
		{"concept", `<Concept type="weightedMaximum"><Concept value="0" base="A"/><Concept value="1" base="X"/></Concept>`},
		{"concept", `<Concept type="weighted" value="0" base="A"/>`}, {"role", `<Role type="weighted" value="0.5" base="r"/>`},
		{"modifier", `<Modifier type="linear" c="-1"/>`}, {"ontology", "<"}, {"", "&x;"},
	} {
		f.Add(seed[0], seed[1])
	}
	doc, err := kbl.Read(&source.File{Text: declarations + shapes +
		`DatatypeDefinition(X DatatypeRestriction(xsd:decimal xsd:minInclusive "0"^^xsd:decimal xsd:maxInclusive "10"^^xsd:decimal))` + "\na price 3"})
	if err != nil {
		f.Fatal(err)
	}
	names := map[string]kb.Term{}
	for _, name := range kb.Signature(doc.Base().Statements(kb.AllBoxes)...) {
		names[name.Text()[strings.LastIndexAny(name.Text(), "#/:")+1:]] = name
	}
	iri := names["X"].Text()
	class := kb.New(kb.ObjectUnionOf, kb.Leaf(kb.Class, iri), kb.New(kb.DataSomeValuesFrom, names["price"], names["X"]),
		kb.New(kb.ObjectSomeValuesFrom, kb.Leaf(kb.ObjectProperty, iri), kb.Thing))
	f.Fuzz(func(t *testing.T, sort, content string) {
		text := kb.StringLiteral(`<fuzzyOwl2 fuzzyType="`+sort+`">`+content+`</fuzzyOwl2>`, "")
		base := doc.Base().Apply(kb.Change{Added: []kb.Term{kb.New(kb.AnnotationAssertion, kb.Leaf(kb.AnnotationProperty, "urn:x:l"), kb.Leaf(kb.IRI, iri), text)}})
		theory, _, _, _ := zadeh.Read(base)
		for name, d := range theory.Definitions {
			if (d.Fault == nil) == (d.Function == nil && d.Summands == nil) {
				t.Errorf("%v: %+v", name, d)
			}
		}
		request := &plugins.Request{Base: base, Values: map[string]plugins.Value{"class": {Terms: []kb.Term{class}}}}
		if _, err := task(instances)(t.Context(), request); err != nil {
			t.Error(err)
		}
	})
}
