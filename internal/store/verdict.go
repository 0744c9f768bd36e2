package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"
)

// What the gate can make of an attempt.
const (
	Accepted   = "accepted"
	Overridden = "overridden"
	Refused    = "refused"
)

// A Verdict is what the gate made of an attempt.
type Verdict struct {
	Verdict string `json:"verdict"` // Accepted, Overridden or Refused
	// Policy is the number of the policy that it was judged under, or zero.
	Policy int `json:"policy,omitempty"`
	// Objection is the answer of the guard that objected, and Reason says why it was refused or overridden.
	Objection string `json:"objection,omitempty"`
	Reason    string `json:"reason,omitempty"`
	// Kinds names the kinds of change that were found, in order.
	Kinds     []string  `json:"kinds,omitempty"`
	Witnesses []Witness `json:"witnesses,omitempty"`
	Details   Details   `json:"details,omitzero"`
}

// Details are what else is kept of an attempt.
type Details struct {
	// Final marks a refusal that no one could override.
	Final    bool     `json:"final,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Doubts   []Cause  `json:"doubts,omitempty"`
	// Added and Removed hold the start of a change that was refused, in functional syntax.
	Added   []string `json:"added,omitempty"`
	Removed []string `json:"removed,omitempty"`
}

// A Witness is an axiom that only one side of a change entails, in words.
type Witness struct {
	Change  string  `json:"change"` // "gained" or "lost"
	Axiom   string  `json:"axiom"`  // in the .kb language, with labels
	OWL     string  `json:"owl"`    // in functional syntax, with full IRIs
	Because []Cause `json:"because"`
	Similar int     `json:"similar"`
	Kind    string  `json:"kind,omitempty"` // of change
}

// A Cause is an axiom that a witness follows from, or that is in doubt.
type Cause struct {
	Axiom  string `json:"axiom"`
	OWL    string `json:"owl"`
	Edit   string `json:"edit,omitempty"` // "added" or "removed"; empty if both versions have it
	Origin string `json:"origin,omitempty"`
}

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
