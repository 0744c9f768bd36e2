package impact

import (
	"cmp"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Accidents returns the sets of equivalent, satisfiable classes that have two which no chain
// of stated equivalences between names links, and which pass a test. Two such come first in each.
func Accidents(hierarchy *taxonomy.Taxonomy, axioms []kb.Term, counts func(a, b kb.Term) bool) (sets [][]kb.Term) {
	leaders := sync.OnceValue(func() map[kb.Term]kb.Term { return statedEquivalents(axioms) })
	for _, node := range hierarchy.Nodes {
		for at, a := range node.Members {
			other := slices.IndexFunc(node.Members[at+1:], func(b kb.Term) bool {
				return cmp.Or(leaders()[a], a) != cmp.Or(leaders()[b], b) && counts(a, b)
			})
			if other >= 0 {
				b := node.Members[at+1+other]
				rest := slices.DeleteFunc(slices.Clone(node.Members), func(c kb.Term) bool { return c == a || c == b })
				sets = append(sets, append([]kb.Term{a, b}, rest...))
				break
			}
		}
	}
	slices.SortFunc(sets, func(a, b []kb.Term) int { return kb.Compare(a[0], b[0]) })
	return sets
}

// statedEquivalents maps classes to one that stands for all that are stated to be equivalent to them, in any number of steps.
func statedEquivalents(axioms []kb.Term) map[kb.Term]kb.Term {
	links := map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		if axiom.Kind() == kb.EquivalentClasses {
			names := slices.DeleteFunc(slices.Clone(axiom.Args()), func(c kb.Term) bool { return c.Kind() != kb.Class })
			for _, name := range names {
				links[name] = append(links[name], names...)
			}
		}
	}
	leaders := map[kb.Term]kb.Term{}
	for leader := range links {
		for queue := []kb.Term{leader}; len(queue) > 0; queue = queue[1:] {
			if leaders[queue[0]] == 0 {
				leaders[queue[0]], queue = leader, append(queue, links[queue[0]]...)
			}
		}
	}
	return leaders
}
