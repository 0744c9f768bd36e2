// Package plugintest lets tests put questions to a plugin as users write them, in the .kb language.
package plugintest

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

type host struct{ names *kbl.Names }

func (h host) Show(term kb.Term) string { return kbl.Show(term, h.names) }
func (host) Origin(kb.Term) string      { return "" }
func (host) Progress(string, int, int)  {}

// Request reads a knowledge base.
func Request(t testing.TB, text string) plugins.Request {
	t.Helper()
	doc, err := kbl.Read(&source.File{Name: "test.kb", Text: text})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return plugins.Request{Base: doc.Base(), Values: map[string]plugins.Value{}, Host: host{kbl.NewNames(doc.Base())}}
}

// Run runs a task on the text of a knowledge base, with values for its first parameters.
func Run(t testing.TB, p plugins.Plugin, text, task string, values ...string) (*plugins.Result, error) {
	t.Helper()
	request, tasks := Request(t, text), p.Tasks()
	chosen := tasks[slices.IndexFunc(tasks, func(other plugins.Task) bool { return other.Name == task })]
	categories := map[plugins.ParamType]kb.Category{plugins.ClassParam: kb.ClassExpressions, plugins.StatementParam: kb.Statements}
	for i, text := range values {
		value := plugins.Value{Text: text}
		if want := categories[chosen.Params[i].Type]; want != 0 {
			term, err := kbl.ParseQuestion(&source.File{Name: "question", Text: text}, want, request.Host.(host).names)
			if err != nil {
				t.Fatal(err)
			}
			value.Terms = []kb.Term{term}
		}
		request.Values[chosen.Params[i].Name] = value
	}
	// A question that does not end then fails with its input shown.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := chosen.Run(ctx, &request)
	if ctx.Err() != nil {
		t.Fatalf("%s %q has no end, on\n%s", task, values, text)
	}
	return result, err
}

// Ask is [Run] for a question that must not fail.
func Ask(t testing.TB, p plugins.Plugin, text, task string, values ...string) *plugins.Result {
	t.Helper()
	result, err := Run(t, p, text, task, values...)
	if err != nil {
		t.Fatalf("%s %q: %v, on\n%s", task, values, err, text)
	}
	return result
}

// Expect checks a table whose lines are "TASK | VALUE… | ANSWER".
func Expect(t testing.TB, p plugins.Plugin, text, table string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(table)) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		last := len(cells) - 1
		if result := Ask(t, p, text, cells[0], cells[1:last]...); result.Answer != cells[last] {
			t.Errorf("%s: got %s %s, on\n%s", strings.TrimSpace(line), result.Answer, result.Reason, text)
		}
	}
}

// Check asks a guard about a change.
func Check(t testing.TB, p plugins.Plugin, old, next string) *plugins.Result {
	t.Helper()
	result, err := p.(plugins.Guard).Check(t.Context(), &plugins.Proposal{Request: Request(t, next), Old: Request(t, old).Base})
	if err != nil {
		t.Fatal(err)
	}
	return result
}
