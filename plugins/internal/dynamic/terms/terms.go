// Package terms has the searches through terms that the calculi of actions and operations share.
package terms

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Index lists the statements under each of their leaves that is wanted.
func Index(statements []kb.Term, wanted func(kb.Term) bool) map[kb.Term][]kb.Term {
	under := map[kb.Term][]kb.Term{}
	for _, statement := range statements {
		statement.Walk(func(t kb.Term) bool {
			if wanted(t) {
				if list := under[t]; len(list) == 0 || list[len(list)-1] != statement {
					under[t] = append(list, statement)
				}
			}
			return true
		})
	}
	return under
}

// Closure returns what can be reached from start, which comes first.
func Closure(start kb.Term, next func(kb.Term) []kb.Term) []kb.Term {
	var seen kb.Set
	seen.Add(start)
	found := []kb.Term{start}
	for i := 0; i < len(found); i++ {
		for _, t := range next(found[i]) {
			if seen.Add(t) {
				found = append(found, t)
			}
		}
	}
	return found
}

// Sorted puts terms in an order that is the same in every run, in place, and drops repeats.
func Sorted(terms []kb.Term) []kb.Term {
	slices.SortFunc(terms, kb.Compare)
	return slices.Compact(terms)
}

// Find returns the terms inside t that match, without looking inside those.
func Find(t kb.Term, matches func(kb.Term) bool) (found []kb.Term) {
	var seen kb.Set
	t.Walk(func(t kb.Term) bool {
		if !seen.Add(t) {
			return false
		}
		if matches(t) {
			found = append(found, t)
			return false
		}
		return true
	})
	return found
}

// OfKind returns the test for having one of the kinds.
func OfKind(kinds ...kb.Kind) func(kb.Term) bool {
	return func(t kb.Term) bool { return slices.Contains(kinds, t.Kind()) }
}

// Filter returns a new slice of the items to keep.
func Filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// OnCycles returns the keys that can be reached from themselves, by Tarjan's algorithm.
func OnCycles(nodes map[kb.Term]kb.Term, next func(kb.Term) []kb.Term) (cyclic []kb.Term) {
	const finished = 1 << 30
	position := map[kb.Term]int{} // on the stack, from 1
	var stack []kb.Term
	var visit func(kb.Term) int
	visit = func(node kb.Term) int {
		if at := position[node]; at != 0 {
			return at
		}
		stack = append(stack, node)
		at, lowest := len(stack), finished
		position[node] = at
		for _, other := range next(node) {
			lowest = min(lowest, visit(other))
		}
		if lowest < at {
			return lowest
		}
		if lowest == at {
			cyclic = append(cyclic, stack[at-1:]...)
		}
		for _, member := range stack[at-1:] {
			position[member] = finished
		}
		stack = stack[:at-1]
		return finished
	}
	for node := range nodes {
		visit(node)
	}
	return cyclic
}

// Tuples yields each way to choose n terms. It reuses the slice.
func Tuples(n int, choices func(position int) []kb.Term) func(yield func([]kb.Term) bool) {
	return func(yield func([]kb.Term) bool) {
		tuple := make([]kb.Term, n)
		var fill func(int) bool
		fill = func(i int) bool {
			if i == n {
				return yield(tuple)
			}
			return !slices.ContainsFunc(choices(i), func(choice kb.Term) bool {
				tuple[i] = choice
				return !fill(i + 1)
			})
		}
		fill(0)
	}
}

// NamedIn returns the named individuals in the terms, sorted.
func NamedIn(terms ...kb.Term) []kb.Term {
	return Sorted(slices.DeleteFunc(kb.Signature(terms...), func(t kb.Term) bool { return t.Kind() != kb.NamedIndividual }))
}

// Conjuncts returns the formulas whose conjunction is the given one.
func Conjuncts(formula kb.Term) []kb.Term {
	return Find(formula, func(t kb.Term) bool { return t.Kind() != kb.And })
}
