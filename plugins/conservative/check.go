package conservative

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// The answers of a comparison, besides [plugins.Unknown].
const (
	conservative    = "conservative"
	notConservative = "not-conservative"
)

// Guards includes the facts for the sake of UniqueNames, which bears on classes that list individuals.
func (plugin) Guards() kb.Box { return kb.LogicalBoxes }

// Check refuses a version that alters the meaning of the protected terms.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	if proposal.Old.Len() == 0 {
		return &plugins.Result{Answer: conservative}, nil
	}
	return judge(ctx, &proposal.Request, proposal.Old, proposal.Base)
}

func check(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	result, err := judge(ctx, request, request.Base, request.Values["newfile"].Base)
	if err == nil {
		result.Warnings = append(idleEntries(request), result.Warnings...)
	}
	return result, err
}

func judge(ctx context.Context, request *plugins.Request, old, next *kb.Base) (*plugins.Result, error) {
	options, err := optionsOf(request, old)
	if err != nil {
		return nil, err
	}
	if !touchesSchema(old.Diff(next)) {
		return &plugins.Result{Answer: conservative}, nil
	}
	outcome := compare.Versions(ctx, old, next, options)
	result := verdict(outcome)
	if outcome.Unlisted {
		result.Warnings = []string{"only the simplest witnesses are listed; \"kbctl diff --semantic\" and \"kbctl run conservative diff\" give the effect of every edit"}
	}
	return result, nil
}

func touchesSchema(change kb.Change) bool {
	for _, statements := range [][]kb.Term{change.Added, change.Removed} {
		for _, s := range statements {
			if s.Box()&(kb.TBox|kb.RBox) != 0 || s.Bare().Kind() == kb.UniqueNames {
				return true
			}
		}
	}
	return false
}

func optionsOf(request *plugins.Request, old *kb.Base) (compare.Options, error) {
	logic := request.Values["logic"].Text
	if logic != "" && logic != "dl" && logic != "el" {
		return compare.Options{}, fmt.Errorf("the logic is dl or el, not %q", logic)
	}
	protected, err := protection(entries(request), old)
	return compare.Options{EL: logic == "el", Protected: protected, Progress: request.Progress}, err
}

func verdict(outcome *compare.Outcome) *plugins.Result {
	switch {
	case len(outcome.Witnesses) > 0:
		return &plugins.Result{
			Answer: notConservative, Refused: true, Witnesses: witnesses(outcome),
			Reason: "this change alters the meaning of existing terms",
		}
	case len(outcome.Doubts) > 0:
		return &plugins.Result{Answer: plugins.Unknown, Reason: outcome.Reason, Doubts: outcome.Doubts}
	}
	return &plugins.Result{Answer: conservative}
}

func witnesses(outcome *compare.Outcome) (all []plugins.Witness) {
	for _, w := range outcome.Witnesses {
		all = append(all, plugins.Witness{Axiom: w.Axiom, Lost: w.Lost, Because: w.Because, Similar: w.Similar})
	}
	return all
}
