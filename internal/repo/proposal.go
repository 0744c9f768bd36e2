package repo

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// MustPropose reports whether the user may only propose a change, because the branch is protected.
func (r *Repo) MustPropose(ctx context.Context, options Options) (bool, error) {
	if r.Role != store.Writer || options.DryRun {
		return false, nil
	}
	policy, err := r.Policy(ctx, r.Branch)
	return policy.Settings[gate.ProtectedSetting] == "true", err
}

// originsSent is how many of a proposal's axioms keep their file and line.
const originsSent = 1000

// termsOf returns what a worker or a reviewer needs of the options.
func termsOf(change kb.Change, options Options) store.Terms {
	terms := store.Terms{Prefer: string(options.Prefer), Origins: map[string]string{}}
	for _, s := range change.Added {
		if options.Origin != nil && len(terms.Origins) < originsSent && s.Box()&(kb.AnnotationBox|kb.LabelBox|kb.DeclarationBox) == 0 {
			terms.Origins[s.Bare().String()] = options.Origin(s.Bare())
		}
	}
	return terms
}

// propose leaves the gate and the commit to a worker, and waits for it. If ctx ends first, it takes the proposal back.
func (r *Repo) propose(ctx context.Context, attempt store.Attempt, options Options) (*Outcome, error) {
	o := order{Merged: attempt.Merged.Number, Terms: termsOf(attempt.Change, options), Request: options.Request, KeepLayout: options.KeepLayout}
	job := store.Job{Kind: store.ProposalJob, Branch: r.Branch, Title: attempt.Message}
	numbers, err := r.minting(options, true).Queue(ctx, job, []int{attempt.Head.Number}, o, store.Proposal{Change: attempt.Change, Layout: attempt.Layout})
	if err != nil {
		return nil, err
	}
	if options.Proposed != nil {
		options.Proposed(numbers[0])
	}
	jobs, err := r.Await(ctx, numbers[0])
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	if err != nil {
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
		if outcome.Request, err = r.RequestOf(ctx, job.Attempt); err != nil {
			return nil, err
		}
	}
	if outcome.Head, err = r.Revision(ctx, judgement.Head); err != nil {
		return nil, err
	}
	outcome.Revision, err = r.Revision(ctx, judgement.Revision)
	return outcome, err
}

// proposed returns how to land what someone else has proposed. It trusts nothing that it can work out itself:
// a merge is made anew from its parents, and of any other change only what has an effect is taken.
func (r *Repo) proposed(ctx context.Context, base store.Revision, proposal store.Proposal, message string, o order) (plan, Options, error) {
	options := Options{
		Message: message, Prefer: Side(o.Prefer), Request: o.Request, KeepLayout: o.KeepLayout,
		Origin: func(axiom kb.Term) string { return o.Origins[axiom.String()] },
	}
	if proposal.Layout != nil {
		options.Layout = func(ctx context.Context, head store.Revision, change kb.Change) ([]byte, error) {
			return r.checkLayout(ctx, proposal.Layout, head, change)
		}
	}
	if o.Merged != 0 {
		other, err := r.Revision(ctx, o.Merged)
		if err == nil && other.Kind == store.Result {
			err = errors.New("the result of a run cannot be merged")
		}
		return r.merging(ctx, other, options.Prefer), options, err
	}
	change, err := r.Effect(ctx, base, proposal.Change)
	return func(store.Revision) (edit, error) { return edit{base: Version{Revision: base}, change: change}, nil }, options, err
}
