package fuzzyowl

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

var property = kb.Leaf(kb.AnnotationProperty, "urn:x:fuzzyLabel")

func labelled(axiom, label string) kb.Term {
	return kb.Annotate(kbtest.Statements(axiom)[0], kb.New(kb.Annotation, property, kb.StringLiteral(label, "")))
}

func to(degree string) string {
	return `<fuzzyOwl2 fuzzyType="axiom"><Degree value="` + degree + `"/></fuzzyOwl2>`
}

var degreeCases = map[string]string{
	to("0.25"): "1/4", to("0"): "0", to(" 5E-1 "): "1/2", to("&#48;.5"): "1/2",
	"<?xml version='1.0' encoding='ISO-8859-1'?>\n<fuzzyOwl2 fuzzyType='axiom'>\n<Degree value='1.0' /></fuzzyOwl2>": "1",
	to("1.5"): "not a number", to("1/2"): "not a number", to("0x1"): "not a number", to("1e-99999"): "not a number",
	to("0." + strings.Repeat("1", longestNumber)): "not a number",
	to("<"):                                   "cannot be read",
	`<fuzzyOwl2 fuzzyType="axiom"/>`:          "has no Degree",
	`<fuzzyOwl2 fuzzyType="role"/>`:           `not "axiom"`,
	"<fuzzyOwl2" + strings.Repeat("x", 1<<16): "longer than",
	"<fuzzyOwl2>" + strings.Repeat("<a>", 20) + strings.Repeat("</a>", 20) + "</fuzzyOwl2>": "nested more than",
}

func TestDegrees(t *testing.T) {
	for label, want := range degreeCases {
		degree, err := Degrees{}.Of(labelled("ClassAssertion(A a)", label))
		if err != nil && (len(want) < 4 || !strings.Contains(err.Error(), want)) || err == nil && degree.RatString() != want {
			t.Errorf("%.100s: %v, %v", label, degree, err)
		}
	}
}

func TestShortFractionsAreInLowestTerms(t *testing.T) {
	for _, text := range []string{"0.0", "0.5", "0.50", "0.64", "0.0625", "0.3", "0.999999999999999999", "0.000000000000000002"} {
		if want, _ := new(big.Rat).SetString(text); shortFraction(text).String() != want.String() {
			t.Error(text, shortFraction(text))
		}
	}
}

func FuzzDegree(f *testing.F) {
	for label := range degreeCases {
		f.Add(label)
	}
	f.Fuzz(func(t *testing.T, text string) {
		statement := labelled("ClassAssertion(A a)", text)
		degree, _ := Degrees{}.Of(statement)
		if degree == nil {
			return
		}
		if degree.Sign() < 0 || degree.Cmp(one) > 0 {
			t.Errorf("the degree is %v", degree)
		}
		// The short cut for usual labels agrees with the XML parser.
		if _, content, err := Parse(LabelOf(statement)); err == nil && Number(content.Attribute("value")).Cmp(degree) != 0 {
			t.Errorf("the degree is %v, but the XML has %v", degree, content)
		}
	})
}

func TestCertainAndReplaced(t *testing.T) {
	hot, notNear := labelled("ClassAssertion(Hot soup)", to("0.7")), labelled("NegativeObjectPropertyAssertion(near a b)", to("0.2"))
	certain := append(kbtest.Statements("ClassAssertion(Hot tea) DatatypeDefinition(plain xsd:integer)"), labelled("ClassAssertion(Warm soup)", to("1")),
		kb.New(kb.AnnotationAssertion, property, kb.Leaf(kb.IRI, kbtest.Namespace+"cheap"), kb.StringLiteral(`<fuzzyOwl2 fuzzyType="datatype"/>`, "")))
	base := kb.NewBase(slices.Concat(certain, []kb.Term{hot, notNear}, kbtest.Statements("DatatypeDefinition(cheap xsd:integer)"))...)
	if change := Certain(base).Diff(kb.NewBase(certain...)); !change.IsEmpty() || !In(base) || !MayBeIn(base) {
		t.Error(change)
	}
	facts := kbtest.Statements("ClassAssertion(ObjectComplementOf(Hot) soup) ClassAssertion(Hot tea) ObjectPropertyAssertion(near a b)")
	if got := Replaced(base, facts); len(got) != 2 || !slices.Contains(got, hot) || !slices.Contains(got, notNear) {
		t.Error(got)
	}
}
