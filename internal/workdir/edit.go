package workdir

import (
	"context"
	"os"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
)

// commitEdit is [Folder.Commit] for the everyday case: one large file that stems from the head, with a few terms edited.
// It reads only those. It returns nil if the case is any other, and then nothing has happened.
func (f *Folder) commitEdit(ctx context.Context, paths []string, head store.Revision, options repo.Options) (*Commit, error) {
	if len(paths) != 1 || !fileset.MayEdit(paths[0], f.Options) || !isFile(paths[0]) {
		return nil, nil
	}
	note, _ := Find(f.Repo.Lineage, paths) // a fault is for the other way to report
	if note == nil || note.Root == "" || note.Revision != head.Number || note.Content != head.Content || note.Stem != 0 || note.NoImports ||
		len(note.Added)+len(note.Removed) > 0 || len(note.Files) != 1 {
		return nil, nil
	}
	// A worker may merge a proposal with later commits, and the note would then have to say how the file differs.
	if must, err := f.Repo.MustPropose(ctx, options); must || err != nil {
		return nil, err
	}
	name := pathFrom(note.Root, paths[0])
	outcome, files, err := f.Repo.CommitEdit(ctx, head, func(stored *fileset.Set) *fileset.Edit {
		data, err := syntax.ReadData(ctx, paths[0])
		if named := stored.Named(); err != nil || len(named) != 1 || named[0] != name || stored.Catalog != "" || !stored.HasRestIn(ctx, os.DirFS(note.Root)) {
			return nil
		}
		return stored.Edited(ctx, data, paths[0])
	}, options)
	if outcome == nil || err != nil {
		return nil, err
	}
	if outcome.Answer == repo.Committed && !options.DryRun {
		f.remember(noteOn(files, note.Root), repo.Version{Revision: outcome.Revision})
	}
	return &Commit{Outcome: outcome}, nil
}
