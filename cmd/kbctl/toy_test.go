package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// toy is a plugin that gives every shape of result without reasoning, so that scripts can test the host alone.
type toy struct{}

func (toy) Name() string    { return "toy" }
func (toy) Summary() string { return "results of every shape" }

func (toy) Tasks() []plugins.Task {
	statement := []plugins.Param{{Name: "axiom", Summary: "any statement", Type: plugins.StatementParam}}
	raw := []plugins.Param{{Name: "raw", Summary: "report data", Type: plugins.SwitchParam, Option: true}}
	return []plugins.Task{
		{Name: "echo", Summary: "repeat the values", Example: "echo hello --format tsv", Run: toyEcho, Params: append([]plugins.Param{
			{Name: "first", Summary: "a word"},
			{Name: "rest", Summary: "more words", Optional: true, Repeated: true},
			{Name: "format", Summary: "a layout", Option: true, Choices: []string{"text", "tsv"}, Default: "text"},
			{Name: "max", Summary: "at most `N`", Type: plugins.NumberParam, Option: true},
		}, raw...)},
		{Name: "states", Summary: "look a statement up", Params: statement, Boxes: kb.LogicalBoxes, Run: toyStates},
		{Name: "infer", Summary: "conclude a statement", Params: statement, Run: func(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
			return &plugins.Result{Answer: plugins.Done, Inferred: r.Values["axiom"].Terms}, nil
		}},
		{Name: "retract", Summary: "remove a statement", Params: statement, Boxes: kb.LogicalBoxes, Run: toyRetract},
		{Name: "compare", Summary: "refuse any change", Params: []plugins.Param{{Name: "newfile", Type: plugins.BaseParam}}, Run: toyCompare},
		{Name: "doubt", Summary: "doubt every axiom", Params: raw, Boxes: kb.LogicalBoxes, Run: toyDoubt},
		{Name: "wait", Summary: "make the file waiting, and wait", Run: func(ctx context.Context, _ *plugins.Request) (*plugins.Result, error) {
			err := os.WriteFile("waiting", nil, 0o600)
			<-ctx.Done()
			return nil, errors.Join(err, ctx.Err())
		}},
		{Name: "crash", Summary: "panic", Run: func(context.Context, *plugins.Request) (*plugins.Result, error) { panic("oh dear") }},
	}
}

func toyEcho(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
	var report strings.Builder
	for _, name := range slices.Sorted(maps.Keys(r.Values)) {
		fmt.Fprintf(&report, "%s=%s\n", name, strings.ReplaceAll(r.Values[name].Text, "ESC", "\x1b"))
	}
	return &plugins.Result{
		Answer: plugins.Done, Report: report.String, Raw: r.Has("raw"),
		Fields: func() map[string]any { return render.Object{"max": r.Values["max"].Number} },
	}, nil
}

func toyStates(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
	if axiom := r.Term("axiom"); r.Base.Has(axiom) {
		return &plugins.Result{Answer: plugins.Yes, Report: func() string { return r.Show(axiom) + " at " + r.Origin(axiom) }}, nil
	}
	return &plugins.Result{Answer: plugins.No}, nil
}

func toyRetract(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
	if !r.Base.Has(r.Term("axiom")) {
		return &plugins.Result{Answer: "not-executable", Refused: true}, nil
	}
	return &plugins.Result{Answer: plugins.Done, Steps: []plugins.Step{{Change: kb.Change{Removed: r.Values["axiom"].Terms}}}}, nil
}

// toyCompare blames the whole of a version for each axiom that only it has.
func toyCompare(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
	old, next := sortedAxioms(r.Base), sortedAxioms(r.Values["newfile"].Base)
	change := kb.NewBase(old...).Diff(kb.NewBase(next...))
	result := &plugins.Result{Answer: "changed", Refused: true}
	for _, axiom := range change.Added {
		result.Witnesses = append(result.Witnesses, plugins.Witness{Axiom: axiom, Because: next, Similar: 3})
	}
	for _, axiom := range change.Removed {
		result.Witnesses = append(result.Witnesses, plugins.Witness{Axiom: axiom, Lost: true, Because: old})
	}
	return result, nil
}

func toyDoubt(_ context.Context, r *plugins.Request) (*plugins.Result, error) {
	return &plugins.Result{
		Answer: plugins.Unknown, Reason: "too hard", Doubts: sortedAxioms(r.Base), Warnings: []string{"nothing was tried"},
		Raw: r.Has("raw"), Report: func() string { return "so far\n" },
	}, nil
}

func sortedAxioms(base *kb.Base) []kb.Term {
	return slices.SortedFunc(slices.Values(base.Axioms(kb.LogicalBoxes)), kb.Compare)
}
