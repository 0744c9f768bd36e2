package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

// A RefKind says whether a name moves with commits.
type RefKind string

// The kinds of ref.
const (
	Branch RefKind = "branch"
	Tag    RefKind = "tag"
)

// A Ref is a name for a revision.
type Ref struct {
	Name      string    `json:"name"`
	Kind      RefKind   `json:"kind"`
	Revision  int       `json:"revision"`
	Author    string    `json:"author"`
	CreatedAt time.Time `json:"created_at"`
}

// Refs returns the branches and tags, by name.
func (k *KB) Refs(ctx context.Context) ([]Ref, error) {
	rows, err := k.queries.RefList(ctx, k.id)
	refs := make([]Ref, len(rows))
	for i, row := range rows {
		refs[i] = Ref{row.Name, RefKind(row.Kind), row.Revision, row.Author, row.CreatedAt}
	}
	return refs, err
}

// CreateRef gives a revision a name that is not yet in use.
func (k *KB) CreateRef(ctx context.Context, kind RefKind, name string, revision int) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error {
		return queries.RefCreate(ctx, k.id, string(kind), name, revision)
	})
}

// DeleteRef removes a name, and returns the revision that it stood for. No revision is ever removed.
func (k *KB) DeleteRef(ctx context.Context, kind RefKind, name string) (revision int, err error) {
	err = k.write(ctx, func(queries *dbsqlc.Queries) error {
		revision, err = queries.RefDelete(ctx, k.id, string(kind), name)
		return err
	})
	return revision, err
}

// A Policy holds the settings of the gate. The zero Policy leaves all at their defaults.
type Policy struct {
	Number   int
	Branch   string // for which it was set
	Settings map[string]string
	Author   string
	SetAt    time.Time
}

// Policy returns the policy in force on a branch: its own, or else that of main.
func (k *KB) Policy(ctx context.Context, branch string) (Policy, error) {
	row, err := k.queries.PolicyGet(ctx, k.id, branch)
	if errors.Is(err, pgx.ErrNoRows) {
		return Policy{}, nil
	}
	policy := Policy{Number: row.Policy, Branch: row.Branch, Author: row.Author, SetAt: row.SetAt}
	if err == nil {
		err = json.Unmarshal(row.Settings, &policy.Settings)
	}
	if policy.Branch != branch {
		delete(policy.Settings, "protected") // or there would be nowhere to draft
	}
	return policy, err
}

// SetPolicy changes some settings of a branch, and keeps the others. An empty value restores the default.
func (k *KB) SetPolicy(ctx context.Context, branch string, settings map[string]string) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error {
		return queries.PolicySet(ctx, k.id, branch, toJSON(settings))
	})
}
