package tableau

import "github.com/kbctl/kbctl/internal/reason/tableau/sat"

// A node is an individual, or else anonymous: it then serves as a successor wherever one with its key
// is wanted, as in global caching. Nodes form a graph, with cycles, whose unravelling is the model.
type node struct {
	*anonymous // nil for an individual
	who        individual

	successors []successor
	// users are the nodes that count on this one as it is.
	users []*node
	// cursor is the first successor that explore has not dealt with.
	cursor int32

	// checked means that the node's label is in order, if its successors are.
	checked bool
	// verified means that it is checked, and that each successor is verified or on the stack.
	verified bool
	onStack  bool
	// outdated means that it must be checked again, after the rest of its successors have had their turn.
	outdated bool
	// readsABox means that its check looked at an individual.
	readsABox bool
	// final means that it is verified, and that nothing can change that.
	final bool
	// queued means that an individual is on the ABox's agenda.
	queued bool
}

// A successor is an anonymous node, as it was when it was found to fit at the end of an edge.
type successor struct {
	*node
	edge    []edgeRole
	version int32
}

// An edgeRole is one role of an edge, and the at-least restriction that calls for it, if any does.
type edgeRole struct {
	role    role
	atLeast constraint
}

// An anonymous node holds one solution of the clauses under some assumptions, or the proof that there is none.
type anonymous struct {
	// assumptions are top, then the key, then the facts. A fact is true of the ABox, or says that the
	// element is not some individual.
	assumptions []sat.Lit
	keyEnd      int32
	version     int32
	epoch       int32 // of the ABox, when the facts and label were last compared with it
	failed      bool

	// label starts with the concepts that bear on the parent.
	label    []concept
	outward  int32
	supports []sat.Support
	core     []sat.Lit
}

// explore verifies a node and all that it can reach, depth first. Cycles are trusted: a node on the stack
// counts as verified, and those that relied on it are disturbed if it then changes. It stops early if
// the root is an anonymous node that fails, or an individual that is given a lemma.
func (s *session) explore(root *node) {
	for next := root; next != nil || len(s.stack) > 0; {
		if next != nil {
			next.onStack, next.verified, next.cursor = true, true, 0
			s.stack = append(s.stack, next)
		}
		n := s.stack[len(s.stack)-1]
		if next = s.advance(n); next == nil {
			n.onStack, s.stack = false, s.stack[:len(s.stack)-1]
		}
	}
}

// advance works on a node until it is done, or needs the returned successor verified.
func (s *session) advance(n *node) *node {
	for {
		s.poll()
		if !n.checked {
			if !s.check(n) {
				n.verified = false
				return nil
			}
			n.checked, n.verified, n.outdated, n.cursor = true, true, false, 0
		}
		if next := s.scan(n); next != nil {
			return next
		}
		switch {
		case n.outdated:
			n.checked = false
		case !n.verified:
			n.verified, n.cursor = true, 0
		default:
			s.finish(n)
			return nil
		}
	}
}

// scan returns the next successor that is not verified, and notes whether those before it still fit.
func (s *session) scan(n *node) *node {
	for ; int(n.cursor) < len(n.successors); n.cursor++ {
		next := &n.successors[n.cursor]
		if next.failed {
			n.outdated = true
			return nil
		}
		if !next.verified && !next.onStack {
			if n.cursor > 0 {
				s.mirror(n.successors[n.cursor-1].node, next.node)
			}
			if !next.final {
				return next.node
			}
		}
		if next.version != next.anonymous.version {
			next.version = next.anonymous.version
			n.outdated = n.outdated || !s.stillFits(n, next)
		}
		if !next.final {
			next.users = enlist(next.users, n)
		}
	}
	return nil
}

func enlist(nodes []*node, n *node) []*node {
	if len(nodes) > 0 && nodes[len(nodes)-1] == n {
		return nodes
	}
	return append(nodes, n)
}

// finish lets go of successors that can never change.
func (s *session) finish(n *node) {
	for _, next := range n.successors {
		if !next.final {
			return
		}
	}
	n.successors = nil
	if n.anonymous != nil && !n.readsABox && len(n.assumptions) == int(n.keyEnd) {
		n.final, n.users = true, nil
	}
}

// disturb withdraws the verification of nodes, and of all that count on them.
func (s *session) disturb(nodes ...*node) {
	for s.disturbed = append(s.disturbed, nodes...); len(s.disturbed) > 0; {
		n := s.disturbed[len(s.disturbed)-1]
		s.disturbed = s.disturbed[:len(s.disturbed)-1]
		if !n.verified || n.final {
			continue
		}
		if n.verified = false; n.onStack {
			continue
		}
		if n.anonymous == nil {
			s.abox.enqueue(n)
		}
		s.disturbed, n.users = append(s.disturbed, n.users...), n.users[:0]
	}
}

// invalidate has a node checked again.
func (s *session) invalidate(n *node) {
	if !n.final {
		n.checked = false
		s.disturb(n)
	}
}
