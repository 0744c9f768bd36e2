package workdir

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

// ErrStale says that it is not known which revision some files are an edit of.
var ErrStale = errors.New("name it with --base")

// UpdateOptions say how to bring files to the head.
type UpdateOptions struct {
	// Prefer settles conflicts: the head is [repo.Current], and the user's edits are [repo.Incoming].
	Prefer repo.Side
	// Base, if not empty, names the revision that the files are an edit of, in place of their note.
	Base string
}

// An Update is what came of bringing the working folder to the head.
type Update struct {
	Head store.Revision
	// Written and Removed are paths as the user would type them.
	Written, Removed []string
	// Edits counts the statements that the user has added or removed, and is still to commit.
	Edits int
	// If there are Conflicts, nothing was changed.
	Conflicts []repo.Conflict
}

// Update brings all the noted files of the working folder to the head, and keeps their edits.
func (f *Folder) Update(ctx context.Context, options UpdateOptions) (*Update, error) {
	folder := nearestFolder()
	if err := f.resume(ctx, folder); err != nil {
		return nil, err
	}
	head, err := f.Repo.Head(ctx, f.Repo.Branch)
	if err != nil {
		return nil, err
	}
	notes, err := List(f.Repo.Lineage)
	if err != nil {
		return nil, err
	} else if len(notes) == 0 {
		return nil, fmt.Errorf(`no file here is known to stem from %s; get some with "kbctl checkout"`, f.Repo.Name)
	}
	result := &Update{Head: head}
	var journals []journal
	for _, note := range notes {
		j, err := f.plan(ctx, &note, options, result)
		if err != nil {
			return nil, err
		} else if j != nil {
			journals = append(journals, *j)
		}
	}
	if len(result.Conflicts) > 0 {
		return &Update{Head: head, Conflicts: result.Conflicts}, nil
	}
	for _, j := range journals {
		for _, s := range j.Steps {
			if s.Remove {
				result.Removed = append(result.Removed, Relative(s.Path))
			} else {
				result.Written = append(result.Written, Relative(s.Path))
			}
		}
		if err := f.carryOut(ctx, folder, j); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// plan returns what updates the files of one note, or nil if they are to be left alone.
func (f *Folder) plan(ctx context.Context, note *Note, options UpdateOptions, result *Update) (*journal, error) {
	head := result.Head
	base, stem, err := f.baseOf(ctx, note, options.Base, head)
	switch missing := slices.DeleteFunc(slices.Clone(note.Files), isFile); {
	case err != nil:
		return nil, err
	case len(missing) > 0:
		f.warnf("%s is missing, and is not updated", listed(missing))
		return nil, nil
	case base == nil:
		f.warnf("%s stems from a revision that %s lacks, and is not updated; name one with --base", listed(note.Files), f.Repo.Name)
		return nil, nil
	case note.Inexact:
		f.warnf("%s was exported with --lossy or --merge-imports, and is not updated; export it again", listed(note.Files))
		return nil, nil
	}
	reading := note.reading(ctx, f.Options)
	loaded, err := f.read(ctx, each(note.inOrder(), Relative), base.Revision, reading)
	if err != nil {
		return nil, err
	}
	w, root := repo.Working{Content: loaded.Base, Base: base, Stem: stem}, ""
	if w.Files, root, err = f.filesOf(ctx, loaded, reading, note, head); err != nil {
		return nil, err
	} else if w.Files == nil {
		return nil, fmt.Errorf("%s has a path that cannot be stored, so it cannot be updated; export it again", listed(note.Files))
	}
	if options.Base == "" {
		if doubt, err := f.doubt(ctx, w, note, head); err != nil {
			return nil, err
		} else if doubt != "" {
			return nil, fmt.Errorf("%s; %w", doubt, ErrStale)
		}
	}
	present := noteOn(w.Files, root)
	u, err := f.Repo.Update(ctx, w, note.Root != "" && present.isWithin(note), head, options.Prefer)
	if result.Conflicts = append(result.Conflicts, u.Conflicts...); u.Files == nil || err != nil {
		return nil, err
	}
	f.warn(u.Warnings)
	result.Edits += len(u.Edits.Added) + len(u.Edits.Removed)

	j := &journal{Note: f.noted(noteOn(u.Files, root), u.Base), Parted: note.Files}
	j.Note.NoImports = note.NoImports
	if j.Steps, err = f.steps(ctx, root, w.Files, u.Files, note); err != nil {
		return nil, err
	}
	unedited := map[string]string{}
	for path, sum := range present.Sums {
		if sum == note.Sums[path] {
			unedited[path] = sum
		}
	}
	j.Steps = append(j.Steps, removals(root, unedited, j.Note.Sums)...)
	// An edited file stays so, until it is the same as the head's.
	for _, file := range u.Files.Files {
		path := realPath(join(root, file.Path))
		if clean := u.Clean.Find(file.Path); present.Sums[path] == "" || unedited[path] != "" {
			continue
		} else if j.Note.Sums[path] = note.Sums[path]; clean != nil {
			j.Note.Sums[path] = sumOf(clean.Data)
		}
	}
	return j, nil
}

// steps returns what turns the old files into the next. It keeps a copy of each edited one that is to change.
func (f *Folder) steps(ctx context.Context, root string, old, next *fileset.Set, note *Note) (steps []step, err error) {
	for _, file := range next.Files {
		was := old.Find(file.Path)
		if file.Outside || was != nil && bytes.Equal(was.Data, file.Data) {
			continue
		}
		s, isNew := &step{data: file.Data}, was == nil || was.Outside
		if isNew {
			s, err = stepTo(ctx, root, file)
		} else { // from what was merged, so that an edit made since then shows
			s.oldData, s.Old = was.Data, sumOf(was.Data)
			s.Path, err = target(root, file.Path)
		}
		if err != nil {
			return nil, err
		} else if s == nil {
			continue
		}
		if edited := s.Old != "" && s.Old != note.Sums[s.Path]; edited && isNew {
			return nil, fmt.Errorf("%s is new in %s, and the file that is there would lose %w; move it away", Relative(s.Path), f.Repo.Branch, ErrEdited)
		} else if edited {
			if _, err := keepCopy(nearestFolder(), s.Path); err != nil {
				return nil, err
			}
		}
		steps = append(steps, *s)
	}
	return steps, nil
}
