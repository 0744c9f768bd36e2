package bounds

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A graph has a node for each individual, and after those one for each kind of anonymous element: a witness.
// A witness stands for a different element under each of its parents, so the model is the graph's unravelling.
type graph struct {
	*labels
	ctx context.Context //nolint:containedctx // a graph lives for one call
	// root has, by individual, the node that stands for all that are the same. Equalities that turn up go to same, for the next graph.
	root []int32
	same partition

	label         []label
	links, values adjacency
	// derived has the links that are not stated: loops, and those to and from nominals.
	derived   map[int32][]edge
	isDerived map[triple]bool
	witnesses []witness
	bySeed    map[[2]int32]int32

	queue  []int32
	queued []bool
	// choosing says that the graph is to become one model, and need not hold only what is entailed.
	choosing bool
	// The graph has met a contradiction; an equality; something that may keep it from being a model; the end of its time or room.
	clashed, merged, doubtful, stopped bool

	found []int32
}

type witness struct {
	// toParent is noRole for the blank node.
	toParent role
	// parents have read its label since the last change was announced to them.
	parents   []int32
	announced label
}

const noRole role = -1

func newGraph(ctx context.Context, l *labels, same partition) *graph {
	size := len(same)
	g := &graph{
		labels: l, ctx: ctx, same: same, root: make([]int32, size), label: make([]label, size), queued: make([]bool, size),
		queue: make([]int32, 0, 2*size), derived: map[int32][]edge{}, isDerived: map[triple]bool{}, bySeed: map[[2]int32]int32{},
	}
	for x := range int32(size) {
		if g.root[x], g.label[x] = same.find(x), least; g.root[x] == x {
			g.enqueue(x)
		}
	}
	g.links = newAdjacency(size, func(yield func(triple)) {
		for _, t := range l.links {
			yield(triple{g.root[t.from], edge{t.role, g.root[t.to]}})
			yield(triple{g.root[t.to], edge{t.role.inverse(), g.root[t.from]}})
		}
	})
	g.values = newAdjacency(size, func(yield func(triple)) {
		for _, t := range l.values {
			yield(triple{g.root[t.from], t.edge})
		}
	})
	for _, m := range l.types {
		g.add(g.root[m.who], g.of(m.atom))
	}
	g.addTypesOfValues()
	g.newWitness(noRole, least)
	return g
}

// blank is the node for the individuals that no axiom mentions. It also keeps the domain from being empty.
func (g *graph) blank() int32 { return int32(len(g.root)) }

func (g *graph) isWitness(x int32) bool { return x >= g.blank() }

// isElement is false of a node that another stands for.
func (g *graph) isElement(x int32) bool {
	if g.isWitness(x) {
		return g.first(g.label[x], nominal) == nil
	}
	return g.root[x] == x
}

func (g *graph) addTypesOfValues() {
	triggers := make([][]trigger, 2*len(g.roles))
	for _, t := range g.valued {
		for r := range triggers {
			if g.implies(role(r), t.role) {
				triggers[r] = append(triggers[r], t)
			}
		}
	}
	for x := range g.blank() {
		for _, e := range g.values.from(x) {
			for _, t := range triggers[e.role] {
				if !g.has(g.label[x], t.head) && g.isIn(kb.Term(e.to), t.values) && (t.n == 1 || len(g.valuesOf(x, t.role, t.values)) >= t.n) {
					g.add(x, g.of(t.head))
				}
			}
		}
	}
}

func (g *graph) enqueue(x int32) {
	if !g.queued[x] {
		g.queued[x], g.queue = true, append(g.queue, x)
	}
}

func (g *graph) add(x int32, more label) {
	if joined := g.join(g.label[x], more); joined == clash {
		g.clashed = true
	} else if joined != g.label[x] {
		g.label[x] = joined
		g.enqueue(x)
	}
}

// propagate applies all that needs no choice.
func (g *graph) propagate() {
	for steps := 1; len(g.queue) > 0 && !g.clashed && !g.stopped; steps++ {
		x := g.queue[0]
		g.queue, g.queued[x] = g.queue[1:], false
		g.visit(x)
		g.stopped = g.work > g.mostWork || steps%1024 == 0 && g.ctx.Err() != nil
	}
}

