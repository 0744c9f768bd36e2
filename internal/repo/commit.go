package repo

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Options say how to land a change.
type Options struct {
	Message string
	// AllowChange, if not empty, is the reason to override the gate. Only, if not empty, limits that to some kinds of change.
	AllowChange string
	Only        []string
	// Record overrides even a final refusal, for history that has happened elsewhere. It needs AllowChange.
	Record bool
	// Request keeps a change that the gate refuses for review, if a maintainer could override that.
	Request bool
	// DryRun asks for the verdict only, and records nothing.
	DryRun bool
	// Prefer settles conflicts.
	Prefer Side
	// Origin, if not nil, says where a new axiom stands in the user's files.
	Origin func(kb.Term) string
	// ImportPaths says where the imports of those files lie, by their IRIs, as [gate.Version.Paths] does.
	ImportPaths map[string]string
	// Rereading, if not nil, returns the part of a change that comes from corrections to the readers, and their reasons.
	Rereading func(kb.Change) (kb.Change, []string)
	// Proposed, if not nil, is told of the job that a change for a protected branch has become.
	Proposed func(job int)

	// Layout, if not nil, describes the files of a change that is about to be made to a head, for [store.Attempt.Layout].
	Layout func(ctx context.Context, head store.Revision, change kb.Change) ([]byte, error)
	// KeepLayout makes a revision even if the content stays as it is, unless Layout then returns nil.
	KeepLayout bool
	Git        store.GitCommit

	// Minter, if not nil, has stood in for the new terms of a patch.
	Minter *Minter
	minted []Minted
	// run, if not nil, is the task that made the change.
	run *store.Run
}

// Check returns an [ask.UsageError] if the options make no sense.
func (o Options) Check() error {
	switch {
	case len(o.Only) > 0 && o.AllowChange == "":
		return ask.UsageError("--only needs --allow-change")
	case o.Prefer != "" && o.Prefer != Current && o.Prefer != Incoming:
		return ask.UsageError(fmt.Sprintf("--prefer must be %s or %s", Current, Incoming))
	}
	return gate.CheckKinds(o.Only)
}

// What can come of a commit.
const (
	Committed = "committed"
	Unchanged = "unchanged"
	Refused   = "refused"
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
	// Request is the number of the request that a refused change is kept as, if any.
	Request int
	// Stale says that an approval was stopped by findings that the request did not show.
	Stale bool
	// Receipt is that of the run which made the change, if any.
	Receipt store.Receipt
	// Minted are the new terms. It is empty if they have come to nothing.
	Minted []Minted

	message  string    // of the attempt that the verdict is on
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
	return retry(ctx, func() (*Outcome, error) { return r.landOnce(ctx, plan, options) })
}

func (r *Repo) landOnce(ctx context.Context, plan plan, options Options) (*Outcome, error) {
	if r.Role == store.Reader && !options.DryRun {
		return nil, fmt.Errorf("only a writer may commit, and you are a reader of %q; --dry-run gives the verdict", r.Name)
	}
	m, outcome, err := r.prepare(ctx, plan, options)
	if outcome != nil || err != nil {
		return outcome, err
	}
	if must, err := r.MustPropose(ctx, options); err != nil {
		return nil, err
	} else if must && m.refusal == nil {
		return r.propose(ctx, m.attempts[0], options)
	}
	return r.advance(ctx, m, options)
}

// retry repeats work for as long as it loses a race. Each loss is someone else's win, so the team makes progress.
func retry[T any](ctx context.Context, work func() (T, error)) (T, error) {
	for losses := 1; ; losses++ {
		value, err := work()
		if !errors.Is(err, store.ErrMoved) {
			return value, err
		}
		if err := store.Pause(ctx, rand.N(time.Duration(min(losses, 10))*20*time.Millisecond)); err != nil {
			return value, err
		}
	}
}

// prepare makes a plan into a move from the present head, or into the outcome that there is nothing to do.
func (r *Repo) prepare(ctx context.Context, plan plan, options Options) (m move, unchanged *Outcome, err error) {
	head, err := r.Head(ctx, r.Branch)
	if err != nil {
		return m, nil, err
	}
	e, err := plan(head)
	if err != nil {
		return m, nil, err
	}
	change, clashes, err := r.rebase(ctx, e, head, options.Prefer)
	if err != nil {
		return m, nil, err
	}
	if store.BoxesOf(change.Added)&kb.InferredBox != 0 {
		return m, nil, errors.New("Inferred(…) statements belong to the results of runs, and cannot be committed")
	}
	if e.replay != nil {
		change, m.via, m.refusal, m.warnings = e.replay.into(change), e.replay.states, e.replay.stop, e.replay.warnings
	}
	if len(clashes) > 0 || e.blind {
		m.refusal, m.conflicts = unjudged(r.Host(ctx, head), clashes)
	}
	m.attempts = []store.Attempt{{Branch: r.Branch, Head: head, Merged: e.merged, Change: change, Message: options.Message, Git: options.Git}}
	if m.refusal != nil {
		return m, nil, nil
	}
	same, err := r.isCosmetic(ctx, head, change)
	if same = same && e.merged.Number == 0; err == nil && options.Layout != nil && (options.KeepLayout || !same) {
		m.attempts[0].Layout, err = options.Layout(ctx, head, change)
		same = same && m.attempts[0].Layout == nil
	}
	if same {
		return m, &Outcome{Answer: Unchanged, Head: head, Revision: head, cosmetic: change}, err
	}
	return m, nil, err
}

// unjudged refuses a change that does not get as far as the gate: for its clashes or, with none, for its lack of a base.
func unjudged(host plugins.Host, clashes []clash) (refusal *store.Verdict, conflicts []Conflict) {
	refusal = &store.Verdict{Verdict: store.Refused, Objection: Conflicting, Reason: "this change conflicts with another"}
	if len(clashes) == 0 {
		refusal.Objection, refusal.Reason = Baseless, "this would remove statements, and it is not known which revision was edited"
	}
	show := func(statements []kb.Term) []string {
		texts := make([]string, len(statements))
		for i, s := range statements {
			texts[i] = host.Show(s)
		}
		return texts
	}
	for _, c := range clashes {
		conflicts = append(conflicts, Conflict{show(c.current), show(c.incoming)})
	}
	return refusal, conflicts
}
