// Package gate judges a change: two versions and a policy in, a verdict out. It knows no database and no files.
//
// The change is taken apart into steps, each of which is of one kind if it has a witness. The two ends are compared
// for unsatisfiable classes, equivalences and side effects, the checks of the policy are run on both, and other plugins
// guard their own boxes. The policy then says which of the kinds that were found may land.
package gate

import (
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Proposal is a change, with all that its verdict depends on.
type Proposal struct {
	Old, New Version
	// Touched holds the boxes in which the versions differ.
	Touched kb.Box
	Policy  Policy
	// Plugins are asked about the boxes that they guard. For owl and conservative the gate itself answers, by kinds of change.
	Plugins []plugins.Plugin
	Host    plugins.Host
	// LintExcerpt, if not nil, may spare the check lint from loading both versions. It returns nil where it cannot.
	LintExcerpt func() (*lint.Excerpt, error)
	// Merge is nil unless the change is a merge.
	Merge *Merge
	// Unvetted says that the old version never passed a gate, so that the new one may be inconsistent whatever the change.
	Unvetted bool
	// Override, if not empty, is a maintainer's reason to land what the policy refuses. Only, if any, narrows it to those kinds.
	Override string
	Only     []string
}

// A Version is one side of a change.
type Version struct {
	// Load returns at least the given boxes. Annotations are asked for only if they could tell of a renamed or obsolete term.
	Load func(boxes kb.Box) (*kb.Base, error)
	// Paths says where the imports lie, by their IRIs: a slash path from the working folder, or an address.
	Paths map[string]string
}

// VersionOf returns a version that is in memory.
func VersionOf(base *kb.Base, paths map[string]string) Version {
	return Version{Load: func(kb.Box) (*kb.Base, error) { return base, nil }, Paths: paths}
}

// A judgement is a verdict in the making.
type judgement struct {
	*Proposal
	old, next *side
	// change is that of the bare logical axioms.
	change kb.Change
	// impact is nil if the hierarchies could not be compared.
	impact *impact.Impact
	findings
}

// A side is a version with its logical boxes loaded.
type side struct {
	Version
	// whole is for the guards. Base lacks what holds only to a degree, which is no part of the OWL ontology.
	whole, base *kb.Base
	axioms      []kb.Term
	isUpstream  func(statement kb.Term) bool
	// terms holds all that occurs in the axioms.
	terms func() *kb.Set
}

// Judge returns the verdict on a proposal. If the deadline of ctx passes, that is a refusal as [plugins.Unknown].
func Judge(ctx context.Context, p *Proposal) (verdict.Verdict, error) {
	touched, err := p.touchedWithLabels()
	if err != nil {
		return verdict.Verdict{}, err
	}
	guards, boxes := p.guards(touched)
	if touched != p.Touched {
		boxes |= kb.AnnotationBox
	}
	if p.has("owl") && (p.Touched&reason.Boxes != 0 || p.Unvetted) {
		boxes |= reason.Boxes
	}
	old, err := p.side(p.Old, p.New, boxes)
	if err != nil {
		return verdict.Verdict{}, err
	}
	next, err := p.side(p.New, p.Old, boxes)
	if err != nil {
		return verdict.Verdict{}, err
	}
	j := &judgement{Proposal: p, old: old, next: next, change: kb.NewBase(old.axioms...).Diff(kb.NewBase(next.axioms...))}
	// The checks go first, since reasoning may use up the time, and are noted last, once renamed terms are known.
	checked, err := p.runChecks(ctx)
	if err != nil {
		return verdict.Verdict{}, err
	}
	if err := j.judgeOntology(ctx); err != nil {
		return verdict.Verdict{}, err
	}
	j.noteViolations(checked)
	if err := j.askGuards(ctx, guards); err != nil {
		return verdict.Verdict{}, err
	}
	return j.verdict(), nil
}

// JudgeByChecks returns the verdict on a proposal that an [Excerpt] accepts, which only the policy's checks can still refuse.
func JudgeByChecks(ctx context.Context, p *Proposal) (verdict.Verdict, error) {
	checked, err := p.runChecks(ctx)
	if err != nil {
		return verdict.Verdict{}, err
	}
	unloaded := &side{whole: kb.NewBase()}
	j := &judgement{Proposal: p, old: unloaded, next: unloaded}
	j.noteViolations(checked)
	return j.verdict(), nil
}

// side loads a version. An import whose path it lacks is taken to lie where the other version has it.
func (p *Proposal) side(v, other Version, boxes kb.Box) (*side, error) {
	whole, err := v.loadWithLabels(boxes)
	if err != nil {
		return nil, err
	}
	base := fuzzyowl.Certain(whole)
	paths := map[string]string{}
	maps.Copy(paths, other.Paths)
	maps.Copy(paths, v.Paths)
	axioms := base.Axioms(reason.Boxes & boxes)
	return &side{v, whole, base, axioms, p.Policy.UpstreamTest(paths), sync.OnceValue(func() *kb.Set { return impact.Terms(axioms) })}, nil
}

// judgeOntology finds the kinds of change in the OWL axioms. It works on a copy, which is left behind if it outlasts the deadline.
func (j *judgement) judgeOntology(ctx context.Context) error {
	if !j.has("owl") || j.change.IsEmpty() && !j.Unvetted {
		return nil
	}
	trial := *j
	result, err := ask.Run(ctx, func(ctx context.Context, j *judgement) (*plugins.Result, error) {
		return &plugins.Result{Answer: plugins.Done}, j.findKinds(ctx)
	}, &trial)
	switch {
	case err != nil:
		return err
	case result.Answer == plugins.Unknown:
		j.objections = append(j.objections, result)
	default:
		*j = trial
	}
	return nil
}

func (j *judgement) findKinds(ctx context.Context) error {
	j.Host.Progress("comparing hierarchies", 0, 0)
	var undecided *reason.Undecided
	switch err := j.compareEnds(ctx); {
	case errors.Is(err, reason.ErrInconsistent) && j.setFactsAside(ctx):
		return j.findKinds(ctx)
	case errors.Is(err, reason.ErrInconsistent):
		j.objectToInconsistency(ctx)
		return nil
	case errors.As(err, &undecided):
		j.objections = append(j.objections, &plugins.Result{Answer: plugins.Unknown, Reason: undecided.Reason, Doubts: undecided.Axioms})
	case err != nil:
		return err
	}
	if j.doubtOmissions(); len(j.old.axioms) == 0 || j.change.IsEmpty() {
		return nil
	}
	if j.has("conservative") && j.Policy.conserves() {
		if err := j.takeSteps(ctx); err != nil {
			return err
		}
	}
	j.Host.Progress("explaining", 0, 0)
	j.findSideEffects(ctx)
	j.findCures(ctx)
	return nil
}

// patience is the most time given to a search that cannot change the answer.
const patience = 2 * time.Second

// briefly returns a context for such a search, which also leaves most of a deadline to the others.
func briefly(ctx context.Context) (context.Context, context.CancelFunc) {
	limit := patience
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, time.Until(deadline)/3)
	}
	return context.WithTimeout(ctx, limit)
}

func (p *Proposal) allows(kind string) bool {
	return p.Policy.Allows(kind) || kind == Reviewed && p.Merge != nil && p.Merge.CatchUp
}
