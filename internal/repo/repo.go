// Package repo holds the workflows: it commits through the gate, merges, and runs tasks on revisions and records them.
// It knows neither flags nor files, and returns what it finds in words, ready to print or to store.
package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Repo is a knowledge base, with a branch to work on.
type Repo struct {
	*store.KB
	Branch string
	// Plugins are asked by the gate in this order, those that are guards.
	Plugins []plugins.Plugin
	// Progress, if not nil, is told of each stage of long work.
	Progress func(stage string, done, total int)
}

func (r *Repo) report(stage string) {
	if r.Progress != nil {
		r.Progress(stage, 0, 0)
	}
}

// create makes the knowledge base, if it does not exist yet.
func (r *Repo) create(ctx context.Context) error {
	created, err := r.Create(ctx)
	if err == nil && created != r.KB {
		r.KB = created
	}
	return err
}

// Stated resolves the name of a revision, and takes a result for the revision that it is a result of.
func (r *Repo) Stated(ctx context.Context, name string) (store.Revision, error) {
	revision, err := r.Resolve(ctx, name)
	if err != nil || revision.Kind != store.Result {
		return revision, err
	}
	return r.Revision(ctx, revision.Parents[0])
}

// within returns the part of a change that is in the given boxes.
func within(change kb.Change, boxes kb.Box) kb.Change {
	outside := func(s kb.Term) bool { return s.Box()&boxes == 0 }
	return kb.Change{Added: drop(change.Added, outside), Removed: drop(change.Removed, outside)}
}

func touched(change kb.Change) kb.Box {
	return store.BoxesOf(change.Added) | store.BoxesOf(change.Removed)
}

func drop(terms []kb.Term, unwanted func(kb.Term) bool) []kb.Term {
	return slices.DeleteFunc(slices.Clone(terms), unwanted)
}
