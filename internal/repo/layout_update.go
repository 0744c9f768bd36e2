package repo

import (
	"context"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// An Update is a user's files, brought to a head.
type Update struct {
	// Files have the head's changes and the user's edits. They are nil if there are conflicts.
	Files     *fileset.Set
	Conflicts []Conflict
	// Edits are those that are still to be committed, and Base is the version that they are now edits of.
	Edits    kb.Change
	Base     Version
	Warnings []string
	// Clean are the head's own files, or nil.
	Clean *fileset.Set
}

// Update merges the head into a user's files, which must have a base. Untouched says that they are as they were last
// committed or checked out.
func (r *Repo) Update(ctx context.Context, w Working, untouched bool, head store.Revision, prefer Side) (u Update, err error) {
	old, err := r.content(ctx, *w.Base, kb.AllBoxes)
	if err != nil {
		return u, err
	}
	edits, clashes, err := r.rebase(ctx, edit{base: *w.Base, change: Compare(old, w.Content)}, head, prefer)
	if err != nil {
		return u, err
	} else if len(clashes) > 0 {
		_, u.Conflicts = unjudged(r.Host(ctx, head), clashes)
		return u, nil
	}
	current, err := r.Load(ctx, head, kb.AllBoxes)
	if err != nil {
		return u, err
	}
	u.Edits, u.Base = edits, Version{Revision: head, Drift: outside(current.Diff(old), w.Files)}

	l := &layouts{Repo: r}
	if u.Clean, u.Warnings, err = l.files(ctx, head); err != nil {
		return u, err
	}
	if !u.Clean.Meets(w.Files) {
		u.Clean, u.Warnings = nil, nil
	} else if untouched && edits.IsEmpty() {
		u.Files = u.Clean
		return u, nil
	}
	u.Files = w.Files
	if u.Clean != nil {
		base, err := l.filesOrNearest(ctx, w.Stem)
		if err != nil {
			return u, err
		}
		u.Files = fileset.Merge(ctx, base, w.Files, u.Clean)
	}
	if wanted := current.Apply(edits); !u.Files.Equal(w.Files) || !Compare(wanted, w.Content).IsEmpty() {
		var warnings []string
		u.Files, warnings, err = Splice(ctx, u.Files, wanted)
		u.Warnings = append(u.Warnings, warnings...)
	}
	return u, err
}

// outside returns the part of a change that is in the imports outside the working folder, which an update leaves alone.
func outside(change kb.Change, files *fileset.Set) kb.Change {
	iris := map[string]bool{}
	for _, f := range files.Files {
		iris[f.IRI] = f.Outside
	}
	inside := func(s kb.Term) bool { return s.Kind() != kb.Imported || !iris[s.Arg(0).Text()] }
	return kb.Change{Added: drop(change.Added, inside), Removed: drop(change.Removed, inside)}
}
