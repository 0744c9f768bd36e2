package grid

import (
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A cell is a value of n, with the span around it on which every comparison made so far comes out the same.
// Whatever is built from those comparisons alone has the same form, and so the same verdict, all over the span.
type cell struct {
	n    *big.Rat
	span cuts.Span
}

func (c *cell) compare(a, b cuts.Level) int {
	order := cuts.Compare(a.Slope, b.Slope)
	if order == 0 {
		return cuts.Compare(a.Offset, b.Offset)
	}
	crossing := a.Minus(b).Inverse().Offset
	side := cuts.Compare(c.n, crossing)
	switch side {
	case 0:
		c.span = cuts.Point(c.n)
	case 1:
		c.span = c.span.Intersect(cuts.Span{From: cuts.Edge{Value: crossing, After: true}, To: c.span.To})
	case -1:
		c.span = c.span.Intersect(cuts.Span{From: c.span.From, To: cuts.Edge{Value: crossing}})
	}
	return side * order
}

// passes reports whether a degree passes a threshold.
func (c *cell) passes(degree cuts.Level, t cuts.Threshold) bool {
	order := c.compare(degree, t.Level)
	return order > 0 || order == 0 && !t.Strict
}

func (c *cell) isWithin(l cuts.Level, s cuts.Span) bool {
	threshold := func(e cuts.Edge) cuts.Threshold {
		return cuts.Threshold{Level: cuts.Constant(e.Value), Strict: e.After}
	}
	return c.passes(l, threshold(s.From)) && !c.passes(l, threshold(s.To))
}

// sorted returns the levels in ascending order, each once.
func (c *cell) sorted(levels []cuts.Level) []cuts.Level {
	slices.SortFunc(levels, c.compare)
	return slices.CompactFunc(levels, func(a, b cuts.Level) bool { return c.compare(a, b) == 0 })
}

// below returns how many of some sorted levels are less than l.
func (c *cell) below(sorted []cuts.Level, l cuts.Level) int {
	i, _ := slices.BinarySearchFunc(sorted, l, c.compare)
	return i
}
