package kbl

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var format = formattest.Format{Read: Read, Write: Write, Holds: func(kb.Term) bool { return true }}

const prefix = "Prefix: : <" + kbtest.Namespace + ">\n"

// meanings pairs .kb text with functional syntax.
var meanings = [][2]string{
	{"Class: Bird, 鸟 # two\nIndividual: a", "Declaration(Class(Bird)) Declaration(Class(鸟)) Declaration(NamedIndividual(a))"},
	{"Class: A\n  SubClassOf: B, C", "Declaration(Class(A)) SubClassOf(A B) SubClassOf(A C)"},
	{"A SubClassOf\n\n# between\n\tB\r\nB SubClassOf Thing", "SubClassOf(A B) SubClassOf(B Thing)"},
	{"A\u00a0SubClassOf\n\u00a0µ", "SubClassOf(A µ)"},
	{"A or B and not C SubClassOf Nothing", "SubClassOf(ObjectUnionOf(A ObjectIntersectionOf(B ObjectComplementOf(C))) Nothing)"},
	{"not r some s only A and B SubClassOf C", "SubClassOf(ObjectIntersectionOf(B ObjectComplementOf(ObjectSomeValuesFrom(r ObjectAllValuesFrom(s A)))) C)"},
	{"r min 2 SubClassOf inverse(r) max 1 {a, b}", "SubClassOf(ObjectMinCardinality(2 r) ObjectMaxCardinality(1 ObjectInverseOf(r) ObjectOneOf(a b)))"},
	{"A EquivalentTo B that r value a", "EquivalentClasses(A ObjectIntersectionOf(B ObjectHasValue(r a)))"},
	{"r o s SubPropertyOf: t\nr InverseOf s", "SubObjectPropertyOf(ObjectPropertyChain(r s) t) InverseObjectProperties(r s)"},
	{"a not r b\nnot (a r c)\na inverse r b", "NegativeObjectPropertyAssertion(r a b) NegativeObjectPropertyAssertion(r a c) ObjectPropertyAssertion(r b a)"},
	{"Action SubClassOf (Default or Type)\nDefault Type Range", "SubClassOf(Action ObjectUnionOf(Default Type)) ClassAssertion(Range Default)"},
	{"DataProperty: range\na range 5", `Declaration(DataProperty(range)) DataPropertyAssertion(range a "5"^^xsd:integer)`},
	{"a d 1.5f\na d -2.0\na d 1e3\na d true", `DataPropertyAssertion(d a "1.5"^^xsd:float) DataPropertyAssertion(d a "-2.0"^^xsd:decimal)
		DataPropertyAssertion(d a "1e3"^^xsd:double) DataPropertyAssertion(d a "true"^^xsd:boolean)`},
	{"d Range xsd:double[>0,<=1.5]", `DataPropertyRange(d DatatypeRestriction(xsd:double xsd:minExclusive "0"^^xsd:double xsd:maxInclusive "1.5"^^xsd:double))`},
	{"SubClassOf(:A\nObjectUnionOf(B C))\nA SubClassOf ObjectHasSelf(r)", "SubClassOf(A ObjectUnionOf(B C)) SubClassOf(A ObjectHasSelf(r))"},
	{"Prefix(ex:=<" + kbtest.Namespace + ">)\nex:A SubClassOf B", "SubClassOf(A B)"},
	{`'big cat' SubClassOf 'Cat'`, `SubClassOf(big_cat Cat) AnnotationAssertion(rdfs:label big_cat "big cat")`},
	{`'big cat' SubClassOf Cat` + "\n" + `X1 rdfs:label "big cat"@en`, `SubClassOf(X1 Cat) AnnotationAssertion(rdfs:label X1 "big cat"@en)`},

	// What a name is may show only later, and only through other names.
	{"A SubClassOf p min 1\np SubPropertyOf q\na q 5", `SubClassOf(A DataMinCardinality(1 p)) SubDataPropertyOf(p q) DataPropertyAssertion(q a "5"^^xsd:integer)`},
	{"A SubClassOf p some (T or U)\nU EquivalentTo integer", "SubClassOf(A DataSomeValuesFrom(p DataUnionOf(T U))) DatatypeDefinition(U xsd:integer)"},
	{"r EquivalentTo s\nTransitive: s", "EquivalentObjectProperties(r s) TransitiveObjectProperty(s)"},
	{"r DisjointWith s\nr Domain A", "DisjointObjectProperties(r s) ObjectPropertyDomain(r A)"},
	{"A n \"x\"\nn Range B\nAnnotationProperty: n", `AnnotationAssertion(n A "x") AnnotationPropertyRange(n B) Declaration(AnnotationProperty(n))`},
	{"A n B\nn SubPropertyOf rdfs:seeAlso", `AnnotationAssertion(n A B) SubAnnotationPropertyOf(n rdfs:seeAlso)`},

	{"Default flies: Bird unless Penguin, not Fly then Fly", `Default("flies" Bird Unless(Penguin ObjectComplementOf(Fly)) Fly)`},
	{"Priority: sick > flies\nPriority: a>b\nPriority SubClassOf A", `Priority("sick" "flies") Priority("a" "b") SubClassOf(Priority A)`},
	{"Default d : r min 1 then A", `Default("d" ObjectMinCardinality(1 r) Unless() A)`},
	{"r[>0] some A[ > 1-n] SubClassOf B for n in (0, 1]", "ForEvery(Open(0) Closed(1) SubClassOf(ObjectSomeValuesFrom(PropertyCut(r Above(0 0)) ClassCut(A Above(-1 1))) B))"},
	{"a Type r some A[>0.5]", "ClassAssertion(ObjectSomeValuesFrom(r ClassCut(A Above(0 1/2))) a)"},
	{"A[>0] EquivalentTo B[>0]", "EquivalentClasses(ClassCut(A Above(0 0)) ClassCut(B Above(0 0)))"},
	{"tom friend[0.7] ann", "ObjectPropertyAssertion(PropertyCut(friend Linear(0 7/10)) tom ann)"},
	{"A[1-0.5n] SubClassOf B[(n + 1)/3] for n in (0, 2/3]", "ForEvery(Open(0) Closed(2/3) SubClassOf(ClassCut(A Linear(-1/2 1)) ClassCut(B Linear(1/3 1/3))))"},
	{"Action go(?x): if ?x Type A, !(?x r b) || true\n  then ?x not r b, ?x Type not A", `Action("go" Parameters(?x)
		Preconditions(ClassAssertion(A ?x) Or(True() Not(ObjectPropertyAssertion(r ?x b))))
		Effects(NegativeObjectPropertyAssertion(r ?x b) ClassAssertion(ObjectComplementOf(A) ?x)))`},
	{"Procedure p:a(); b(c)* | test(possibly(Repeat(c), true) && after(a, c SameAs c))", `Procedure("p" Parameters() Choice(
		Sequence(Call("a") Repeat(Call("b" c))) Test(And(Possibly(Call("Repeat" c) True()) After(Call("a") SameIndividual(c c))))))`},
}

