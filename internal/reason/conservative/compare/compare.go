// Package compare decides whether two versions of a TBox and RBox say the same of the old terms.
//
// It asks one question twice, for what is gained and for what is lost: does all that one version entails about
// the visible names follow from the other? Only the edits can spoil that. They fall into groups that share no hidden
// name, and each group is either accepted, because any model can be made to fit it, or refuted by a witness that
// the reasoner has checked against both versions, or left in doubt.
package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/kb"
)

// Options say what to compare.
type Options struct {
	// EL restricts witnesses to inclusions between EL concepts.
	EL bool
	// Protected, if not nil, narrows the visible names to those old names for which it is true.
	Protected func(name kb.Term) bool
	// GainedOnly leaves out the question of what is lost.
	GainedOnly bool
	// Limit, if not zero, is the most witnesses about classes that are listed. Those about
	// properties then come last, and have as many places of their own. Otherwise all share twenty.
	Limit int
	// RepeatsLast lists the witnesses that only repeat an edit after the others, so that they do not use up the limit.
	RepeatsLast bool
	// Brief says that any witness will do, so that the hierarchies are not compared once an edit is refuted.
	Brief bool
	// Thorough asks for the effect of every edit and for every change in the hierarchy, beyond what the verdict needs.
	Thorough bool
	// Progress, if not nil, hears of each stage.
	Progress func(stage string, done, total int)
}

// A Witness is an axiom over the visible names that only one version entails.
type Witness struct {
	Axiom kb.Term
	// Lost says that it is the old version that entails it.
	Lost bool
	// Because is a justification in that version, if there was time to find one.
	Because []kb.Term
	// Similar counts the other witnesses that the same edits cause.
	Similar int
}

// An Outcome is what a comparison found. With neither witnesses nor doubts, the change is conservative.
type Outcome struct {
	// Witnesses has one for each cause, simplest first. Unlisted says that there are further causes.
	Witnesses []Witness
	Unlisted  bool
	// Doubts are the edits that were neither accepted nor refuted, and Reason says why.
	Doubts []kb.Term
	Reason string

	// The rest is filled in for [Options.Thorough]. Consequences are the witnesses of all
	// the edits, as they were found. Unclassified says why there are no Inferences.
	Edits        []Edit
	Consequences []kb.Term
	Inferences   []Inference
	Unclassified error
}

type comparison struct {
	Options
	old, next      *version
	hidden         forget.Hidden
	language       func() language
	inverted       func() *kb.Set
	visibleClasses func() []kb.Term
	sides          [2]*side
}

// Versions compares the TBox and RBox of two knowledge bases. When ctx ends, what is still open is left in doubt.
func Versions(ctx context.Context, old, next *kb.Base, options Options) *Outcome {
	c := newComparison(old, next, options)
	outcome := &Outcome{}
	classify := sync.OnceFunc(func() { outcome.Inferences, outcome.Unclassified = c.compareHierarchies(ctx) })
	for _, s := range c.sides {
		s.split()
	}
	if c.Thorough || slices.ContainsFunc(c.groups(), (*group).isLarge) {
		classify()
	}
	for _, s := range c.sides {
		s.screen(ctx, len(outcome.Inferences) > 0)
	}
	if c.some(refuted) && !c.Brief || !c.some(refuted) && c.some(open) {
		classify()
	}
	for _, s := range c.sides {
		s.search(ctx, func() bool { return !c.Thorough && (c.some(refuted) || len(outcome.Inferences) > 0) })
	}
	c.Progress("explaining", 0, 0)
	outcome.Witnesses, outcome.Unlisted = c.explain(ctx, outcome.Inferences)
	if c.Thorough {
		outcome.Edits = c.effects(ctx, outcome.Witnesses)
		for _, g := range c.groups() {
			outcome.Consequences = append(outcome.Consequences, g.witnesses...)
		}
	}
	if outcome.Doubts, outcome.Reason = c.doubts(ctx); len(outcome.Witnesses)+len(outcome.Doubts) == 0 {
		if found := omitted.InExtension(ctx, c.old.axioms, c.next.axioms); !found.IsEmpty() {
			outcome.Doubts, outcome.Reason = found.All(), found.Reason()
		}
	}
	return outcome
}

func newComparison(old, next *kb.Base, options Options) *comparison {
	c := &comparison{Options: options}
	if c.Progress == nil {
		c.Progress = func(string, int, int) {}
	}
	c.old, c.next = newVersions(old, next)
	c.language = sync.OnceValue(func() language { return languageOf(c.old.axioms...) | languageOf(c.next.axioms...) })
	c.inverted = sync.OnceValue(c.listInverted)
	c.visibleClasses = sync.OnceValue(c.listClasses)
	c.hidden = func(t kb.Term) bool {
		return t.Kind().IsEntity() && !t.IsBuiltIn() && !forget.IsParameter(t) && (!c.old.terms().Has(t) || c.Protected != nil && !c.Protected(t))
	}
	added, removed := c.next.beyond(c.old), c.old.beyond(c.next)
	c.sides = [2]*side{
		{comparison: c, from: c.old, to: c.next, edits: added, opposite: removed},
		{comparison: c, from: c.next, to: c.old, edits: removed, opposite: added, lost: true},
	}
	for _, s := range c.sides {
		s.edited = sync.OnceValue(func() *kb.Set { return setOf(nnf.Pieces(s.edits...)) })
	}
	if c.GainedOnly {
		c.sides[1].edits = nil
	}
	return c
}

func (c *comparison) groups() []*group { return slices.Concat(c.sides[0].groups, c.sides[1].groups) }

func (c *comparison) some(wanted state) bool {
	return slices.ContainsFunc(c.groups(), func(g *group) bool { return g.state() == wanted })
}

func (c *comparison) doubts(ctx context.Context) (doubts []kb.Term, why string) {
	var obstacle error
	for _, g := range c.groups() {
		if g.state() == open {
			doubts, obstacle = append(doubts, g.to.asStated(g.edits)...), cmp.Or(obstacle, g.obstacle)
		}
	}
	switch {
	case len(doubts) == 0:
		return nil, ""
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return doubts, "the time ran out"
	case obstacle != nil:
		return doubts, obstacle.Error()
	case c.EL:
		return doubts, "no witness was found, but the change involves axioms beyond EL, where that proves nothing"
	}
	return doubts, "no witness was found, but the ontology goes beyond ALC, where that proves nothing"
}
