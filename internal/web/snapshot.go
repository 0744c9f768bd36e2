package web

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// A snapshot keeps what is dear to work out about a revision. Revisions never change, so it is never stale.
type snapshot struct {
	repo     *repo.Repo
	revision store.Revision
	host     *ask.Host

	content            lazy[*kb.Base]
	names              lazy[[]name]
	asserted, inferred lazy[*hierarchy]
	change             lazy[*difference]

	statedRDF, inferredRDF lazy[*rdfForm]
}

// A lazy value is made at first use, and tried again after a failure.
type lazy[T any] struct {
	mutex sync.Mutex
	value T
	made  bool
}

func (l *lazy[T]) get(build func() (T, error)) (_ T, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.made {
		l.value, err = build()
		l.made = err == nil
	}
	return l.value, err
}

// snapshots are those of the revisions that were looked at last.
type snapshots struct {
	mutex  sync.Mutex
	recent []*snapshot
}

func (s *site) snapshot(revision store.Revision) *snapshot {
	const kept = 8
	s.snapshots.mutex.Lock()
	defer s.snapshots.mutex.Unlock()
	recent := s.snapshots.recent
	found := &snapshot{repo: s.repo, revision: revision, host: s.repo.Host(context.Background(), revision)}
	if i := slices.IndexFunc(recent, func(other *snapshot) bool { return other.revision.Number == revision.Number }); i >= 0 {
		found = recent[i]
		recent = slices.Delete(recent, i, i+1)
	}
	s.snapshots.recent = append([]*snapshot{found}, recent[:min(len(recent), kept-1)]...)
	return found
}

func (s *snapshot) load(ctx context.Context) (*kb.Base, error) {
	return s.content.get(func() (*kb.Base, error) { return s.repo.Load(ctx, s.revision, kb.AllBoxes) })
}
