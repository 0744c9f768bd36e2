package compare

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// A side asks whether all that one version (to) entails about the visible names follows from the other (from).
type side struct {
	*comparison
	from, to *version
	lost     bool
	// edits are the axioms that only to states, and opposite those that only from does.
	edits, opposite []kb.Term
	// restated holds the pieces of the opposite edits. A rewritten axiom keeps most of its own.
	restated kb.Set
	// edited holds the pieces of the edits.
	edited     func() *kb.Set
	groups     []*group
	searchedEL bool
}

// A group is a set of axioms of to that shares no hidden name with any other that matters, and holds an edit.
type group struct {
	*side
	axioms, edits []kb.Term
	// unsettled holds the sets of pieces that are not accepted yet.
	unsettled [][]kb.Term
	// siblings returns what the axioms say besides the pieces that are being fitted.
	siblings  func() []kb.Term
	witnesses []kb.Term
	// obstacle is the first error of a reasoner.
	obstacle error
}

type state uint8

const (
	accepted state = iota
	refuted
	open
)

func (g *group) state() state {
	switch {
	case len(g.witnesses) > 0:
		return refuted
	case len(g.unsettled) > 0:
		return open
	}
	return accepted
}

// isLarge reports whether eliminating the hidden names may cost more than classifying both versions.
func (g *group) isLarge() bool { return len(g.axioms) > 1000 }

// enoughRefuted is how many groups are refuted before the rest are no longer looked at.
const enoughRefuted = 200

// screen takes the cheap steps: locality, elimination of hidden names, and guesses at what they could mean.
// If the verdict is known already, it passes over the large groups.
func (s *side) screen(ctx context.Context, decided bool) {
	if len(s.groups) == 0 {
		return
	}
	for _, piece := range nnf.Pieces(s.opposite...) {
		s.restated.Add(piece)
	}
	found := 0
	for i, g := range s.groups {
		if ctx.Err() != nil || found == enoughRefuted && !s.Thorough {
			return
		}
		if decided && g.isLarge() && !s.Thorough {
			continue
		}
		s.Progress("comparing meanings", i, len(s.groups))
		if len(g.axioms) > len(g.edits) {
			g.settleNearby(ctx)
		}
		if g.state() == open {
			g.settle(ctx)
		}
		if g.state() == refuted {
			found++
		}
	}
}

func (g *group) settle(ctx context.Context) {
	parts := forget.Groups(forget.Reduce(ctx, g.axioms, g.hidden), g.hidden)
	g.unsettled = nil
	for i, pieces := range parts {
		g.siblings = func() []kb.Term { return slices.Concat(slices.Concat(parts[:i]...), slices.Concat(parts[i+1:]...)) }
		if !g.fits(ctx, pieces) {
			g.unsettled = append(g.unsettled, pieces)
		}
	}
}

const (
	// mostWidenings bounds how far from the edits [group.settleNearby] goes. From
	// manyNearby axioms on, it is quicker to look for a witness first.
	mostWidenings = 8
	manyNearby    = 50
	// So many resolvents are looked at among the cheap steps, and among the others.
	fewResolvents  = 300
	manyResolvents = 5000
)

// settleNearby is for a group that takes in much of an ontology through its unprotected names. Most edits can
// be absorbed by a few of those, so it hides only the new names at first, and then those that are in the way.
func (g *group) settleNearby(ctx context.Context) {
	var freed kb.Set
	narrow, c := *g.side, *g.comparison
	narrow.comparison = &c
	c.hidden = func(t kb.Term) bool { return g.hidden(t) && (freed.Has(t) || !g.from.terms().Has(t)) }
	resolve := sync.OnceFunc(func() { g.resolve(ctx, fewResolvents) })
	defer func() {
		if g.state() == open {
			resolve()
		}
	}()
	for range mostWidenings {
		trial := &group{side: &narrow, axioms: slices.DeleteFunc(slices.Clone(g.axioms), func(axiom kb.Term) bool {
			return g.from.stated.Has(axiom) && !nnf.Has(axiom, c.hidden)
		})}
		if len(trial.axioms) > manyNearby {
			if resolve(); g.state() == refuted {
				return
			}
		}
		if trial.settle(ctx); len(trial.unsettled) == 0 {
			g.unsettled = nil
			return
		}
		g.witnesses = slices.DeleteFunc(trial.witnesses, func(axiom kb.Term) bool { return !g.admits(axiom) })
		widened := false
		for _, name := range g.hidden.In(slices.Concat(trial.unsettled...)...) {
			widened = freed.Add(name) || widened
		}
		if !widened || g.state() == refuted || ctx.Err() != nil {
			return
		}
	}
}

// split forms the groups, of the axioms that locality does not account for.
func (s *side) split() {
	axioms := s.edits
	if len(axioms) == 0 {
		return
	}
	if s.Protected != nil { // hidden names may then be in the unchanged axioms too
		axioms = s.to.axioms
	}
	axioms = forget.Module(axioms, s.hidden)
	for _, linked := range forget.Groups(axioms, s.hidden) {
		if edits := slices.DeleteFunc(slices.Clone(linked), s.from.stated.Has); len(edits) > 0 {
			s.groups = append(s.groups, &group{side: s, axioms: linked, edits: nnf.Sorted(edits), unsettled: [][]kb.Term{linked}})
			s.from.expect(linked)
			s.to.expect(linked)
		}
	}
	slices.SortFunc(s.groups, func(a, b *group) int { return kb.Compare(a.edits[0], b.edits[0]) })
}

// holds reports whether from is proved to entail a piece.
func (g *group) holds(ctx context.Context, piece kb.Term) bool {
	if g.restated.Has(piece) {
		return true
	}
	entailed, err := g.from.entails(ctx, nnf.Present(piece))
	g.note(err)
	return entailed
}

// try keeps an axiom if it is a witness, and reports whether it is.
func (g *group) try(ctx context.Context, axiom kb.Term) bool {
	ok, err := g.isWitness(ctx, axiom)
	if ok && !slices.Contains(g.witnesses, axiom) {
		g.witnesses = append(g.witnesses, axiom)
	}
	g.note(err)
	return ok
}

func (s *side) isWitness(ctx context.Context, axiom kb.Term) (bool, error) {
	if !s.admits(axiom) {
		return false, nil
	}
	if entailed, err := s.to.entails(ctx, axiom); !entailed {
		return false, err
	}
	entailed, err := s.from.entails(ctx, axiom)
	return !entailed && err == nil, err
}

func (g *group) note(err error) {
	if g.obstacle == nil {
		g.obstacle = err
	}
}
