package repo

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// An Inquiry is a question to be put to a revision.
type Inquiry struct {
	Plugin   string
	Question *ask.Question
	// Revision is the one to ask, and not a result. The zero Revision means the head of the branch, wherever that moves.
	Revision store.Revision
	// ForJSON says which form of the reply is wanted.
	ForJSON bool
	// Fresh runs the task even if the record has its answer, and DryRun records nothing.
	Fresh, DryRun bool
	// Whole runs the task on all boxes, so that the finding has the whole knowledge base.
	Whole bool
	// OnlyAsking makes it an error for the task to act.
	OnlyAsking bool
	// AllowChange, if not empty, is the reason to override the gate where it refuses a state that the task leads to.
	AllowChange string
	// Read reads the files that the question names, and Origin says where their axioms stand.
	Read   ask.Reader
	Origin func(kb.Term) string
	// Landing has the further options for a task that edits.
	Landing Options

	editable func(importIRI string) bool
	summary  *keptSummary // which a classification fills in, to be recorded with its reply
}

// A Finding is the outcome of an inquiry.
type Finding struct {
	Reply
	// Revision is the one that was asked.
	Revision store.Revision
	// Receipt is zero if nothing was recorded: in a dry run, or for a reader.
	Receipt store.Receipt
	// Result is the task's own, and Base what it read. Both are nil if the reply comes from the record.
	// If it comes of updating a hierarchy, Base is nil and Result has no conclusions.
	Result *plugins.Result
	Base   *kb.Base
	// Steps are those of a task that acts, and Edit is nil unless it edits.
	Steps []Step
	Edit  *Edit
}

// OutOfTime returns the finding of an inquiry that the deadline has cut short.
func OutOfTime() *Finding {
	result := ask.OutOfTime()
	return &Finding{Reply: Reply{Answer: result.Answer, Reason: result.Reason}}
}

// After returns what the task read, with its changes and its conclusions, or else the ontology that it derived.
func (f *Finding) After() *kb.Base {
	if f.Result.Derived != nil {
		return f.Result.Derived
	}
	if f.Edit != nil {
		return f.Base.Apply(f.Edit.Change)
	}
	base := f.Base
	for _, step := range f.Result.Steps {
		base = base.Apply(step.Change)
	}
	return WithConclusions(base, f.Result.Inferred)
}

// WithConclusions adds those that the base does not state, which it may do with annotations or in an import.
func WithConclusions(base *kb.Base, conclusions []kb.Term) *kb.Base {
	if len(conclusions) == 0 {
		return base
	}
	stated := kb.NewBase(base.Axioms(store.BoxesOf(conclusions))...)
	return base.Apply(kb.Change{Added: drop(conclusions, stated.Has)})
}

// A Step is one change that a task makes, in words.
type Step struct {
	Revision int    `json:"revision,omitempty"` // that it became
	Cause    string `json:"cause"`
	Changes  []Line `json:"changes"`
}

// Ask runs a task on a knowledge base that is at hand, and records nothing.
func Ask(ctx context.Context, base *kb.Base, host *ask.Host, inquiry Inquiry) (*Finding, error) {
	finding, err := runTask(ctx, base, host, inquiry)
	if err == nil && finding.Edit != nil && (inquiry.ForJSON || !inquiry.Whole) {
		finding.Edit.show(base)
	}
	return finding, err
}

func runTask(ctx context.Context, base *kb.Base, host *ask.Host, inquiry Inquiry) (*Finding, error) {
	request, err := inquiry.Question.Request(ctx, base, host, inquiry.Read)
	if err != nil {
		return nil, err
	}
	if request.Editable = inquiry.editable; inquiry.Landing.Minter != nil {
		request.NewIRI = inquiry.Landing.Minter.NewIRI
	}
	host.Progress("reasoning", 0, 0)
	result, err := ask.Run(ctx, inquiry.Question.Task.Run, request)
	if err != nil {
		return nil, err
	}
	finding := &Finding{Result: result, Base: base}
	if !inquiry.Question.Task.Edits {
		finding.Steps = inquiry.stepsOf(result, host)
	} else if len(result.Steps) > 0 {
		finding.Edit = editOf(result.Steps)
	}
	finding.Reply, err = replyOf(gate.NewWording(host, base, host.Other()), result, inquiry.ForJSON)
	return finding, err
}

func (i Inquiry) stepsOf(result *plugins.Result, host plugins.Host) (steps []Step) {
	for _, step := range result.Steps {
		cause := i.record(result.Answer, 0).Title()
		if step.Cause != 0 {
			cause = host.Show(step.Cause)
		}
		steps = append(steps, Step{Cause: cause, Changes: Lines(host, step.Change)})
	}
	return steps
}

