package workdir

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
)

// A Status is the state of the files that one note is on.
type Status struct {
	Files    []string `json:"files"`
	State    string   `json:"state"` // "unchanged", "edited", "missing", "unreadable" or "no-base"
	Revision int      `json:"revision"`
	Behind   bool     `json:"behind"`
	Added    int      `json:"added"`
	Removed  int      `json:"removed"`
}

// Status returns the state of each set of files that was committed, exported or checked out here.
func (f *Folder) Status(ctx context.Context, head store.Revision) ([]Status, error) {
	notes, err := List(f.Repo.Lineage)
	if err != nil {
		return nil, err
	}
	statuses := make([]Status, len(notes))
	for i, note := range notes {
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
	if slices.ContainsFunc(s.Files, func(path string) bool { return !isFile(path) }) {
		s.State = "missing"
		return s, nil
	}
	loaded, err := f.read(ctx, s.Files, base.Revision, note.reading(f.Options))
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
