package repo

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// A move is what is offered to a branch at one go: an edit, a merge, or the steps of a task.
type move struct {
	// attempts all have the same Head, and each is made to what the one before leaves.
	attempts []store.Attempt
	// run, if not nil, is the task that took them.
	run *store.Run
	// via are states on the way that get no revision, and must pass the gate all the same.
	via []candidate
	// refusal, if not nil, stops the move before the gate.
	refusal   *store.Verdict
	conflicts []Conflict
	warnings  []string
	// review, if not nil, is the request that the move approves.
	review *Review
}

// A candidate is a version that is put to the gate.
type candidate struct {
	old    Version
	change kb.Change
	merged store.Revision // the other parent, if it is a merge
}

// advance is the one way to move a branch. It puts each attempt to the gate, and writes all of them or else the first refusal.
func (r *Repo) advance(ctx context.Context, m move, options Options) (*Outcome, error) {
	steps, err := r.judgeAll(ctx, m, options)
	if err != nil {
		return nil, err
	}
	last := steps[len(steps)-1]
	stale := m.review != nil && m.refusal == nil && len(m.review.unseen(last.Verdict)) > 0
	if stale && last.Verdict.Verdict == store.Overridden {
		v := &last.Verdict
		v.Verdict, v.Reason, v.Details.Refusal = store.Refused, v.Details.Refusal, ""
	}
	outcome := &Outcome{Answer: Committed, Head: last.Head, Change: last.Change, Verdict: last.Verdict, Conflicts: m.conflicts, message: last.Message}
	if last.Verdict.Verdict == store.Refused {
		outcome.Answer, outcome.Final = Refused, last.Verdict.Details.Final
	}
	if stale {
		outcome.Stale, outcome.Request = true, m.review.Number
	}
	if options.DryRun {
		return outcome, nil
	}

	ctx, cancel := store.Overtime(ctx, last.Head.Size+len(last.Change.Added))
	defer cancel()
	if err := r.create(ctx); err != nil {
		return nil, err
	}
	switch {
	case outcome.Answer == Committed:
		r.report("writing")
		writer := r.minting(options, false)
		if m.review != nil {
			writer = r.ForRequest(m.review.Request, options.AllowChange)
		}
		outcome.Revision, outcome.Receipt, err = writer.Advance(ctx, steps, cmp.Or(m.run, options.run))
	case stale:
		err = r.UpdateRequest(ctx, m.review.Number, last)
	case m.run != nil:
		outcome.Receipt, err = r.RefuseRun(ctx, last, refusedRun(*m.run, last))
	case options.Request && m.refusal == nil && !outcome.Final:
		outcome.Request, err = r.minting(options, true).OpenRequest(ctx, last, termsOf(last.Change, options))
	default:
		err = r.Refuse(ctx, last.Attempt, last.Verdict)
	}
	return outcome, err
}

// judgeAll returns the attempts with their verdicts, as far as the first that is refused.
func (r *Repo) judgeAll(ctx context.Context, m move, options Options) (steps []store.Step, err error) {
	if m.refusal != nil {
		return []store.Step{{Attempt: m.attempts[0], Verdict: *m.refusal}}, nil
	}
	old := Version{Revision: m.attempts[0].Head}
	for _, attempt := range m.attempts {
		if attempt.Layout != nil {
			if options.ImportPaths, err = r.importPathsIn(ctx, attempt.Layout); err != nil {
				return nil, err
			}
		}
		step := store.Step{Attempt: attempt}
		if step.Verdict, err = r.judgeGravest(ctx, append(slices.Clip(m.via), candidate{old, attempt.Change, attempt.Merged}), options); err != nil {
			return nil, err
		}
		step.Verdict.Details.Warnings = slices.Concat(m.warnings, step.Verdict.Details.Warnings)
		if steps = append(steps, step); step.Verdict.Verdict == store.Refused || len(steps) == len(m.attempts) {
			break
		}
		old.Drift = net(old.Drift, attempt.Change)
	}
	return steps, nil
}

// judgeGravest returns the first refusal, or else the overrides as one, or else the last verdict.
func (r *Repo) judgeGravest(ctx context.Context, candidates []candidate, options Options) (gravest store.Verdict, err error) {
	for _, c := range candidates {
		verdict, err := r.judge(ctx, c, options)
		if err != nil || verdict.Verdict == store.Refused {
			return verdict, err
		}
		if gravest.Verdict == store.Overridden {
			verdict.Verdict, verdict.Reason = gravest.Verdict, gravest.Reason
			verdict.Objection = cmp.Or(verdict.Objection, gravest.Objection)
			verdict.Details.Refusal = cmp.Or(verdict.Details.Refusal, gravest.Details.Refusal)
			verdict.Witnesses = slices.Concat(gravest.Witnesses, verdict.Witnesses)
			verdict.Details.Objections = slices.Concat(gravest.Details.Objections, verdict.Details.Objections)
			verdict.Details.Violations = slices.Concat(gravest.Details.Violations, verdict.Details.Violations)
			verdict.Details.ViolationCount += gravest.Details.ViolationCount
			verdict.Details.Doubts = slices.Concat(gravest.Details.Doubts, verdict.Details.Doubts)
		}
		gravest = verdict
	}
	return gravest, nil
}
