package datatype

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Satisfiable reports whether each variable can take a value that lies in all of its ranges,
// such that the variables of each given pair differ.
func (m *Map) Satisfiable(variables [][]kb.Term, different [][2]int) bool {
	a := assignment{rivals: make([][]int, len(variables)), choices: make([][]kb.Term, len(variables))}
	for _, pair := range different {
		if pair[0] == pair[1] {
			return false
		}
		a.rivals[pair[0]] = append(a.rivals[pair[0]], pair[1])
		a.rivals[pair[1]] = append(a.rivals[pair[1]], pair[0])
	}
	// A variable with more values than rivals can always choose last.
	var tight []int
	for v, ranges := range variables {
		slices.Sort(a.rivals[v])
		a.rivals[v] = slices.Compact(a.rivals[v])
		if values, few := m.Values(ranges, len(a.rivals[v])); few {
			a.choices[v], tight = values, append(tight, v)
		}
	}
	slices.SortStableFunc(tight, func(v, w int) int { return len(a.choices[v]) - len(a.choices[w]) })
	// Matching decides a set of mutual rivals in polynomial time, where search would meet the pigeonhole problem.
	for rest := tight; len(rest) > 0; {
		var clique []int
		if clique, rest = a.takeClique(rest); !a.canMatch(clique) {
			return false
		}
		if len(clique) == len(tight) {
			return true
		}
	}
	return a.search(tight, make([]kb.Term, len(variables)))
}

type assignment struct {
	rivals  [][]int
	choices [][]kb.Term
}

func (a *assignment) takeClique(variables []int) (clique, rest []int) {
	for _, v := range variables {
		if slices.ContainsFunc(clique, func(w int) bool { _, rival := slices.BinarySearch(a.rivals[v], w); return !rival }) {
			rest = append(rest, v)
		} else {
			clique = append(clique, v)
		}
	}
	return clique, rest
}

// canMatch gives each variable a value of its own, by augmenting paths.
func (a *assignment) canMatch(variables []int) bool {
	holder := map[kb.Term]int{}
	var place func(v int, tried map[kb.Term]bool) bool
	place = func(v int, tried map[kb.Term]bool) bool {
		for _, value := range a.choices[v] {
			if _, taken := holder[value]; !taken {
				holder[value] = v
				return true
			}
		}
		for _, value := range a.choices[v] {
			if !tried[value] {
				if tried[value] = true; place(holder[value], tried) {
					holder[value] = v
					return true
				}
			}
		}
		return false
	}
	return !slices.ContainsFunc(variables, func(v int) bool { return !place(v, map[kb.Term]bool{}) })
}

func (a *assignment) search(open []int, chosen []kb.Term) bool {
	if len(open) == 0 {
		return true
	}
	v := open[0]
	for _, value := range a.choices[v] {
		if !slices.ContainsFunc(a.rivals[v], func(w int) bool { return chosen[w] == value }) {
			if chosen[v] = value; a.search(open[1:], chosen) {
				return true
			}
		}
	}
	chosen[v] = 0
	return false
}
