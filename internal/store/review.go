package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// Log returns the revisions that moved a branch, from the given number down.
func (k *KB) Log(ctx context.Context, newest, most int) ([]Revision, error) {
	rows, err := k.queries.RevisionPage(ctx, k.id, newest, false, most)
	revisions := make([]Revision, len(rows))
	for i, row := range rows {
		revisions[i] = revisionOf(row)
	}
	return revisions, err
}

// A Judgement is the record of an attempt to commit.
type Judgement struct {
	Verdict
	Attempt     int       `json:"attempt"`
	Branch      string    `json:"branch"`
	Head        int       `json:"head"`               // what it was judged against
	Revision    int       `json:"revision,omitempty"` // what it became
	Author      string    `json:"author"`
	AttemptedAt time.Time `json:"attempted_at"`
	Message     string    `json:"message"`
}

// Judgement returns an attempt by its number.
func (k *KB) Judgement(ctx context.Context, attempt int) (judgement Judgement, err error) {
	data, err := k.queries.AttemptGet(ctx, k.id, attempt)
	if errors.Is(err, pgx.ErrNoRows) {
		return judgement, errorOf(ErrNotFound, "there is no attempt %d", attempt)
	}
	if err == nil {
		err = json.Unmarshal(data, &judgement)
	}
	return judgement, err
}

// Objections returns the attempts that were refused or overridden, from the given number down, without witnesses or details.
func (k *KB) Objections(ctx context.Context, newest, most int) ([]Judgement, error) {
	return fromJSON[Judgement](k.queries.AttemptPage(ctx, k.id, newest, most))
}

// ObjectionsBetween is [KB.Objections] for the changes that were made to a range of revisions.
func (k *KB) ObjectionsBetween(ctx context.Context, oldest, newest, most int) ([]Judgement, error) {
	return fromJSON[Judgement](k.queries.AttemptsBetween(ctx, k.id, oldest, newest, most))
}

// fromJSON reads the rows of a query that returns JSON.
func fromJSON[T any](rows [][]byte, err error) ([]T, error) {
	found := make([]T, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		err = json.Unmarshal(rows[i], &found[i])
	}
	return found, err
}

// A RecordedRun is a run with its place in the history.
type RecordedRun struct {
	Run
	Number    int       `json:"run"`
	Revision  int       `json:"revision"`
	Result    int       `json:"result_revision"`
	Author    string    `json:"author"`
	StartedAt time.Time `json:"started_at"`
	Seconds   float64   `json:"seconds"`
}

// Runs returns the runs on a revision, or on all if that is zero, from the given number down.
func (k *KB) Runs(ctx context.Context, revision, newest, most int) ([]RecordedRun, error) {
	rows, err := k.queries.RunPage(ctx, k.id, newest, revision, most)
	runs := make([]RecordedRun, len(rows))
	for i, r := range rows {
		run := Run{Plugin: r.Plugin, Task: r.Task, Arguments: r.Arguments, Answer: r.Answer, Details: r.Details}
		runs[i] = RecordedRun{run, r.Run, r.Revision, r.ResultRevision, r.Author, r.StartedAt, r.Seconds}
	}
	return runs, err
}

// Output returns a run's Output, if it has one.
func (k *KB) Output(ctx context.Context, run int) ([]byte, error) {
	packed, err := k.queries.RunOutput(ctx, k.id, run)
	if err != nil {
		return nil, err
	}
	return decompressor().DecodeAll(packed, nil)
}

// Classification returns the newest result of classifying a revision, or zero.
func (k *KB) Classification(ctx context.Context, revision int) (int, error) {
	return k.queries.RunClassification(ctx, k.id, revision)
}
