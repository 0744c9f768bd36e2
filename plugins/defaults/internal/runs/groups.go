package runs

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// reachable leaves out, in place, what can no longer become ready.
func (w *State) reachable(a agenda) agenda {
	marked := make([]bool, len(a))
	for i, it := range a {
		marked[i] = it.ready
	}
	w.graph(a, enabling).spread(marked)
	kept := a[:0]
	for i, it := range a {
		if marked[i] {
			kept = append(kept, it)
		}
	}
	return kept
}

// contested marks the items that can block or be blocked, or enable one that can. Each other item fires in every
// run in which it becomes ready, and its place in the order is of no consequence.
func (w *State) contested(a agenda) []bool {
	contested, rivals := make([]bool, len(a)), w.graph(a, either(blocking))
	for i := range a {
		rivals.neighbours(i, func(j int) { contested[i], contested[j] = true, true })
	}
	w.graph(a, func(x, y item) relevance.Distance { return enabling(y, x) }).spread(contested)
	return contested
}

// groups splits an agenda into parts whose conclusions cannot bear on each other.
func (w *State) groups(a agenda) (groups []agenda) {
	placed, g := make([]bool, len(a)), w.graph(a, either(bearing))
	for i := range a {
		if !placed[i] {
			placed[i] = true
			members := g.follow([]int{i}, placed)
			slices.Sort(members)
			group := make(agenda, len(members))
			for at, member := range members {
				group[at] = a[member]
			}
			groups = append(groups, group)
		}
	}
	return groups
}

// A relation gives the distance over which one item may act on another.
type relation func(x, y item) relevance.Distance

func blocking(x, y item) relevance.Distance {
	link := theory.LinkBetween(x.Rule, y.Rule)
	if y.safe {
		return link.Delays
	}
	return max(link.Blocks, link.Delays)
}

func clashing(x, y item) relevance.Distance {
	if y.bounded {
		return relevance.Unrelated
	}
	return theory.LinkBetween(x.Rule, y.Rule).Clashes
}

func enabling(x, y item) relevance.Distance {
	if y.ready {
		return relevance.Unrelated
	}
	return theory.LinkBetween(x.Rule, y.Rule).Enables
}

func bearing(x, y item) relevance.Distance {
	return max(enabling(x, y), blocking(x, y), clashing(x, y))
}

func either(r relation) relation {
	return func(x, y item) relevance.Distance { return max(r(x, y), r(y, x)) }
}

// A graph is a relation between the items of an agenda, for one traversal.
type graph struct {
	*theory.Theory
	items   agenda
	related relation
	// first has the position of the first item of each subject, once it is needed.
	first map[*Subject]int
	// swept has the items, less their subjects, for which all subjects have been looked at. Once is enough.
	swept map[item]bool
}

func (w *State) graph(a agenda, related relation) *graph {
	return &graph{Theory: w.Theory, items: a, related: related}
}

func (g *graph) neighbours(i int, visit func(j int)) {
	scan := func(from, to int, apart relevance.Distance) {
		for j := from; j < to; j++ {
			if j != i && g.related(g.items[i], g.items[j]) >= apart {
				visit(j)
			}
		}
	}
	it := g.items[i]
	from, to := g.items.around(i)
	scan(from, to, relevance.Near)
	kind := item{Firing: Firing{Rule: it.Rule}, ready: it.ready, bounded: it.bounded, safe: it.safe}
	if it.Rule.Reach <= relevance.Near || to-from == len(g.items) || g.swept[kind] {
		return
	}
	if g.first == nil {
		g.first, g.swept = map[*Subject]int{}, map[item]bool{}
		for j, other := range slices.Backward(g.items) {
			g.first[other.Subject] = j
		}
	}
	nearby := it.Subject.neighbourhood(it.Rule.Reach, g.Travelled.Has)
	if nearby == nil {
		g.swept[kind] = true
		scan(0, len(g.items), relevance.Adjacent)
	}
	for other, apart := range nearby {
		if j, listed := g.first[other]; listed && other != it.Subject {
			from, to = g.items.around(j)
			scan(from, to, apart)
		}
	}
}

// spread marks every item that the marked ones lead to.
func (g *graph) spread(marked []bool) {
	var queue []int
	for i, is := range marked {
		if is {
			queue = append(queue, i)
		}
	}
	if len(queue) < len(marked) {
		g.follow(queue, marked)
	}
}

// follow extends the queue by the unmarked items that it leads to, and marks them.
func (g *graph) follow(queue []int, marked []bool) []int {
	for at := 0; at < len(queue); at++ {
		g.neighbours(queue[at], func(j int) {
			if !marked[j] {
				marked[j], queue = true, append(queue, j)
			}
		})
	}
	return queue
}
