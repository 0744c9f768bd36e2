package saturation

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/kbctl/kbctl/kb"
)

// Nothing is derived about a node from its predecessors, so a node is finished once all that it leads to is.
// Each worker therefore saturates one root at a time in private drafts, reading finished nodes without a lock,
// and then publishes the drafts together. Cores share nothing that still changes.

// A graph holds the finished nodes.
type graph struct {
	nodes      []atomic.Pointer[node] // by root
	_          [64]byte               // keeps the lock, which changes often, off the cache line of nodes
	publishing sync.Mutex
	unchecked  []*node
}

func (g *graph) node(root conceptID) *node { return g.nodes[root].Load() }

// publish adds all the drafts or, if another worker has finished one of their roots meanwhile, none:
// two nodes for one root may have different links, and the drafts fit only each other.
func (g *graph) publish(drafts []*node, needChecks bool) {
	g.publishing.Lock()
	defer g.publishing.Unlock()
	for _, n := range drafts {
		if g.node(n.root) != nil {
			return
		}
	}
	for _, n := range drafts {
		n.in = nil
		g.nodes[n.root].Store(n)
	}
	if needChecks {
		g.unchecked = append(g.unchecked, drafts...)
	}
}

// A worker applies the rules on one core.
type worker struct {
	*index
	finished *graph
	drafts   []*node
	draftOf  map[conceptID]*node
	todo     []conclusion
	path     []conceptID // roots that wait for the next one, their parent
	onPath   map[conceptID]bool
	steps    int
}

func (e *Engine) newWorker() *worker {
	return &worker{index: e.index, finished: &e.graph, draftOf: map[conceptID]*node{}, onPath: map[conceptID]bool{}}
}

// saturate finishes the nodes of the given roots and of all that they lead to.
func (e *Engine) saturate(ctx context.Context, roots ...conceptID) error {
	const batch = 256 // neighbours tend to share nodes, which are better made on one core
	e.nodes = append(e.nodes, make([]atomic.Pointer[node], len(e.concepts)-len(e.nodes))...)
	var taken atomic.Int64
	inParallel(coresFor(len(roots)), func(int) {
		w := e.newWorker()
		for ctx.Err() == nil {
			from := int(taken.Add(batch)) - batch
			if from >= len(roots) {
				return
			}
			for _, root := range roots[from:min(from+batch, len(roots))] {
				if !w.finishWithParents(ctx, root) {
					return
				}
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	return e.checkModel(ctx)
}

// finishWithParents finishes a root after its told superclasses, so that it can inherit from one.
// It reports false if ctx ends first.
func (w *worker) finishWithParents(ctx context.Context, root conceptID) bool {
	for w.path = append(w.path, root); len(w.path) > 0; {
		c := w.path[len(w.path)-1]
		if w.finished.node(c) != nil {
			w.path = w.path[:len(w.path)-1]
			delete(w.onPath, c)
		} else if parent := w.unfinishedParent(c); parent != 0 {
			w.path, w.onPath[c] = append(w.path, parent), true
		} else if !w.attempt(ctx, c) {
			return false
		}
	}
	return true
}

func (w *worker) unfinishedParent(c conceptID) conceptID {
	const most = 8 // past these, looking again and again would cost more than it saves
	told := w.concepts[c].told
	for _, parent := range told[:min(most, len(told))] {
		if w.finished.node(parent) == nil && parent != c && !w.onPath[parent] && w.concepts[parent].term.Kind() == kb.Class {
			return parent
		}
	}
	return 0
}

// attempt saturates a root in drafts and offers them for publishing. It reports false if ctx ends first.
func (w *worker) attempt(ctx context.Context, root conceptID) bool {
	for w.node(root); len(w.todo) > 0; w.steps++ {
		if w.steps%4096 == 0 && ctx.Err() != nil {
			return false
		}
		c := w.todo[len(w.todo)-1]
		w.todo = w.todo[:len(w.todo)-1]
		w.apply(c)
	}
	w.finished.publish(w.drafts, w.hasChecks)
	for _, n := range w.drafts {
		delete(w.draftOf, n.root)
	}
	w.drafts = w.drafts[:0]
	return true
}

// node returns the node of a concept, and whether it is a draft. A new one starts from
//
//	─────   ─────
//	C ⊑ C   C ⊑ ⊤
func (w *worker) node(root conceptID) (n *node, isDraft bool) {
	// If both exist, the attempt is lost anyway.
	if n = w.finished.node(root); n != nil {
		return n, false
	}
	if n = w.draftOf[root]; n == nil {
		n = w.richestParent(root).heir(root)
		w.drafts, w.draftOf[root] = append(w.drafts, n), n
		w.derive(n, top)
		w.derive(n, root)
	}
	return n, true
}

var orphan node

// richestParent returns the finished node of a direct subsumer that has most to hand down.
func (w *worker) richestParent(root conceptID) *node {
	richest := &orphan
	for _, parents := range [...][]conceptID{w.concepts[root].told, w.concepts[root].parts} {
		for _, parent := range parents {
			if n := w.finished.node(parent); n != nil && !n.loops && n.subsumers.size > richest.subsumers.size {
				richest = n
			}
		}
	}
	return richest
}

func coresFor(roots int) int { return min(runtime.GOMAXPROCS(0), 1+roots/512) }

// inParallel calls work with each number below n, all at once.
func inParallel(n int, work func(i int)) {
	var group sync.WaitGroup
	for i := 1; i < n; i++ {
		group.Go(func() { work(i) })
	}
	work(0)
	group.Wait()
}
