package release_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
	"github.com/kbctl/kbctl/plugins/release"
)

const prefix = "Prefix: : <http://example.org/>\n"

func taskNamed(name string) plugins.Task {
	tasks := release.New().Tasks()
	return tasks[slices.IndexFunc(tasks, func(task plugins.Task) bool { return task.Name == name })]
}

func read(t *testing.T, axioms string) plugins.Request {
	t.Helper()
	return plugintest.Request(t, prefix+strings.ReplaceAll(axioms, "; ", "\n")+"\n")
}

func TestTasks(t *testing.T) {
	text := func(s string) plugins.Value { return plugins.Value{Text: s, Texts: []string{s}} }
	extract := func(method, terms string) map[string]plugins.Value {
		return map[string]plugins.Value{"method": text(method), "termfile": {Files: []plugins.File{{Name: "terms", Data: []byte(terms)}}}}
	}
	const chain = "A SubClassOf B; B SubClassOf C; B SubClassOf r some D"
	for _, c := range []struct {
		task, from, added, removed string
		values                     map[string]plugins.Value
	}{
		{task: "reason", from: "A SubClassOf C; A SubClassOf r some D; B EquivalentTo C and r some D", added: "A SubClassOf B; B SubClassOf C", removed: "A SubClassOf C"},
		{task: "reason", from: "A SubClassOf B; B SubClassOf A"},
		{task: "relax", from: "A EquivalentTo B and r min 2 C and r max 3 D and r only E and s min 0 E; F EquivalentTo G", added: "A SubClassOf B; A SubClassOf r some C"},
		{task: "reduce", from: chain + "; A SubClassOf C; A SubClassOf r some D", removed: "A SubClassOf C; A SubClassOf r some D"},
		{task: "reduce", from: "A SubClassOf B; B SubClassOf r only C; A SubClassOf r only C", removed: "A SubClassOf r only C"},
		// r some A is below B only because A is.
		{task: "reduce", from: "A SubClassOf B; A SubClassOf r some A; r some B SubClassOf B"},
		{task: "reduce", from: "A SubClassOf r some B; B SubClassOf C; D EquivalentTo r some C; A SubClassOf D", removed: "A SubClassOf D"},
		{task: "prepare", from: "A SubClassOf r some B; B SubClassOf C; D EquivalentTo r some C", added: "A SubClassOf D; D SubClassOf r some C"},
		{task: "prepare", from: "A SubClassOf B; B SubClassOf A", added: "A EquivalentTo B"},
		{task: "base", from: chain + "; r some A SubClassOf D; D DisjointWith A", removed: "B SubClassOf C; B SubClassOf r some D", values: map[string]plugins.Value{"own": text(":A*")}},
		{task: "extract", from: chain, removed: "A SubClassOf B", values: extract("bot", "\uFEFF# terms\r\nB # the one\r\n")},
		{task: "extract", from: chain, removed: "B SubClassOf C; B SubClassOf r some D", values: extract("top", "http://example.org/B")},
		{task: "extract", from: chain, removed: "B SubClassOf r some D", values: extract("star", "A\n:C")},
		{task: "extract", from: chain + "; A EquivalentTo E and r some D", added: "A SubClassOf E", removed: "B SubClassOf r some D; A EquivalentTo E and r some D", values: extract("mireot", "A")},
	} {
		request := read(t, c.from)
		request.Values = c.values
		result, err := taskNamed(c.task).Run(t.Context(), &request)
		if err != nil || result.Derived == nil {
			t.Fatalf("%s of %s: %v, %v", c.task, c.from, result, err)
		}
		want := request.Base.Apply(kb.Change{Added: read(t, c.added).Base.Statements(kb.TBox), Removed: read(t, c.removed).Base.Statements(kb.TBox)})
		if wrong := kb.NewBase(want.Statements(kb.TBox)...).Diff(kb.NewBase(result.Derived.Statements(kb.TBox)...)); !wrong.IsEmpty() {
			t.Errorf("%s of %s has %v, and lacks %v", c.task, c.from, wrong.Added, wrong.Removed)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{"A SubClassOf B\nA DisjointWith B": "incoherent", "a Type A\nA SubClassOf Nothing": "inconsistent"} {
		for _, task := range []string{"reason", "reduce", "prepare"} {
			result := plugintest.Ask(t, release.New(), prefix+text, task)
			if result.Answer != want || !result.Refused || result.Derived != nil || !strings.Contains(result.Report(), "A SubClassOf") {
				t.Errorf("%s of %q: %+v", task, text, result)
			}
		}
	}
}
