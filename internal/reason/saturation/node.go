package saturation

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A node is the context of one concept, its root: all that has been derived about it. It is also
// an element of the canonical model. One worker at a time has it; the others post to its inbox.
type node struct {
	root      conceptID
	subsumers set
	// existentials are those on the left of an axiom whose filler is a subsumer.
	existentials []conceptID
	out          []outLinks
	in           []inLinks
	// doubtful says that some check fails here or at a node that this one leads to.
	doubtful bool

	mutex  sync.Mutex
	inbox  []conclusion
	queued bool
}

type outLinks struct {
	role    roleID
	targets set
}

type inLinks struct {
	role    roleID
	sources []conceptID
}

// A conclusion is news for a node.
type conclusion struct {
	kind    conclusionKind
	role    roleID
	concept conceptID
}

type conclusionKind uint8

const (
	derived  conclusionKind = iota // the concept is a subsumer
	composed                       // the same, and its parts are known already
	linkTo                         // the root has a role-successor in the concept
	linkFrom                       // the concept has a role-successor in the root
)

// A worker applies the rules on one core.
type worker struct {
	*index
	nodes []atomic.Pointer[node]
	// queue holds the nodes that this worker woke. It is a stack, so successors are done
	// before their predecessors go on, and answer them in one batch.
	queue   []*node
	created []*node

	at   *node
	todo []conclusion
}

// node returns the node of a concept, starting it if it is new:
//
//	─────   ─────
//	C ⊑ C   C ⊑ ⊤
func (w *worker) node(root conceptID) *node {
	if n := w.nodes[root].Load(); n != nil {
		return n
	}
	n := &node{root: root, queued: true}
	if w.nodes[root].CompareAndSwap(nil, n) {
		w.queue = append(w.queue, n)
		w.created = append(w.created, n)
	}
	return w.nodes[root].Load()
}

func (w *worker) post(to conceptID, c conclusion) {
	if to == w.at.root {
		w.todo = append(w.todo, c)
		return
	}
	n := w.node(to)
	n.mutex.Lock()
	n.inbox = append(n.inbox, c)
	asleep := !n.queued
	n.queued = true
	n.mutex.Unlock()
	if asleep {
		w.queue = append(w.queue, n)
	}
}

// visit works on a node until its inbox is empty.
func (w *worker) visit(n *node) {
	w.at = n
	if n.subsumers.size == 0 {
		n.subsumers.resize(16)
		w.derive(top)
		w.derive(n.root)
	}
	for {
		for len(w.todo) > 0 {
			c := w.todo[len(w.todo)-1]
			w.todo = w.todo[:len(w.todo)-1]
			w.apply(c)
		}
		n.mutex.Lock()
		w.todo, n.inbox = append(w.todo, n.inbox...), nil
		n.queued = len(w.todo) > 0
		n.mutex.Unlock()
		if len(w.todo) == 0 {
			return
		}
	}
}

// run empties the queue, then takes roots until there are none or ctx ends.
func (w *worker) run(ctx context.Context, roots []conceptID, next *atomic.Int64) {
	for steps := 0; steps%64 != 0 || ctx.Err() == nil; steps++ {
		if last := len(w.queue) - 1; last >= 0 {
			n := w.queue[last]
			w.queue = w.queue[:last]
			w.visit(n)
		} else if i := int(next.Add(1)) - 1; i < len(roots) {
			w.node(roots[i])
		} else {
			return
		}
	}
}

// saturate finishes the nodes of the given roots and of all that they lead to.
// Work that is interrupted is taken up by the next call.
func (e *Engine) saturate(ctx context.Context, roots ...conceptID) error {
	e.nodes = append(e.nodes, make([]atomic.Pointer[node], len(e.concepts)-len(e.nodes))...)
	workers := make([]*worker, min(runtime.GOMAXPROCS(0), 1+len(roots)/256))
	for i := range workers {
		workers[i] = &worker{index: e.index, nodes: e.nodes}
	}
	workers[0].queue, e.interrupted = e.interrupted, nil

	var next atomic.Int64
	var group sync.WaitGroup
	for _, w := range workers[1:] {
		group.Go(func() { w.run(ctx, roots, &next) })
	}
	workers[0].run(ctx, roots, &next)
	group.Wait()

	for _, w := range workers {
		e.interrupted = append(e.interrupted, w.queue...)
		e.unchecked = append(e.unchecked, w.created...)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return e.checkModel(ctx)
}
