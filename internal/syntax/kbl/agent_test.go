package kbl_test

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

func TestAgentStatements(t *testing.T) {
	for text, want := range map[string]string{
		"Goal 1: a Type A && !(a r b)":                 "Goal 1: a Type A && !(a r b)",
		"Event 20 :go(a)*":                             "Event 20: go(a)*",
		"Intention 3 for 20:go(a)":                     "Intention 3 for 20: go(a)",
		"Goal(1/2 True())":                             "Goal(1/2 True())",
		"Goal SubClassOf Event":                        "Goal SubClassOf Event",
		"Goal 1.5: true":                               "1:6: expected a whole number",
		"Intention 1: go(a)":                           `expected "for"`,
		"Goal 1: ?x Type A":                            "?x is not bound",
		`Goal 1: true Annotations: rdfs:comment "why"`: `Goal 1: true Annotations: rdfs:comment "why"`,
	} {
		var got string
		if doc, err := kbl.Read(&source.File{Name: "a.kb", Text: text}); err != nil {
			got = err.Error()
		} else {
			got = kbl.Show(doc.Statements[len(doc.Statements)-1], kbl.NewNames(kb.NewBase(doc.Statements...)))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}
