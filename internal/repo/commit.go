package repo

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Options say how to land a change.
type Options struct {
	Message string
	// AllowChange, if not empty, is the reason to override the gate.
	AllowChange string
	// DryRun asks for the verdict only, and records nothing.
	DryRun bool
	// Prefer settles conflicts.
	Prefer Side
	// Origin, if not nil, says where a new axiom stands in the user's files.
	Origin func(kb.Term) string
	// Proposed, if not nil, is told of the job that a change for a protected branch has become.
	Proposed func(job int)
}

// What can come of a commit.
const (
	Committed = "committed"
	Unchanged = "unchanged"
	Refused   = "refused"
	undecided = "undecided" // so far: a worker has to
)

// The objections that come from no guard.
const (
	Conflicting = "conflict" // with a change that someone else made
	Baseless    = "no-base"  // the change removes statements that its author may never have seen
)

// An Outcome is what came of a commit, or would have.
type Outcome struct {
	Answer string
	// Head is the revision that the change was made to, and Revision the one that it became, if any.
	Head, Revision store.Revision
	Change         kb.Change
	Verdict        store.Verdict
	// Final marks a refusal that no one can override.
	Final     bool
	Conflicts []Conflict

	cosmetic kb.Change // that was not worth a revision
}

// A Conflict is one label, default, action or ontology name, as each side has it. A side that removed it has none.
type Conflict struct {
	Current  []string `json:"current"`
	Incoming []string `json:"incoming"`
}

// A plan says what to do to a head. It is asked again whenever the head moves.
type plan func(head store.Revision) (edit, error)

// land gates and writes a change. Reasoning holds no lock, so if someone else lands first, all is done again on
// their revision: two changes that are each conservative need not be so together.
func (r *Repo) land(ctx context.Context, plan plan, options Options) (*Outcome, error) {
	if r.Role == store.Reader && !options.DryRun {
		return nil, fmt.Errorf("only a writer may commit, and you are a reader of %q; --dry-run gives the verdict", r.Name)
	}
	return retry(ctx, func() (*Outcome, error) {
		head, err := r.Head(ctx, r.Branch)
		if err != nil {
			return nil, err
		}
		e, err := plan(head)
		if err != nil {
			return nil, err
		}
		outcome, err := r.decide(ctx, e, head, options)
		if err != nil || options.DryRun || outcome.Answer == Unchanged {
			return outcome, err
		}
		attempt := store.Attempt{Branch: r.Branch, Head: head, Merged: e.merged, Change: outcome.Change, Message: options.Message}
		if outcome.Answer == undecided {
			return r.propose(ctx, attempt, options)
		}
		return outcome, r.write(ctx, outcome, attempt)
	})
}

// retry repeats work for as long as it loses a race. Each loss is someone else's win, so the team makes progress.
func retry[T any](ctx context.Context, work func() (T, error)) (T, error) {
	for losses := 1; ; losses++ {
		value, err := work()
		if !errors.Is(err, store.ErrMoved) {
			return value, err
		}
		select {
		case <-ctx.Done():
			return value, ctx.Err()
		case <-time.After(rand.N(time.Duration(min(losses, 10)) * 20 * time.Millisecond)):
		}
	}
}

func (r *Repo) decide(ctx context.Context, e edit, head store.Revision, options Options) (*Outcome, error) {
	change, clashes, err := r.rebase(ctx, e, head, options.Prefer)
	if err != nil {
		return nil, err
	}
	if store.BoxesOf(change.Added)&kb.InferredBox != 0 {
		return nil, errors.New("Inferred(…) statements belong to the results of runs, and cannot be committed")
	}
	outcome := &Outcome{Answer: Refused, Head: head, Change: change}
	if len(clashes) > 0 || e.blind {
		outcome.refuseUnjudged(r.Host(ctx, head), clashes)
		return outcome, nil
	}
	if same, err := r.isCosmetic(ctx, head, change); err != nil || same && e.merged.Number == 0 {
		return &Outcome{Answer: Unchanged, Head: head, Revision: head, cosmetic: change}, err
	}
	if must, err := r.mustPropose(ctx, options); must || err != nil {
		outcome.Answer = undecided
		return outcome, err
	}

	host := r.host(ctx, head, change.Added, r.origins(ctx, head), r.origins(ctx, e.merged), options.Origin)
	attempt := store.Attempt{Branch: r.Branch, Head: head, Change: change}
	overriding := options.AllowChange != "" && r.Role == store.Maintainer
	if outcome.Verdict, outcome.Final, err = r.judge(ctx, attempt, host, overriding); err != nil {
		return nil, err
	}
	if outcome.Verdict.Verdict == store.Refused && overriding && !outcome.Final {
		outcome.Verdict.Verdict, outcome.Verdict.Reason = store.Overridden, options.AllowChange
	}
	if outcome.Verdict.Verdict != store.Refused {
		outcome.Answer = Committed
	}
	return outcome, nil
}

// refuseUnjudged refuses a change that does not get as far as the gate: for its clashes or, with none, for its lack of a base.
func (o *Outcome) refuseUnjudged(host plugins.Host, clashes []clash) {
	o.Verdict = store.Verdict{Verdict: store.Refused, Objection: Conflicting, Reason: "this change conflicts with another"}
	if len(clashes) == 0 {
		o.Verdict.Objection, o.Verdict.Reason = Baseless, "this would remove statements, and it is not known which revision was edited"
	}
	show := func(statements []kb.Term) []string {
		texts := make([]string, len(statements))
		for i, s := range statements {
			texts[i] = host.Show(s)
		}
		return texts
	}
	for _, c := range clashes {
		o.Conflicts = append(o.Conflicts, Conflict{show(c.current), show(c.incoming)})
	}
}

func (r *Repo) write(ctx context.Context, outcome *Outcome, attempt store.Attempt) error {
	ctx, cancel := overtime(ctx)
	defer cancel()
	err := r.create(ctx)
	if err != nil {
		return err
	}
	if outcome.Answer == Refused {
		outcome.Verdict.Details.Final = outcome.Final
		return r.Refuse(ctx, attempt, outcome.Verdict)
	}
	r.report("writing")
	outcome.Revision, err = r.Commit(ctx, attempt, outcome.Verdict)
	return err
}
