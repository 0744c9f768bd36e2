package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/kb"
)

// A Version is content that is near a revision, such as that of a file which was committed while it was behind.
type Version struct {
	Revision store.Revision
	// Drift turns the revision into the version.
	Drift kb.Change
}

func (r *Repo) content(ctx context.Context, v Version, boxes kb.Box) (*kb.Base, error) {
	base, err := r.Load(ctx, v.Revision, boxes)
	if err != nil || v.Drift.IsEmpty() {
		return base, err
	}
	return base.Apply(within(v.Drift, boxes)), nil
}

// since returns the change that turns a version into a revision.
func (r *Repo) since(ctx context.Context, v Version, revision store.Revision) (kb.Change, error) {
	if v.Drift.IsEmpty() {
		return r.Difference(ctx, v.Revision, revision)
	}
	old, err := r.content(ctx, v, kb.AllBoxes)
	if err != nil {
		return kb.Change{}, err
	}
	next, err := r.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return kb.Change{}, err
	}
	return old.Diff(next), nil
}

// OnBranch returns the base for content that stems from a version. If the branch lacks that version's revision,
// the content brings along what happened since they parted.
func (r *Repo) OnBranch(ctx context.Context, v Version, head store.Revision) (Version, error) {
	if v.Revision.Number == head.Number {
		return v, nil
	}
	fork, err := r.fork(ctx, []store.Revision{head}, v.Revision)
	fork.Drift = followed(fork.Drift, v.Drift)
	return fork, err
}

// followed returns a change that has the effect of one and then another.
func followed(first, second kb.Change) kb.Change {
	return kb.Change{Added: kb.NewBase(first.Added...).Apply(second).Statements(kb.AllBoxes), Removed: slices.Concat(first.Removed, second.Removed)}
}

// Compare returns the change from one content to the next, in which the labels of anonymous individuals do not count.
func Compare(old, next *kb.Base) kb.Change { return old.Diff(anonymous.Align(old, next)) }

// Edited returns the change that turns a version into some content, or none if it is only cosmetic.
func (r *Repo) Edited(ctx context.Context, v Version, content *kb.Base) (kb.Change, error) {
	old, err := r.content(ctx, v, kb.AllBoxes)
	if err != nil {
		return kb.Change{}, err
	}
	if change := Compare(old, content); matters(change, content) {
		return change, nil
	}
	return kb.Change{}, nil
}

// IsBehind reports whether the version, which has the given content, lacks changes that its revision has.
func (v Version) IsBehind(content *kb.Base) bool { return matters(v.Drift, content) }

// IsBehind reports whether a version lacks changes that the head has.
func (r *Repo) IsBehind(ctx context.Context, v Version, head store.Revision) (bool, error) {
	base, err := r.OnBranch(ctx, v, head)
	if err != nil {
		return false, err
	}
	change, err := r.since(ctx, base, head)
	if err != nil {
		return false, err
	}
	cosmetic, err := r.isCosmetic(ctx, head, change)
	return !cosmetic, err
}

// isCosmetic reports whether a change to a revision is one that a mere change of file format could make.
func (r *Repo) isCosmetic(ctx context.Context, revision store.Revision, change kb.Change) (bool, error) {
	if boxes := touched(change) &^ kb.PrefixBox; boxes != kb.DeclarationBox {
		return boxes == 0, nil
	}
	content, err := r.Load(ctx, revision, kb.AllBoxes)
	return err == nil && !matters(change, content), err
}

func matters(change kb.Change, content *kb.Base) bool {
	return touched(change)&^(kb.PrefixBox|kb.DeclarationBox) != 0 || len(substantial(slices.Concat(change.Added, change.Removed), content)) > 0
}

// substantial drops prefixes, and the declarations that are implied by their use in content.
func substantial(statements []kb.Term, content *kb.Base) []kb.Term {
	var used kb.Set
	if store.BoxesOf(statements)&kb.DeclarationBox != 0 {
		for _, entity := range kb.Signature(content.Statements(kb.AllBoxes &^ kb.DeclarationBox)...) {
			used.Add(entity)
		}
	}
	return drop(statements, func(s kb.Term) bool {
		if s.Box() != kb.DeclarationBox || len(s.Annotations()) > 0 {
			return s.Box() == kb.PrefixBox
		}
		entity := s.Bare().Arg(0)
		return used.Has(entity) || entity.IsBuiltIn()
	})
}
