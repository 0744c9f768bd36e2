package store

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/kb"
)

// The kinds of job.
const (
	RunJob      = "run"
	ProposalJob = "proposal" // a change for a protected branch
)

// The states of a job. The last three are final.
const (
	Queued    = "queued"
	Running   = "running"
	Done      = "done"
	Failed    = "failed"
	Cancelled = "cancelled"
)

// A Job is work for a worker.
type Job struct {
	Number int    `json:"job"`
	Kind   string `json:"kind"`
	Branch string `json:"branch"`
	// Revision is the one to ask, or that a proposed change was made to.
	Revision int    `json:"revision,omitempty"`
	Title    string `json:"title"`

	Author   string    `json:"author"`
	QueuedAt time.Time `json:"queued_at"`
	State    string    `json:"state"`
	// Run or Attempt is the record of a job that is done, and Answer is the answer or verdict there.
	Run     int    `json:"run,omitempty"`
	Attempt int    `json:"attempt,omitempty"`
	Answer  string `json:"answer,omitempty"`
	Error   string `json:"error,omitempty"`
}

// IsOver reports whether the job's state is final.
func (j Job) IsOver() bool { return j.State != Queued && j.State != Running }

// Queue adds jobs that differ only in their revision, all or none, and returns their numbers.
// Of the job it takes the kind, branch and title. The request becomes JSON.
func (k *KB) Queue(ctx context.Context, job Job, revisions []int, request any, change kb.Change) (numbers []int, err error) {
	var pack []byte
	if job.Kind == ProposalJob {
		pack = encodePack(change)
	}
	err = k.write(ctx, func(queries *dbsqlc.Queries) error {
		for _, job.Revision = range revisions {
			number, err := queries.JobQueue(ctx, k.id, toJSON(struct {
				Job
				Request any `json:"request"`
			}{job, request}), pack)
			if err != nil {
				return err
			}
			numbers = append(numbers, number)
		}
		return nil
	})
	return numbers, err
}

// Jobs returns the jobs with the given numbers or, with none, those that are not over and the newest few.
func (k *KB) Jobs(ctx context.Context, numbers ...int) ([]Job, error) {
	const few = 20
	jobs, err := fromJSON[Job](k.queries.JobList(ctx, k.id, numbers, few))
	for _, number := range numbers {
		if _, found := slices.BinarySearchFunc(jobs, number, func(j Job, n int) int { return j.Number - n }); err == nil && !found {
			return nil, errorOf(ErrNotFound, "there is no job %d", number)
		}
	}
	return jobs, err
}

// StartJob marks a job as running, fills in its request and returns its change. The error is [ErrOver] if it is not wanted any more.
func (k *KB) StartJob(ctx context.Context, number int, request any) (change kb.Change, err error) {
	if wanted, err := k.queries.JobStart(ctx, k.id, number); err != nil {
		return change, explain(err)
	} else if !wanted {
		return change, ErrOver
	}
	row, err := k.queries.JobRequest(ctx, k.id, number)
	if err == nil {
		err = json.Unmarshal(row.Request, request)
	}
	if err == nil && row.Change != nil {
		change, err = decodePack(row.Change)
	}
	return change, err
}

// FinishJob gives a job a final state. The error is [ErrOver] if it has one.
func (k *KB) FinishJob(ctx context.Context, number int, state, failure string) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error { return queries.JobFinish(ctx, k.id, number, state, failure) })
}

// ForJob returns the knowledge base for doing a job. Its first write also finishes the job, and is made in the name of the
// job's author; any other is [ErrOver]. So a job that two workers have taken is recorded once.
func (k *KB) ForJob(number int) *KB {
	doing := *k
	doing.job, doing.packs = number, new(packCache)
	return &doing
}

func (k *KB) transact(ctx context.Context, work func(pgx.Tx) error) error {
	return k.store.transact(ctx, func(tx pgx.Tx) error {
		if k.job != 0 {
			if err := k.queries.WithTx(tx).JobFinish(ctx, k.id, k.job, Done, ""); err != nil {
				return err
			}
		}
		return work(tx)
	})
}
