package kbl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

func TestOperations(t *testing.T) {
	const whole = `Operation ship(?o): if ?o Type Paid unless ?o Type Sent add ?o status "sent" remove ?o Type New each ?i, ?j if ?o has ?i add ?i near ?j`
	for text, want := range map[string]string{
		whole: whole,
		"Operation f(?x): if ?x Type r min 2 add ?x Type A": "Operation f(?x): if ?x Type r min 2 add ?x Type A",
		"Operation f: each if a Type A remove add r each":   "Operation f(): each if a Type A remove add r each",
		"Operation f(?v): add a age ?v\nb age 5":            "DataPropertyAssertion(age a ?v)",
		"Operation f(?v): add a age ?v":                     "ObjectPropertyAssertion(age a ?v)",
		`Procedure p(): f(12, "x"@en, a)`:                   `Call("f" "12"^^integer "x"@en a)`,
		"Procedure p(): f(12)\n12 Type A":                   `Call("f" 12)`,
		"Operation Type (A or B)":                           "Operation Type A or B",
		"Operation SubClassOf r min 1 add":                  "Operation SubClassOf r min 1 add",
		"Operation f(?x): remove ?x Type A add ?x Type B":   `1:35: "add" is out of place`,
		"Operation f(?x): if ?x Type A then ?x Type B":      `"then" is out of place`,
		"Operation f(?x): each ?x add ?x Type A":            "two parameters named ?x",
		"Operation f(): add ?i Type A each ?i":              "?i is not bound",
		"Action f(): then a Type A\nOperation f():":         "is taken by the action on line 1",
	} {
		var got string
		if doc, err := kbl.Read(&source.File{Name: "a.kb", Text: text}); err != nil {
			got = err.Error()
		} else {
			s := doc.Statements[slices.IndexFunc(doc.Statements, func(s kb.Term) bool { return s.Kind() != kb.Prefix })]
			local := func(b []byte, iri string) []byte { return append(b, iri[strings.IndexByte(iri, '#')+1:]...) }
			got = kbl.Show(s, kbl.NewNames(kb.NewBase(doc.Statements...))) + "\n" + string(s.AppendFunctional(nil, local))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}
