package workdir

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
)

// A Commit is what came of committing files.
type Commit struct {
	*repo.Outcome
	// LayoutDiffers says that the answer is unchanged, though the text is not: [repo.Options.KeepLayout] would keep it.
	LayoutDiffers bool
}

// Commit makes files the content of the branch. They are an edit of the revision named base or, if that is empty, of
// the one that the folder remembers.
func (f *Folder) Commit(ctx context.Context, paths []string, base string, options repo.Options) (*Commit, error) {
	r := f.Repo
	if err := f.checkSettled(paths); err != nil {
		return nil, err
	}
	head, err := r.Head(ctx, r.Branch)
	if err != nil {
		return nil, err
	}
	if base == "" {
		if commit, err := f.commitEdit(ctx, paths, head, options); commit != nil || err != nil {
			return commit, err
		}
	}
	loaded, err := f.read(ctx, paths, head, f.Options)
	if err != nil {
		return nil, err
	}
	if options.Origin == nil {
		options.Origin = loaded.Origin
	}
	options.Rereading = loaded.Rereading
	options.ImportPaths = importPaths(loaded.Files) // for want of a set of files
	note, err := Find(r.Lineage, paths)
	if err != nil && base == "" {
		return nil, err
	}
	w, root := repo.Working{Content: loaded.Base}, ""
	if w.Base, w.Stem, err = f.baseOf(ctx, note, base, head); err != nil {
		return nil, err
	}
	if w.Files, root, err = f.filesOf(ctx, loaded, f.Options, note, head); err != nil {
		return nil, err
	}
	if w.Files == nil && root != "" {
		f.warnf(`the text of %s is not kept, and a checkout will not give it back: a path that has ":" or "\" in it, or leads into .git, is not safe on every system`, strings.Join(paths, ", "))
	}
	if w.Base != nil && base == "" {
		if lacking := note.Lacking(paths); len(lacking) > 0 {
			f.warnf("the last commit also had %s, whose statements this one removes", listed(lacking))
		}
		if doubt, err := f.doubt(ctx, w, note, head); err != nil {
			return nil, err
		} else if doubt != "" {
			outcome, err := r.RefuseBaseless(ctx, *w.Base, w.Content, doubt, options)
			return &Commit{Outcome: outcome}, err
		}
	}

	outcome, next, verbatim, err := r.CommitFiles(ctx, w, options)
	result := &Commit{Outcome: outcome}
	if err != nil || next.Revision.Number == 0 {
		return result, err
	}
	kept := Note{Files: paths}
	if w.Files != nil {
		kept = noteOn(w.Files, root)
	}
	if outcome.Answer == repo.Unchanged && w.Files != nil {
		if !verbatim && (note == nil || !kept.isWithin(note)) {
			present, _, _ := r.Files(ctx, outcome.Revision) // if they cannot be had, these are not they
			verbatim = w.Files.Equal(present)
			result.LayoutDiffers = !verbatim && !next.IsBehind(w.Content) && !options.KeepLayout
		}
		if !verbatim { // so what was typed since is in no revision
			if kept.Sums = nil; note != nil {
				kept.Sums = maps.Clone(note.Sums)
			}
		}
	}
	if !verbatim {
		kept.Stem = w.Stem.Number
	}
	kept.NoImports = f.Options.Imports == syntax.IgnoreImports
	f.remember(kept, next)
	if w.Base != nil && next.IsBehind(w.Content) {
		f.warnf(`%s is behind %s: the changes that it lacks are kept, and "kbctl update" brings them in`, listed(paths), r.Branch)
	}
	return result, nil
}

// isWithin reports whether the named files have the sums that an earlier note has, and no other file has another.
func (n *Note) isWithin(earlier *Note) bool {
	for path, sum := range n.Sums {
		if old := earlier.Sums[path]; old != sum && (old != "" || earlier.Root != "") {
			return false
		}
	}
	return len(earlier.Sums) > 0
}

// baseOf returns the version that some files are an edit of, or nil if that is not known, and the revision of their text.
// The note may be nil.
func (f *Folder) baseOf(ctx context.Context, note *Note, named string, head store.Revision) (base *repo.Version, stem store.Revision, err error) {
	if named != "" {
		stem, err = f.Repo.Stated(ctx, named)
		return &repo.Version{Revision: stem}, stem, err
	}
	if note == nil {
		return nil, stem, nil
	}
	if base, err = f.versionOf(ctx, note); base == nil || err != nil {
		return nil, stem, err
	}
	if *base, err = f.Repo.OnBranch(ctx, *base, head); err != nil || note.Stem == 0 || note.Stem >= base.Revision.Number {
		return base, base.Revision, err
	}
	stem, err = f.Repo.Revision(ctx, note.Stem)
	return base, stem, err
}

// doubt says why a note cannot be trusted, or returns "".
func (f *Folder) doubt(ctx context.Context, w repo.Working, note *Note, head store.Revision) (string, error) {
	rival, err := f.Repo.Rival(ctx, w, head, exported(f.Repo.Lineage))
	if rival == 0 || err != nil {
		return "", err
	}
	return fmt.Sprintf("%s was last noted at revision %d, but has changes from revision %d, so it is not known which was edited",
		listed(note.Files), note.Revision, rival), nil
}
