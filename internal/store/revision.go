package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Kind says how a revision came about.
type Kind string

// The kinds of revision. All but a Result move a branch.
const (
	Edit   Kind = "edit"
	Merge  Kind = "merge"
	Action Kind = "action" // a step that a plugin executed
	Result Kind = "result" // its parent, with a run's conclusions in the inferred box
)

// A Revision describes one version of a knowledge base. The zero Revision is the emptiness before the first.
type Revision struct {
	Number      int       `json:"revision"`
	Kind        Kind      `json:"kind"`
	Branch      string    `json:"branch,omitempty"` // on which it was made
	Parents     []int     `json:"parents"`
	Author      string    `json:"author"`
	CommittedAt time.Time `json:"committed_at"`
	Message     string    `json:"message"`
	// Action and Arguments name the action of a revision of that kind, and the IRIs that it was called with.
	Action    string   `json:"action,omitempty"`
	Arguments []string `json:"arguments,omitempty"`
	// Cause is what made an action revision, in functional syntax. See [Revision.Caused].
	Cause string `json:"cause,omitempty"`
	// Committer is the worker or the reviewer who landed it for its author, if any.
	Committer string `json:"committer,omitempty"`
	GitCommit
	// HasLayout says that it was committed from files, which [KB.Layout] describes.
	HasLayout bool `json:"-"`

	// Base is the revision that Added and Removed count from: the first parent or, for a result, an earlier result.
	Base    int `json:"base,omitempty"`
	Added   int `json:"added"`
	Removed int `json:"removed"`
	// Size counts the statements and Content is their hash. For a result, both cover only the conclusions.
	Size    int    `json:"size"`
	Content string `json:"content"`
}

// A GitCommit is the one that a revision was imported from, or zero.
type GitCommit struct {
	Commit    string    `json:"git_commit,omitempty"`
	GitAuthor string    `json:"git_author,omitempty"`
	GitDate   time.Time `json:"git_date,omitzero"`
}

// By names who made the change: the author in git, without the address, if it was imported.
func (r Revision) By() string {
	name, _, _ := strings.Cut(r.GitAuthor, " <")
	return cmp.Or(name, r.Author)
}

// When is the time at which the change was made, in git if it was imported.
func (r Revision) When() time.Time {
	if r.GitDate.IsZero() {
		return r.CommittedAt
	}
	return r.GitDate
}

func revisionOf(row dbsqlc.Revision) Revision {
	return Revision{
		Number: row.Revision, Kind: Kind(row.Kind), Branch: orZero(row.Branch), Parents: row.Parents,
		Author: row.Author, CommittedAt: row.CommittedAt, Message: row.Message,
		Action: orZero(row.Action), Arguments: row.Arguments, Cause: orZero(row.Cause), Committer: orZero(row.Committer),
		GitCommit: GitCommit{orZero(row.GitCommit), orZero(row.GitAuthor), row.GitDate.Time}, HasLayout: row.Layout != nil,
		Base: orZero(row.Base), Added: row.Added, Removed: row.Removed, Size: row.Size, Content: row.Content,
	}
}

func orZero[T any](nullable *T) (value T) {
	if nullable != nil {
		value = *nullable
	}
	return value
}

// Resolve finds a revision by its number, a branch or a tag, any of which may be followed by ~N for its Nth ancestor.
func (k *KB) Resolve(ctx context.Context, name string) (Revision, error) {
	row, err := k.queries.RevisionResolve(ctx, k.id, k.Name, name)
	if !errors.Is(err, pgx.ErrNoRows) {
		return revisionOf(row), err
	}
	start, back, _ := strings.Cut(name, "~")
	if start == name || strings.Trim(back, "0123456789") != "" {
		return Revision{}, k.noSuch(ctx, "revision, branch or tag", name)
	}
	if _, err := k.Resolve(ctx, start); err != nil {
		return Revision{}, err
	}
	return Revision{}, errorOf(ErrNotFound, "there is no revision %s: the history of %s is not that long", name, start)
}