func (g *graph) visit(x int32) {
	own := g.label[x]
	for _, d := range g.all[own].demands {
		switch d.kind {
		case atLeast:
			g.satisfy(x, d)
		case loop:
			g.link(x, d.role, x)
		case nominal:
			g.identify(x, g.root[d.who])
		case disjunction:
			g.add(x, g.inAllCases(own, d.options))
		}
	}
	g.send(x, g.links.from(x))
	g.send(x, g.derived[x])
	if g.isWitness(x) {
		w := &g.witnesses[x-g.blank()]
		if w.announced != own {
			for _, parent := range w.parents {
				g.enqueue(parent)
			}
			w.announced, w.parents = own, nil
		}
	}
}

// send applies
//
//	A(x)    r(x, y)
//	───────────────   if A ⊑ ∀r.B
//	     B(y)
func (g *graph) send(x int32, edges []edge) {
	last, message := noRole, least
	for _, e := range edges {
		if e.role != last {
			last, message = e.role, g.message(g.label[x], e.role)
		}
		if g.add(e.to, message); e.to != x {
			continue
		}
		for _, t := range g.loops {
			if g.implies(e.role, t.role) {
				g.add(x, g.of(t.head))
			}
		}
	}
}

// satisfy lets a node hear from the witness of an existential restriction.
func (g *graph) satisfy(x int32, d *demand) {
	y := g.witnessOf(x, d)
	if g.clashed {
		return
	}
	w := &g.witnesses[y-g.blank()]
	w.parents = append(w.parents, x)
	g.add(x, g.message(g.label[y], d.role.inverse()))
	if is := g.first(g.label[y], nominal); is != nil {
		g.link(x, d.role, g.root[is.who])
		g.clashed = g.clashed || d.n > 1
	}
}

// witnessOf returns the node for a successor of which nothing is known but what x asks of it.
func (g *graph) witnessOf(x int32, d *demand) int32 {
	seed := g.join(g.of(d.filler), g.message(g.label[x], d.role))
	y, known := g.bySeed[[2]int32{int32(d.role), int32(seed)}]
	if !known {
		y = g.newWitness(d.role.inverse(), seed)
		g.bySeed[[2]int32{int32(d.role), int32(seed)}] = y
	}
	return y
}

func (g *graph) newWitness(toParent role, seed label) int32 {
	y := int32(len(g.label))
	g.label, g.queued, g.witnesses = append(g.label, least), append(g.queued, false), append(g.witnesses, witness{toParent: toParent})
	g.enqueue(y)
	g.add(y, seed)
	return y
}

func (g *graph) link(x int32, r role, y int32) {
	for _, t := range []triple{{x, edge{r, y}}, {y, edge{r.inverse(), x}}} {
		if !g.isDerived[t] {
			g.isDerived[t], g.derived[t.from] = true, append(g.derived[t.from], t.edge)
			g.send(t.from, []edge{t.edge})
		}
	}
}

// identify notes that a node is the same as an individual.
func (g *graph) identify(x, individual int32) {
	if g.isWitness(x) {
		g.add(individual, g.label[x])
	} else if g.same.unite(x, individual) {
		g.merged = true
	}
}

// neighbours returns the nodes with an atom that links of a role lead to, in order. The next call overwrites them.
func (g *graph) neighbours(x int32, r role, filler atom) []int32 {
	g.found = g.found[:0]
	for _, edges := range [][]edge{g.links.from(x), g.derived[x]} {
		for _, e := range edges {
			if g.implies(e.role, r) && (filler == top || g.has(g.label[e.to], filler)) {
				g.found = append(g.found, e.to)
			}
		}
	}
	slices.Sort(g.found)
	return slices.Compact(g.found)
}

// valuesOf is like neighbours, for the stated values in a data range.
func (g *graph) valuesOf(x int32, r role, values kb.Term) []int32 {
	g.found = g.found[:0]
	for _, e := range g.values.from(x) {
		if g.implies(e.role, r) && g.isIn(kb.Term(e.to), values) {
			g.found = append(g.found, e.to)
		}
	}
	slices.Sort(g.found)
	return slices.Compact(g.found)
}
