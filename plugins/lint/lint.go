// Package lint is the plugin that finds faults in the way that an ontology is written, such as a label that two terms
// share. Its rules have the names and levels of those in ROBOT's default report.
package lint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "lint" }

func (plugin) Summary() string { return "faults in labels, definitions, synonyms and obsolete terms" }

const boxes = kb.AllBoxes &^ kb.InferredBox

func (plugin) Tasks() []plugins.Task {
	format := plugins.Param{Name: "format", Summary: "tsv has a row for every violation", Option: true, Choices: []string{"text", "tsv"}, Default: "text"}
	return []plugins.Task{{
		Name: "report", Summary: "the violations of the rules of ROBOT's report",
		Example: "report --format tsv",
		Params: []plugins.Param{
			format,
			{Name: "profile", Summary: "a file with a level and a rule on each line, as ROBOT has it", Type: plugins.FileParam, Option: true},
			{Name: "query", Summary: "the file of a SELECT query, each of whose rows is a violation", Type: plugins.FileParam, Option: true, Repeated: true},
			{Name: "fail-on", Summary: "the mildest level that fails the run", Option: true, Choices: []string{"error", "warn", "info", "none"}, Default: "error"},
			{Name: "own", Summary: "report only on terms whose IRIs start so, such as CL:*", Option: true, Repeated: true},
			{Name: "imports", Summary: "report on the imported files too", Type: plugins.SwitchParam, Option: true},
		},
		Boxes: boxes, Run: report,
	}, {
		Name: "verify", Summary: "the rows of queries that should have none",
		Example: "verify orphans.rq",
		Params:  []plugins.Param{{Name: "query", Summary: "the file of a SELECT query", Type: plugins.FileParam, Repeated: true}, format},
		Boxes:   boxes, Run: verify,
	}, {
		Name: "profile", Summary: "the default profile, to start one's own from",
		Example: "profile",
		Run: func(context.Context, *plugins.Request) (*plugins.Result, error) {
			return &plugins.Result{Answer: plugins.Done, Raw: true, Report: lint.DefaultProfile().String}, nil
		},
	}}
}

func report(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	profile, queries, err := rulesOf(request)
	if err != nil {
		return nil, err
	}
	options := lint.Options{Profile: profile}
	if !request.Has("imports") {
		options.IsForeign = isImported
	}
	request.Progress("applying the rules", 0, 0)
	found := lint.Run(request.Base.Statements(lint.Boxes), options)
	rows, err := lint.Verify(ctx, request.Base, queries)
	if err != nil {
		return unknown(ctx, err)
	}
	found.Add(rows)
	var warnings []string
	if request.Has("own") {
		warnings = keepOwn(request, found)
	}
	result := resultOf(request, found)
	result.Warnings = warnings
	return result, nil
}

func isImported(statement kb.Term) bool { return statement.Kind() == kb.Imported }

func verify(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	_, queries, err := rulesOf(request)
	if err != nil {
		return nil, err
	}
	found, err := lint.Verify(ctx, request.Base, queries)
	if err != nil {
		return unknown(ctx, err)
	}
	return resultOf(request, found), nil
}

func unknown(ctx context.Context, failure error) (*plugins.Result, error) {
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, ctx.Err()
	}
	return &plugins.Result{Answer: plugins.Unknown, Reason: failure.Error()}, nil
}

// rulesOf reads the profile and the queries. A plugin opens no file, so a query that the profile names must be given too.
func rulesOf(request *plugins.Request) (profile lint.Profile, queries []*lint.Query, err error) {
	profile, given := lint.DefaultProfile(), request.Values["query"].Files
	levels := make([]lint.Level, len(given))
	for _, file := range request.Values["profile"].Files {
		var named []lint.QueryFile
		if profile, named, err = lint.ParseProfile(filepath.ToSlash(file.Name), string(file.Data)); err != nil {
			return nil, nil, err
		}
		for _, query := range named {
			at := slices.IndexFunc(given, func(f plugins.File) bool { return filepath.Base(f.Name) == path.Base(query.Path) })
			if at < 0 {
				return nil, nil, fmt.Errorf("%s names a query; add --query %s", file.Name, query.Path)
			}
			levels[at] = query.Level
		}
	}
	for i, file := range given {
		query, err := lint.ParseQuery(file.Name, string(file.Data), cmp.Or(levels[i], lint.Error))
		if err != nil {
			return nil, nil, err
		}
		queries = append(queries, query)
	}
	return profile, queries, nil
}

// keepOwn leaves the violations by the ontology itself and by the terms that --own matches.
func keepOwn(request *plugins.Request, found *lint.Report) (warnings []string) {
	prefixes, starts := source.PrefixesOf(request.Base.Statements(kb.PrefixBox)), strings.Fields(request.Values["own"].Text)
	for i, entry := range starts {
		starts[i] = strings.Trim(entry, "<>*")
		if name, local, ok := strings.Cut(starts[i], ":"); ok && !strings.HasPrefix(local, "//") && !found.Covers(starts[i]) {
			starts[i] = cmp.Or(prefixes[name], "http://purl.obolibrary.org/obo/"+name+"_") + local
		}
		if !found.Covers(starts[i]) {
			warnings = append(warnings, "--own "+entry+" covers no term")
		}
	}
	found.Violations = slices.DeleteFunc(found.Violations, func(v lint.Violation) bool {
		return v.Subject != 0 && !slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(v.Subject.Text(), start) })
	})
	return warnings
}
