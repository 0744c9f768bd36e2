package owl

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func base(statements string) *kb.Base { return kb.NewBase(kbtest.Statements(statements)...) }

func TestInconsistencyPointsToExplain(t *testing.T) {
	request := &plugins.Request{Base: base("ClassAssertion(Nothing a)"), Values: map[string]plugins.Value{
		"class": {Terms: []kb.Term{kb.Thing}}, "term": {Terms: []kb.Term{kb.Thing}},
	}}
	for _, task := range New().Tasks() {
		if slices.Contains([]string{"satisfiable", "classify", "realize", "instances", "module"}, task.Name) {
			if _, err := task.Run(t.Context(), request); !errors.Is(err, reason.ErrInconsistent) || !strings.Contains(err.Error(), "explain") {
				t.Errorf("%s: %v", task.Name, err)
			}
		}
	}
}

func TestGuard(t *testing.T) {
	const zoo = `DisjointClasses(Cat Dog) SubClassOf(Kitten Cat) SubClassOf(Owner ObjectSomeValuesFrom(has Kitten))
		SubClassOf(Yeti Nothing) ClassAssertion(Dog rex)`
	for added, want := range map[string]string{
		"SubClassOf(Puppy Dog)":                          "consistent",
		"SubClassOf(Kitten Young) SubClassOf(Young Cat)": "consistent",
		"ClassAssertion(Cat tom)":                        "consistent",
		"SubClassOf(Yeti Cat)":                           "consistent",
		"ClassAssertion(Kitten rex)":                     "inconsistent Thing",
		"SubClassOf(Dog Yeti)":                           "inconsistent Thing",
		"SubClassOf(Both Cat) SubClassOf(Both Dog)":      "unsatisfiable Both",
		"SubClassOf(Kitten Young) SubClassOf(Young Dog)": "unsatisfiable Kitten",
		"ObjectPropertyRange(has Dog)":                   "unsatisfiable Owner",
	} {
		proposal := &plugins.Proposal{Request: plugins.Request{Base: base(zoo + added)}, Old: base(zoo)}
		result, err := plugin{}.Check(t.Context(), proposal)
		if err != nil {
			t.Fatal(err)
		}
		got := result.Answer
		for _, witness := range result.Witnesses {
			got += " " + kbtest.Show(witness.Axiom.Arg(0))
			if follows, _ := reason.New(witness.Because).Entails(t.Context(), witness.Axiom); !follows {
				t.Errorf("%s: the witness does not follow from %s", added, kbtest.Show(witness.Because...))
			}
		}
		if got != want || result.Refused != (want != "consistent") || result.Final != (result.Answer == "inconsistent") {
			t.Errorf("%s: got %q, %+v", added, got, result)
		}
	}
}

func TestFirstCommitOnlyWarnsOfUnsatisfiableClasses(t *testing.T) {
	proposal := &plugins.Proposal{Request: plugins.Request{Base: base("SubClassOf(Yeti Nothing)")}, Old: kb.NewBase()}
	result, err := plugin{}.Check(t.Context(), proposal)
	if err != nil || result.Refused || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "Yeti") {
		t.Errorf("got %+v, %v", result, err)
	}
}
