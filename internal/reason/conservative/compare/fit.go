package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/forget"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// mostGuesses bounds the search for meanings of hidden names, which is exponential and proves
// nothing if it fails. A guess about many pieces counts as several.
const mostGuesses = 64

// mostFailures is how many pieces of a failed guess are tried as witnesses.
const mostFailures = 8

// fits reports whether every model of from satisfies the pieces, once the hidden names are given suitable meanings
// and perhaps some unconnected things are added. Whatever stands in the way is tried as a witness.
func (g *group) fits(ctx context.Context, pieces []kb.Term) bool {
	hidden := g.hidden.In(pieces...)
	if len(hidden) == 0 {
		return g.require(ctx, pieces[0])
	}
	if g.Protected != nil { // hidden names can then keep the meanings that they have in from
		if !slices.ContainsFunc(pieces, func(piece kb.Term) bool { return !g.holds(ctx, piece) }) {
			return true
		}
	}
	if len(g.witnesses) > 0 || ctx.Err() != nil {
		return false
	}
	for simpler := range g.forms(ctx, pieces) {
		guesses := mostGuesses + len(hidden)
		if g.guess(ctx, simpler, &guesses) {
			return true
		}
		if len(g.witnesses) > 0 || ctx.Err() != nil {
			break
		}
	}
	return false
}

// require reports whether from entails a piece without hidden names.
func (g *group) require(ctx context.Context, piece kb.Term) bool {
	if g.holds(ctx, piece) {
		return true
	}
	g.propose(ctx, nnf.Present(piece))
	return false
}

// propose tries an axiom as a witness or, if it has the wrong form for one, its shadows.
func (g *group) propose(ctx context.Context, axiom kb.Term) {
	if !g.try(ctx, axiom) && !g.admits(axiom) {
		g.tryAll(ctx, g.shadows(axiom))
	}
}

// tryAll stops at the first witness.
func (g *group) tryAll(ctx context.Context, candidates []kb.Term) {
	for _, candidate := range candidates {
		if g.try(ctx, candidate) {
			return
		}
	}
}

// guess looks for meanings of the hidden names, one after another, under which from entails the axioms.
func (g *group) guess(ctx context.Context, axioms []kb.Term, guesses *int) bool {
	parts := forget.Groups(forget.Reduce(ctx, axioms, g.hidden), g.hidden)
	var harder [][]kb.Term
	failures := 0
	for _, pieces := range parts {
		if nnf.Has(pieces[0], g.hidden) {
			harder = append(harder, pieces)
		} else if failures < mostFailures && !g.require(ctx, pieces[0]) {
			failures++
		}
	}
	return failures == 0 && !slices.ContainsFunc(harder, func(pieces []kb.Term) bool {
		for guess := range forget.Guesses(pieces, g.hidden) {
			if *guesses -= 1 + len(pieces)/16; *guesses < 0 || len(g.witnesses) > 0 || ctx.Err() != nil {
				break
			}
			if g.guess(ctx, guess, guesses) {
				return false
			}
		}
		return true
	})
}
