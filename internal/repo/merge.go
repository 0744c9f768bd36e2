package repo

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/store"
)

// Merge commits what another revision has changed since it and the branch parted.
func (r *Repo) Merge(ctx context.Context, other store.Revision, options Options) (*Outcome, error) {
	options.Layout = r.mergedLayout(other)
	return r.land(ctx, r.merging(ctx, other, options.Prefer), options)
}

func (r *Repo) merging(ctx context.Context, other store.Revision, prefer Side) plan {
	return func(head store.Revision) (edit, error) {
		base, err := r.fork(ctx, []store.Revision{head}, other)
		if err != nil || base.Revision.Number == other.Number {
			return edit{base: Version{Revision: head}}, err
		}
		e := edit{base: base, merged: other}
		if e.change, err = r.since(ctx, base, other); err != nil {
			return e, err
		}
		// On the state that they started from, actions would only do what they did.
		if base.Revision.Number != head.Number {
			e.replay, err = r.replay(ctx, head, other, prefer)
		}
		return e, err
	}
}

// fork returns the version at which two sides parted. After merges in both directions there are
// several candidates, and it is the merge of those.
func (r *Repo) fork(ctx context.Context, ours []store.Revision, theirs store.Revision) (Version, error) {
	forks, err := r.forks(ctx, ours, theirs)
	if err != nil || len(forks) == 0 {
		return Version{}, err
	}
	v := Version{Revision: forks[0]}
	for i := 1; i < len(forks); i++ {
		below, err := r.fork(ctx, forks[:i], forks[i])
		if err != nil {
			return v, err
		}
		change, err := r.since(ctx, below, forks[i])
		if err != nil {
			return v, err
		}
		v.Drift = followed(v.Drift, change)
	}
	return v, nil
}

// Revert commits the opposite of a revision's change. For a merge, that is what it brought to its first parent.
func (r *Repo) Revert(ctx context.Context, revision store.Revision, options Options) (*Outcome, error) {
	if revision.Kind == store.Result {
		return nil, fmt.Errorf("revision %d is the result of a run, and changed no branch", revision.Number)
	}
	parent, err := r.Revision(ctx, revision.Base)
	if err != nil {
		return nil, err
	}
	change, err := r.Difference(ctx, revision, parent)
	if err != nil {
		return nil, err
	}
	options.Layout = r.carriedLayout(revision, parent)
	return r.land(ctx, func(head store.Revision) (edit, error) {
		lacking, err := r.Since(ctx, head, revision)
		if err == nil && len(lacking) > 0 {
			err = fmt.Errorf("revision %d is not in the history of %s", revision.Number, r.Branch)
		}
		return edit{base: Version{Revision: revision}, change: change}, err
	}, options)
}
