package repo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Files returns the files of a revision, or nil if none were ever committed. Only a revision that brings text of its own
// stores files, which then hold exactly its content. Any other has those of the nearest such ancestor, spliced.
func (r *Repo) Files(ctx context.Context, revision store.Revision) (files *fileset.Set, warnings []string, err error) {
	return (&layouts{Repo: r}).files(ctx, revision)
}

// ImportPaths returns where the imports of a revision lie, by their IRIs: a slash path from the working folder, or an
// address. It loads no file.
func (r *Repo) ImportPaths(ctx context.Context, revision store.Revision) (map[string]string, error) {
	list, err := r.FileList(ctx, revision)
	return list.ImportPaths(), err
}

// FileList returns the files that were last stored in the line of a revision, without their Data. It is nil if there
// are none, or their record is damaged.
func (r *Repo) FileList(ctx context.Context, revision store.Revision) (*fileset.Set, error) {
	nearest, err := r.nearestLayout(ctx, revision)
	if nearest == 0 || err != nil {
		return nil, err
	}
	return unlessDamaged(r.listOf(ctx, nearest, true))
}

// unlessDamaged takes a damaged record for none. Any writer can store one, which must not stop all commits after it.
func unlessDamaged[T any](files *T, err error) (*T, error) {
	if errors.Is(err, fileset.ErrDamaged) {
		return nil, nil
	}
	return files, err
}

func (r *Repo) listOf(ctx context.Context, revision int, mayRefer bool) (*fileset.Set, error) {
	const usual = 4 << 10
	start, err := r.LayoutStart(ctx, revision, usual)
	if err != nil {
		return nil, err
	}
	h, _, err := fileset.ReadHeader(start)
	switch {
	case err != nil:
	case h.List != 0 && mayRefer:
		return r.listOf(ctx, h.List, false)
	case h.ListEnd() > usual:
		start, err = r.LayoutStart(ctx, revision, h.ListEnd())
	}
	if err != nil {
		return nil, err
	}
	return fileset.ReadList(start)
}

// importPathsIn is [Repo.ImportPaths] for a layout that is not stored yet.
func (r *Repo) importPathsIn(ctx context.Context, record []byte) (map[string]string, error) {
	h, _, err := fileset.ReadHeader(record)
	if err != nil {
		return nil, err
	}
	var list *fileset.Set
	if h.List == 0 {
		list, err = fileset.ReadList(record)
	} else {
		list, err = r.listOf(ctx, h.List, false)
	}
	return list.ImportPaths(), err
}

func (r *Repo) nearestLayout(ctx context.Context, revision store.Revision) (int, error) {
	if revision.Number == 0 || revision.HasLayout {
		return revision.Number, nil
	}
	return r.NearestLayout(ctx, revision.Number)
}

// SameLayout reports whether two revisions take their files from the same one.
func (r *Repo) SameLayout(ctx context.Context, a, b store.Revision) (bool, error) {
	if a.Number == b.Number {
		return true, nil
	}
	first, err := r.nearestLayout(ctx, a)
	if err != nil {
		return false, err
	}
	second, err := r.nearestLayout(ctx, b)
	return first == second, err
}

// layouts reads and writes the files of revisions, and keeps the last that it has decoded.
type layouts struct {
	*Repo
	last *fileset.Stored
}

func (l *layouts) decode(ctx context.Context, record []byte, revision int) (*fileset.Stored, error) {
	return fileset.Decode(record, revision, func(earlier, count int) (map[int][]byte, error) { return l.Layouts(ctx, earlier, count) }, l.last)
}

// nearest returns the files that were last stored in the line of a revision, or nil.
func (l *layouts) nearest(ctx context.Context, revision store.Revision) (*fileset.Stored, error) {
	number, err := l.nearestLayout(ctx, revision)
	if number == 0 || err != nil {
		return nil, err
	} else if l.last != nil && l.last.Revision == number {
		return l.last, nil
	}
	record, err := l.Layout(ctx, number)
	if err != nil {
		return nil, err
	}
	stored, err := l.decode(ctx, record, number)
	if err != nil {
		return nil, fmt.Errorf("the files of revision %d: %w", number, err)
	}
	l.last = stored
	return stored, nil
}

func (l *layouts) files(ctx context.Context, revision store.Revision) (*fileset.Set, []string, error) {
	stored, err := l.nearest(ctx, revision)
	if stored == nil || err != nil {
		return nil, nil, err
	}
	if origin, err := l.Revision(ctx, stored.Revision); err != nil || origin.Content == revision.Content {
		return stored.Set, nil, err
	}
	l.report("loading")
	content, err := l.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return nil, nil, err
	}
	l.report("bringing the files up to date")
	return Splice(ctx, stored.Set, content)
}

// Splice is [fileset.Set.Splice], but leaves anonymous individuals the labels that the files give them.
func Splice(ctx context.Context, files *fileset.Set, content *kb.Base) (*fileset.Set, []string, error) {
	if slices.ContainsFunc(content.Statements(kb.AllBoxes), source.HasAnonymous) {
		if loaded, err := files.Read(ctx, content); err == nil {
			content = anonymous.Align(loaded.Base, content)
		}
	}
	return files.Splice(ctx, content)
}

// encode returns the layout of files that are committed on a head.
func (l *layouts) encode(ctx context.Context, files *fileset.Set, head store.Revision) ([]byte, error) {
	earlier, err := unlessDamaged(l.nearest(ctx, head))
	if err != nil {
		return nil, err
	}
	return fileset.Encode(files, head.Number, earlier), nil
}
