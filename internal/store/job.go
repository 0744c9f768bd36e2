package store

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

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

// A Proposal is a change that waits for a worker or a reviewer.
type Proposal struct {
	Change kb.Change
	Layout []byte
}

// keys name the statements of a proposal, so that the database can hold what lands against them.
type keys struct {
	Added   []pgtype.UUID `json:"added"`
	Removed []pgtype.UUID `json:"removed"`
}

func keysOf(change kb.Change) keys { return keys{idsOf(change.Added), idsOf(change.Removed)} }

// Queue adds jobs that differ only in their revision, all or none, and returns their numbers.
// Of the job it takes the kind, branch and title. The request becomes JSON.
func (k *KB) Queue(ctx context.Context, job Job, revisions []int, request any, proposal Proposal) (numbers []int, err error) {
	var pack []byte
	if job.Kind == ProposalJob {
		pack = encodePack(proposal.Change)
	}
	err = k.write(ctx, func(queries *dbsqlc.Queries) error {
		for _, job.Revision = range revisions {
			number, err := queries.JobQueue(ctx, k.id, toJSON(struct {
				Job
				keys
				Request any `json:"request"`
			}{job, keysOf(proposal.Change), request}), pack, proposal.Layout)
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

// StartJob marks a job as running, fills in its request and returns what it proposes. The error is [ErrOver] if it is not wanted any more.
func (k *KB) StartJob(ctx context.Context, number int, request any) (proposal Proposal, err error) {
	if wanted, err := k.queries.JobStart(ctx, k.id, number); err != nil {
		return proposal, explain(err)
	} else if !wanted {
		return proposal, ErrOver
	}
	row, err := k.queries.JobRequest(ctx, k.id, number)
	if err == nil {
		err = json.Unmarshal(row.Request, request)
	}
	if proposal.Layout = row.Layout; err == nil && row.Change != nil {
		proposal.Change, err = decodePack(row.Change)
	}
	return proposal, err
}

// FinishJob gives a job a final state. The error is [ErrOver] if it has one.
func (k *KB) FinishJob(ctx context.Context, number int, state, failure string) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error { return queries.JobFinish(ctx, k.id, number, state, failure) })
}

// ForJob returns the knowledge base for doing a job. Its first write also finishes the job, and is made in the name of the
// job's author; any other is [ErrOver]. So a job that two workers have taken is recorded once.
func (k *KB) ForJob(number int) *KB {
	doing := k.onMandate(func(ctx context.Context, queries *dbsqlc.Queries) error {
		return queries.JobFinish(ctx, k.id, number, Done, "")
	})
	doing.packs = new(packCache)
	return doing
}
