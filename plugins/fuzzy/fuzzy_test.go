package fuzzy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

func TestIntervals(t *testing.T) {
	plugintest.Expect(t, New(), declarations, `
		interval | (A[n] and not A[0.5]) or (A[0.5] and not A[n]) | (0, 0.5) ∪ (0.5, 1]
		interval | A[n] and not A[1-0.5*n] | (0, 2/3)
		interval | A[0.3] and not A[0.1*n+0.2] | empty
		interval | r[n] some A[0.9] and r[0.7] only not A[0.8] | [0.5, 0.9] | [0.5, 0.7)
		interval | A[n] and not A[0.5] | [1/4, 0.25] | [0.25, 0.25]
		interval | A[0.01*n] and not A[0.5] | (0, 100] | (0, 50)
		interval | r[n] min 1000000 and r[0.5] max 999999 | (0, 0.5)
		interval | A and not A[n] | empty
		degree | A[n] and B[0.5] SubClassOf A[0.5] and B[n] | [0.5, 0.5]
		degree | r[0.5] SubPropertyOf r[n] | (0, 0.5]
		entails | A[0.5*n+0.5] SubClassOf A[n] for n in (0, 1] | yes
		entails | A[n] SubClassOf A[0.5] for n in [0.5, 1] | yes
		entails | A[n] SubClassOf A[0.5] for n in (0.4, 1] | no`)
}

func TestAxiomsForEveryN(t *testing.T) {
	for axioms, table := range map[string]string{
		"A[n] SubClassOf B[0.5*n+0.5] for n in [0.4, 0.6]": `
			interval | A[n] and not B[0.6] | (0, 0.4)
			interval | A[n] and not B[0.75] | (0, 0.5)
			interval | A[n] and not B[0.9] | (0, 1]`,
		"A[n] and B[n] SubClassOf C[n] for n in (0, 1]\na Type A[0.8] and B[0.6]": "degree | a Type C[n] | (0, 0.6]",
		"A[1-n] SubClassOf B[1-n] for n in [0, 1)\na Type A[0.8]":                 "degree | a Type B[n] | (0, 0.8]",
		"Transitive: r[n] for n in (0, 1]\na r[0.9] b\nb r[0.4] c":                "degree | a r[n] c | (0, 0.4]",
		"A[n] EquivalentTo r[n] some A[n] for n in (0, 1]\na r[0.7] b\nb Type A":  "degree | a Type A[n] | (0, 0.7]",
		// The degree of A is 1 after infinitely many steps: no finite set of instances shows it.
		"A[n] SubClassOf A[0.5*n+0.5] for n in (0, 1]\na Type A[0.1]": `
			consistent | yes
			entails | a Type A[0.9] | yes
			entails | b Type A[0.9] | no
			entails | a Type A | unknown`,
		"A[n] SubClassOf B[n] for n in (0, 1)\na Type A\nb Type A[0.5]": `
			entails | a Type B[0.99] | yes
			degree | b Type B[n] | (0, 0.5]
			entails | a Type B | unknown`,
		"A[n] SubClassOf B[1-0.5*n] for n in (0, 1]\na Type A[0.5]": `
			entails | a Type B[0.95] | yes
			entails | a Type C[0.5] | no`,
	} {
		plugintest.Expect(t, New(), declarations+axioms, table)
	}
}

func TestStrictCuts(t *testing.T) {
	for axioms, table := range map[string]string{
		"a Type A[>0.5]": `
			degree | a Type A[n] | (0, 0.5]
			degree | a Type A[>n] | [0, 1) | [0, 0.5]
			interval | A[n] and not A[>0.5] | (0, 0.5]
			interval | A[>1-n] and not A[n] | (0.5, 1]
			satisfiable | A[>0] and not A[0.000001] | yes`,
		"A[n] SubClassOf B[0.5*n] for n in (0, 1]\na Type A[>0.5]": "degree | a Type B[>n] | [0, 1) | [0, 0.25]",
		"A[>n] SubClassOf B[>n] for n in [0, 1)\na Type A[0.5]\nb Type A": `
			degree | a Type B[n] | (0, 0.5]
			entails | a Type B[>0.5] | no
			entails | b Type B | yes`,
		"Transitive: r[n] for n in (0, 1]\na r[>0.4] b\nb r[0.9] c": "entails | a r[>0.4] c | yes\nentails | a r[0.41] c | no",
		// However little it starts from, the degree doubles until it is 1.
		"A[n] SubClassOf A[2*n] for n in (0, 0.5]\na Type A[>0]": "entails | a Type A[0.5] | unknown",
	} {
		plugintest.Expect(t, New(), declarations+axioms, table)
	}
}

