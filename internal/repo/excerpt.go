package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// excerpt returns what the gate needs of the old version to accept a change that only adds terms or only adds facts, or nil.
func (r *Repo) excerpt(ctx context.Context, c candidate) (*gate.Excerpt, error) {
	const small = 1000
	added := within(c.change, kb.LogicalBoxes).Added
	if len(added) > small || !c.old.Drift.IsEmpty() ||
		len(within(c.change, kb.LogicalBoxes).Removed) > 0 || slices.ContainsFunc(c.change.Added, index.IsBeyondOWL) {
		return nil, nil
	}
	if boxes := store.BoxesOf(added); boxes == kb.ABox {
		return r.excerptForFacts(ctx, c.old.Revision, added)
	} else if boxes&kb.ABox != 0 {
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

func (r *Repo) excerptForFacts(ctx context.Context, revision store.Revision, added []kb.Term) (*gate.Excerpt, error) {
	stored, err := r.Facts(ctx, revision)
	if stored == nil || err != nil {
		return nil, err
	}
	schema, err := r.Load(ctx, revision, kb.TBox|kb.RBox)
	if err != nil {
		return nil, err
	}
	bare := func(statements []kb.Term) []kb.Term { return kb.NewBase(statements...).Axioms(kb.ABox) }
	facts, found, err := abox.NewSchema(schema.Axioms(kb.TBox|kb.RBox)).Neighbourhood(bare(stored.Special), bare(added),
		func(individuals []kb.Term) ([]kb.Term, bool, error) {
			statements, found, err := stored.About(ctx, individuals)
			return bare(statements), found, err
		})
	if !found || err != nil {
		return nil, err
	}
	return &gate.Excerpt{Added: added, Module: append(schema.Statements(kb.TBox|kb.RBox), facts...)}, nil
}
