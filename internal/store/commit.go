package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/kb"
)

// An Attempt is a change that is offered to a branch.
type Attempt struct {
	Branch string
	// Head is the revision that the change is made to. Merged is the second parent of a merge.
	Head, Merged Revision
	// Change must add only what Head lacks, and remove only what it has.
	Change  kb.Change
	Message string

	// Acted marks a step that a task took, and Cause, if not zero, is what made it, such as the [kb.Call] of an action.
	Acted bool
	Cause kb.Term
	// Layout, if not nil, describes the files that the change comes from. The store does not look into it.
	Layout []byte
	Git    GitCommit
}

// A Step is an attempt that has been judged.
type Step struct {
	Attempt
	Verdict Verdict
}

type verdictRecord struct {
	Verdict
	Branch   string `json:"branch"`
	Head     int    `json:"head,omitempty"`
	Revision int    `json:"revision,omitempty"`
	Message  string `json:"message"`
}

// Advance is the one way to move a branch. It writes a revision and its verdict for each step, and the run that took them
// if that is not nil, all or nothing. Each step after the first is made to the revision of the one before, whatever its Head.
// The error is [ErrMoved] if the head or the policy is no longer the one that was judged.
func (k *KB) Advance(ctx context.Context, steps []Step, run *Run) (last Revision, receipt Receipt, err error) {
	err = k.transact(ctx, func(tx pgx.Tx) error {
		k := k.within(tx)
		last = steps[0].Head
		for _, step := range steps {
			if last, err = k.append(ctx, k.queries.RevisionAppend, step.revisionAfter(last), last, step.Change, step.Layout); err != nil {
				return err
			}
			if _, err = k.queries.VerdictRecord(ctx, k.id, toJSON(verdictRecord{Verdict: step.Verdict, Revision: last.Number})); err != nil {
				return err
			}
		}
		if run != nil {
			receipt, err = k.recordRun(ctx, run.unrepeatable(), steps[0].Head, last)
		}
		return err
	})
	if err != nil {
		return Revision{}, Receipt{}, err
	}
	return last, receipt, nil
}

// Commit is [KB.Advance] by one step.
func (k *KB) Commit(ctx context.Context, attempt Attempt, verdict Verdict) (Revision, error) {
	revision, _, err := k.Advance(ctx, []Step{{attempt, verdict}}, nil)
	return revision, err
}

func (a Attempt) revisionAfter(parent Revision) Revision {
	r := Revision{Kind: Edit, Branch: a.Branch, Parents: []int{}, Message: a.Message, GitCommit: a.Git}
	if parent.Number != 0 {
		r.Parents = append(r.Parents, parent.Number)
	}
	if a.Merged.Number != 0 {
		r.Kind, r.Parents = Merge, append(r.Parents, a.Merged.Number)
	}
	if a.Acted {
		r.Kind = Action
		r.setCause(a.Cause)
	}
	return r
}

// Refuse records an attempt that did not land.
func (k *KB) Refuse(ctx context.Context, attempt Attempt, verdict Verdict) error {
	return k.transact(ctx, func(tx pgx.Tx) error {
		_, err := k.within(tx).recordRefusal(ctx, Step{attempt, verdict})
		return err
	})
}

// RefuseRun records a step that did not land, and the run that took it, whose result is empty.
func (k *KB) RefuseRun(ctx context.Context, step Step, run Run) (receipt Receipt, err error) {
	err = k.transact(ctx, func(tx pgx.Tx) error {
		k := k.within(tx)
		if _, err = k.recordRefusal(ctx, step); err == nil {
			receipt, err = k.recordResult(ctx, run.unrepeatable(), step.Head, Revision{}, kb.Change{})
		}
		return err
	})
	return receipt, err
}

// refusedKept is how many of the statements that a refused change adds, and removes, are kept.
const refusedKept = 200

func (k *KB) recordRefusal(ctx context.Context, step Step) (attempt int, err error) {
	sample := func(statements []kb.Term) (texts []string) {
		for _, s := range statements[:min(len(statements), refusedKept)] {
			texts = append(texts, string(storedForm(nil, s)))
		}
		return texts
	}
	record := verdictRecord{Verdict: step.Verdict, Branch: step.Branch, Head: step.Head.Number, Message: step.Message}
	record.Details.Added, record.Details.Removed = sample(step.Change.Added), sample(step.Change.Removed)
	return k.queries.VerdictRecord(ctx, k.id, toJSON(record))
}
