package workdir

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

// Commit makes files the content of the branch. They are an edit of the revision named base or, if that is empty, of
// the one that the folder remembers.
func (f *Folder) Commit(ctx context.Context, paths []string, base string, options repo.Options) (*repo.Outcome, error) {
	r := f.Repo
	head, err := r.Head(ctx, r.Branch)
	if err != nil {
		return nil, err
	}
	loaded, err := f.read(ctx, paths, head, f.Options)
	if err != nil {
		return nil, err
	}
	if options.Origin == nil {
		options.Origin = loaded.Origin
	}
	options.ImportPaths = importPaths(loaded.Files)
	from, note, err := f.baseOf(ctx, paths, base, head)
	if err != nil {
		return nil, err
	}
	if note != nil {
		if rival, err := r.Rival(ctx, *from, loaded.Base, head, exported(r.Lineage)); err != nil {
			return nil, err
		} else if rival != 0 {
			reason := fmt.Sprintf("%s was last noted at revision %d, but has changes from revision %d, so it is not known which was edited",
				listed(paths), note.Revision, rival)
			return r.RefuseBaseless(ctx, *from, loaded.Base, reason, options)
		}
	}
	outcome, next, err := r.Replace(ctx, from, loaded.Base, options)
	if err != nil || next.Revision.Number == 0 {
		return outcome, err
	}
	kept := Note{Files: paths}
	if outcome.Answer == repo.Committed {
		kept.Sums = sumsOf(loaded.Files)
	} else if note != nil {
		kept.Sums = note.Sums
	}
	f.remember(kept, next)
	if from != nil && next.IsBehind(loaded.Base) {
		f.warnf(`%s is behind %s: the changes that it lacks are kept, and "kbctl export -o FILE" brings them in`, listed(paths), r.Branch)
	}
	return outcome, nil
}

// baseOf returns the version that some files are an edit of, or nil if that is not known, and the note that says so, if any.
func (f *Folder) baseOf(ctx context.Context, paths []string, named string, head store.Revision) (*repo.Version, *Note, error) {
	if named != "" {
		revision, err := f.Repo.Stated(ctx, named)
		return &repo.Version{Revision: revision}, nil, err
	}
	note, err := Find(f.Repo.Lineage, paths)
	if note == nil || err != nil {
		return nil, nil, err
	}
	base, err := f.versionOf(ctx, note)
	if base == nil || err != nil {
		return nil, nil, err
	}
	if lacking := note.Lacking(paths); len(lacking) > 0 {
		f.warnf("the last commit also had %s, whose statements this one removes", listed(lacking))
	}
	*base, err = f.Repo.OnBranch(ctx, *base, head)
	return base, note, err
}
