package owl

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason/incremental"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// Classify is the task classify, for a host that updates hierarchies. There is a summary only if the result is complete, and has no warnings.
func (plugin) Classify(ctx context.Context, request *plugins.Request) (*plugins.Result, *incremental.Summary, error) {
	var summary func() *incremental.Summary
	result, err := answer.Deduction(func(ctx context.Context, request *plugins.Request) (result *plugins.Result, err error) {
		result, summary, err = classifyAndSummarize(ctx, request)
		return result, err
	}, answer.Hierarchy)(ctx, request)
	if err != nil || result.Answer != plugins.Done || len(result.Warnings) > 0 {
		return result, nil, err
	}
	return result, summary(), nil
}

// Describe returns the result of classify without options, less its conclusions.
func (plugin) Describe(host plugins.Host, s *incremental.Summary) *plugins.Result {
	return &plugins.Result{
		Answer: plugins.Done,
		Report: func() string { return news(&plugins.Request{Host: host}, s) },
		Fields: func() map[string]any {
			unsatisfiable, _, _ := sortNews(s)
			return hierarchyFields(s.Classes, s.Pairs, unsatisfiable)
		},
	}
}

func hierarchyFields(classes, pairs int, unsatisfiable []kb.Term) map[string]any {
	return map[string]any{"classes": classes, "subsumptions": pairs, "unsatisfiable": iris(unsatisfiable)}
}

// news reports what the user cannot read off the axioms.
func news(request *plugins.Request, s *incremental.Summary) string {
	unsatisfiable, equivalent, unasserted := sortNews(s)
	return fmt.Sprintf("%s, %s\n", answer.Count(s.Classes, "class", "classes"),
		answer.Count(s.Pairs-len(unsatisfiable), "direct subsumption", "direct subsumptions")) +
		section(request, "unsatisfiable (explain --unsatisfiable shows why)", unsatisfiable) +
		section(request, "equivalent, though no axiom says so (explain shows why)", equivalent) +
		section(request, "inferred, and not asserted", unasserted)
}

func sortNews(s *incremental.Summary) (unsatisfiable, equivalent, unasserted []kb.Term) {
	for _, axiom := range s.News {
		switch {
		case axiom.Kind() == kb.EquivalentClasses:
			equivalent = append(equivalent, axiom)
		case axiom.Arg(1) == kb.Nothing:
			unsatisfiable = append(unsatisfiable, axiom.Arg(0))
		default:
			unasserted = append(unasserted, axiom)
		}
	}
	return unsatisfiable, equivalent, unasserted
}
