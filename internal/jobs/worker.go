// Package jobs runs workers, which take the jobs of one knowledge base from River.
package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

const (
	// mostAttempts keeps a job that kills its worker, by using up the memory, from killing them all in turn for ever.
	mostAttempts = 3
	// mostRetries is how often a job is tried again after a passing fault. With the pauses between, that is about two hours.
	mostRetries = 32
)

// A Worker does jobs.
type Worker struct {
	Repo *repo.Repo
	// AtOnce is how many it does together, and Limit how long one may reason.
	AtOnce int
	Limit  time.Duration
	// Finished hears of each job that it has worked on, and Logger of trouble.
	Finished func(store.Job)
	Logger   *slog.Logger
	// MayStop, if not nil, says whether it may stop with [ErrFull].
	MayStop func() bool

	leases leases
	memory gauge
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
	w.Logger = slog.New(newQuietHandler(w.Logger.Handler(), time.Now))
	w.memory.full = make(chan struct{}, 1)
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(w.work))
	driver, schema, queue := w.Repo.River()
	client, err := river.NewClient(driver, &river.Config{
		Schema: schema, Workers: workers, Logger: w.Logger, JobTimeout: -1,
		Queues: map[string]river.QueueConfig{queue: {MaxWorkers: w.AtOnce}},
		// Anyone may send a notification, and River would obey one that cancels a job.
		PollOnly: true, FetchPollInterval: 100 * time.Millisecond, FetchCooldown: 5 * time.Millisecond,
		LeaderElectionDisabled: true, // see store.KB.RenewLeases
	})
	if err != nil {
		return err
	}

	renewing, stop := context.WithCancel(context.WithoutCancel(ctx))
	var renewer sync.WaitGroup
	defer func() { stop(); renewer.Wait() }()
	renewer.Go(func() { w.renew(renewing) })
	for failures := 0; ; failures++ {
		err := client.Start(ctx)
		if err == nil {
			break
		} else if !store.IsTransient(err) {
			return err
		}
		w.Logger.Warn("cannot start, and trying again", "error", err)
		if store.Pause(ctx, backOff(failures)) != nil {
			return nil
		}
	}
	ready()
	for {
		select {
		case <-client.Stopped():
			return nil
		case <-w.memory.full:
			if w.MayStop != nil && w.MayStop() && client.Stop(ctx) == nil && ctx.Err() == nil {
				return ErrFull
			}
		}
	}
}

// backOff doubles from half a second to five minutes, and varies so that workers do not all come back at once.
func backOff(failures int) time.Duration {
	pause := min(time.Second/2<<min(failures, 10), 5*time.Minute)
	return pause - rand.N(pause/4)
}

// work returns an error only if the job should be tried again.
func (w *Worker) work(ctx context.Context, t *river.Job[ticket]) error {
	defer w.leases.hold(int(t.ID))()
	defer w.memory.during()()
	var counts struct{ Snoozes int }        // River's count of the times that a job was put off
	_ = json.Unmarshal(t.Metadata, &counts) // at worst there are more tries
	err := w.attempt(ctx, t, counts.Snoozes < mostRetries)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return river.JobSnooze(0)
	}
	w.Logger.Warn("a job met trouble, and will be tried again", "job", t.Args.Job, "error", err)
	return river.JobSnooze(backOff(counts.Snoozes)) // which, unlike an error, does not count as a lost worker
}

// attempt brings a job to an end, as failed if need be, or says why it could not.
func (w *Worker) attempt(ctx context.Context, t *river.Job[ticket], mayRetry bool) error {
	jobs, err := w.Repo.Jobs(ctx, t.Args.Job)
	if err != nil || jobs[0].IsOver() {
		return err
	}
	failure := fmt.Errorf("%d workers in turn were lost while doing it", mostAttempts)
	if t.Attempt <= mostAttempts {
		failure = w.do(ctx, jobs[0])
	}
	if ctx.Err() != nil || store.IsTransient(failure) && mayRetry {
		return cmp.Or(ctx.Err(), failure)
	}
	// A job that wrote its outcome is over already.
	if jobs, err = w.Repo.Jobs(ctx, t.Args.Job); err == nil && !jobs[0].IsOver() {
		err = w.finish(ctx, &jobs[0], failure)
	}
	if err == nil {
		w.Finished(jobs[0])
	}
	return err
}

func (w *Worker) finish(ctx context.Context, job *store.Job, failure error) error {
	if failure == nil {
		job.State = store.Done
		if failure = w.Repo.FinishJob(ctx, job.Number, job.State, ""); !errors.Is(failure, store.ErrForbidden) { // its author may have lost their role
			return failure
		}
	}
	job.State, job.Error = store.Failed, failure.Error()
	return w.Repo.FinishJob(ctx, job.Number, job.State, job.Error)
}

// do carries a job out, and stops if it is cancelled meanwhile.
func (w *Worker) do(ctx context.Context, job store.Job) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		for failures := 0; ; failures++ {
			jobs, err := w.Repo.Await(ctx, job.Number)
			if err == nil && jobs[0].State == store.Cancelled {
				stop()
			}
			if err == nil || store.Pause(ctx, backOff(failures)) != nil {
				return
			}
		}
	}()
	return w.Repo.Do(ctx, job, w.Limit)
}
