package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

// The states of a request. All but the first are final.
const (
	Pending   = "open"
	Approved  = "approved"
	Rejected  = "rejected"
	Withdrawn = "withdrawn"
)

// A Request is a change that the gate refused, kept for a maintainer to decide.
type Request struct {
	Number int    `json:"request"`
	State  string `json:"state"`
	Branch string `json:"branch"`
	// Base is the revision that the change was made to, and Merged the other parent if it is a merge.
	Base    int    `json:"base,omitempty"`
	Merged  int    `json:"merged,omitempty"`
	Message string `json:"message"`
	// Attempt is the refusal whose findings it shows, and Kinds are those of that verdict.
	Attempt int      `json:"attempt"`
	Kinds   []string `json:"kinds"`

	Author   string    `json:"author"`
	OpenedAt time.Time `json:"opened_at"`
	Reviewer string    `json:"reviewer,omitempty"`
	Reason   string    `json:"reason,omitempty"`
	ClosedAt time.Time `json:"closed_at,omitzero"`
	Revision int       `json:"revision,omitempty"` // what it became
}

// Terms are what the author of a request has said of how to land it.
type Terms struct {
	// Prefer names the side that wins conflicts.
	Prefer string `json:"prefer,omitempty"`
	// Origins says where axioms stand in the author's files, by their functional syntax.
	Origins map[string]string `json:"origins,omitempty"`
}

// OpenRequest records a refusal and keeps its change for review. For a job, the database takes the change from the proposal.
func (k *KB) OpenRequest(ctx context.Context, step Step, terms Terms) (number int, err error) {
	err = k.transact(ctx, func(tx pgx.Tx) error {
		k := k.within(tx)
		attempt, err := k.recordRefusal(ctx, step)
		if err != nil {
			return err
		}
		number, err = k.queries.RequestOpen(ctx, k.id, toJSON(struct {
			Terms
			keys
			Attempt int `json:"attempt"`
			Merged  int `json:"merged,omitempty"`
		}{terms, keysOf(step.Change), attempt, step.Merged.Number}), encodePack(step.Change), step.Layout)
		return err
	})
	return number, err
}

// UpdateRequest records a later refusal of a request's change, whose findings it shows from now on.
func (k *KB) UpdateRequest(ctx context.Context, number int, step Step) error {
	return k.transact(ctx, func(tx pgx.Tx) error {
		k := k.within(tx)
		attempt, err := k.recordRefusal(ctx, step)
		if err != nil {
			return err
		}
		return k.queries.RequestUpdate(ctx, k.id, number, attempt)
	})
}

// CloseRequest gives a request a final state, and lands nothing. The error is [ErrOver] if it has one.
func (k *KB) CloseRequest(ctx context.Context, request Request, state, reason string) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error { return k.closeRequest(ctx, queries, request, state, reason) })
}

// ForRequest returns the knowledge base for landing a request. Its first write also approves the request, and
// the revision is that of the request's author. It is [ErrOver] if the request has been closed or updated since it was read.
func (k *KB) ForRequest(request Request, reason string) *KB {
	return k.onMandate(func(ctx context.Context, queries *dbsqlc.Queries) error {
		return k.closeRequest(ctx, queries, request, Approved, reason)
	})
}

func (k *KB) closeRequest(ctx context.Context, queries *dbsqlc.Queries, request Request, state, reason string) error {
	return queries.RequestClose(ctx, dbsqlc.RequestCloseParams{Kb: k.id, Request: request.Number, State: state, Reason: reason, Reviewed: request.Attempt})
}

// Requests returns the open requests or, with all, the others too; oldest first.
func (k *KB) Requests(ctx context.Context, all bool) ([]Request, error) {
	return fromJSON[Request](k.queries.RequestList(ctx, k.Name, all, 0))
}

// Request finds a request by its number.
func (k *KB) Request(ctx context.Context, number int) (Request, error) {
	found, err := fromJSON[Request](k.queries.RequestList(ctx, k.Name, true, number))
	if err != nil {
		return Request{}, err
	} else if number == 0 || len(found) == 0 {
		return Request{}, errorOf(ErrNotFound, "there is no request %d", number)
	}
	return found[0], nil
}

// RequestOf returns the number of the request that shows an attempt, or zero.
func (k *KB) RequestOf(ctx context.Context, attempt int) (int, error) {
	number, err := k.queries.RequestOfAttempt(ctx, k.id, attempt)
	if errors.Is(err, pgx.ErrNoRows) {
		return 0, nil
	}
	return number, err
}

// Requested returns what a request proposes, and on which terms.
func (k *KB) Requested(ctx context.Context, number int) (proposal Proposal, terms Terms, err error) {
	row, err := k.queries.RequestChange(ctx, k.id, number)
	if err == nil && row.Origins != nil {
		err = json.Unmarshal(row.Origins, &terms.Origins)
	}
	if terms.Prefer, proposal.Layout = orZero(row.Prefer), row.Layout; err == nil {
		proposal.Change, err = decodePack(row.Change)
	}
	return proposal, terms, err
}
