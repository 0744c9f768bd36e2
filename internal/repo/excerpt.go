package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// excerpt returns what the gate needs of the old version to accept a change that only adds terms, or nil.
func (r *Repo) excerpt(ctx context.Context, c candidate) (*gate.Excerpt, error) {
	const small = 1000
	added := within(c.change, kb.TBox|kb.RBox).Added
	if len(added) > small || !c.old.Drift.IsEmpty() || touched(c.change)&kb.ABox != 0 ||
		len(within(c.change, kb.LogicalBoxes).Removed) > 0 || slices.ContainsFunc(c.change.Added, index.IsBeyondOWL) {
		return nil, nil
	}
	module, err := r.Module(ctx, c.old.Revision, kb.Signature(kb.NewBase(added...).Axioms(kb.AllBoxes)...))
	if module == nil || err != nil {
		return nil, err
	}
	return &gate.Excerpt{Added: added, Module: module.Statements, IsOld: func(name kb.Term) bool {
		uses := module.Uses[name.Text()]
		return uses.Terminology()+uses.Facts() > 0
	}}, nil
}
