package saturation

import "slices"

// A node is the context of one concept, its root: all that has been derived about it. It is also
// an element of the canonical model. It starts as the draft of one worker; once published, it is finished and shared.
type node struct {
	root      conceptID
	subsumers set
	// fillers are the subsumers that fill an existential on the left of an axiom.
	fillers []conceptID
	out     []outLinks
	// in holds the links from other drafts, which are all that may still need to hear from this node.
	in []inLinks
	// loops says that some link is to the node itself whatever its root, and so cannot be inherited.
	loops bool
	// doubtful says that some check fails here or at a node that this one leads to.
	doubtful bool
}

type outLinks struct {
	role roleID
	// borrowed says that targets still belongs to the node that it was inherited from.
	borrowed bool
	targets  set
}

type inLinks struct {
	role    roleID
	sources []*node
}

// heir returns a node for a root that is subsumed by this node's. It has all that was derived here,
// which is closed under the rules already.
func (n *node) heir(root conceptID) *node {
	heir := &node{root: root, subsumers: n.subsumers.clone(), fillers: slices.Clip(n.fillers), out: slices.Clone(n.out)}
	for i := range heir.out {
		heir.out[i].borrowed = true
	}
	return heir
}

// addOut reports whether the link is new.
func (n *node) addOut(r roleID, target conceptID) bool {
	i := slices.IndexFunc(n.out, func(out outLinks) bool { return out.role == r })
	if i < 0 {
		i, n.out = len(n.out), append(n.out, outLinks{role: r})
	}
	out := &n.out[i]
	if out.borrowed && !out.targets.has(target) {
		out.targets, out.borrowed = out.targets.clone(), false
	}
	return !out.borrowed && out.targets.add(target)
}

func (n *node) hasOut(r roleID, target conceptID) bool {
	i := slices.IndexFunc(n.out, func(out outLinks) bool { return out.role == r })
	return i >= 0 && n.out[i].targets.has(target)
}

func (n *node) addIn(r roleID, source *node) {
	i := slices.IndexFunc(n.in, func(in inLinks) bool { return in.role == r })
	if i < 0 {
		i, n.in = len(n.in), append(n.in, inLinks{role: r})
	}
	n.in[i].sources = append(n.in[i].sources, source)
}
