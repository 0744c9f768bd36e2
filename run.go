package kbctl

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// RunOptions say which question to ask, as the arguments and flags of "kbctl run" do.
type RunOptions struct {
	// KB is "default" if it is empty, Branch "main", and Revision the head of that branch.
	KB, Branch, Revision string
	Plugin, Task         string
	// Args are the task's arguments, and Options its options by name. A switch that is on has the value "true".
	Args    []string
	Options map[string][]string
	Reading ReadOptions
	// Fields asks for [Reply.Fields] in place of the report, and Keep for [Reply.Base].
	Fields, Keep bool
	// Fresh runs the task even if the record has its answer, and DryRun records nothing.
	Fresh, DryRun bool
	// AllowChange is a maintainer's reason to override the gate, where that refuses what the task changes.
	AllowChange string
	// Message, Only, Request and Prefer are for a task that edits, and are as in [CommitOptions].
	Message string
	Only    []string
	Request bool
	Prefer  string
}

func (o RunOptions) landing(task plugins.Task) (repo.Options, error) {
	if !task.Edits && (o.Message != "" || len(o.Only) > 0 || o.Request || o.Prefer != "") {
		return repo.Options{}, ask.UsageError("--message, --only, --request and --prefer are for a task that edits")
	}
	options := CommitOptions{Message: o.Message, AllowChange: o.AllowChange, Only: o.Only, Request: o.Request, Prefer: o.Prefer}.landing()
	return options, options.Check()
}

// A Reply is a task's answer. It prints, and encodes as JSON, as the command's does.
type Reply struct {
	// Answer is the whole outcome in a word or two. For "unknown", Reason says why. An edit of a branch answers as a commit does.
	Answer, Reason string
	// Revision is the one that was asked, if any.
	Revision int
	// Report is the text below the answer. Raw says that it is data for another program, which String leaves out.
	Report string
	Raw    bool
	// Fields are the task's own members of the JSON object.
	Fields    map[string]json.RawMessage
	Witnesses []Witness
	Warnings  []string
	// Edit is what came of a task that edits a branch, and otherwise nil.
	Edit *Outcome
	// Base is the whole knowledge base with the task's changes and conclusions. It is nil unless the exit status is 0.
	Base *kb.Base

	shown render.Reply
}

// String returns the text that the command prints.
func (r *Reply) String() string { return r.shown.String() }

// MarshalJSON returns the object that the command prints with --json.
func (r *Reply) MarshalJSON() ([]byte, error) {
	shown := r.shown
	shown.Warned = r.Warnings
	return shown.MarshalJSON()
}

// ExitStatus returns that of the command: 0, 3 for an answer that should stop a script, or 4 for "unknown".
func (r *Reply) ExitStatus() int { return r.shown.ExitStatus() }

// Run puts a question to a revision, and records the run. What a task changes passes the gate, and moves the branch.
// If the deadline of ctx passes, the answer is "unknown".
func (c *Client) Run(ctx context.Context, o RunOptions) (*Reply, error) {
	return c.config.run(ctx, o, func(inquiry repo.Inquiry, files *workdir.Reader) (*repo.Finding, error) {
		k, err := c.store.KB(ctx, kbName(o.KB))
		if err != nil {
			return nil, err
		}
		r := c.repo(k, o.Branch)
		if o.Revision != "" {
			if inquiry.Revision, err = r.Stated(ctx, o.Revision); err != nil {
				return nil, err
			}
		}
		files.Options.Stored = func() (*kb.Base, error) {
			revision, err := r.Stated(ctx, cmp.Or(o.Revision, r.Branch))
			if err != nil {
				return nil, err
			}
			return r.Load(ctx, revision, kb.AllBoxes)
		}
		return r.Run(ctx, inquiry)
	})
}

// RunOnFiles is [Client.Run] on some files, with no database and no gate.
func (c Config) RunOnFiles(ctx context.Context, paths []string, o RunOptions) (*Reply, error) {
	return c.filled().run(ctx, o, func(inquiry repo.Inquiry, files *workdir.Reader) (*repo.Finding, error) {
		if !o.Keep {
			files.Need(inquiry.Question.Task.Boxes)
		}
		base, err := files.Read(ctx, paths, nil)
		if err != nil {
			return nil, err
		}
		return repo.Ask(ctx, base, ask.NewHost(func() (*kb.Base, error) { return base, nil }, files.Origin, c.Progress), inquiry)
	})
}

func (c Config) run(ctx context.Context, o RunOptions, find func(repo.Inquiry, *workdir.Reader) (*repo.Finding, error)) (*Reply, error) {
	task, err := ask.TaskOf(c.Plugins, o.Plugin, o.Task)
	if err != nil {
		return nil, err
	}
	question, err := ask.New(task, o.Args, o.Options)
	if err != nil {
		return nil, err
	}
	landing, err := o.landing(task)
	if err != nil {
		return nil, err
	}
	landing.Proposed = func(job int) { c.Notify(render.Proposed(cmp.Or(o.Branch, "main"), job)) }
	files, err := c.reader(o.Reading)
	if err == nil {
		err = question.Open(ctx, files.Open)
	}
	if err != nil {
		return nil, err
	}
	finding, err := find(repo.Inquiry{
		Plugin: o.Plugin, Question: question, ForJSON: o.Fields, Fresh: o.Fresh, DryRun: o.DryRun, Whole: o.Keep,
		Read: files.Read, Origin: files.Origin, AllowChange: strings.TrimSpace(o.AllowChange), Landing: landing,
	}, files)
	if errors.Is(err, context.DeadlineExceeded) {
		finding = repo.OutOfTime()
	} else if err != nil {
		return nil, err
	}
	reply := &Reply{
		Answer: finding.Answer, Reason: finding.Reason, Revision: finding.Revision.Number, Report: finding.Report, Raw: finding.Raw,
		Fields: finding.Fields, Witnesses: witnessesOf(finding.Witnesses), Warnings: files.Warnings(),
		shown: render.Reply{Finding: finding, Branch: cmp.Or(o.Branch, "main"), DryRun: o.DryRun, Only: o.Only},
	}
	for _, warning := range finding.Warnings {
		// Reading may have said the same, with a place.
		if !slices.ContainsFunc(files.Warnings(), func(earlier string) bool { return strings.HasSuffix(earlier, ": "+warning) }) {
			c.Warn(warning)
			reply.Warnings = append(reply.Warnings, warning)
		}
	}
	if finding.Edit != nil && finding.Edit.Outcome != nil {
		reply.shown.Warned = reply.Warnings
		reply.Edit = outcomeOf(reply.shown.Outcome())
	}
	if o.Keep && reply.ExitStatus() == 0 {
		reply.Base = finding.After()
	}
	return reply, nil
}