func TestRead(t *testing.T) {
	for _, pair := range meanings {
		if got := format.Statements(t, prefix+pair[0]); formattest.Same(t, got, kbtest.Statements(pair[1])) {
			format.RoundTrip(t, got)
		} else {
			t.Log(pair[0])
		}
	}
}

func TestTextIndentedAsAWhole(t *testing.T) {
	got := format.Statements(t, "    "+prefix+"    A SubClassOf\n      B\n    B SubClassOf C")
	formattest.Same(t, got, kbtest.Statements("SubClassOf(A B) SubClassOf(B C)"))
}

func TestKindsSpreadAlongAChainOfAnyLength(t *testing.T) {
	const length = 20_000 // a pass for each link would take minutes
	var text strings.Builder
	for i := range length {
		fmt.Fprintf(&text, "p%d SubPropertyOf p%d\n", i, i+1)
	}
	for _, s := range format.Statements(t, text.String()+fmt.Sprintf("p%d Range xsd:string", length)) {
		if s.Arg(0).Kind() != kb.DataProperty {
			t.Fatal(s)
		}
	}
}

func TestErrors(t *testing.T) {
	format.Rejects(t, map[string]string{
		"A SubClassOf":                              "f:1:13: expected a class expression, but the text ends here",
		"A SubClassOf B and\nC SubClassOf D":        "f:1:19: expected a class expression, but the statement ends here; indent",
		"A SubClassOf B\n C SubClassOf D":           "f:2:2: expected the end of the statement above",
		"A SubclassOf B":                            `f:1:3: unknown keyword "SubclassOf"; did you mean "SubClassOf"?`,
		"A EquivelentTo B":                          `f:1:3: unknown keyword "EquivelentTo"; did you mean "EquivalentTo"?`,
		"A SubClassOf r somr B":                     `f:1:16: expected nothing more, found "somr"; did you mean "some"?`,
		"SubClasOf(A B)":                            `f:1:1: unknown keyword "SubClasOf"; did you mean "SubClassOf"?`,
		"Transitiv: r":                              `f:1:1: expected a statement, found "Transitiv:"; did you mean "Transitive:"?`,
		"鸟 SubClassOf (B":                           `f:1:16: expected ")"`,
		"A\u3000B SubClassOf C":                     `f:1:2: the character '\u3000' (U+3000)`,
		"a d \"open\nb d \"x\"":                     "f:1:5: this quote is not closed",
		"A SubClassOf <b":                           `f:1:14: this IRI has no closing ">"`,
		"A SubClassOf ex:B":                         `f:1:14: the prefix "ex" is not declared`,
		"A SubClassOf B\nPrefix: : <urn:x#>":        `f:2:1: the prefix ":" already stands for`,
		"A SubClassOf r min -1":                     "f:1:20: expected a cardinality",
		"a p b\na p 5":                              `f:2:3: "p" is a data property here, but an object property elsewhere`,
		"Class: C\nDataProperty: p\np Range C":      `f:3:1: "p" is an object property here, but a data property elsewhere`,
		"A SubClassOf xsd:string":                   `f:1:14: "string" is a class here, but a datatype elsewhere`,
		"a Type A[0]":                               "f:1:10: the cut 0 is outside (0, 1]",
		"a r[1.5] b":                                "f:1:5: the cut 1.5 is outside (0, 1]",
		"a Type A[>1]":                              "f:1:10: the cut >1 is outside [0, 1)",
		"ClassAssertion(ClassCut(A Linear(0 2)) a)": "f:1:1: the cut 2 is outside (0, 1]",
		"a Type A[n*n] for n in (0, 1]":             "f:1:10: this function is not linear",
		"a Type A[1/n] for n in (0, 1]":             "f:1:10: this function is not linear",
		"a Type A[n^2] for n in (0, 1]":             "f:1:11: this function is not linear",
		"a Type A[1/0]":                             "f:1:10: division by zero",
		"a Type A[m]":                               `f:1:10: expected a number or n, found "m"`,
		"a Type A[n]":                               "f:1:10: the cut n depends on n",
		"a Type A[2*n] for n in (0, 1]":             "f:1:10: the cut 2*n leaves (0, 1] for n in (0, 1]: it reaches 2",
		"a Type A[1-n] for n in (0, 1]":             "f:1:10: the cut 1-n leaves (0, 1] for n in (0, 1]: it reaches 0",
		"a Type A[n] for n in (0.5, 0.5]":           "f:1:1: the interval (0.5, 0.5] is empty",
		"Default d: A then B for n in (0, 1]":       `f:1:1: "for" can follow only`,
		"Default d: A then B\nDefault d: A then C":  `f:2:1: the name "d" is taken by the default on line 1`,
		"Action a: then b r c\nProcedure a: b":      `f:2:1: the name "a" is taken by the action on line 1`,
		"Action a(?xy): then ?xy r ?x":              "f:1:27: ?x is not bound: it is not among the parameters",
		"Action a(?x, ?x): then ?x r ?x":            "f:1:1: a has two parameters named ?x",
		"a r ?x":                                    "f:1:5: ?x is not bound",

		"A SubClassOf " + strings.Repeat("(", 30):                "f:1:35: nested more than 20 deep",
		"A SubClassOf " + strings.Repeat("r some ", 30):          "f:1:161: nested more than 20 deep",
		"Action a: if " + strings.Repeat("!", 30):                "f:1:35: nested more than 20 deep",
		"Procedure a: b" + strings.Repeat("*", 30):               "f:1:35: nested more than 20 deep",
		"Procedure a: (b" + strings.Repeat("*", 15) + ")*******": "f:1:37: nested more than 20 deep",
		"a Type A[" + strings.Repeat("(", 30):                    "f:1:9: nested more than 20 deep",
		"Transitive: " + strings.Repeat("inverse ", 30):          "f:1:181: nested more than 20 deep",
		"Annotations: " + strings.Repeat("Annotations: ", 30):    "f:1:274: nested more than 20 deep",
	})
}

