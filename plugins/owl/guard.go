package owl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func (plugin) Guards() kb.Box { return kb.LogicalBoxes | kb.RuleBox }

// Check refuses a version that is inconsistent, or in which a class becomes unsatisfiable.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	return answer.Guard(ctx, proposal, check)
}

func check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	r := answer.Reasoner(&proposal.Request)
	classes, err := suspects(ctx, r, proposal)
	if errors.Is(err, reason.ErrInconsistent) {
		return inconsistent(ctx, r), nil
	} else if err != nil {
		return nil, err
	}
	result := &plugins.Result{Answer: "consistent"}
	if len(classes) == 0 {
		return result, nil
	}
	if proposal.Old.Len() == 0 {
		result.Warnings = []string{fmt.Sprintf("%s: %s; \"kbctl run owl explain --unsatisfiable\" shows why",
			answer.Count(len(classes), "class is unsatisfiable", "classes are unsatisfiable"), answer.Some(&proposal.Request, classes))}
		return result, nil
	}
	emptied, err := satisfiableIn(ctx, reason.New(proposal.Old.Axioms(kb.LogicalBoxes)), classes)
	if err != nil || len(emptied) == 0 {
		return result, err
	}
	return unsatisfiable(ctx, r, emptied), nil
}

func satisfiableIn(ctx context.Context, r *reason.Reasoner, classes []kb.Term) (found []kb.Term, err error) {
	for _, class := range classes {
		if satisfiable, err := r.Satisfiable(ctx, class); err != nil {
			return nil, err
		} else if satisfiable {
			found = append(found, class)
		}
	}
	return found, nil
}

// inconsistent refuses for good, even if no justification is found in time.
func inconsistent(ctx context.Context, r *reason.Reasoner) *plugins.Result {
	justifications, _ := r.Justify(ctx, reason.Contradiction, 1)
	return &plugins.Result{
		Answer: "inconsistent", Refused: true, Final: true, Reason: "this change makes the knowledge base inconsistent",
		Witnesses: []plugins.Witness{{Axiom: reason.Contradiction, Because: slices.Concat(justifications...)}},
	}
}

// unsatisfiable refuses with the root causes or, if those are not found in time, with the first class.
func unsatisfiable(ctx context.Context, r *reason.Reasoner, classes []kb.Term) *plugins.Result {
	roots, err := r.RootCauses(ctx, classes)
	if err != nil {
		roots = []reason.RootCause{{Class: classes[0], Inheritors: classes[1:]}}
	}
	result := &plugins.Result{
		Answer: "unsatisfiable", Refused: true,
		Reason: "this change makes " + answer.Count(len(classes), "class", "classes") + " unsatisfiable",
	}
	for _, root := range roots {
		result.Witnesses = append(result.Witnesses,
			plugins.Witness{Axiom: kb.New(kb.SubClassOf, root.Class, kb.Nothing), Because: root.Because, Similar: len(root.Inheritors)})
	}
	return result
}
