package fuzzy

import (
	"cmp"
	"context"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func (plugin) Guards() kb.Box { return boxes }

// Check refuses a version whose fuzzy knowledge is inconsistent.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	result, err := answer.Settle(check(ctx, &proposal.Request))
	if err == nil {
		cuts.Restore(&proposal.Request, result)
	}
	return result, err
}

func check(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	k, err := read(request)
	if err != nil {
		return nil, err
	}
	accepted := &plugins.Result{Answer: "consistent", Warnings: k.warnings(request)}
	if k.isCrisp() { // and so for the owl plugin to judge
		return accepted, nil
	}
	axioms, err := k.contradictory(ctx)
	if axioms == nil {
		return accepted, err
	}
	because, _ := justify(ctx, axioms, contradiction) // the refusal stands even if no justification is found in time
	for i, axiom := range because {
		because[i] = cmp.Or(k.annotated[axiom], axiom)
	}
	return &plugins.Result{
		Answer: "inconsistent", Refused: true, Final: true, Reason: "this change makes the fuzzy knowledge inconsistent",
		Witnesses: []plugins.Witness{{Axiom: reason.Contradiction, Because: because}},
	}, nil
}
