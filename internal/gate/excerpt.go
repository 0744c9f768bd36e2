package gate

import (
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// An Excerpt is the part of an old version that some added axioms could depend on. The version and the change have
// nothing but plain OWL, and the change removes no axiom. It adds either facts or other axioms.
type Excerpt struct {
	// Added are the new statements of the TBox and the RBox, or those of the ABox.
	Added []kb.Term
	// Module holds all facts, and the ⊥-module of their names and those of Added.
	// For new facts, it holds the TBox, the RBox and the old facts that those can interact with.
	Module []kb.Term
	// IsOld reports whether one of the names of Added occurs in the old TBox, RBox or ABox. New facts do not need it.
	IsOld func(name kb.Term) bool
}

// builtInGuards have nothing to say of plain OWL beyond what the gate says itself.
var builtInGuards = []string{"owl", "conservative", "defaults", "fuzzy", "actions"}

// Accepts reports whether an excerpt shows that [Judge] would accept the proposal, and find nothing to say of it,
// were it not for the policy's checks. Those are left to [JudgeByChecks].
//
// That is so if every model of the module can be expanded to one of the added axioms. Then so can every model of the
// old version: nothing changes for an old term. A new class owes its superclasses to the module alone, so what remains
// is to judge the change as if the module were all there is. The same remains for new facts, which can contradict nothing else.
func (e *Excerpt) Accepts(ctx context.Context, p *Proposal) bool {
	trial := Proposal{Touched: p.Touched & kb.LogicalBoxes, Policy: maps.Clone(p.Policy), Host: quietHost{}}
	delete(trial.Policy, CheckSetting)
	for _, plugin := range p.Plugins {
		guard, ok := plugin.(plugins.Guard)
		if ok && guard.Guards()&p.Touched != 0 && !slices.Contains(builtInGuards, guard.Name()) {
			return false
		}
		if plugin.Name() == "owl" {
			trial.Plugins = append(trial.Plugins, plugin)
		}
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	old := kb.NewBase(e.Module...)
	if p.Unvetted || p.Touched&kb.ABox == 0 && !e.expandsEveryModel(ctx, old) {
		return false
	}
	trial.Old, trial.New = VersionOf(old, nil), VersionOf(old.Apply(kb.Change{Added: e.Added}), nil)
	v, err := Judge(ctx, &trial)
	return err == nil && ctx.Err() == nil && v.Verdict == verdict.Accepted && len(v.Kinds)+len(v.Details.Warnings)+v.Details.SideEffectCount == 0
}

// expandsEveryModel eliminates the new names, and asks whether what is left held already.
func (e *Excerpt) expandsEveryModel(ctx context.Context, old *kb.Base) bool {
	hidden := func(t kb.Term) bool { return t.Kind().IsEntity() && !t.IsBuiltIn() && !e.IsOld(t) }
	var left []kb.Term
	for _, piece := range forget.Reduce(ctx, bare(e.Added), hidden) {
		if nnf.Has(piece, hidden) {
			return false
		}
		left = append(left, nnf.Present(piece))
	}
	if len(left) == 0 {
		return true
	}
	lacking, err := reason.New(old.Axioms(kb.LogicalBoxes)).FirstNotEntailed(ctx, left)
	return lacking == 0 && err == nil
}

// A quietHost is for a judgement that nobody will read, and so loads no names.
type quietHost struct{}

func (quietHost) Show(t kb.Term) string     { return t.String() }
func (quietHost) Origin(kb.Term) string     { return "" }
func (quietHost) Progress(string, int, int) {}
