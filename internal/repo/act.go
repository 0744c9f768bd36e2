package repo

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// ErrNotHead says that a task would act on a revision that the branch has left behind.
var ErrNotHead = errors.New("not the head")

// act offers the steps of a task to the branch. If the gate refuses one, none is taken, and the finding says so instead.
func (r *Repo) act(ctx context.Context, inquiry Inquiry, finding *Finding, run store.Run) error {
	if err := r.checkMayAct(ctx, inquiry); err != nil {
		return err
	}
	var boxes kb.Box
	for _, step := range finding.Result.Steps {
		boxes |= touched(step.Change)
	}
	state, err := r.Load(ctx, finding.Revision, boxes)
	if err != nil {
		return err
	}
	m := move{run: &run}
	for i, step := range finding.Result.Steps {
		next := state.Apply(step.Change)
		m.attempts = append(m.attempts, store.Attempt{
			Branch: r.Branch, Head: finding.Revision, Change: state.Diff(next), Message: finding.Steps[i].Cause, Acted: true, Cause: step.Cause,
		})
		state = next
	}
	outcome, err := r.advance(ctx, m, Options{DryRun: inquiry.DryRun, AllowChange: inquiry.AllowChange})
	if err != nil {
		return err
	}
	verdict := outcome.Verdict
	if finding.Receipt = outcome.Receipt; outcome.Answer == Refused {
		answer, reason := refusalOf(store.Step{Attempt: store.Attempt{Message: outcome.message}, Verdict: verdict})
		finding.Steps, finding.Reply = nil, Reply{
			Answer: answer, Refused: true, Reason: reason, Warnings: finding.Warnings, Witnesses: verdict.Witnesses, Doubts: verdict.Details.Doubts,
		}
	}
	for i := 0; i < len(finding.Steps) && !inquiry.DryRun; i++ { // one transaction numbers its revisions without a gap
		finding.Steps[i].Revision = finding.Receipt.Result - (len(finding.Steps) - 1 - i)
	}
	return nil
}

func (r *Repo) checkMayAct(ctx context.Context, inquiry Inquiry) error {
	switch {
	case inquiry.DryRun:
		return nil
	case inquiry.OnlyAsking:
		return errors.New("this task changes the branch, so it can only be run by itself")
	}
	head, err := r.Head(ctx, r.Branch)
	if err == nil && inquiry.Revision.Number != 0 && inquiry.Revision.Number != head.Number {
		return fmt.Errorf("revision %d is %w of %s, so a task cannot act on it; use --dry-run, or start a branch there",
			inquiry.Revision.Number, ErrNotHead, r.Branch)
	}
	return err
}

// refusalOf returns what a task answers when the gate refuses one of its steps.
func refusalOf(step store.Step) (answer, reason string) {
	if answer = "not-executable"; step.Verdict.Objection == plugins.Unknown {
		answer = plugins.Unknown
	}
	return answer, fmt.Sprintf("the gate refuses the state after %s: %s", step.Message, step.Verdict.Reason)
}

// refusedRun returns the record of a run whose step was refused.
func refusedRun(run store.Run, step store.Step) store.Run {
	answer, reason := refusalOf(step)
	run.Answer = answer
	run.Details, _ = encode(map[string]string{"reason": reason}) // text always encodes
	return run
}
