package repo

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// An Edit is the change of a task that edits.
type Edit struct {
	Change kb.Change
	// Lines has it in words, if they are to be shown.
	Lines []Line
	// Outcome is what came of it at the gate, and nil where there is none.
	Outcome *Outcome
	Role    store.Role
}

// editOf joins the steps of a task.
func editOf(steps []plugins.Step) *Edit {
	var e Edit
	for _, step := range steps {
		e.Change = followed(e.Change, step.Change)
	}
	return &e
}

// show puts the change into words. Terms that had a label go by that one.
func (e *Edit) show(base *kb.Base) {
	labels := slotsOf(base.Statements(kb.LabelBox))
	names := base.Apply(kb.Change{Added: drop(e.Change.Added, func(s kb.Term) bool { return labels[slotOf(s)] != nil })})
	e.Lines = Lines(ask.NewHost(func() (*kb.Base, error) { return names, nil }, nil, nil), e.Change)
}

// forEditing tells an inquiry what an edit of a revision needs to know.
func (r *Repo) forEditing(ctx context.Context, inquiry Inquiry, revision store.Revision) (_ Inquiry, err error) {
	if err := r.checkMayAct(ctx, inquiry); err != nil {
		return inquiry, err
	}
	if inquiry.Landing.Minter, err = r.Minter(ctx); err != nil {
		return inquiry, err
	}
	files, err := r.modules(ctx, revision)
	own := map[string]bool{}
	for _, f := range files {
		own[f.ImportedAs] = !f.Upstream
	}
	inquiry.editable = func(iri string) bool { return own[iri] }
	return inquiry, err
}

// commitEdit lands a task's edit as a commit would, and records the run. If the head has moved, the error is
// [store.ErrMoved], so that the task runs again, and sees what has been said of its terms since.
func (r *Repo) commitEdit(ctx context.Context, inquiry Inquiry, finding *Finding, run store.Run) error {
	e, base, options := finding.Edit, finding.Revision, inquiry.Landing
	run.Answer = Committed
	options.Message, options.run = cmp.Or(options.Message, run.Title()), &run
	options.DryRun, options.AllowChange = inquiry.DryRun, inquiry.AllowChange
	placed, err := r.place(ctx, base, e.Change)
	if err != nil {
		return err
	}
	change, err := r.Effect(ctx, base, kb.Change{Added: placed.Added, Removed: e.Change.Removed})
	if err != nil {
		return err
	}
	if e.Outcome, err = r.landPatch(ctx, base, change, !options.DryRun, options); err != nil {
		return err
	}
	e.Change, e.Role = e.Outcome.Change, r.Role
	finding.Answer, finding.Reason, finding.Witnesses = e.Outcome.Answer, e.Outcome.Verdict.Reason, e.Outcome.Verdict.Witnesses
	finding.Warnings, finding.Receipt = slices.Concat(finding.Warnings, e.Outcome.Verdict.Details.Warnings), e.Outcome.Receipt
	if options.DryRun || inquiry.ForJSON {
		e.show(finding.Base)
	}
	if options.DryRun || finding.Receipt.Run != 0 {
		return nil
	}
	// The run made no revision, or a worker has written that.
	ctx, cancel := store.Overtime(ctx, 0)
	defer cancel()
	run.Answer = e.Outcome.Answer
	finding.Receipt, err = r.RecordResult(ctx, base, run, nil)
	return err
}
