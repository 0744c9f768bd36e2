package edit

import (
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

// run returns the change, without declarations, as sorted lines; or else the error. Values are given as NAME=TEXT.
func run(t *testing.T, text, name string, values ...string) string {
	t.Helper()
	request, tasks := plugintest.Request(t, text), New().Tasks()
	for _, value := range values {
		name, text, _ := strings.Cut(value, "=")
		request.Values[name] = plugins.Value{Text: text, Texts: []string{text}, Files: []plugins.File{{Name: "t.csv", Data: []byte(text)}}}
	}
	result, err := tasks[slices.IndexFunc(tasks, func(task plugins.Task) bool { return task.Name == name })].Run(t.Context(), &request)
	if err != nil {
		return err.Error()
	}
	change := result.Steps[0].Change
	names := kbl.NewNames(request.Base, kb.NewBase(kb.NewBase(change.Added...).Statements(kb.AllBoxes&^kb.LabelBox)...))
	var lines []string
	for sign, statements := range map[string][]kb.Term{"+ ": change.Added, "- ": change.Removed} {
		for _, s := range kb.NewBase(statements...).Statements(kb.AllBoxes &^ kb.DeclarationBox) {
			lines = append(lines, sign+strings.Join(strings.Fields(kbl.Show(s, names)), " "))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != strings.TrimSpace(want) {
		t.Errorf("got\n%s", got)
	}
}

func TestObsolete(t *testing.T) {
	expect(t, run(t, `
Transitive: partOf
T SubClassOf P and partOf some W
A SubClassOf T
B SubClassOf partOf some T
C SubClassOf eats some T
D EquivalentTo T and eats some W
DisjointClasses: T, X, Y
t Type T
`, "obsolete", "term=T"), `
+ A SubClassOf P
+ A SubClassOf partOf some W
+ B SubClassOf partOf some W
+ D SubClassOf P
+ D SubClassOf eats some W
+ D SubClassOf partOf some W
+ T owl:deprecated true
+ X DisjointWith Y
+ t Type P
+ t Type partOf some W
- A SubClassOf T
- B SubClassOf partOf some T
- C SubClassOf eats some T
- D EquivalentTo T and eats some W
- DisjointClasses: T, X, Y
- T SubClassOf P and partOf some W
- t Type T`)
}

func TestObsoleteKeepsDefinitions(t *testing.T) {
	expect(t, run(t, "T EquivalentTo G and r some W\nT SubClassOf P\nD EquivalentTo T and s some W\nD SubClassOf T", "obsolete", "term=T"), `
+ D EquivalentTo G and r some W and s some W
+ D SubClassOf G
+ D SubClassOf P
+ T owl:deprecated true
- D EquivalentTo T and s some W
- D SubClassOf T
- T EquivalentTo G and r some W
- T SubClassOf P`)
}

func TestReplacementBelowTheTerm(t *testing.T) {
	expect(t, run(t, "T SubClassOf P\nM SubClassOf T\nR SubClassOf M\nA SubClassOf T\nM SubClassOf r some T", "obsolete", "term=T", "replaced-by=R"), `
+ A SubClassOf R
+ M SubClassOf P
+ M SubClassOf r some R
+ T IAO_0100001 R
+ T owl:deprecated true
- A SubClassOf T
- M SubClassOf T
- M SubClassOf r some T
- T SubClassOf P`)
}

func TestObsoleteAlias(t *testing.T) {
	expect(t, run(t, "A EquivalentTo B\nA SubClassOf P\nC SubClassOf A", "obsolete", "term=A"),
		"+ A owl:deprecated true\n+ B SubClassOf P\n+ C SubClassOf B\n+ C SubClassOf P\n- A EquivalentTo B\n- A SubClassOf P\n- C SubClassOf A")
}

func TestMerge(t *testing.T) {
	const text = "T SubClassOf M\nM SubClassOf R\nT EquivalentTo G and r some W\nR EquivalentTo G and s some W\nT DisjointWith X\nA SubClassOf T\nf Type T"
	expect(t, run(t, text, "merge", "term=T", "into=R"), `
+ A SubClassOf R
+ R DisjointWith X
+ R SubClassOf G
+ R SubClassOf r some W
+ T IAO_0000231 <http://purl.obolibrary.org/obo/IAO_0000227>
+ T IAO_0100001 R
+ T owl:deprecated true
+ f Type R
- A SubClassOf T
- T DisjointWith X
- T EquivalentTo G and r some W
- T SubClassOf M
- f Type T`)
	expect(t, run(t, text, "merge", "term=T", "into=X"), "the two cannot be one while this is stated: T DisjointWith X")
	expect(t, run(t, text, "merge", "term=T", "into=r"), `"r" is an object property, not a class`)
	expect(t, run(t, text, "merge", "term=T", "into=T"), "T cannot take its own place")
}

func TestRenamePun(t *testing.T) {
	expect(t, run(t, "A SubClassOf B\nIndividual: A\nA Type C", "rename", "old=A", "new=Z"), "+ Z SubClassOf B\n+ Z Type C\n- A SubClassOf B\n- A Type C")
}

const body = `
Class: Organ, Heart, Palsy
ObjectProperty: partOf
partOf rdfs:label "part of"
Palsy rdfs:label "Bell's palsy"
`

func TestTemplateOfClasses(t *testing.T) {
	expect(t, run(t, body, "template", `table=A title
ID,LABEL,Kind
ID,LABEL,CLASS_TYPE,C %,C 'part of' some % SPLIT=|,>A rdfs:comment,DC %,SC partOf min % Organ
:V,valve,equivalent,Organ,Heart|Bell's palsy,why,,

:W,wall,,part of' some valve,,,‘Bell’s palsy’ or valve,2
`), `
+ V EquivalentTo Organ and 'part of' some Heart and 'part of' some 'Bell\'s palsy' Annotations: rdfs:comment "why"
+ V rdfs:label "valve"
+ W DisjointWith 'Bell\'s palsy' or V
+ W SubClassOf 'part of' min 2 Organ
+ W SubClassOf 'part of' some V
+ W rdfs:label "wall"`)
}

func TestTemplateOfPropertiesAndIndividuals(t *testing.T) {
	expect(t, run(t, body, "template", `table=ID;TYPE SPLIT=|;CHARACTERISTIC;SP %;IP %;DOMAIN;RANGE;I mass;I part of;TI not %;DI %;AT rdfs:comment^^xsd:date
:h;Heart|Organ;;;;;;1.200,5;:b;Palsy;:b;24.12.2024
:mass;data property;functional;;;Organ;xsd:decimal
:has;object property;transitive;inverse part_of;part of;;Organ or Heart
`), `
+ Functional: mass
+ Transitive: has
+ b DifferentFrom h
+ h 'part of' b
+ h Type Heart
+ h Type Organ
+ h Type not 'Bell\'s palsy'
+ h mass 1200.5
+ h rdfs:comment "2024-12-24"^^xsd:date
+ has InverseOf 'part of'
+ has Range Heart or Organ
+ has SubPropertyOf inverse 'part of'
+ mass Domain Organ
+ mass Range xsd:decimal`)
}

func TestTemplateTellsEveryFault(t *testing.T) {
	expect(t, run(t, body, "template", `table=Id,Name,Parent,Whole,Size,What
ID,LABEL,SC %,SC 'part off' some %,AT rdfs:comment^^xsd:integer,XX %
xo:a,one,Hart,Orgn,1.5
,two,one,,#N/A
:c,three,Organ and,,,,stray
:d,four,partOf
`), `
11 cells are at fault, so nothing is added:
t.csv:2:4: cell D2 (Whole): no term is called "part off"; did you mean "part of"?
t.csv:2:6: cell F2 (What): "XX %" is no template string
t.csv:3:1: cell A3 (Id): the prefix "xo" is not declared
t.csv:3:3: cell C3 (Parent): no term is called "Hart"; did you mean "Heart"?
t.csv:3:4: cell D3 (Whole): no term is called "Orgn"; did you mean "Organ"?
t.csv:3:5: cell E3 (Size): "1.5" is not a whole number
t.csv:4:2: cell B4 (Name): no term is called "two" (a new term needs an ID, or the policy setting "mint")
t.csv:4:5: cell E4 (Size): #N/A is a spreadsheet's error, and no value
t.csv:5:3: cell C5 (Parent): in "Organ and": expected a class expression, but the text ends here
t.csv:5:7: cell G5: this row has more cells than the headings; a cell with the separator in it needs double quotes
t.csv:6:3: cell C6 (Parent): "partOf" is an object property, not a class`)
}
