package workdir

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// An Export is a revision on its way to a file.
type Export struct {
	Revision store.Revision
	Content  *kb.Base
	// Inexact says that the file will not hold just the content, since it is lossy or has the imports merged.
	Inexact bool
	// Force overwrites even edits that are not committed.
	Force bool
}

// Export has write replace a file, and notes its revision. The error is [ErrEdited] if the file has edits that the content
// lacks. Whatever else is overwritten and cannot be had from the history is kept as a copy.
func (f *Folder) Export(ctx context.Context, path string, e Export, write func() error) error {
	if err := f.checkSettled([]string{path}); err != nil {
		return err
	}
	old := sumOfFile(ctx, path)
	known, err := f.checkUnedited(ctx, path, old, e)
	if err != nil {
		return err
	}
	var kept string
	if !known {
		if kept, err = keepCopy(folderOf(f.Repo.Lineage, realPath(path)), realPath(path)); err != nil {
			return fmt.Errorf("cannot keep a copy of %s before it is replaced: %w", path, err)
		}
	}
	if err := write(); err != nil {
		return err
	}
	if sum := f.noteExport(ctx, path, e); kept != "" && sum == old {
		_ = os.Remove(kept) // it does no harm
	} else if kept != "" {
		f.warnf("what %s held before is kept as %s", path, Relative(kept))
	}
	return nil
}

// checkUnedited reports whether a file with the given sum holds nothing, or just what was committed or exported.
func (f *Folder) checkUnedited(ctx context.Context, path, sum string, e Export) (known bool, err error) {
	if !isFile(path) || sum == sumOf(nil) {
		return true, nil
	}
	note, _ := Find(f.Repo.Lineage, []string{path}) // a damaged note is replaced
	if note == nil {
		return false, nil
	}
	if sum != "" && note.Sums[realPath(path)] == sum {
		return true, nil
	}
	base, err := f.versionOf(ctx, note)
	if base == nil || err != nil || e.Force {
		return false, nil
	}
	const advice = `commit them, bring in the others' changes with "kbctl update", or give them up with --force`
	options := note.reading(ctx, f.Options)
	options.Stored = func() (*kb.Base, error) { return f.Repo.Load(ctx, base.Revision, kb.AllBoxes) }
	loaded, err := syntax.ReadFiles(ctx, note.inOrder(), options)
	if err != nil {
		return false, fmt.Errorf("%s may have %w (%s); %s", path, ErrEdited, err.Error(), advice)
	}
	edit, err := f.Repo.Edited(ctx, *base, loaded.Base)
	if err != nil {
		return false, err
	}
	// An edit to an import stays in its own file.
	if slices.ContainsFunc(edit.Added, func(s kb.Term) bool { return s.Kind() != kb.Imported && !e.Content.Has(s) }) ||
		slices.ContainsFunc(edit.Removed, func(s kb.Term) bool { return s.Kind() != kb.Imported && e.Content.Has(s) }) {
		return false, fmt.Errorf("%s has %w; %s", path, ErrEdited, advice)
	}
	return false, nil
}

// ExportTo has write send a revision to an open file, such as standard output. If a shell has made that one of the
// noted files, its note follows.
func (f *Folder) ExportTo(ctx context.Context, out *os.File, e Export, write func() error) error {
	target, _ := out.Stat() // if it cannot be told, it is the same as no file
	if err := write(); err != nil {
		return err
	}
	notes, _ := List(f.Repo.Lineage) // a damaged note will show at the next commit
	for _, note := range notes {
		for _, path := range note.Files {
			if info, err := os.Stat(path); err == nil && os.SameFile(info, target) && target.Size() == 0 {
				f.noteExport(ctx, path, e)
				return nil
			}
		}
	}
	recordExport(f.Repo.Lineage, e.Revision.Number)
	return nil
}

// noteExport returns the sum of the file.
func (f *Folder) noteExport(ctx context.Context, path string, e Export) string {
	if !isFile(path) {
		recordExport(f.Repo.Lineage, e.Revision.Number)
		return ""
	}
	sum, v := sumOfFile(ctx, path), repo.Version{Revision: e.Revision}
	if e.Inexact { // the next commit must not take the difference for an edit
		loaded, err := syntax.ReadFiles(ctx, []string{path}, syntax.Options{Stored: func() (*kb.Base, error) { return e.Content, nil }})
		if err == nil {
			v.Drift = e.Content.Diff(loaded.Base)
		} else {
			v.Drift.Removed = e.Content.Statements(kb.AllBoxes) // so that a commit of it can only add
		}
	}
	f.remember(Note{Files: []string{path}, Sums: map[string]string{realPath(path): sum}, Inexact: e.Inexact}, v)
	recordExport(f.Repo.Lineage, e.Revision.Number)
	return sum
}

// keepCopy keeps a file in a folder's .kbctl, in place of any earlier copy of it. Where that cannot be written, the
// file's own folder can.
func keepCopy(folder, path string) (kept string, err error) {
	for _, folder := range []string{folder, filepath.Dir(path)} {
		kept = filepath.Join(folder, folderName, "replaced", sumOf([]byte(path))[:8]+"-"+filepath.Base(path))
		if err = makeNotesFolder(folder); err == nil {
			err = copyFile(path, kept)
		}
		if err == nil {
			break
		}
	}
	return kept, err
}

func copyFile(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	_ = os.Remove(to) // there may be none
	if os.Link(from, to) == nil {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o600)
}
