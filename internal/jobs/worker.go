// Package jobs runs workers, which take the jobs of one knowledge base from River.
package jobs

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

// mostAttempts keeps a job that kills its worker, by using up the memory, from killing them all in turn for ever.
const mostAttempts = 3

// A Worker does jobs.
type Worker struct {
	Repo *repo.Repo
	// AtOnce is how many it does together, and Limit how long one may reason.
	AtOnce int
	Limit  time.Duration
	// Finished hears of each job that it has worked on, and Logger of trouble.
	Finished func(store.Job)
	Logger   *slog.Logger
}

// A ticket is all that River knows of a job. The database makes them.
type ticket struct {
	Job int `json:"job"`
}

func (ticket) Kind() string { return "kbctl" }

// Run works until ctx ends, and then hands back the jobs in hand. It calls ready once it has begun.
func (w *Worker) Run(ctx context.Context, ready func()) error {
	if w.Repo.Role != store.Maintainer {
		return fmt.Errorf("only a maintainer may run a worker, and you are a %s of %q", w.Repo.Role, w.Repo.Name)
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(w.work))
	driver, schema, queue := w.Repo.River()
	client, err := river.NewClient(driver, &river.Config{
		ID: rand.Text(), Schema: schema, Workers: workers, Logger: w.Logger, JobTimeout: -1,
		Queues: map[string]river.QueueConfig{queue: {MaxWorkers: w.AtOnce}},
		// Anyone may send a notification, and River would obey one that cancels a job.
		PollOnly: true, FetchPollInterval: 100 * time.Millisecond, FetchCooldown: 5 * time.Millisecond,
		LeaderElectionDisabled: true, // see store.KB.Attend
	})
	if err != nil {
		return err
	}

	attending, leave := context.WithCancel(context.WithoutCancel(ctx))
	var attendant sync.WaitGroup
	defer func() { leave(); attendant.Wait() }()
	present := make(chan struct{})
	attendant.Go(func() { w.attend(attending, client.ID(), sync.OnceFunc(func() { close(present) })) })
	select {
	case <-present:
	case <-ctx.Done():
		return nil
	}
	if err := client.Start(ctx); err != nil {
		return err
	}
	ready()
	<-client.Stopped()
	return nil
}

// attend outlasts a restart of the database.
func (w *Worker) attend(ctx context.Context, id string, present func()) {
	for {
		if err := w.Repo.Attend(ctx, id, present); ctx.Err() == nil {
			w.Logger.Warn("lost the database, and trying again", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(2 * time.Second):
		}
	}
}

// work returns an error only if the job should be tried again.
func (w *Worker) work(ctx context.Context, t *river.Job[ticket]) error {
	jobs, err := w.Repo.Jobs(ctx, t.Args.Job)
	if err != nil || jobs[0].IsOver() {
		return err
	}
	err = fmt.Errorf("%d workers in turn were lost while doing it", mostAttempts)
	if t.Attempt <= mostAttempts {
		err = w.do(ctx, jobs[0])
	}
	if ctx.Err() != nil {
		return river.JobSnooze(0)
	}
	state, failure := store.Done, ""
	if err != nil {
		state, failure = store.Failed, err.Error()
	}
	if store.IsTransient(err) && t.Attempt < mostAttempts {
		return err
	}
	// A job that wrote its outcome is over already.
	if jobs, err = w.Repo.Jobs(ctx, t.Args.Job); err == nil && !jobs[0].IsOver() {
		jobs[0].State, jobs[0].Error = state, failure
		err = w.Repo.FinishJob(ctx, t.Args.Job, state, failure)
	}
	if err != nil {
		return err
	}
	w.Finished(jobs[0])
	return nil
}

// do carries a job out, and stops if it is cancelled meanwhile.
func (w *Worker) do(ctx context.Context, job store.Job) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		if jobs, err := w.Repo.Await(ctx, job.Number); err == nil && jobs[0].State == store.Cancelled {
			stop()
		}
	}()
	return w.Repo.Do(ctx, job, w.Limit)
}
