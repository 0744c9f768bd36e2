package owl

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func (plugin) Guards() kb.Box { return reason.Boxes }

// Check refuses a version that is inconsistent, or in which a class becomes unsatisfiable.
// It is for programs: the gate finds the same, among the kinds of change.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	return answer.Guard(ctx, proposal, check)
}

func check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	next := proposal.Base.Axioms(reason.Boxes)
	result := &plugins.Result{Answer: "consistent"}
	if len(proposal.Old.Diff(proposal.Base).Added) == 0 {
		return result, nil
	}
	found, err := impact.Of(ctx, proposal.Old.Axioms(reason.Boxes), next)
	if errors.Is(err, reason.ErrInconsistent) {
		return &plugins.Result{
			Answer: "inconsistent", Refused: true, Final: true, Reason: "this change makes the knowledge base inconsistent",
			Witnesses: []plugins.Witness{{Axiom: reason.Contradiction, Because: impact.WhyInconsistent(ctx, next)}},
		}, nil
	} else if err != nil {
		return nil, err
	}
	switch classes := found.Unsatisfiable(); {
	case len(classes) == 0:
	case proposal.Old.Len() == 0:
		result.Warnings = []string{fmt.Sprintf("%s: %s; \"kbctl run owl explain --unsatisfiable\" shows why",
			answer.Count(len(classes), "class is unsatisfiable", "classes are unsatisfiable"), answer.Some(&proposal.Request, classes))}
	default:
		result.Answer, result.Refused = "unsatisfiable", true
		result.Reason = "this change makes " + answer.Count(len(classes), "class", "classes") + " unsatisfiable"
		for _, root := range found.RootCauses(ctx, classes) {
			result.Witnesses = append(result.Witnesses,
				plugins.Witness{Axiom: kb.New(kb.SubClassOf, root.Class, kb.Nothing), Because: root.Because, Similar: len(root.Inheritors)})
		}
	}
	return result, nil
}
