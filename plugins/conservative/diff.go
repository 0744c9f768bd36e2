package conservative

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// onFacts is the effect of an assertion that the other version does not entail.
const onFacts compare.Effect = "facts"

// diff reports, and never refuses: its answer is done, or unknown if some of the report is missing.
func diff(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	old, next := request.Base, request.Values["newfile"].Base
	options, err := optionsOf(request, old)
	if err != nil {
		return nil, err
	}
	before, after := answer.Reasoner(request), reason.New(next.Axioms(reason.Boxes))
	if err := before.RequireConsistent(ctx); err != nil {
		return nil, fmt.Errorf("in the old version, %w", err)
	}
	if err := after.RequireConsistent(ctx); err != nil {
		return nil, fmt.Errorf("in the new version, %w", err)
	}
	options.Thorough = true
	outcome := compare.Versions(ctx, old, next, options)
	facts := kb.NewBase(old.Axioms(kb.ABox)...).Diff(kb.NewBase(next.Axioms(kb.ABox)...))
	outcome.Edits = slices.Concat(outcome.Edits,
		factEdits(ctx, before, facts.Added, false, outcome.Edits), factEdits(ctx, after, facts.Removed, true, outcome.Edits))
	return diffResult(request, outcome), nil
}

// factEdits returns the effects of assertions, but for those listed already, as UniqueNames may be.
func factEdits(ctx context.Context, other *reason.Reasoner, facts []kb.Term, removed bool, listed []compare.Edit) (edits []compare.Edit) {
	for _, fact := range nnf.Sorted(facts) {
		if fact.Kind() == kb.UniqueNames && slices.ContainsFunc(listed, func(e compare.Edit) bool { return e.Axiom == fact }) {
			continue
		}
		edit := compare.Edit{Axiom: fact, Removed: removed, Effect: onFacts}
		if entailed, err := other.Entails(ctx, fact); err != nil {
			edit.Effect = compare.Unknown
		} else if entailed {
			edit.Effect = compare.None
		}
		edits = append(edits, edit)
	}
	return edits
}

func diffResult(request *plugins.Request, outcome *compare.Outcome) *plugins.Result {
	r := report{request, outcome}
	result := &plugins.Result{
		Answer: plugins.Done, Witnesses: witnesses(outcome), Warnings: idleEntries(request),
		Report: func() string { return r.write(plainText{}) }, Fields: r.fields,
	}
	if request.Values["format"].Text == "markdown" {
		result.Raw, result.Report = true, func() string { return r.write(markdown{}) + r.proofs() }
	}
	for _, edit := range outcome.Edits {
		if edit.Effect == compare.Unknown {
			result.Doubts = append(result.Doubts, edit.Axiom)
		}
	}
	switch {
	case len(outcome.Doubts) > 0:
		result.Answer, result.Reason = plugins.Unknown, outcome.Reason
	case len(result.Doubts) > 0:
		result.Answer, result.Reason = plugins.Unknown, "it is not known whether the other version entails some edits"
	case outcome.Unclassified != nil:
		result.Answer, result.Reason = plugins.Unknown, "the hierarchies could not be compared: "+outcome.Unclassified.Error()
	}
	return result
}
