package fuzzy

import (
	"math/big"
	"slices"
	"strings"
)

const lineWidth = 60

// numberLine draws a set within the range of n, to scale where the labels leave room:
//
//	○━━━━━━━━━━━━━━○─────────●━━━━━━━━━━●
//	0              0.4       2/3        1
func numberLine(s set, over span) string {
	stops := []*big.Rat{over.from.value}
	for _, piece := range s {
		stops = append(stops, piece.from.value, piece.to.value)
	}
	stops = slices.CompactFunc(append(stops, over.to.value), func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })

	var line, labels strings.Builder
	for i, column := 0, 0; i < len(stops); i++ {
		label := number(stops[i])
		line.WriteString(s.mark(stops[i]))
		labels.WriteString(label)
		if i+1 == len(stops) {
			break
		}
		stroke := "─"
		if s.has(span{edge{value: stops[i]}, edge{value: stops[i+1]}}.middle()) {
			stroke = "━"
		}
		width := max(columnOf(stops[i+1], over)-column, len(label)+1)
		line.WriteString(strings.Repeat(stroke, width-1))
		labels.WriteString(strings.Repeat(" ", width-len(label)))
		column += width
	}
	return "\n  " + line.String() + "\n  " + labels.String() + "\n"
}

func (s set) has(n *big.Rat) bool {
	return slices.ContainsFunc(s, func(piece span) bool { return piece.contains(point(n)) })
}

func (s set) mark(n *big.Rat) string {
	switch {
	case s.has(n):
		return "●"
	case slices.ContainsFunc(s, func(piece span) bool { return piece.closure().contains(point(n)) }):
		return "○"
	}
	return "┼"
}

func columnOf(n *big.Rat, over span) int {
	share := new(big.Rat).Sub(n, over.from.value)
	fraction, _ := share.Quo(share, new(big.Rat).Sub(over.to.value, over.from.value)).Float64()
	return int(fraction*lineWidth + 0.5)
}
