package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/verdict"
)

// What the gate can make of an attempt.
const (
	Accepted   = verdict.Accepted
	Overridden = verdict.Overridden
	Refused    = verdict.Refused
)

// The store keeps the gate's words as they are.
type (
	// A Verdict is what the gate made of an attempt.
	Verdict = verdict.Verdict
	// Details are what else is kept of it, as JSON.
	Details = verdict.Details
	// A Witness is an axiom that only one side of a change entails.
	Witness = verdict.Witness
	// A Cause is an axiom that a witness follows from, or that is in doubt.
	Cause = verdict.Cause
)

// Verdict returns the verdict of a revision. A result has none, and neither has an action that is older than schema 9.
func (k *KB) Verdict(ctx context.Context, revision int) (verdict Verdict, err error) {
	data, err := k.queries.VerdictGet(ctx, k.id, revision)
	if errors.Is(err, pgx.ErrNoRows) {
		return verdict, errorOf(ErrNotFound, "revision %d has no verdict", revision)
	}
	if err == nil {
		err = json.Unmarshal(data, &verdict)
	}
	return verdict, err
}
