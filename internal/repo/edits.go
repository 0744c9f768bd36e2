package repo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/kb"
)

var errEmpty = errors.New("there is nothing to commit: no axiom was found; to empty a branch, use --remove")

// Replace commits the difference between a version and the content that the user has made of it. With no base,
// the content may only add to the head. Unless it is refused, the content is also returned as a version, to be the next base.
func (r *Repo) Replace(ctx context.Context, base *Version, content *kb.Base, options Options) (*Outcome, Version, error) {
	if len(content.Statements(kb.AllBoxes&^(kb.PrefixBox|kb.HeaderBox))) == 0 && !slices.ContainsFunc(content.Statements(kb.HeaderBox), isImport) {
		return nil, Version{}, errEmpty
	}
	var e edit
	outcome, err := r.land(ctx, func(head store.Revision) (edit, error) {
		if e.base.Revision.Number != 0 {
			return e, nil
		}
		if e.base = (Version{Revision: head}); base != nil {
			e.base = *base
		}
		old, err := r.content(ctx, e.base, kb.AllBoxes)
		if err != nil {
			return e, err
		}
		content = anonymous.Align(old, content)
		e.change = old.Diff(content)
		e.blind = base == nil && len(substantial(e.change.Removed, content)) > 0
		return e, nil
	}, options)
	if err != nil || outcome.Answer == Refused || options.DryRun {
		return outcome, Version{}, err
	}
	next := Version{Revision: outcome.Revision}
	if outcome.Answer == Unchanged || outcome.Head.Number != e.base.Revision.Number || !e.base.Drift.IsEmpty() {
		// The commit has landed, so nothing may stop it from being reported.
		landed, err := r.Load(context.WithoutCancel(ctx), outcome.Revision, kb.AllBoxes)
		if err != nil {
			return outcome, Version{}, nil // the old base stays, which is safe
		}
		// A cosmetic change is still the user's own edit, and goes along with their next real one.
		next.Drift = landed.Diff(content.Apply(kb.Change{Added: outcome.cosmetic.Removed, Removed: outcome.cosmetic.Added}))
	}
	return outcome, next, nil
}

func isImport(s kb.Term) bool { return s.Kind() == kb.Import }

// Patch commits additions and removals that were written for a revision. An axiom to be removed
// takes with it the statements that differ from it only in annotations, unless it has some itself.
func (r *Repo) Patch(ctx context.Context, base store.Revision, patch kb.Change, options Options) (*Outcome, error) {
	added, err := r.withoutHeading(ctx, base, patch.Added)
	if err != nil {
		return nil, err
	}
	heading := func(s kb.Term) bool { return s.Kind() == kb.Prefix || s.Kind() == kb.Ontology }
	if patch, err = r.place(ctx, base, kb.Change{Added: added, Removed: drop(patch.Removed, heading)}); err != nil {
		return nil, err
	}
	removed, err := r.matching(ctx, base, patch.Removed, options.Origin)
	if err != nil {
		return nil, err
	}
	change, err := r.Effect(ctx, base, kb.Change{Added: patch.Added, Removed: removed})
	if err != nil {
		return nil, err
	}
	return retry(ctx, func() (*Outcome, error) { return r.landPatch(ctx, base, change, false, options) })
}

// landPatch tries once to land a change to a revision, which may have to be the head still, and mints its new terms.
func (r *Repo) landPatch(ctx context.Context, base store.Revision, change kb.Change, onlyOnHead bool, options Options) (*Outcome, error) {
	change, options, err := r.mint(ctx, base, change, options)
	if err == nil && (options.minted != nil || options.run != nil) {
		change, err = r.asStanzas(ctx, base, change)
	}
	if err != nil {
		return nil, err
	}
	outcome, err := r.landOnce(ctx, func(head store.Revision) (edit, error) {
		if onlyOnHead && head.Number != base.Number {
			return edit{}, store.ErrMoved
		}
		return edit{base: Version{Revision: base}, change: change}, r.checkMinted(ctx, options)
	}, options)
	if err == nil && (outcome.Answer == Committed || outcome.Request != 0) {
		outcome.Minted = options.minted
	}
	return outcome, err
}

// withoutHeading drops a patch's prefixes and ontology name where the revision has its own.
func (r *Repo) withoutHeading(ctx context.Context, revision store.Revision, statements []kb.Term) ([]kb.Term, error) {
	heading, err := r.Load(ctx, revision, store.BoxesOf(statements)&(kb.PrefixBox|kb.HeaderBox))
	if err != nil {
		return nil, err
	}
	taken := slotsOf(heading.Statements(kb.AllBoxes))
	return drop(statements, func(s kb.Term) bool { return taken[slotOf(s)] != nil }), nil
}

// matching returns the statements of a revision that are meant by those given. It is an error if one means none,
// unless it is a declaration, which some formats cannot leave out.
func (r *Repo) matching(ctx context.Context, revision store.Revision, given []kb.Term, origin func(kb.Term) string) ([]kb.Term, error) {
	content, err := r.Load(ctx, revision, store.BoxesOf(given))
	if err != nil {
		return nil, err
	}
	wanted := kb.NewBase(given...)
	found := drop(content.Statements(kb.AllBoxes), func(s kb.Term) bool {
		return !wanted.Has(s) && (s.Kind() != kb.Annotated || !wanted.Has(s.Bare()))
	})
	meant := kb.NewBase(slices.Concat(found, kb.NewBase(found...).Axioms(kb.AllBoxes))...)
	missing := drop(given, func(s kb.Term) bool { return meant.Has(s) || s.Box() == kb.DeclarationBox })
	if len(missing) == 0 {
		return found, nil
	}
	s, place := slices.MinFunc(missing, kb.Compare), ""
	if origin != nil && origin(s) != "" {
		place = origin(s) + ": "
	}
	return nil, fmt.Errorf("%scannot remove what %s does not itself state: %s", place, r.Branch, r.Host(ctx, revision).Show(s))
}
