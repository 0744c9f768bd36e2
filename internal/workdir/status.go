package workdir

import (
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
)

// A Status is the state of the files that one note is on.
type Status struct {
	Files    []string `json:"files"`
	State    string   `json:"state"` // "unchanged", "edited", "missing", "unreadable", "no-base" or "interrupted"
	Revision int      `json:"revision"`
	Behind   bool     `json:"behind"`
	Added    int      `json:"added"`
	Removed  int      `json:"removed"`
	// Changed are the files whose text has changed: modules, imports and catalogs too. It is left out for a file that is alone.
	Changed []ChangedFile `json:"changed,omitempty"`
}

// A ChangedFile is one whose text is not as it was committed or checked out.
type ChangedFile struct {
	Path  string `json:"path"`
	State string `json:"state"` // "edited" or "missing"
}

// Status returns the state of each set of files that was committed, exported or checked out here.
func (f *Folder) Status(ctx context.Context, head store.Revision) ([]Status, error) {
	notes, err := List(f.Repo.Lineage)
	if err != nil {
		return nil, err
	}
	unsettled := f.checkSettled(nil)
	if unsettled != nil {
		f.warnf("%v", unsettled)
	}
	statuses := make([]Status, len(notes))
	for i, note := range notes {
		if unsettled != nil { // the files are of two revisions, and would seem edited
			statuses[i] = Status{Files: each(note.Files, Relative), State: "interrupted", Revision: note.Revision, Behind: true}
			continue
		}
		if statuses[i], err = f.statusOf(ctx, &note, head); err != nil {
			return nil, err
		}
	}
	return statuses, nil
}

func (f *Folder) statusOf(ctx context.Context, note *Note, head store.Revision) (Status, error) {
	s := Status{Files: each(note.Files, Relative), State: "no-base", Revision: note.Revision}
	base, err := f.versionOf(ctx, note)
	if base == nil || err != nil {
		return s, err
	}
	if s.Behind, err = f.Repo.IsBehind(ctx, *base, head); err != nil {
		return s, err
	}
	if !s.Behind && note.Root != "" {
		if s.Behind, err = f.lacksText(ctx, note, head); err != nil {
			return s, err
		}
	}
	s.Changed = note.changed(ctx)
	if slices.ContainsFunc(s.Files, func(path string) bool { return !isFile(path) }) {
		s.State = "missing"
		return s, nil
	}
	loaded, err := f.read(ctx, each(note.inOrder(), Relative), base.Revision, note.reading(ctx, f.Options))
	if err != nil {
		f.warnf("%v", err)
		s.State = "unreadable"
		return s, ctx.Err()
	}
	change, err := f.Repo.Edited(ctx, *base, loaded.Base)
	if s.State, s.Added, s.Removed = "unchanged", len(change.Added), len(change.Removed); !change.IsEmpty() {
		s.State = "edited"
	}
	return s, err
}

// lacksText reports whether the head has comments or other text that was committed after that of the note.
func (f *Folder) lacksText(ctx context.Context, note *Note, head store.Revision) (bool, error) {
	_, stem, err := f.baseOf(ctx, note, "", head)
	if err != nil {
		return false, err
	}
	same, err := f.Repo.SameLayout(ctx, stem, head)
	return !same, err
}

func (n *Note) changed(ctx context.Context) (files []ChangedFile) {
	if len(n.Sums) < 2 {
		return nil
	}
	for _, path := range slices.Sorted(maps.Keys(n.Sums)) {
		if !isFile(path) {
			files = append(files, ChangedFile{Relative(path), "missing"})
		} else if sumOfFile(ctx, path) != n.Sums[path] {
			files = append(files, ChangedFile{Relative(path), "edited"})
		}
	}
	return files
}
