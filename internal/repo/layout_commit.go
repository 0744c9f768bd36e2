package repo

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// A Working is a user's version of the files.
type Working struct {
	// Files is nil if the content did not come from a working folder.
	Files   *fileset.Set
	Content *kb.Base
	// Base is the version that the content is an edit of, or nil if that is not known.
	Base *Version
	// Stem is the revision whose text they are an edit of. It is older than Base if they were committed while behind.
	Stem store.Revision
}

// CommitFiles is [Repo.Replace], and keeps the files with the revision. If the head has changes that they lack, it keeps
// a merge of the two; verbatim reports that this was not needed.
func (r *Repo) CommitFiles(ctx context.Context, w Working, options Options) (outcome *Outcome, next Version, verbatim bool, err error) {
	return (&layouts{Repo: r}).commit(ctx, w, options)
}

func (l *layouts) commit(ctx context.Context, w Working, options Options) (outcome *Outcome, next Version, verbatim bool, err error) {
	var warnings []string
	if w.Files != nil {
		options.ImportPaths = w.Files.ImportPaths()
	}
	if w.Files != nil && !options.DryRun {
		options.Layout = func(ctx context.Context, head store.Revision, change kb.Change) (_ []byte, err error) {
			files, stem := w.Files, w.Stem
			if w.Base == nil {
				stem = head
			}
			if files, err = l.borrow(ctx, files, w.Content, head); err != nil {
				return nil, err
			}
			if w.Base != nil && (stem.Number != head.Number || w.Base.Revision.Number != head.Number || !w.Base.Drift.IsEmpty()) {
				if files, warnings, err = l.rebase(ctx, files, w.Content, stem, head, change); files == nil || err != nil {
					return nil, err
				}
			}
			verbatim = files.Equal(w.Files)
			if change.IsEmpty() && options.Git.Commit == "" {
				if present, err := l.filesOrNearest(ctx, head); err != nil || files.Equal(present) {
					return nil, err
				}
			}
			return l.encode(ctx, files, head)
		}
	}
	if outcome, next, err = l.Replace(ctx, w.Base, w.Content, options); err == nil && outcome.Answer == Committed {
		outcome.Verdict.Details.Warnings = append(outcome.Verdict.Details.Warnings, warnings...)
	}
	return outcome, next, verbatim, err
}

// borrow adds the head's files for the imports that were read from the store, so that an export which is committed
// again does not cost the team its modules.
func (l *layouts) borrow(ctx context.Context, files *fileset.Set, content *kb.Base, head store.Revision) (*fileset.Set, error) {
	stored, err := unlessDamaged(l.nearest(ctx, head))
	if stored == nil || err != nil {
		return files, err
	}
	lent := files.Borrowing(stored.Set, content)
	if lent == files {
		return files, nil
	}
	lent, _, err = Splice(ctx, lent, content)
	return lent, err
}

// rebase merges files with what the head's have gained since a stem, and makes them hold what a change makes of the head.
// They hold content now, unless that is nil. Files that cannot be made to are no reason to refuse a change: it returns none.
func (l *layouts) rebase(ctx context.Context, files *fileset.Set, content *kb.Base, stem, head store.Revision, change kb.Change) (*fileset.Set, []string, error) {
	merged, err := l.merge(ctx, files, stem, head)
	if err != nil {
		return nil, nil, err
	}
	old, err := l.Load(ctx, head, kb.AllBoxes)
	if err != nil {
		return nil, nil, err
	}
	landed := old.Apply(change)
	if content != nil && merged.Equal(files) && Compare(landed, content).IsEmpty() {
		return files, nil, nil
	}
	spliced, warnings, err := Splice(ctx, merged, landed)
	if err != nil {
		return nil, []string{fmt.Sprintf("the text of the files is not kept with this revision: %v", err)}, ctx.Err()
	}
	return spliced, warnings, nil
}

// merge brings into files the text that was committed between two revisions.
func (l *layouts) merge(ctx context.Context, files *fileset.Set, from, to store.Revision) (*fileset.Set, error) {
	if same, err := l.SameLayout(ctx, from, to); same || err != nil {
		return files, err
	}
	base, err := l.filesOrNearest(ctx, from)
	if err != nil {
		return nil, err
	}
	theirs, err := l.filesOrNearest(ctx, to)
	if err != nil || theirs == nil {
		return files, err
	}
	if files == nil || files.Equal(base) {
		return theirs, nil
	}
	return fileset.Merge(ctx, base, files, theirs), nil
}

// filesOrNearest makes do with files that cannot be spliced, since a merge of lines needs no more than their text.
func (l *layouts) filesOrNearest(ctx context.Context, revision store.Revision) (*fileset.Set, error) {
	stored, err := unlessDamaged(l.nearest(ctx, revision))
	if stored == nil || err != nil {
		return nil, err
	}
	if files, _, err := l.files(ctx, revision); err == nil {
		return files, nil
	}
	return stored.Set, ctx.Err()
}

// mergedLayout is the [Options.Layout] of a merge.
func (r *Repo) mergedLayout(other store.Revision) func(context.Context, store.Revision, kb.Change) ([]byte, error) {
	return func(ctx context.Context, head store.Revision, change kb.Change) ([]byte, error) {
		fork, err := r.fork(ctx, []store.Revision{head}, other)
		if err != nil {
			return nil, err
		}
		return r.carriedLayout(fork.Revision, other)(ctx, head, change)
	}
}

// carriedLayout is the [Options.Layout] of a change that does to the head what leads from one revision to another.
func (r *Repo) carriedLayout(from, to store.Revision) func(context.Context, store.Revision, kb.Change) ([]byte, error) {
	return func(ctx context.Context, head store.Revision, change kb.Change) ([]byte, error) {
		if same, err := r.SameLayout(ctx, from, to); same || err != nil {
			return nil, err
		}
		l := &layouts{Repo: r}
		files, err := l.filesOrNearest(ctx, head)
		if err != nil {
			return nil, err
		}
		if files, err = l.merge(ctx, files, from, to); files == nil || err != nil {
			return nil, err
		}
		if files, _, err = l.rebase(ctx, files, nil, head, head, change); files == nil || err != nil {
			return nil, err
		}
		return l.encode(ctx, files, head)
	}
}
