package repo

import (
	"context"
	"errors"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/reason/incremental"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A classifier is a plugin whose task "classify" can be answered by updating an earlier hierarchy.
type classifier interface {
	// Classify runs the task. There is a summary only if the result is complete, and has no warnings.
	Classify(ctx context.Context, request *plugins.Request) (*plugins.Result, *incremental.Summary, error)
	// Describe returns the result of the task without options, less its conclusions.
	Describe(host plugins.Host, summary *incremental.Summary) *plugins.Result
}

// classifierOf returns nil unless the inquiry is a classification.
func (r *Repo) classifierOf(inquiry Inquiry) classifier {
	for _, plugin := range r.Plugins {
		if plugin.Name() == inquiry.Plugin && inquiry.Question.Task.Name == "classify" {
			c, _ := plugin.(classifier)
			return c
		}
	}
	return nil
}

// A keptSummary is what a classification leaves in the record for the next.
type keptSummary struct {
	Program string `json:"program"`
	Classes int    `json:"classes"`
	Pairs   int    `json:"pairs"`
	News    []byte `json:"news"`
}

func keep(s *incremental.Summary) keptSummary {
	return keptSummary{program(), s.Classes, s.Pairs, store.Pack(s.News)}
}

// classify updates an earlier hierarchy if it can, and otherwise runs afresh.
func (r *Repo) classify(ctx context.Context, c classifier, inquiry Inquiry, revision store.Revision) (*Finding, error) {
	hasOptions := len(inquiry.record("", 0).Arguments) > 0
	if !hasOptions && !inquiry.Fresh && !inquiry.Whole && !inquiry.DryRun {
		finding, err := r.classifyByUpdate(ctx, c, inquiry, revision)
		if !errors.Is(err, errNoUpdate) && !errors.Is(err, incremental.ErrFarReaching) {
			return finding, err
		}
	}
	question, kept := *inquiry.Question, new(keptSummary)
	question.Task.Run = func(limited context.Context, request *plugins.Request) (*plugins.Result, error) {
		result, summary, err := c.Classify(limited, request)
		if summary != nil {
			if *kept = keep(summary); !hasOptions {
				result.Report = r.describe(ctx, c, revision, summary).Report
			}
		}
		return result, err
	}
	inquiry.Question, inquiry.summary = &question, kept
	return r.runAfresh(ctx, inquiry, revision)
}

func (r *Repo) classifyByUpdate(ctx context.Context, c classifier, inquiry Inquiry, revision store.Revision) (*Finding, error) {
	start := time.Now()
	r.report("updating the hierarchy")
	u, err := r.update(ctx, c, inquiry, revision)
	if err != nil {
		return nil, err
	}
	finding := &Finding{Revision: revision, Result: r.describe(ctx, c, revision, u.summary)}
	finding.Reply, err = replyOf(gate.Wording{}, finding.Result, inquiry.ForJSON)
	if err != nil || r.Role == store.Reader {
		return finding, err
	}
	run, kept := inquiry.record(finding.Answer, time.Since(start)), keep(u.summary)
	if run.Details, err = detailsOf(finding.Result, u.summary.Pairs, finding.Reply); err != nil {
		return nil, err
	}
	run.Question, run.Output = inquiry.key(revision), memory{Reply: finding.Reply, Details: run.Details, Summary: &kept}.bytes()
	ctx, cancel := store.Overtime(ctx, revision.Size)
	defer cancel()
	r.report("recording")
	finding.Receipt, err = r.RecordUpdate(ctx, revision, run, u.earlier, u.change)
	return finding, err
}

// describe is [classifier.Describe]. The report is rehearsed, so as to load only the names that it shows.
func (r *Repo) describe(ctx context.Context, c classifier, revision store.Revision, summary *incremental.Summary) *plugins.Result {
	rehearsal := &listener{Host: new(ask.Host)}
	result := c.Describe(rehearsal, summary)
	rehearse := result.Report
	result.Report = func() string {
		rehearse()
		return c.Describe(r.HostFor(ctx, revision, rehearsal.shown), summary).Report()
	}
	return result
}

// A listener is a host that only notes what it is asked to show.
type listener struct {
	plugins.Host
	shown []kb.Term
}

func (l *listener) Show(term kb.Term) string {
	l.shown = append(l.shown, term)
	return ""
}