// Revision finds a revision by its number. Zero gives the zero Revision.
func (k *KB) Revision(ctx context.Context, number int) (Revision, error) {
	if number == 0 {
		return Revision{}, nil
	}
	row, err := k.queries.RevisionGet(ctx, k.id, number)
	if errors.Is(err, pgx.ErrNoRows) {
		return Revision{}, errorOf(ErrNotFound, "there is no revision %d", number)
	}
	return revisionOf(row), err
}

// Head returns the newest revision of a branch. Before the first commit that is the zero Revision, for any name.
func (k *KB) Head(ctx context.Context, branch string) (Revision, error) {
	// Asked first, since the first commit may land between the two questions.
	started, err := k.queries.RevisionAny(ctx, k.id)
	if err != nil || !started {
		return Revision{}, err
	}
	row, err := k.queries.BranchHead(ctx, k.id, branch)
	if errors.Is(err, pgx.ErrNoRows) {
		return Revision{}, k.noSuch(ctx, "branch", branch)
	}
	return revisionOf(row), err
}

func (k *KB) noSuch(ctx context.Context, what, name string) error {
	refs, err := k.Refs(ctx)
	if err != nil {
		return err
	}
	if len(refs) == 0 {
		return errorOf(ErrNotFound, "the knowledge base %q has no commits yet", k.Name)
	}
	var names []string
	for _, ref := range refs {
		if ref.Name != name {
			names = append(names, ref.Name)
		}
	}
	hint := source.DidYouMean(name, names)
	if hint == "" && len(refs) == 1 && len(names) == 1 {
		hint = "; the only branch is " + names[0]
	}
	return errorOf(ErrNotFound, "there is no %s %q%s", what, name, hint)
}

// Revisions yields every revision, results too, newest first.
func (k *KB) Revisions(ctx context.Context) iter.Seq2[Revision, error] {
	return k.pages(ctx, math.MaxInt, true)
}

func (k *KB) pages(ctx context.Context, newest int, results bool) iter.Seq2[Revision, error] {
	return func(yield func(Revision, error) bool) {
		for next, most := newest, 64; next > 0; most = min(4*most, 4096) {
			rows, err := k.queries.RevisionPage(ctx, k.id, next, results, most)
			if err != nil {
				yield(Revision{}, err)
				return
			}
			for _, row := range rows {
				if next = row.Revision - 1; !yield(revisionOf(row), nil) {
					return
				}
			}
			if len(rows) < most {
				return
			}
		}
	}
}

// Ancestors yields the given revisions and all that they descend from, newest first, and so each before its parents.
func (k *KB) Ancestors(ctx context.Context, heads ...Revision) iter.Seq2[Revision, error] {
	return func(yield func(Revision, error) bool) {
		wanted, newest, results := map[int]bool{}, 0, false
		for _, head := range heads {
			wanted[head.Number], newest, results = true, max(newest, head.Number), results || head.Kind == Result
		}
		for r, err := range k.pages(ctx, newest, results) {
			if (err != nil || wanted[r.Number]) && !yield(r, err) {
				return
			}
			if wanted[r.Number] {
				for _, parent := range r.Parents {
					wanted[parent] = true
				}
			}
		}
	}
}

// Change returns what a revision adds to and removes from its Base.
func (k *KB) Change(ctx context.Context, revision int) (change kb.Change, err error) {
	rows, err := k.queries.ChangeList(ctx, k.id, revision)
	if err != nil {
		return change, err
	}
	for _, row := range rows {
		statement, err := parseStored(row.Owl)
		if err != nil {
			return change, fmt.Errorf("revision %d: %w", revision, err)
		}
		if row.Added {
			change.Added = append(change.Added, statement)
		} else {
			change.Removed = append(change.Removed, statement)
		}
	}
	return change, nil
}

// Effect returns what a change would do to a revision: the additions that it lacks, and the removals that it has.
func (k *KB) Effect(ctx context.Context, revision Revision, change kb.Change) (kb.Change, error) {
	statements := slices.Concat(change.Added, change.Removed)
	var content *kb.Base
	var err error
	if len(statements) > worthLookingUp(revision)/4 {
		content, err = k.Load(ctx, revision, BoxesOf(statements))
	} else {
		content, err = k.held(ctx, revision, statements)
	}
	if err != nil {
		return kb.Change{}, err
	}
	return content.Diff(content.Apply(change)), nil
}
