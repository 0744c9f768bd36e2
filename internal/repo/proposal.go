package repo

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// mustPropose reports whether the user may only propose a change, because the branch is protected.
func (r *Repo) mustPropose(ctx context.Context, options Options) (bool, error) {
	if r.Role != store.Writer || options.DryRun {
		return false, nil
	}
	policy, err := r.Policy(ctx, r.Branch)
	return policy.Settings[protectedSetting] == "true", err
}

// originsSent is how many of a proposal's axioms keep their file and line.
const originsSent = 1000

// propose leaves the gate and the commit to a worker, and waits for it. If ctx ends first, it takes the proposal back.
func (r *Repo) propose(ctx context.Context, attempt store.Attempt, options Options) (*Outcome, error) {
	o := order{Merged: attempt.Merged.Number, Prefer: options.Prefer, Origins: map[string]string{}}
	for _, s := range attempt.Change.Added {
		if options.Origin != nil && len(o.Origins) < originsSent && s.Box()&(kb.AnnotationBox|kb.LabelBox|kb.DeclarationBox) == 0 {
			o.Origins[s.Bare().String()] = options.Origin(s.Bare())
		}
	}
	numbers, err := r.Queue(ctx, store.Job{Kind: store.ProposalJob, Branch: r.Branch, Title: attempt.Message}, []int{attempt.Head.Number}, o, attempt.Change)
	if err != nil {
		return nil, err
	}
	if options.Proposed != nil {
		options.Proposed(numbers[0])
	}
	jobs, err := r.Await(ctx, numbers[0])
	if ctx = context.WithoutCancel(ctx); err != nil {
		if failure := r.FinishJob(ctx, numbers[0], store.Cancelled, ""); failure == nil {
			return nil, err
		} else if !errors.Is(failure, store.ErrOver) {
			return nil, fmt.Errorf("job %d may still land; see \"kbctl jobs\": %w", numbers[0], failure)
		}
		if jobs, err = r.Jobs(ctx, numbers[0]); err != nil {
			return nil, err
		}
	}
	return r.outcomeOf(ctx, jobs[0], attempt.Change)
}

func (r *Repo) outcomeOf(ctx context.Context, job store.Job, change kb.Change) (*Outcome, error) {
	switch {
	case job.State == store.Cancelled:
		return nil, fmt.Errorf("job %d was cancelled", job.Number)
	case job.State == store.Failed:
		return nil, fmt.Errorf("job %d failed: %s", job.Number, job.Error)
	case job.Attempt == 0: // someone else made the same change
		head, err := r.Head(ctx, r.Branch)
		return &Outcome{Answer: Unchanged, Head: head, Revision: head}, err
	}
	judgement, err := r.Judgement(ctx, job.Attempt)
	if err != nil {
		return nil, err
	}
	outcome := &Outcome{Answer: Committed, Change: change, Verdict: judgement.Verdict, Final: judgement.Details.Final}
	if judgement.Revision == 0 {
		outcome.Answer = Refused
	}
	if outcome.Head, err = r.Revision(ctx, judgement.Head); err != nil {
		return nil, err
	}
	outcome.Revision, err = r.Revision(ctx, judgement.Revision)
	return outcome, err
}

// landProposal puts a proposed change through the gate like any other. It never overrides.
func (r *Repo) landProposal(ctx context.Context, base store.Revision, change kb.Change, message string, o order) error {
	change, err := r.Effect(ctx, base, change)
	if err != nil {
		return err
	}
	merged, err := r.Revision(ctx, o.Merged)
	if err != nil {
		return err
	}
	_, err = r.land(ctx, func(store.Revision) (edit, error) {
		return edit{base: Version{Revision: base}, change: change, merged: merged}, nil
	}, Options{Message: message, Prefer: o.Prefer, Origin: func(axiom kb.Term) string { return o.Origins[axiom.String()] }})
	return err
}
