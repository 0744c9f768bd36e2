package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/conservative/internal/forget"
	"github.com/kbctl/kbctl/plugins/conservative/internal/nnf"
)

// mostGuesses bounds the search for meanings of hidden names, which is exponential and proves nothing if it fails.
const mostGuesses = 64

// fits reports whether every model of from satisfies the pieces, once the hidden names are given suitable meanings
// and perhaps some unconnected things are added. Whatever stands in the way is tried as a witness.
func (g *group) fits(ctx context.Context, pieces []kb.Term) bool {
	hidden := g.hidden.In(pieces...)
	if len(hidden) == 0 {
		return g.require(ctx, pieces[0])
	}
	if g.Protected != nil && g.holdAsTheyAre(ctx, pieces) {
		return true
	}
	for _, simpler := range slices.Backward(g.withIslands(ctx, pieces, hidden)) {
		guesses := mostGuesses + len(hidden)
		if g.guess(ctx, simpler, &guesses) {
			return true
		}
	}
	return false
}

// holdAsTheyAre reports whether the hidden names can keep the meanings that they have in from.
func (g *group) holdAsTheyAre(ctx context.Context, pieces []kb.Term) bool {
	return !slices.ContainsFunc(pieces, func(piece kb.Term) bool { return !g.holds(ctx, piece) })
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
	if g.try(ctx, axiom) || g.admits(axiom) {
		return
	}
	for _, shadow := range g.shadows(axiom) {
		if g.try(ctx, shadow) {
			return
		}
	}
}

// guess looks for meanings of the hidden names, one after another, under which from entails the axioms.
func (g *group) guess(ctx context.Context, axioms []kb.Term, guesses *int) bool {
	parts := forget.Groups(forget.Reduce(ctx, axioms, g.hidden), g.hidden)
	var harder [][]kb.Term
	for _, pieces := range parts {
		if nnf.Has(pieces[0], g.hidden) {
			harder = append(harder, pieces)
		} else if !g.require(ctx, pieces[0]) {
			return false
		}
	}
	return !slices.ContainsFunc(harder, func(pieces []kb.Term) bool {
		for guess := range forget.Guesses(pieces, g.hidden) {
			if *guesses--; *guesses < 0 || len(g.witnesses) > 0 || ctx.Err() != nil {
				break
			}
			if g.guess(ctx, guess, guesses) {
				return false
			}
		}
		return true
	})
}

// withIslands returns the pieces, and then what is left of them if new individuals, and the values of
// hidden properties, are put in models of their own. Only the universal property could tell that those are there.
func (g *group) withIslands(ctx context.Context, pieces, hidden []kb.Term) [][]kb.Term {
	forms := [][]kb.Term{pieces}
	residents := slices.DeleteFunc(slices.Clone(hidden), func(name kb.Term) bool { return name.Kind() != kb.NamedIndividual })
	if len(residents) > 0 && g.onIsland(ctx, residents, pieces, kb.Thing) {
		pieces = slices.Clone(pieces)
		for i, piece := range pieces {
			pieces[i] = evict(piece, g.hidden)
		}
		pieces = nnf.Pieces(pieces...)
		forms = append(forms, pieces)
	}
	detached, ok := forget.Detach(pieces, g.hidden, func(property, class kb.Term) bool {
		if property.Kind() == kb.ObjectProperty {
			return g.onIsland(ctx, nil, pieces, class)
		}
		satisfiable, err := g.to.satisfiable(ctx, class)
		g.note(err)
		return satisfiable
	})
	if ok {
		forms = append(forms, detached)
	}
	return forms
}

// onIsland reports whether the class has a member in some model of to that holds no individuals but the residents.
func (g *group) onIsland(ctx context.Context, residents, pieces []kb.Term, class kb.Term) bool {
	if g.language().has(universal) || ctx.Err() != nil {
		return false
	}
	satisfiable, err := g.to.island(residents, pieces...).Satisfiable(ctx, keepOnly(residents, class))
	g.note(err)
	return satisfiable
}
