package fuzzy

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// Guards leaves out the annotations, which the gate loads only for an ontology that may have Fuzzy OWL 2 labels.
func (plugin) Guards() kb.Box { return boxes | kb.RuleBox }

// Check refuses a version whose fuzzy knowledge is inconsistent.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	request := &proposal.Request
	if len(request.Base.Statements(kb.FuzzyBox)) == 0 && !fuzzyowl.In(request.Base) { // for the owl plugin to judge
		return &plugins.Result{Answer: "consistent", Warnings: untested(proposal)}, nil
	}
	k, err := read(ctx, request)
	if err != nil {
		return nil, err
	}
	own, asRead := kb.FuzzyBox, &plugins.Proposal{Request: *k.asRead(request), Old: proposal.Old}
	if k.theory.IsFuzzyOWL() && len(request.Base.Statements(kb.RuleBox)) > 0 {
		own = boxes
	}
	result, err := answer.GuardOf(ctx, own, !k.theory.IsFuzzyOWL(), asRead, func(ctx context.Context, p *plugins.Proposal) (*plugins.Result, error) {
		if p == asRead {
			return k.check(ctx)
		}
		stronger, err := read(ctx, &p.Request)
		if err != nil {
			return nil, err
		}
		return stronger.check(ctx)
	})
	if err != nil {
		return nil, err
	}
	cuts.Restore(request, result)
	// A team must be able to start from what it has, and to go on while that is no less clear than it was.
	if result.Answer == plugins.Unknown && ctx.Err() == nil && (proposal.Old.Len() == 0 || wasUndecided(ctx, proposal.Old)) {
		result = &plugins.Result{Answer: "consistent", Warnings: []string{"that the fuzzy knowledge is consistent is not proved: " + result.Reason}}
	}
	result.Warnings = slices.Concat(k.warnings(request), result.Warnings, untested(proposal))
	return result, nil
}

func (k *knowledge) check(ctx context.Context) (*plugins.Result, error) {
	axioms, err := k.contradictory(ctx)
	if axioms == nil {
		return &plugins.Result{Answer: "consistent"}, err
	}
	because, _ := k.justify(ctx, axioms, contradiction) // the refusal stands even if no justification is found in time
	return &plugins.Result{
		// In the logic that the ontology asks for, it may be consistent.
		Answer: "inconsistent", Refused: true, Final: k.theory.Logic == "", Reason: "this change makes the fuzzy knowledge inconsistent",
		Witnesses: []plugins.Witness{{Axiom: reason.Contradiction, Because: because}},
	}, nil
}

func wasUndecided(ctx context.Context, old *kb.Base) bool {
	k, err := read(ctx, &plugins.Request{Base: old})
	if err == nil {
		_, err = k.contradictory(ctx)
	}
	var undecided *reason.Undecided
	return errors.As(err, &undecided)
}

// untested warns of a change whose effect on the meaning of terms may run through graded axioms, which the gate does not follow.
func untested(proposal *plugins.Proposal) []string {
	if proposal.Old.Len() == 0 {
		return nil
	}
	isGraded := func(statement kb.Term) bool {
		return statement.Box() == kb.FuzzyBox || fuzzyowl.LabelOf(statement) != 0
	}
	schema := func(base *kb.Base) []kb.Term {
		return slices.DeleteFunc(base.Statements(fuzzyowl.Boxes&^kb.ABox&^kb.HeaderBox), func(statement kb.Term) bool {
			return statement.Bare().Is(kb.Formulas) || statement.Box() == kb.AnnotationBox && !isGraded(statement)
		})
	}
	old, next := schema(proposal.Old), schema(proposal.Base)
	if slices.Equal(old, next) || !slices.ContainsFunc(old, isGraded) && !slices.ContainsFunc(next, isGraded) {
		return nil
	}
	return []string{"fuzzy axioms are tested for contradictions only, not for whether the change alters the meaning of existing terms"}
}
