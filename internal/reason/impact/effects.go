package impact

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// A Subsumption is one between old classes, satisfiable in both versions, that only one of the versions entails.
type Subsumption struct {
	Sub, Super kb.Term
	Lost       bool
	// Followers counts the further side effects that follow from this one along the hierarchy.
	Followers int
}

// Axiom returns the subsumption as an axiom.
func (s Subsumption) Axiom() kb.Term { return kb.New(kb.SubClassOf, s.Sub, s.Super) }

// Subsumptions returns all that are gained, or all that are lost, those of each class together.
func (i *Impact) Subsumptions(lost bool) (found []Subsumption) {
	if i.wasInconsistent {
		return nil
	}
	from, to := i.sides(lost)
	counts := func(class kb.Term) bool { return i.oldTerms().Has(class) && !from.isEmpty(class) && class != kb.Thing }
	unmoved := make(map[*taxonomy.Node]bool, len(to.hierarchy.Nodes))
	for _, node := range to.hierarchy.Nodes {
		was := from.hierarchy.Node(node.Members[0])
		unmoved[node] = slices.Equal(node.Members, was.Members) && !slices.ContainsFunc(node.Parents, func(parent *taxonomy.Node) bool {
			return !unmoved[parent] || !slices.Contains(was.Parents, from.hierarchy.Node(parent.Members[0]))
		})
		if unmoved[node] {
			continue
		}
		above := append([]*taxonomy.Node{node}, node.Ancestors()...)
		for _, class := range slices.DeleteFunc(slices.Clone(node.Members), func(c kb.Term) bool { return !counts(c) }) {
			known := append(from.hierarchy.Node(class).Ancestors(), from.hierarchy.Node(class))
			for _, upper := range above {
				for _, super := range upper.Members {
					if !slices.Contains(known, from.hierarchy.Node(super)) && counts(super) {
						found = append(found, Subsumption{Sub: class, Super: super, Lost: lost})
					}
				}
			}
		}
	}
	return found
}

// sides returns the version that lacks a gained or lost subsumption, and the one that has it.
func (i *Impact) sides(lost bool) (from, to Part) {
	if lost {
		return i.New, i.Old
	}
	return i.Old, i.New
}

// SideEffects returns the subsumptions between wanted classes that are gained or lost, and cannot be read off the stated
// hierarchy of the version that has them. Those that follow from others are only counted; the most followed come first.
func (i *Impact) SideEffects(wanted func(class kb.Term) bool) (effects []Subsumption) {
	for _, lost := range []bool{false, true} {
		_, to := i.sides(lost)
		effects = append(effects, roots(to.hierarchy, unstated(to.Axioms, i.Subsumptions(lost), wanted), lost)...)
	}
	slices.SortFunc(effects, func(a, b Subsumption) int {
		return cmp.Or(b.Followers-a.Followers, kb.Compare(a.Sub, b.Sub), kb.Compare(a.Super, b.Super))
	})
	return effects
}

// unstated returns, for each class, the superclasses among the subsumptions to which no path of stated parents leads.
func unstated(axioms []kb.Term, subsumptions []Subsumption, wanted func(kb.Term) bool) map[kb.Term][]kb.Term {
	if len(subsumptions) == 0 {
		return nil
	}
	parents, supers := map[kb.Term][]kb.Term{}, map[kb.Term][]kb.Term{}
	for sub, super := range taxonomy.Asserted(axioms) {
		parents[sub] = append(parents[sub], super)
	}
	var stated kb.Set
	for at, s := range subsumptions {
		if at == 0 || s.Sub != subsumptions[at-1].Sub {
			stated = kb.Set{}
			for queue := []kb.Term{s.Sub}; len(queue) > 0; queue = queue[1:] {
				if stated.Add(queue[0]) {
					queue = append(queue, parents[queue[0]]...)
				}
			}
		}
		if !stated.Has(s.Super) && wanted(s.Sub) && wanted(s.Super) {
			supers[s.Sub] = append(supers[s.Sub], s.Super)
		}
	}
	return supers
}

// roots counts each subsumption under one that it follows from: of a parent to the same class, or of the same class to a child.
func roots(hierarchy *taxonomy.Taxonomy, supers map[kb.Term][]kb.Term, lost bool) (found []Subsumption) {
	type pair struct{ sub, super kb.Term }
	known := map[pair]pair{}
	var rootOf func(p pair) pair
	rootOf = func(p pair) pair {
		if root, ok := known[p]; ok {
			return root
		}
		var sources []pair
		for _, parent := range hierarchy.Node(p.sub).Parents {
			if slices.Contains(supers[parent.Members[0]], p.super) {
				sources = append(sources, pair{parent.Members[0], p.super})
			}
		}
		for _, lower := range supers[p.sub] {
			if slices.Contains(hierarchy.Node(lower).Parents, hierarchy.Node(p.super)) {
				sources = append(sources, pair{p.sub, lower})
			}
		}
		if known[p] = p; len(sources) > 0 {
			known[p] = rootOf(slices.MinFunc(sources, func(a, b pair) int { return cmp.Or(kb.Compare(a.sub, b.sub), kb.Compare(a.super, b.super)) }))
		}
		return known[p]
	}
	counts := map[pair]int{}
	for sub, above := range supers {
		for _, super := range above {
			counts[rootOf(pair{sub, super})]++
		}
	}
	for p, n := range counts {
		found = append(found, Subsumption{Sub: p.sub, Super: p.super, Lost: lost, Followers: n - 1})
	}
	return found
}
