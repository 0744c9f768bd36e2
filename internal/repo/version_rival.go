package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// Rival guards against a base that is stale, as when a newer version was copied over a file. It returns a later revision
// that the content may as well stem from, if committing it would then do something else to the head; otherwise zero.
//
// The sign is that the edit repeats changes which were made since the base. Two people may well make the same change, so
// a few count only if their revision is among those exported, or if the head has undone them again.
func (r *Repo) Rival(ctx context.Context, w Working, head store.Revision, exported []int) (int, error) {
	base := *w.Base
	line, err := r.line(ctx, base.Revision, head)
	if err != nil || len(line) == 0 && base.Drift.IsEmpty() {
		return 0, err
	}
	old, err := r.content(ctx, base, kb.AllBoxes)
	if err != nil {
		return 0, err
	}
	// An import with no file is read from the head, which is no one's edit.
	edit, paths := Compare(old, w.Content), w.Files.ImportPaths()
	borrowed := func(s kb.Term) bool { return s.Kind() == kb.Imported && paths[s.Arg(0).Text()] == "" }
	edited := kb.NewBase(drop(slices.Concat(edit.Added, edit.Removed), borrowed)...)
	if edited.Len() == 0 {
		return 0, nil
	}
	// Each step switches some statements on or off. The first leads from the base to its own revision.
	first, err := r.since(ctx, base, base.Revision)
	if err != nil {
		return 0, err
	}
	steps, numbers := [][]kb.Term{switched(first)}, []int{base.Revision.Number}
	for _, revision := range line {
		change, err := r.Change(ctx, revision.Number)
		if err != nil {
			return 0, err
		}
		steps, numbers = append(steps, switched(change)), append(numbers, revision.Number)
	}
	inHead := map[kb.Term]bool{} // whether the head differs from the base in a statement
	for _, s := range slices.Concat(steps...) {
		inHead[s] = !inHead[s]
	}

	rival, differs := 0, map[kb.Term]bool{}
	var repeated, undone, lacking int // of the statements in which the revision differs from the base
	for i, step := range steps {
		for _, s := range step {
			count := 1
			if differs[s] = !differs[s]; !differs[s] {
				count = -1
			}
			switch {
			case edited.Has(s) && inHead[s]:
				repeated += count
			case edited.Has(s):
				undone += count
			case inHead[s]:
				lacking += count
			}
		}
		const few = 3
		likely := repeated > 0 && slices.Contains(exported, numbers[i]) || repeated > few && repeated > 2*lacking
		if undone > 0 || likely && lacking > 0 {
			rival = numbers[i]
		}
	}
	return rival, nil
}

// switched returns the statements of a change, but for those that editors add and remove unasked.
func switched(change kb.Change) []kb.Term {
	return drop(slices.Concat(change.Added, change.Removed), func(s kb.Term) bool { return s.Box()&(kb.PrefixBox|kb.DeclarationBox) != 0 })
}

// line returns a chain of revisions, oldest first, whose changes lead from first to last. There is none if first came
// into the history of last by a merge.
func (r *Repo) line(ctx context.Context, first, last store.Revision) (line []store.Revision, err error) {
	for last.Number > first.Number {
		line = append(line, last)
		if last, err = r.Revision(ctx, last.Base); err != nil {
			return nil, err
		}
	}
	if last.Number != first.Number {
		return nil, nil
	}
	slices.Reverse(line)
	return line, nil
}

// RefuseBaseless refuses content whose base is in doubt, and keeps that on the record.
func (r *Repo) RefuseBaseless(ctx context.Context, base Version, content *kb.Base, reason string, options Options) (*Outcome, error) {
	change, err := r.Edited(ctx, base, content)
	if err != nil {
		return nil, err
	}
	outcome, err := r.land(ctx, func(store.Revision) (edit, error) { return edit{base: base, change: change, blind: true}, nil }, options)
	if err == nil && outcome.Verdict.Objection == Baseless {
		outcome.Verdict.Reason = reason
	}
	return outcome, err
}
