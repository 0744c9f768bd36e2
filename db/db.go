// Package db reads and writes the knowledge bases that kbctl keeps in PostgreSQL.
//
// To read one, [Open] a store, find the [KB], [KB.Resolve] a revision and [KB.Load] it.
// A Store and its KBs are safe for concurrent use. Package server gives the URL of the private server.
package db

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// The kinds of error that callers tell apart, with [errors.Is].
var (
	// ErrNotFound says that there is no such knowledge base, branch or revision.
	ErrNotFound = store.ErrNotFound
	// ErrForbidden says that the user's role does not allow the act.
	ErrForbidden = store.ErrForbidden
	// ErrMoved says that a branch changed after it was read. Nothing was written.
	ErrMoved = store.ErrMoved
)

// A Store is a database, which holds any number of knowledge bases.
type Store struct{ store *store.Store }

// Open connects to the database at a URL, and brings its schema up to date.
func Open(ctx context.Context, url string) (*Store, error) {
	s, err := store.Open(ctx, url)
	if err != nil {
		return nil, err
	}
	return &Store{s}, nil
}

// Close ends the store's connections.
func (s *Store) Close() { s.store.Close() }

// A KB is one knowledge base, as the connected user sees it.
type KB struct{ kb *store.KB }

// KB finds a knowledge base. One in which the user has no role is [ErrNotFound] too.
func (s *Store) KB(ctx context.Context, name string) (*KB, error) {
	return wrap(s.store.KB(ctx, name))
}

// CreateKB is [Store.KB], but first creates a knowledge base that is missing, with the user as its maintainer.
func (s *Store) CreateKB(ctx context.Context, name string) (*KB, error) {
	return wrap(s.store.CreateKB(ctx, name))
}

func wrap(k *store.KB, err error) (*KB, error) {
	if err != nil {
		return nil, err
	}
	return &KB{k}, nil
}

// A Revision describes one version of a knowledge base. Number zero stands for the emptiness before the first.
type Revision struct {
	Number      int
	Kind        string // "edit", "merge", "action" or "result"
	Branch      string // on which it was made
	Parents     []int
	Author      string
	CommittedAt time.Time
	Message     string
}

func public(r store.Revision, err error) (Revision, error) {
	return Revision{r.Number, string(r.Kind), r.Branch, r.Parents, r.Author, r.CommittedAt, r.Message}, err
}

// Resolve finds a revision by its number, a branch or a tag, any of which may be followed by ~N for its Nth ancestor.
func (k *KB) Resolve(ctx context.Context, name string) (Revision, error) {
	return public(k.kb.Resolve(ctx, name))
}

// Log yields a revision and all that it descends from, newest first.
func (k *KB) Log(ctx context.Context, revision int) iter.Seq2[Revision, error] {
	return func(yield func(Revision, error) bool) {
		newest, err := k.kb.Revision(ctx, revision)
		if err != nil {
			yield(Revision{}, err)
			return
		}
		for r, err := range k.kb.Ancestors(ctx, newest) {
			if !yield(public(r, err)) {
				return
			}
		}
	}
}

// Load returns the statements that a revision has in the given boxes.
func (k *KB) Load(ctx context.Context, revision int, boxes kb.Box) (*kb.Base, error) {
	r, err := k.kb.Revision(ctx, revision)
	if err != nil {
		return nil, err
	}
	return k.kb.Load(ctx, r, boxes)
}

// A Commit is a change to a branch.
type Commit struct {
	Branch string
	// Head is the revision that the change is made to: the branch's newest, or zero for a first commit.
	Head    int
	Change  kb.Change
	Message string
	// Reason says why the change may go past the gate. It must not be empty.
	Reason string
}

// Commit writes a revision and moves the branch, all or nothing. If the change has no effect, it returns the head.
// The error is [ErrMoved] if someone else has committed first.
//
// It checks the user's role, that Head is still the head, and that the branch is not protected. It does not check that the result
// is consistent or the change conservative, since this package knows no reasoner. So the commit is recorded as an override
// of the gate, with the objection "unchecked", and takes a maintainer. On a protected branch the error is [ErrForbidden],
// whoever asks. To go through the gate, use the kbctl command.
func (k *KB) Commit(ctx context.Context, c Commit) (Revision, error) {
	if c.Reason == "" {
		return Revision{}, errors.New("a commit that does not pass the gate needs a reason")
	}
	head, err := k.kb.Head(ctx, c.Branch)
	if err != nil {
		return Revision{}, err
	}
	if head.Number != c.Head {
		return Revision{}, ErrMoved
	}
	change, err := k.kb.Effect(ctx, head, c.Change)
	if err != nil || change.IsEmpty() {
		return public(head, err)
	}
	policy, err := k.kb.Policy(ctx, c.Branch)
	if err != nil {
		return Revision{}, err
	}
	return public(k.kb.Commit(ctx,
		store.Attempt{Branch: c.Branch, Head: head, Change: change, Message: c.Message},
		store.Verdict{Verdict: store.Overridden, Policy: policy.Number, Objection: "unchecked", Reason: c.Reason}))
}
