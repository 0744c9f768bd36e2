package repo

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// judge puts a candidate to the gate, which accepts it, refuses it, or overrides a refusal as the options ask.
func (r *Repo) judge(ctx context.Context, c candidate, options Options) (verdict store.Verdict, err error) {
	policy, err := r.Policy(ctx, r.Branch)
	if err != nil {
		return verdict, err
	}
	head := c.old.Revision
	old := gate.Version{Load: func(boxes kb.Box) (*kb.Base, error) { return r.content(ctx, c.old, boxes) }}
	if old.Paths, err = r.ImportPaths(ctx, head); err != nil {
		return verdict, err
	}
	next := gate.Version{Paths: options.ImportPaths, Load: func(boxes kb.Box) (*kb.Base, error) {
		base, err := old.Load(boxes)
		if err != nil {
			return nil, err
		}
		return base.Apply(within(c.change, boxes)), nil
	}}
	proposal := &gate.Proposal{
		Old: old, New: next, Touched: touched(c.change), Policy: policy.Settings, Plugins: r.Plugins, Only: options.Only,
		Host: r.host(ctx, head, slices.Concat(c.old.Drift.Added, c.change.Added), r.origins(ctx, head), r.origins(ctx, c.merged), options.Origin),
	}
	correction, warnings, err := r.reread(ctx, head, c.change, options)
	if err != nil {
		return verdict, err
	} else if !correction.IsEmpty() {
		proposal.Unvetted, proposal.Old.Load = touched(correction)&kb.LogicalBoxes != 0, func(boxes kb.Box) (*kb.Base, error) {
			base, err := old.Load(boxes)
			if err != nil {
				return nil, err
			}
			return base.Apply(within(correction, boxes)), nil
		}
	}
	if correction.IsEmpty() {
		proposal.LintExcerpt = func() (*lint.Excerpt, error) { return r.lintExcerpt(ctx, c) }
	}
	if r.Role == store.Maintainer {
		proposal.Override = options.AllowChange
	}
	if c.merged.Number != 0 && (proposal.Touched&kb.LogicalBoxes != 0 || proposal.Policy.HasChecks()) {
		if proposal.Merge, err = r.reviewed(ctx, head, c.merged); err != nil {
			return verdict, err
		}
	}
	verdict, err = r.judgeQuickly(ctx, c, proposal)
	verdict.Details.Warnings = append(warnings, verdict.Details.Warnings...)
	if verdict.Policy = policy.Number; verdict.Verdict == store.Refused && options.Record && proposal.Override != "" {
		verdict.Verdict, verdict.Reason = store.Overridden, proposal.Override
	}
	return verdict, err
}

// judgeQuickly loads the whole version only if the module of the change does not settle the matter.
func (r *Repo) judgeQuickly(ctx context.Context, c candidate, proposal *gate.Proposal) (store.Verdict, error) {
	excerpt, err := r.excerpt(ctx, c)
	if err != nil {
		return store.Verdict{}, err
	}
	if excerpt != nil && excerpt.Accepts(ctx, proposal) {
		return gate.JudgeByChecks(ctx, proposal)
	}
	return gate.Judge(ctx, proposal)
}

// reviewed finds what a maintainer let land among the commits that a merge brings.
func (r *Repo) reviewed(ctx context.Context, head, merged store.Revision) (*gate.Merge, error) {
	merge := &gate.Merge{Other: gate.Version{Load: func(boxes kb.Box) (*kb.Base, error) { return r.Load(ctx, merged, boxes) }}}
	var err error
	if merge.CatchUp, err = r.catchesUp(ctx, merged); err != nil || merge.CatchUp {
		return merge, err
	}
	revisions, err := r.Since(ctx, head, merged)
	if err != nil {
		return nil, err
	}
	for _, revision := range slices.Backward(revisions) {
		verdict, err := r.Verdict(ctx, revision.Number)
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		if commit := (gate.Commit{Reviewed: verdict.Verdict == store.Overridden}); commit.Reviewed || len(merge.Commits) > 0 {
			if commit.Change, err = r.Change(ctx, revision.Number); err != nil {
				return nil, err
			}
			merge.Commits = append(merge.Commits, commit)
		}
	}
	slices.Reverse(merge.Commits)
	return merge, nil
}

// catchesUp reports whether a revision that is merged into another branch is one that main has.
func (r *Repo) catchesUp(ctx context.Context, merged store.Revision) (bool, error) {
	const main = "main"
	if r.Branch == main {
		return false, nil
	}
	head, err := r.Head(ctx, main)
	if err != nil || head.Number == 0 {
		return false, err
	}
	lacking, err := r.Since(ctx, head, merged)
	return len(lacking) == 0, err
}
