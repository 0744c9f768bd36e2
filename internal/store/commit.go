package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/kb"
)

// An Attempt is a change that is offered to a branch.
type Attempt struct {
	Branch string
	// Head is the revision that the change is made to. Merged is the second parent of a merge.
	Head, Merged Revision
	// Change must add only what Head lacks, and remove only what it has.
	Change  kb.Change
	Message string
}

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
	Objection string    `json:"objection,omitempty"`
	Reason    string    `json:"reason,omitempty"`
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
}

// A Cause is an axiom that a witness follows from, or that is in doubt.
type Cause struct {
	Axiom  string `json:"axiom"`
	OWL    string `json:"owl"`
	Edit   string `json:"edit,omitempty"` // "added" or "removed"; empty if both versions have it
	Origin string `json:"origin,omitempty"`
}

type verdictRecord struct {
	Verdict
	Branch   string `json:"branch"`
	Head     int    `json:"head,omitempty"`
	Revision int    `json:"revision,omitempty"`
	Message  string `json:"message"`
}

// Commit writes a revision and its verdict, and moves the branch, all or nothing.
// The error is [ErrMoved] if the head or the policy is no longer the one that was judged.
func (k *KB) Commit(ctx context.Context, attempt Attempt, verdict Verdict) (Revision, error) {
	r := Revision{Kind: Edit, Branch: attempt.Branch, Parents: []int{}, Message: attempt.Message}
	if attempt.Head.Number != 0 {
		r.Parents = append(r.Parents, attempt.Head.Number)
	}
	if attempt.Merged.Number != 0 {
		r.Kind, r.Parents = Merge, append(r.Parents, attempt.Merged.Number)
	}
	err := k.transact(ctx, func(tx pgx.Tx) (err error) {
		k := k.within(tx)
		if r, err = k.append(ctx, tx, k.queries.RevisionAppend, r, attempt.Head, attempt.Change); err != nil {
			return err
		}
		_, err = k.queries.VerdictRecord(ctx, k.id, toJSON(verdictRecord{Verdict: verdict, Revision: r.Number}))
		return err
	})
	if err != nil {
		return Revision{}, err
	}
	return r, nil
}

// refusedKept is how many of the statements that a refused change adds, and removes, are kept.
const refusedKept = 200

// Refuse records an attempt that did not land.
func (k *KB) Refuse(ctx context.Context, attempt Attempt, verdict Verdict) error {
	sample := func(statements []kb.Term) (texts []string) {
		for _, s := range statements[:min(len(statements), refusedKept)] {
			texts = append(texts, string(storedForm(nil, s)))
		}
		return texts
	}
	verdict.Details.Added, verdict.Details.Removed = sample(attempt.Change.Added), sample(attempt.Change.Removed)
	record := verdictRecord{Verdict: verdict, Branch: attempt.Branch, Head: attempt.Head.Number, Message: attempt.Message}
	return k.write(ctx, func(queries *dbsqlc.Queries) error {
		_, err := queries.VerdictRecord(ctx, k.id, toJSON(record))
		return err
	})
}

// Verdict returns the verdict of an edit or a merge.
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
