package repo

import (
	"context"
	"errors"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

var errOvertaken = errors.New("the head has moved")

// CommitEdit is [Repo.CommitFiles] for the files of the head with a small edit, which find works out from them.
// The outcome is nil, and nothing has happened, if find gives nil or the case turns out to be less simple.
func (r *Repo) CommitEdit(ctx context.Context, head store.Revision, find func(*fileset.Set) *fileset.Edit, options Options) (*Outcome, *fileset.Set, error) {
	return (&layouts{Repo: r}).commitEdit(ctx, head, find, options)
}

func (l *layouts) commitEdit(ctx context.Context, head store.Revision, find func(*fileset.Set) *fileset.Edit, options Options) (*Outcome, *fileset.Set, error) {
	if !head.HasLayout {
		return nil, nil, nil
	}
	stored, err := unlessDamaged(l.nearest(ctx, head))
	if stored == nil || err != nil {
		return nil, nil, err
	}
	e := find(stored.Set)
	if e == nil {
		return nil, nil, nil
	}
	change, err := l.Effect(ctx, head, e.Change)
	if err != nil || len(change.Removed) != len(e.Change.Removed) || touched(change)&^(kb.PrefixBox|kb.DeclarationBox) == 0 {
		return nil, nil, err
	}
	options.Origin, options.ImportPaths = e.Origin, e.ImportPaths()
	if !options.DryRun {
		options.Layout = func(ctx context.Context, head store.Revision, _ kb.Change) ([]byte, error) {
			return l.encode(ctx, e.Set, head)
		}
	}
	outcome, err := l.land(ctx, func(now store.Revision) (edit, error) {
		if now.Number != head.Number {
			return edit{}, errOvertaken
		}
		return edit{base: Version{Revision: head}, change: change}, nil
	}, options)
	if errors.Is(err, errOvertaken) {
		return nil, nil, nil
	}
	return outcome, e.Set, err
}
