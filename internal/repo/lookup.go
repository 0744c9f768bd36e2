package repo

import (
	"context"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// A lookup is the store's index as a [lint.Index] of one revision.
type lookup struct {
	ctx      context.Context
	store    *store.KB
	revision store.Revision
}

// lintExcerpt returns what the rules need of the old version to judge a small change, or nil if they need all of it.
func (r *Repo) lintExcerpt(ctx context.Context, c candidate) (*lint.Excerpt, error) {
	const small = 1000
	if c.old.Revision.Size == 0 || !c.old.Drift.IsEmpty() || len(c.change.Added)+len(c.change.Removed) > small {
		return nil, nil
	}
	return lint.ExcerptFor(lookup{ctx, r.KB, c.old.Revision}, c.change)
}

func (l lookup) About(iris []string) ([]kb.Term, bool, error) {
	return l.store.AboutAny(l.ctx, l.revision, iris)
}

func (l lookup) Describe(iris []string) ([]kb.Term, error) {
	return l.store.Describing(l.ctx, l.revision, iris)
}

func (l lookup) Sharing(statements []kb.Term) ([]string, error) {
	return l.store.Sharing(l.ctx, statements)
}

func (l lookup) Header() ([]kb.Term, error) {
	base, err := l.store.Load(l.ctx, l.revision, kb.HeaderBox)
	if err != nil {
		return nil, err
	}
	return base.Statements(kb.HeaderBox), nil
}
