// Package grid decides questions about a theory in Zadeh's logic by crisp reasoning on a finite grid of degrees, after
// the reductions of Straccia (2004) and of Bobillo, Delgado and Gómez-Romero.
//
// An inclusion holds at every threshold, so a grid bounds the theory from both sides. Its instances at the thresholds of the grid say
// less, and whatever they entail is entailed. Confining names to the degrees of the grid says more, and any model of that is a
// model. The first grid has only the thresholds of the question, and it is refined until the two agree.
package grid

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/sweep"
)

// A refinement says what a grid has beside the thresholds of the question.
type refinement struct {
	constants bool
	// shifts is how many times the thresholds are taken through the shifts.
	shifts int
}

// Without shifts and datatypes, the constants are enough.
var refinements = []refinement{{false, 0}, {false, 1}, {true, 0}, {true, 1}, {false, 3}, {true, 2}}

// mostInstances bounds the thresholds of a refined grid times the axioms.
const mostInstances = 2_000_000

// A grid is a set of thresholds that has the mirror of each.
type grid map[string]cuts.Threshold

func (g grid) add(t cuts.Threshold) { g[keyOf(t)], g[keyOf(t.Mirror())] = t, t.Mirror() }

// gridOf returns a grid, and false if it would be too large or has been tried.
func (p *problem) gridOf(c *cell, how refinement) (grid, bool) {
	if how.shifts > 0 && len(p.shifts) == 0 {
		return nil, false
	}
	g, r := grid{}, p.reduction(c, nil)
	if p.statement != reason.Contradiction {
		r.goal(p.statement)
	}
	for _, at := range r.rungs {
		if !at.always && !at.never {
			g.add(at.Threshold)
		}
	}
	addBoth := func(l cuts.Level) {
		for _, strict := range []bool{false, true} {
			if at := r.rung(cuts.Threshold{Level: l, Strict: strict}); !at.always && !at.never {
				g.add(at.Threshold)
			}
		}
	}
	for i := 0; i < len(p.constants) && how.constants; i++ {
		addBoth(p.constants[i])
	}
	isSmall := func() bool { return len(g)*len(p.axioms) <= mostInstances }
	for i := 0; i < how.shifts && isSmall(); i++ {
		for _, t := range slices.Collect(maps.Values(g)) {
			for _, s := range p.shifts {
				if s.domain.Contains(cuts.Point(t.At(c.n))) {
					addBoth(s.After(t.Level))
				}
			}
		}
	}
	return g, how == refinements[0] || isSmall()
}

// weaker returns the theory with its inclusions at the thresholds of the grid only.
func (p *problem) weaker(ctx context.Context, c *cell, g grid) (*reason.Reasoner, []kb.Term) {
	r := p.reduction(c, nil)
	var steps []step
	for _, t := range slices.AppendSeq([]cuts.Threshold{cuts.Full, cuts.Support}, maps.Values(g)) {
		steps = append(steps, step{r.rung(t), r.rung(t)})
	}
	return p.reduce(ctx, r, steps)
}

// stronger returns the theory in which names have few degrees: for each threshold the greatest that fails it, as far as the
// constants can tell, and 1 minus that. What exceeds one of these degrees on the left of an inclusion reaches the next on its right.
func (p *problem) stronger(ctx context.Context, c *cell, g grid) (*reason.Reasoner, []kb.Term) {
	var levels []cuts.Level
	for _, t := range g {
		levels = append(levels, t.Level)
	}
	levels = c.sorted(levels)
	degrees := []cuts.Level{cuts.Constant(cuts.Zero), cuts.Constant(cuts.One)}
	for _, t := range g {
		failing := t.Level
		if !t.Strict {
			before := p.constants[c.below(p.constants, t.Level)-1]
			if i := c.below(levels, t.Level); i > 0 && c.compare(levels[i-1], before) > 0 {
				before = levels[i-1]
			}
			failing = halfway(before, t.Level)
		}
		degrees = append(degrees, failing, cuts.Constant(cuts.One).Minus(failing))
	}
	r := p.reduction(c, c.sorted(degrees))
	var steps []step
	for i, degree := range r.degrees[1:] {
		steps = append(steps, step{r.rung(cuts.Threshold{Level: r.degrees[i], Strict: true}), r.rung(cuts.Threshold{Level: degree})})
	}
	return p.reduce(ctx, r, steps)
}

func halfway(a, b cuts.Level) cuts.Level {
	middle := func(x, y *big.Rat) *big.Rat {
		return cuts.Span{From: cuts.Edge{Value: x}, To: cuts.Edge{Value: y}}.Middle()
	}
	return cuts.Level{Slope: middle(a.Slope, b.Slope), Offset: middle(a.Offset, b.Offset)}
}

// reduce returns a reasoner for the crisp axioms, and the statements to ask it.
func (p *problem) reduce(ctx context.Context, r *reduction, steps []step) (*reason.Reasoner, []kb.Term) {
	var axioms []kb.Term
	for i := 0; i < len(p.axioms) && ctx.Err() == nil; i++ {
		axioms = append(axioms, r.axiom(p.axioms[i], steps)...)
	}
	goals := []kb.Term{p.statement}
	if p.statement != reason.Contradiction {
		goals = r.goal(p.statement)
	}
	p.narrow(r)
	axioms = sweep.Crisp(ctx, axioms, goals)
	for i, goal := range goals {
		goals[i] = cuts.Crisp(goal)
	}
	return reason.New(axioms), goals
}

// narrow makes the comparisons that the engines will rely on: of thresholds with each other,
// and of the ends of data ranges with each other, with other numbers and, if it matters, with the integers.
func (p *problem) narrow(r *reduction) {
	if r.degrees == nil {
		var levels []cuts.Level
		for _, at := range r.rungs {
			levels = append(levels, at.Level)
		}
		r.sorted(levels)
	}
	for _, bound := range r.sorted(r.bounds) {
		r.below(p.numbers, bound)
		if value := bound.At(r.n); p.integers {
			floor := new(big.Rat).SetInt(new(big.Int).Div(value.Num(), value.Denom()))
			r.compare(bound, cuts.Constant(floor))
			r.compare(bound, cuts.Constant(new(big.Rat).Add(floor, cuts.One)))
		}
	}
}