func TestWarnsOfAFactThatMayBeAnAnnotation(t *testing.T) {
	const text = "Bird SubClassOf Animal\nBird note \"flies\"\n"
	for declaration, want := range map[string]int{"": 1, "DataProperty: note": 0, "AnnotationProperty: note": 0} {
		if doc, err := Read(&source.File{Text: text + declaration}); err != nil || len(doc.Warnings) != want {
			t.Errorf("%q: got %v, %v", declaration, doc, err)
		}
	}
}

func TestWriteIsPlain(t *testing.T) {
	const text = prefix + `
ObjectProperty: hasChild

Class: Parent
Parent EquivalentTo Person and hasChild some (Person or {ann})
    Annotations: rdfs:comment "two\nlines"

ann age 40

tom Type Tall[0.8] and friend[1/3] some Thing

UniqueNames
Default flies: Bird unless Ostrich, Penguin then Fly
VeryTall[n] SubClassOf Tall[0.5*n+0.5] for n in (0, 1]
Action graduate(?x): if ?x Type Student then ?x Type not Student
Procedure leave(?x): test(?x Type Student); graduate(?x)* | test(!(?x Type Student))
`
	doc, err := Read(&source.File{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	if got := format.Text(t, doc.Statements); got != text {
		t.Errorf("got\n%s", got)
	}
}

func TestWriteFallsBackOnFunctionalSyntax(t *testing.T) {
	statements := kbtest.Statements(`Inferred(SubClassOf(A B)) Imported(<urn:x> SubClassOf(A C)) Triple(a b c)
		Default("two words" A Unless() B) HasKey(A () ()) FunctionalDataProperty(d) EquivalentObjectProperties(r s)`)
	format.RoundTrip(t, statements)
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for _, pair := range meanings {
		seeds = append(seeds, pair[0])
	}
	format.Fuzz(f, append(seeds, prefix+"Rule: A(?x), r(?x, ?y) -> B(?y)\n  Annotations: n \"x\"@en\nA HasKey r, d")...)
}

func BenchmarkFormat(b *testing.B) { format.Benchmark(b) }

func TestFacetsAreNotTakenForStrictCuts(t *testing.T) {
	for _, text := range []string{
		"a Type p some xsd:decimal[>0.5]", "a Type p some integer[>0]", "a Type p some D[> 0]", "a Type p some D[>5]", "p Range decimal[>0]",
		"D EquivalentTo xsd:integer[>0]", "a Type p some D[>0]\nb p 1", "a Type p some (not D[>0])\nD EquivalentTo integer[< 9]",
	} {
		doc, err := Read(&source.File{Text: text})
		if err != nil || slices.ContainsFunc(doc.Statements, kb.Term.HasCut) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
