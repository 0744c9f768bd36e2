package bounds

import "math"

// choose takes an option of each open disjunction, and never takes one back.
// Avoid returns, for a node, a label whose atoms it had better not gain, or clash if any class is to be avoided.
func (g *graph) choose(avoid func(x int32) label) {
	for again := true; again; {
		again = false
		for x := int32(0); int(x) < len(g.label); x++ {
			for g.isElement(x) && g.first(g.label[x], disjunction) != nil {
				if g.clashed || g.stopped {
					return
				}
				g.add(x, g.bestOption(x, avoid(x)))
				g.propagate()
				again = true
			}
		}
	}
}

func (g *graph) bestOption(x int32, avoid label) label {
	own, best, lowest := g.label[x], clash, math.MaxInt
	for _, option := range g.first(own, disjunction).options {
		if next := g.join(own, g.of(option)); next != clash {
			if cost := g.cost(x, next, avoid); cost < lowest {
				best, lowest = next, cost
			}
		}
	}
	return best
}

// cost says how unwelcome a new label is. To break a limit means to merge individuals, which is risked only to be rid of a class.
func (g *graph) cost(x int32, next, avoid label) (cost int) {
	const anyAtom, anyClass, brokenLimit, avoidedClass = 1, 1 << 8, 1 << 16, 1 << 24
	for _, a := range g.all[next].atoms {
		if g.has(g.label[x], a) {
			continue
		}
		switch m := &g.atoms[a]; {
		case m.kind == nominal || g.breaks(x, &m.demand):
			cost += brokenLimit
		case avoid == clash && m.class != 0:
			cost += anyClass
		case g.has(avoid, a) && m.class != 0:
			cost += avoidedClass
		case g.has(avoid, a):
			cost += anyAtom
		}
	}
	return cost
}
