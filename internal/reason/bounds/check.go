package bounds

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// check looks at all that propagation does not see to. If it notes nothing, the graph unravels to a model.
func (g *graph) check() {
	blank := g.blank()
	g.doubtful = !g.isElement(blank) || slices.ContainsFunc(g.derived[blank], func(e edge) bool { return e.to != blank })
	for x := range int32(len(g.label)) {
		if !g.isElement(x) {
			continue
		}
		for _, d := range g.all[g.label[x]].demands {
			g.checkDemand(x, d)
		}
		for _, pair := range g.disjoint {
			g.checkDisjoint(x, pair[0], pair[1])
		}
	}
	named := g.checkDifferences()
	for _, k := range g.keys {
		g.checkKey(k, named)
	}
}

func (g *graph) checkDemand(x int32, d *demand) {
	switch d.kind {
	case disjunction:
		g.doubtful = true
	case atLeastValues:
		g.doubtful = g.doubtful || g.breaks(x, d)
	case atMostValues:
		g.clashed = g.clashed || g.breaks(x, d)
	case atMost:
		if !g.breaks(x, d) {
			return
		}
		g.doubtful = true
		individuals := slices.DeleteFunc(g.neighbours(x, d.role, d.filler), g.isWitness)
		for i := d.n; i < len(individuals) && (d.n == 1 || g.choosing); i++ {
			g.identify(individuals[i], individuals[d.n-1])
		}
	}
}

// breaks reports whether a node, as it is, may have too many neighbours or the wrong number of values.
func (g *graph) breaks(x int32, d *demand) bool {
	switch d.kind {
	case atLeastValues:
		return len(g.valuesOf(x, d.role, d.values)) < d.n
	case atMostValues:
		return len(g.valuesOf(x, d.role, d.values)) > d.n
	case atMost:
		return g.exceeds(x, d)
	}
	return false
}

func (g *graph) exceeds(x int32, limit *demand) bool {
	linked := g.neighbours(x, limit.role, limit.filler)
	room := limit.n - len(linked)
	if slices.ContainsFunc(linked, func(y int32) bool { return y != x && g.isWitness(y) }) {
		return true // it stands for any number of elements
	}
	if g.leadsToParent(x, limit.role) {
		room--
	}
	for _, d := range g.all[g.label[x]].demands {
		if room < 0 || d.kind != atLeast || !g.implies(d.role, limit.role) {
			continue
		}
		// Where individuals meet the demand, the model does without its witness.
		if g.has(g.label[g.witnessOf(x, d)], limit.filler) && len(slices.DeleteFunc(g.neighbours(x, d.role, d.filler), g.isWitness)) < d.n {
			room -= d.n
		}
	}
	return room < 0
}

func (g *graph) leadsToParent(x int32, r role) bool {
	return x > g.blank() && g.implies(g.witnesses[x-g.blank()].toParent, r)
}

func (g *graph) checkDisjoint(x int32, r, s role) {
	byR := slices.Clone(g.neighbours(x, r, top))
	if len(byR) == 0 && !g.isWitness(x) {
		return
	}
	byS := g.neighbours(x, s, top)
	for _, y := range byS {
		if _, both := slices.BinarySearch(byR, y); both {
			g.clashed = true
		}
	}
	// The parent of a witness may be any of the nominals that it links to.
	if g.leadsToParent(x, r) && (g.leadsToParent(x, s) || len(byS) > 0) || g.leadsToParent(x, s) && len(byR) > 0 {
		g.doubtful = true
	}
}

// checkDifferences also returns which nodes have a name.
func (g *graph) checkDifferences() (named []bool) {
	named = make([]bool, len(g.root))
	for i, individual := range g.individuals {
		if individual.Kind() == kb.NamedIndividual {
			g.clashed = g.clashed || g.uniqueNames && named[g.root[i]]
			named[g.root[i]] = true
		}
	}
	for _, group := range g.different {
		seen := make(map[int32]bool, len(group))
		for _, i := range group {
			g.clashed = g.clashed || seen[g.root[i]]
			seen[g.root[i]] = true
		}
	}
	return named
}

// checkKey files each member under each combination of its values, in a trie, and identifies those that meet there.
func (g *graph) checkKey(k key, named []bool) {
	const mostCombinations = 1 << 12
	trie, holders := map[[2]int32]int32{}, map[int32]int32{}
	for x := range g.blank() {
		if !named[x] || !g.has(g.label[x], k.class) {
			continue
		}
		places := []int32{0}
		for _, r := range k.roles {
			values := slices.Clone(g.valuesOf(x, r, kb.RDFSLiteral))
			values = append(values, slices.DeleteFunc(g.neighbours(x, r, top), func(y int32) bool { return g.isWitness(y) || !named[y] })...)
			if len(places)*len(values) > mostCombinations {
				g.stopped = true
				return
			}
			places = descend(trie, places, values)
		}
		for _, place := range places {
			if holder, taken := holders[place]; taken {
				g.identify(x, holder)
			}
			holders[place] = x
		}
	}
	// With no property to tell them apart, the individuals that no axiom mentions would be the same too.
	g.doubtful = g.doubtful || len(k.roles) == 0
}

func descend(trie map[[2]int32]int32, places, values []int32) (below []int32) {
	for _, place := range places {
		for _, value := range values {
			step := [2]int32{place, value}
			if trie[step] == 0 {
				trie[step] = int32(len(trie) + 1)
			}
			below = append(below, trie[step])
		}
	}
	return below
}
