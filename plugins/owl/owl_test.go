package owl

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/oracle"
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

// The guard's shortcuts must find what classifying both versions does.
func TestGuardAgainstClassification(t *testing.T) {
	unsatisfiable := func(axioms []kb.Term) (*kb.Base, error) {
		hierarchy, err := reason.New(axioms).Classify(t.Context())
		var empty []kb.Term
		for i := 0; err == nil && i < len(hierarchy.Bottom.Members); i++ {
			empty = append(empty, kb.New(kb.Declaration, hierarchy.Bottom.Members[i]))
		}
		return kb.NewBase(empty...), err
	}
	answers := map[string]int{}
	for seed := range uint64(2000) {
		g := oracle.NewGenerator(seed, []oracle.Features{oracle.Booleans, oracle.Booleans | oracle.Assertions | oracle.Hierarchy, oracle.DL}[seed%3])
		old := g.Axioms(1 + int(seed%4))
		next := append(g.Axioms(1+int(seed%2)), old...)
		before, err := unsatisfiable(old)
		if err != nil {
			continue
		}
		want := "consistent"
		if after, err := unsatisfiable(next); errors.Is(err, reason.ErrInconsistent) {
			want = "inconsistent"
		} else if err != nil {
			continue
		} else if len(before.Diff(after).Added) > 0 {
			want = "unsatisfiable"
		}
		result, err := plugin{}.Check(t.Context(), &plugins.Proposal{Request: plugins.Request{Base: kb.NewBase(next...)}, Old: kb.NewBase(old...)})
		if answers[want]++; err != nil || result.Answer != want {
			t.Fatalf("seed %d: got %+v, %v, want %s, for\n%s\n\nafter\n%s", seed, result, err, want, kbtest.Show(next...), kbtest.Show(old...))
		}
	}
	if min(answers["consistent"], answers["inconsistent"], answers["unsatisfiable"]) < 20 {
		t.Errorf("too few of some answer: %v", answers)
	}
}
