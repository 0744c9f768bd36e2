package actions

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
)

func check(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	consistent, undecided := answer.Reasoner(request).Consistent(ctx)
	if !consistent && undecided == nil {
		_, advice := answer.Settle(nil, reason.ErrInconsistent)
		return &plugins.Result{Answer: plugins.No, Reason: advice.Error()}, nil
	}
	result, err := checkDefinitions(ctx, request)
	if err == nil && result.Answer == plugins.Yes {
		err = undecided
	}
	return result, err
}

// checkDefinitions answers no, with a line for each fault, if a definition has one.
func checkDefinitions(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	faults, err := dynamic.Check(ctx, request.Base, request.Show)
	if errors.Is(err, dynamic.ErrNoUniqueNames) {
		return &plugins.Result{Answer: plugins.No, Reason: err.Error()}, nil
	} else if len(faults) == 0 {
		return answer.YesOrNo(true, err)
	}
	var lines, names []string
	for _, fault := range faults {
		line := fault.Error()
		if origin := request.Origin(fault.Definition); origin != "" {
			line += " (" + origin + ")"
		}
		lines, names = append(lines, line), append(names, fault.Definition.Arg(0).Text())
	}
	return &plugins.Result{
		Answer: plugins.No, Reason: strings.Join(lines, "\n"),
		Fields: func() map[string]any { return map[string]any{"faulty": names} },
	}, nil
}

// Guards has the ABox for the sake of UniqueNames.
func (plugin) Guards() kb.Box { return kb.LogicalBoxes | kb.ActionBox }

// Check refuses a version in which an action, an operation or a procedure breaks a rule, or can run in no state.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	accepted := &plugins.Result{Answer: "consistent"}
	if len(proposal.Base.Statements(kb.ActionBox)) == 0 || onlyFactsChange(proposal) {
		return accepted, nil
	}
	result, err := checkDefinitions(ctx, &proposal.Request)
	switch {
	case errors.Is(err, reason.ErrInconsistent): // for the owl plugin to refuse, and to explain
		return accepted, nil
	case err != nil:
		return answer.Settle(nil, err)
	case result.Answer == plugins.No:
		result.Answer, result.Refused, result.Final = "inconsistent", true, true
		return result, nil
	}
	return accepted, nil
}

func onlyFactsChange(proposal *plugins.Proposal) bool {
	const definitions = kb.TBox | kb.RBox | kb.ActionBox
	return slices.Equal(proposal.Old.Statements(definitions), proposal.Base.Statements(definitions)) && dynamic.HasUniqueNamesIfNeeded(proposal.Base)
}
