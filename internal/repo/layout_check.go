package repo

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// checkLayout returns the layout to store with a change that someone else has proposed, given the one that they sent.
// Nothing in that is trusted: the files are made to hold what the gate will see, read back, and encoded anew.
func (r *Repo) checkLayout(ctx context.Context, sent []byte, head store.Revision, change kb.Change) ([]byte, error) {
	l := &layouts{Repo: r}
	proposed, err := l.decode(ctx, sent, 0)
	if err != nil {
		return nil, fmt.Errorf("the proposed files: %w", err)
	}
	stem, err := r.Revision(ctx, proposed.Head)
	if err != nil {
		return nil, err
	}
	files, _, err := l.rebase(ctx, proposed.Set, nil, stem, head, change)
	if files == nil || err != nil {
		return nil, err
	}
	old, err := r.Load(ctx, head, kb.AllBoxes)
	if err != nil {
		return nil, err
	}
	if err := checkFiles(ctx, files, old.Apply(change)); err != nil {
		return nil, fmt.Errorf("the proposed files: %w", err)
	}
	return l.encode(ctx, files, head)
}

// checkFiles returns an error unless a checkout of the files reads as the content.
func checkFiles(ctx context.Context, files *fileset.Set, content *kb.Base) error {
	for _, f := range files.Files {
		if f.Role == syntax.CatalogFile && !syntax.IsCatalog(f.Data) {
			return fmt.Errorf("%s is no catalog", f.Path)
		}
	}
	loaded, err := files.Read(ctx, content)
	if err != nil {
		return err
	}
	for _, read := range loaded.Files {
		if f := files.Find(fileset.Clean(read.Path)); f == nil || f.Role != read.Role {
			return fmt.Errorf("%s is read as another file than it is listed as", read.Path)
		}
	}
	if matters(Compare(content, loaded.Base), content) {
		return errors.New("they do not hold the statements of the revision")
	}
	return nil
}

// VerifyFiles decodes the files of every revision that stores some, and reads those of the branches' heads back.
func (r *Repo) VerifyFiles(ctx context.Context) (faults []store.Fault, err error) {
	refs, err := r.Refs(ctx)
	if err != nil {
		return nil, err
	}
	heads := map[int]bool{}
	for _, ref := range refs {
		if ref.Kind == store.Branch {
			nearest, err := r.NearestLayout(ctx, ref.Revision)
			if heads[nearest] = true; err != nil {
				return nil, err
			}
		}
	}
	withFiles := map[int]store.Revision{}
	for revision, err := range r.Revisions(ctx) {
		if err != nil {
			return nil, err
		} else if revision.HasLayout {
			withFiles[revision.Number] = revision
		}
	}
	l := &layouts{Repo: r}
	for i, revision := range oldestFirst(withFiles) {
		if r.Progress != nil {
			r.Progress("verifying files", i, len(withFiles))
		}
		if err := l.verify(ctx, revision, heads[revision.Number]); ctx.Err() != nil || store.IsTransient(err) {
			return nil, errors.Join(err, ctx.Err())
		} else if err != nil {
			faults = append(faults, store.Fault{Revision: revision.Number, Problem: err.Error()})
		}
	}
	return faults, nil
}

func (l *layouts) verify(ctx context.Context, revision store.Revision, read bool) error {
	stored, err := l.nearest(ctx, revision)
	if !read || err != nil {
		return err
	}
	content, err := l.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return err
	}
	if err := checkFiles(ctx, stored.Set, content); err != nil {
		return fmt.Errorf("its files: %w", err)
	}
	return nil
}
