package fuzzy

import (
	"math/big"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

const lineWidth = 60

// numberLine draws a set within the range of n, to scale where the labels leave room:
//
//	○━━━━━━━━━━━━━━○─────────●━━━━━━━━━━●
//	0              0.4       2/3        1
func numberLine(s cuts.Set, over cuts.Span) string {
	stops := []*big.Rat{over.From.Value}
	for _, piece := range s {
		stops = append(stops, piece.From.Value, piece.To.Value)
	}
	stops = slices.CompactFunc(append(stops, over.To.Value), func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })

	var line, labels strings.Builder
	for i, column := 0, 0; i < len(stops); i++ {
		label := cuts.Number(stops[i])
		line.WriteString(mark(s, stops[i]))
		labels.WriteString(label)
		if i+1 == len(stops) {
			break
		}
		stroke := "─"
		if s.Has(cuts.Span{From: cuts.Edge{Value: stops[i]}, To: cuts.Edge{Value: stops[i+1]}}.Middle()) {
			stroke = "━"
		}
		width := max(columnOf(stops[i+1], over)-column, len(label)+1)
		line.WriteString(strings.Repeat(stroke, width-1))
		labels.WriteString(strings.Repeat(" ", width-len(label)))
		column += width
	}
	return "\n  " + line.String() + "\n  " + labels.String() + "\n"
}

func mark(s cuts.Set, n *big.Rat) string {
	switch {
	case s.Has(n):
		return "●"
	case slices.ContainsFunc(s, func(piece cuts.Span) bool { return piece.Closure().Contains(cuts.Point(n)) }):
		return "○"
	}
	return "┼"
}

func columnOf(n *big.Rat, over cuts.Span) int {
	share := new(big.Rat).Sub(n, over.From.Value)
	fraction, _ := share.Quo(share, new(big.Rat).Sub(over.To.Value, over.From.Value)).Float64()
	return int(fraction*lineWidth + 0.5)
}
