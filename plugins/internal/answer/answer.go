// Package answer holds what the built-in plugins share in turning reasoning into results.
package answer

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Boxes are those that [Reasoner] and [Task] read.
const Boxes = omitted.Boxes | kb.FuzzyBox

// Reasoner prepares the OWL axioms and SWRL rules of the request.
func Reasoner(request *plugins.Request) *reason.Reasoner {
	r := reason.New(request.Base.Axioms(reason.Boxes))
	r.Progress = request.Progress
	return r
}

// Run is the type of [plugins.Task.Run].
type Run = func(context.Context, *plugins.Request) (*plugins.Result, error)

// Settle turns a limit of logic, memory or time into the answer unknown, and tells the user what to do about inconsistency.
func Settle(result *plugins.Result, err error) (*plugins.Result, error) {
	var undecided *reason.Undecided
	switch {
	case err == nil:
		return result, nil
	case errors.As(err, &undecided):
		return &plugins.Result{Answer: plugins.Unknown, Reason: undecided.Reason, Doubts: undecided.Axioms}, nil
	case errors.Is(err, context.DeadlineExceeded):
		return &plugins.Result{Answer: plugins.Unknown, Reason: "the time ran out"}, nil
	case errors.Is(err, reason.ErrInconsistent):
		return nil, fmt.Errorf("%w; \"kbctl run owl explain --inconsistent\" shows why", err)
	}
	return nil, err
}

// YesOrNo makes the result of a question that a reasoner has answered, or failed to.
func YesOrNo(yes bool, err error) (*plugins.Result, error) {
	switch {
	case err != nil:
		return nil, err
	case yes:
		return &plugins.Result{Answer: plugins.Yes}, nil
	}
	return &plugins.Result{Answer: plugins.No}, nil
}

// Count returns "1 class" or "2 classes".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