func TestUnknownSaysWhatIsKnown(t *testing.T) {
	result := plugintest.Ask(t, New(), "A[n] SubClassOf B[n] for n in (0, 1)\na Type A", "degree", "a Type B[n]")
	if result.Answer != plugins.Unknown || len(result.Doubts) != 1 || !strings.Contains(result.Reason, "at least (0, 1) and at most (0, 1]") {
		t.Errorf("%+v", result)
	}
}

// A cut of a transitive property includes it, so OWL 2 DL does not allow it to be counted.
func TestLimitsOfTheEnginesAreToldWithCuts(t *testing.T) {
	result := plugintest.Ask(t, New(), "Transitive: r\nA SubClassOf r some B\nB SubClassOf r some not B", "satisfiable", "A and r[0.5] max 1")
	if told := fmt.Sprint(result.Reason, result.Doubts); result.Answer != plugins.Unknown || strings.Contains(told, cuts.Prefix) {
		t.Error(result.Answer, told)
	}
}

func TestNumberLine(t *testing.T) {
	const want = `
  ○━━━━━━━━━━━━━━━━━━━━━━━━━━━━━○━━━━━━━━━○───────────────────┼
  0                             0.5       2/3                 1
`
	class := "((A[n] and not A[0.5]) or (A[0.5] and not A[n])) and B[n] and not B[1-0.5*n]"
	if got := plugintest.Ask(t, New(), declarations, "interval", class).Report(); got != want {
		t.Error(got)
	}
}

func TestInstancesAreRanked(t *testing.T) {
	const text = `
ann Type Tall[0.9]
bob Type Tall[0.6]
eve Type Tall
dan Type not Tall[0.3]
ann friend[0.5] eve
dan friend[0.8] bob`
	for class, want := range map[string]string{
		"Tall":                  "1    eve\n0.9  ann\n0.6  bob\n",
		"friend some Tall":      "0.6  dan\n0.5  ann\n",
		"friend[n] some Tall":   "0.5  ann\n",
		"Tall[0.7] or not Tall": "1         ann\n1         eve\n[0.3, 1]  dan\n[0.7, 1]  bob\n",
		"not Tall[n]":           "[0.3, 1]  dan\n",
	} {
		if got := plugintest.Ask(t, New(), text, "instances", class).Report(); got != want {
			t.Errorf("%s:\n%s", class, got)
		}
	}
}

func TestBadInput(t *testing.T) {
	for _, c := range []struct{ text, want, task, question, over string }{
		{"", "leaves (0, 1]", "interval", "A[1-n]", "(0, 1]"},
		{"", "leaves (0, 1]", "degree", "a Type A[n]", "[0, 1]"},
		{"", "leaves [0, 1)", "degree", "a Type A[>n]", "(0, 1]"},
		{"", "is empty", "interval", "A[n]", "(0.5, 0.5]"},
		{"", "not an interval", "interval", "A[n]", "0..1"},
		{"", "not an interval", "interval", "A[n]", "(0, 1/0]"},
		{"", `"interval" finds`, "satisfiable", "A[n]", ""},
		{"", `"degree" finds`, "entails", "a Type A[n]", ""},
		{"", "not a logical axiom", "entails", "Declaration(Class(A))", ""},
		{"a Type A[0.6] and not A[0.5]", "fuzzy explain", "interval", "B[n]", ""},
		{"a Type A[0.6] and not A[0.5]", "fuzzy explain", "satisfiable", "B", ""},
		{"a Type A[0.6] and not A[0.5]", "fuzzy explain", "instances", "B", ""},
		{labelled("1.2", "ClassAssertion(A a)"), `degree "1.2" is not`, "satisfiable", "A", ""},
		{labelled("high", "ClassAssertion(A a)"), `degree "high" is not`, "satisfiable", "A", ""},
		{labelled("<", "ClassAssertion(A a)"), "cannot be read", "satisfiable", "A", ""},
	} {
		values := []string{c.question}
		if c.over != "" {
			values = append(values, c.over)
		}
		if _, err := plugintest.Run(t, New(), declarations+c.text, c.task, values...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestGuard(t *testing.T) {
	const old = declarations + "A[n] SubClassOf B[n] for n in (0, 1]\na Type not B[0.5]\nb Type C[0.3]\n"
	for added, refused := range map[string]bool{
		"a Type A[0.4]": false, "a Type A[0.5]": true, "a Type A": true,
		labelled("0.4", "ClassAssertion(A a)"): false, labelled("0.6", "ClassAssertion(A a)"): true,
	} {
		result := plugintest.Check(t, New(), old, old+added)
		if result.Refused != refused || result.Final != refused || refused && len(result.Witnesses[0].Because) != 3 {
			t.Errorf("%s: %+v", added, result)
		}
	}
}
