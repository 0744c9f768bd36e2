package repo

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// A Review is a request with what a reviewer needs to see of it.
type Review struct {
	store.Request
	// Change is what was asked for, as a change to Base.
	Change kb.Change
	Base   store.Revision
	// Verdict holds the findings, and Head is the number of the revision that they were found on.
	Verdict store.Verdict
	Head    int
}

// Review returns a request by its number.
func (r *Repo) Review(ctx context.Context, number int) (*Review, error) {
	request, err := r.Request(ctx, number)
	if err != nil {
		return nil, err
	}
	judgement, err := r.Judgement(ctx, request.Attempt)
	if err != nil {
		return nil, err
	}
	base, err := r.Revision(ctx, request.Base)
	if err != nil {
		return nil, err
	}
	// The change is worked out as an approval will, whatever the author's client said of it.
	r = r.on(request.Branch)
	plan, options, err := r.requested(ctx, request, base)
	if err != nil {
		return nil, err
	}
	e, err := plan(base)
	if err != nil {
		return nil, err
	}
	change, _, err := r.rebase(ctx, e, base, options.Prefer)
	if e.replay != nil {
		change = e.replay.into(change)
	}
	return &Review{Request: request, Change: change, Base: base, Verdict: judgement.Verdict, Head: judgement.Head}, err
}

func (r *Repo) on(branch string) *Repo {
	other := *r
	other.Branch = branch
	return &other
}

// requested returns how to land a request, which is trusted no more than a proposal.
func (r *Repo) requested(ctx context.Context, request store.Request, base store.Revision) (plan, Options, error) {
	proposal, terms, err := r.Requested(ctx, request.Number)
	if err != nil {
		return nil, Options{}, err
	}
	return r.proposed(ctx, base, proposal, request.Message, order{Terms: terms, Merged: request.Merged})
}

// Approve lands a request in its author's name, gated again on the present head, with the reason as an override.
// If the gate finds what the request did not show, nothing lands: the outcome is stale, and the request shows that from now on.
func (r *Repo) Approve(ctx context.Context, review *Review, reason string, dryRun bool) (*Outcome, error) {
	switch {
	case r.Role != store.Maintainer:
		return nil, fmt.Errorf("only a maintainer may approve a request, and you are a %s of %q", r.Role, r.Name)
	case review.State != store.Pending:
		return nil, fmt.Errorf("request %d is %s already", review.Number, review.State)
	}
	r = r.on(review.Branch)
	plan, options, err := r.requested(ctx, review.Request, review.Base)
	if err != nil {
		return nil, err
	}
	options.AllowChange, options.DryRun = reason, dryRun
	return retry(ctx, func() (*Outcome, error) {
		m, unchanged, err := r.prepare(ctx, plan, options)
		if unchanged != nil && err == nil && !dryRun { // someone has made the same change
			err = r.CloseRequest(ctx, review.Request, store.Approved, reason)
		}
		if unchanged != nil || err != nil {
			return unchanged, err
		}
		m.review = review
		return r.advance(ctx, m, options)
	})
}

// unseen returns the findings of a verdict that the request does not show. What the gate accepts needs no one to have seen it.
func (review *Review) unseen(verdict store.Verdict) []string {
	if verdict.Verdict == store.Accepted {
		return nil
	}
	findings := func(v store.Verdict) []string { return append(v.Findings(), "objection "+v.Objection) }
	shown := findings(review.Verdict)
	return slices.DeleteFunc(findings(verdict), func(finding string) bool { return slices.Contains(shown, finding) })
}
