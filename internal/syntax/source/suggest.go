package source

import (
	"fmt"
	"slices"
	"strings"
)

// DidYouMean returns `; did you mean "x"?` for the candidates closest to word, or "" if none is close.
func DidYouMean(word string, candidates []string) string {
	target := []rune(strings.ToLower(word))
	limit := min(3, (len(target)+1)/3)
	var best []string
	for _, candidate := range candidates {
		d := distance(target, []rune(strings.ToLower(candidate)), limit)
		if d < limit {
			limit, best = d, nil
		}
		if d == limit && candidate != word {
			best = append(best, fmt.Sprintf("%q", candidate))
		}
	}
	if len(best) == 0 {
		return ""
	}
	slices.Sort(best)
	best = slices.Compact(best)
	return "; did you mean " + strings.Join(best[:min(3, len(best))], " or ") + "?"
}

// distance counts the insertions, deletions, substitutions and swaps that turn a into b.
// Past limit it may return any larger number.
func distance(a, b []rune, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit || len(a) > 200 {
		return limit + 1
	}
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range old {
		old[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(old[j+1]+1, row[j]+1, old[j]+cost)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