// Run answers a question, from the record if it can, and records the run. The steps of a task that acts or edits
// become revisions of the branch; if that has moved meanwhile, the task runs again on the new head.
func (r *Repo) Run(ctx context.Context, inquiry Inquiry) (*Finding, error) {
	return retry(ctx, func() (finding *Finding, err error) {
		revision := inquiry.Revision
		if revision.Number == 0 {
			if revision, err = r.Stated(ctx, r.Branch); err != nil {
				return nil, err
			}
		}
		if finding, err := r.recall(ctx, inquiry, revision); finding != nil || err != nil {
			return finding, err
		}
		if inquiry.Question.Task.Edits {
			if inquiry, err = r.forEditing(ctx, inquiry, revision); err != nil {
				return nil, err
			}
		}
		if c := r.classifierOf(inquiry); c != nil {
			return r.classify(ctx, c, inquiry, revision)
		}
		return r.runAfresh(ctx, inquiry, revision)
	})
}

func (r *Repo) runAfresh(ctx context.Context, inquiry Inquiry, revision store.Revision) (*Finding, error) {
	start, boxes := time.Now(), inquiry.Question.Task.Boxes
	if inquiry.Whole {
		boxes = kb.AllBoxes
	}
	r.report("loading")
	base, err := r.Load(ctx, revision, boxes)
	if err != nil {
		return nil, err
	}
	var traced atomic.Bool
	trace := func(kb.Term) string { traced.Store(true); return "" }
	finding, err := runTask(ctx, base, r.host(ctx, revision, nil, trace, r.origins(ctx, revision), inquiry.Origin), inquiry)
	if err != nil {
		return nil, err
	}
	finding.Revision = revision
	result, run := finding.Result, inquiry.record(finding.Answer, time.Since(start))
	acts := len(result.Steps) > 0
	if !acts && (inquiry.DryRun || r.Role == store.Reader) {
		return finding, nil
	}
	if run.Details, err = detailsOf(result, len(result.Inferred), finding.Reply); err != nil {
		return nil, err
	}
	if finding.Edit != nil {
		return finding, r.commitEdit(ctx, inquiry, finding, run)
	} else if acts {
		return finding, r.act(ctx, inquiry, finding, run)
	}

	ctx, cancel := store.Overtime(ctx, revision.Size+len(result.Inferred))
	defer cancel()
	r.report("recording")
	if result.Answer != plugins.Unknown {
		run.Question, run.Output = inquiry.key(revision), memory{finding.Reply, run.Details, traced.Load(), inquiry.summary}.bytes()
	}
	finding.Receipt, err = r.RecordResult(ctx, revision, run, result.Inferred)
	return finding, err
}

// record describes a run, with its arguments as on a command line. Options that have their default are left out.
func (i Inquiry) record(answer string, duration time.Duration) store.Run {
	task := i.Question.Task
	run := store.Run{Plugin: i.Plugin, Task: task.Name, Answer: answer, Duration: duration}
	var options []string
	for _, param := range task.Params {
		for _, text := range i.Question.Texts[param.Name] {
			switch {
			case !ask.IsOption(param):
				run.Arguments = append(run.Arguments, text)
			case param.Type == plugins.SwitchParam:
				options = append(options, ask.Title(param))
			case text != param.Default:
				options = append(options, ask.Title(param)+"="+text)
			}
		}
	}
	run.Series = hashOf(i.Plugin, task.Name, run.Arguments)
	run.Arguments = append(run.Arguments, options...)
	return run
}

// detailsOf returns what SQL users see of a result beside its answer: the members of its JSON object, if they are few.
func detailsOf(result *plugins.Result, conclusions int, reply Reply) ([]byte, error) {
	const most = 1 << 16
	details := map[string]any{}
	if result.Fields != nil && conclusions <= most/64 {
		for name, value := range result.Fields() {
			details[name] = value
		}
	}
	if reply.Reason != "" {
		details["reason"] = reply.Reason
	}
	if len(reply.Witnesses) > 0 {
		details["witnesses"] = reply.Witnesses
	}
	data, err := encode(details)
	if len(details) == 0 || len(data) > most {
		return nil, err
	}
	return data, err
}

// readsFiles reports whether the answer depends on more than the revision and the text of the question.
func (i Inquiry) readsFiles() bool {
	return slices.ContainsFunc(i.Question.Task.Params, func(param plugins.Param) bool {
		return (param.Type == plugins.BaseParam || param.Type == plugins.FileParam) && i.Question.Texts[param.Name] != nil
	})
}
