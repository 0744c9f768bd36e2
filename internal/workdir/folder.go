// Package workdir keeps a working folder in step with a knowledge base: it commits, checks out and updates files, and
// remembers in .kbctl which version each stems from.
package workdir

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/kb"
)

// ErrEdited says that a file has edits which would be lost. Nothing was written.
var ErrEdited = errors.New("edits that are not committed")

// A Folder is the working folder that the process is in, with the branch that it works on.
type Folder struct {
	Repo    *repo.Repo
	Options syntax.Options
	// Read, if not nil, takes the place of [syntax.ReadFiles], and tells of the warnings itself.
	Read func(context.Context, []string, syntax.Options) (*syntax.Loaded, error)
	// Warn, if not nil, is told of each warning.
	Warn func(string)
}

func (f *Folder) warnf(format string, args ...any) {
	if f.Warn != nil {
		f.Warn(fmt.Sprintf(format, args...))
	}
}

func (f *Folder) warn(warnings []string) {
	for _, warning := range warnings {
		f.warnf("%s", warning)
	}
}

// read lets the imports that a revision holds stand in for those that have no file.
func (f *Folder) read(ctx context.Context, paths []string, revision store.Revision, options syntax.Options) (*syntax.Loaded, error) {
	options.Stored = func() (*kb.Base, error) { return f.Repo.Load(ctx, revision, kb.AllBoxes) }
	if f.Read != nil {
		return f.Read(ctx, paths, options)
	}
	loaded, err := syntax.ReadFiles(ctx, paths, options)
	if err == nil {
		f.warn(loaded.Warnings)
	}
	return loaded, err
}

// versionOf returns nil if the note is of a revision that this copy of the knowledge base does not have.
func (f *Folder) versionOf(ctx context.Context, note *Note) (*repo.Version, error) {
	revision, err := f.Repo.Revision(ctx, note.Revision)
	if errors.Is(err, store.ErrNotFound) || err == nil && revision.Content != note.Content {
		return nil, nil
	}
	parse := func(text string) kb.Term {
		statement, failure := ofn.ParseStatement(text)
		if failure != nil {
			err = fmt.Errorf("the note in .kbctl on %s is damaged (%w); commit with --base", Relative(note.Files[0]), failure)
		}
		return statement
	}
	drift := kb.Change{Added: each(note.Added, parse), Removed: each(note.Removed, parse)}
	return &repo.Version{Revision: revision, Drift: drift}, err
}

// noted completes a note with the version that its files hold.
func (f *Folder) noted(note Note, v repo.Version) Note {
	note.Lineage, note.Revision, note.Content = f.Repo.Lineage, v.Revision.Number, v.Revision.Content
	note.Added, note.Removed = each(v.Drift.Added, kb.Term.String), each(v.Drift.Removed, kb.Term.String)
	return note
}

// remember keeps a note. The work itself is done, so a failure is only a warning.
func (f *Folder) remember(note Note, v repo.Version) {
	if err := Keep(f.noted(note, v)); err != nil {
		f.warnf("the revision of %s is not remembered, so its next commit needs --base: %v", listed(note.Files), err)
	}
}

func listed(paths []string) string { return strings.Join(each(paths, Relative), ", ") }

func each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return slices.Clip(mapped)
}
