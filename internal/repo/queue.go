package repo

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
)

// An order is what a job asks for. Any writer can make one up, so a worker trusts nothing in it.
type order struct {
	// Line names a task: "PLUGIN TASK", and in a policy perhaps an argument after them.
	Line      string              `json:"line,omitempty"`
	Arguments []string            `json:"arguments,omitempty"`
	Options   map[string][]string `json:"options,omitempty"`
	MayAct    bool                `json:"may_act,omitempty"`
	Timeout   time.Duration       `json:"timeout,omitempty"`

	// A proposal has these, and the job's title as its message.
	store.Terms
	Merged     int  `json:"merged,omitempty"`
	Request    bool `json:"request,omitempty"`
	KeepLayout bool `json:"keep_layout,omitempty"`
}

func (i Inquiry) checkQueueable() error {
	switch {
	case i.readsFiles():
		return errors.New("a worker cannot read your files, so a task that takes one cannot be queued")
	case i.Question.Task.Edits:
		return errors.New("a task that edits cannot be queued; on a protected branch, its change goes to a worker by itself")
	}
	return nil
}

// QueueRuns leaves a question to the workers, as a job for each revision, with a limit of time if that is not zero.
func (r *Repo) QueueRuns(ctx context.Context, inquiry Inquiry, revisions []store.Revision, timeout time.Duration) ([]int, error) {
	if err := inquiry.checkQueueable(); err != nil {
		return nil, err
	}
	task := inquiry.Question.Task
	o := order{Line: inquiry.Plugin + " " + task.Name, Options: map[string][]string{}, MayAct: !inquiry.OnlyAsking, Timeout: timeout}
	for _, param := range task.Params {
		if texts := inquiry.Question.Texts[param.Name]; !ask.IsOption(param) {
			o.Arguments = append(o.Arguments, texts...)
		} else if texts != nil {
			o.Options[param.Name] = texts
		}
	}
	numbers := make([]int, len(revisions))
	for i, revision := range revisions {
		numbers[i] = revision.Number
	}
	return r.Queue(ctx, store.Job{Kind: store.RunJob, Branch: r.Branch, Title: inquiry.record("", 0).Title()}, numbers, o, store.Proposal{})
}

// inquiry finds the task of an order among the plugins.
func (r *Repo) inquiry(o order) (Inquiry, error) {
	words := append(strings.SplitN(strings.TrimSpace(o.Line), " ", 3), "")
	if len(words) > 3 {
		o.Arguments = words[2:3]
	}
	for _, plugin := range r.Plugins {
		for _, task := range plugin.Tasks() {
			if plugin.Name() != words[0] || task.Name != words[1] {
				continue
			}
			question, err := ask.New(task, o.Arguments, o.Options)
			// Each job leaves a run of its own, even if the answer is on the record.
			inquiry := Inquiry{Plugin: plugin.Name(), Question: question, Fresh: true, OnlyAsking: !o.MayAct}
			if err == nil {
				err = inquiry.checkQueueable()
			}
			return inquiry, err
		}
	}
	return Inquiry{}, ask.UsageError(fmt.Sprintf("%q names no task here; \"kbctl plugins\" lists them", o.Line))
}

// Do carries a job out, within a limit of time, and records its outcome. The error is [store.ErrOver]
// if the job was cancelled or another worker got there first.
func (r *Repo) Do(ctx context.Context, job store.Job, limit time.Duration) error {
	var o order
	proposal, err := r.StartJob(ctx, job.Number, &o)
	if err != nil {
		return err
	}
	revision, err := r.Revision(ctx, job.Revision)
	if err != nil {
		return err
	} else if revision.Kind == store.Result {
		return errors.New("a job cannot start from the result of a run")
	}
	if o.Timeout > 0 {
		limit = min(limit, o.Timeout)
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	doing := &Repo{KB: r.ForJob(job.Number), Branch: job.Branch, Plugins: r.Plugins}
	if job.Kind == store.ProposalJob {
		plan, options, err := doing.proposed(ctx, revision, proposal, job.Title, o)
		if err == nil {
			_, err = doing.land(ctx, plan, options)
		}
		return err
	}
	inquiry, err := doing.inquiry(o)
	if err == nil {
		inquiry.Revision = revision
		_, err = doing.Run(ctx, inquiry)
	}
	return err
}

// Await returns some jobs once all of them are over.
func (r *Repo) Await(ctx context.Context, numbers ...int) ([]store.Job, error) {
	for pause := 10 * time.Millisecond; ; pause = min(pause*5/4, 500*time.Millisecond) {
		jobs, err := r.Jobs(ctx, numbers...)
		waiting := slices.DeleteFunc(slices.Clone(jobs), store.Job.IsOver)
		if err != nil || len(waiting) == 0 {
			return jobs, err
		}
		if r.Progress != nil {
			r.Progress("waiting for workers", len(jobs)-len(waiting), len(jobs))
		}
		if err := store.Pause(ctx, pause); err != nil {
			return nil, err
		}
	}
}
