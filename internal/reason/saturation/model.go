package saturation

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// The saturated nodes form an interpretation, the canonical model: a node is in the classes among its
// subsumers, and its links are its property values. By construction it satisfies the EL part of the
// axioms. Where it satisfies the rest too, it is a counterexample to all that was not derived.

// checkModel marks the new nodes that fail a check, and all that lead to one.
func (e *Engine) checkModel(ctx context.Context) error {
	m := e.model()
	var failed []*node
	for i, n := range e.unchecked {
		if i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if n.doubtful = n.doubtful || !m.passes(n); n.doubtful {
			failed = append(failed, n)
		}
	}
	if len(failed) > 0 {
		spreadDoubt(failed, e.unchecked)
	}
	e.unchecked = nil
	return nil
}

// spreadDoubt marks those of the nodes that lead to a failed one.
func spreadDoubt(failed, nodes []*node) {
	predecessors := map[conceptID][]*node{}
	for _, n := range nodes {
		for i := 0; i < len(n.out) && !n.doubtful; i++ {
			for target := range n.out[i].targets.all {
				predecessors[target] = append(predecessors[target], n)
			}
		}
	}
	for i := 0; i < len(failed); i++ {
		for _, n := range predecessors[failed[i].root] {
			if !n.doubtful {
				n.doubtful, failed = true, append(failed, n)
			}
		}
	}
}

// A model evaluates class expressions at nodes.
type model struct {
	*Engine
	memo map[evaluation]bool
}

type evaluation struct {
	at    conceptID
	class kb.Term
	want  truth
}

type truth uint8

const (
	isFalse truth = iota
	isTrue
	// isEntailed asks for more than truth in this model: it must follow from the derived links and subsumers.
	isEntailed
)

func (e *Engine) model() model { return model{e, map[evaluation]bool{}} }

func (m model) passes(n *node) bool {
	for _, out := range n.out {
		for target := range out.targets.all {
			if m.node(target).doubtful {
				return false
			}
		}
	}
	for id := range n.subsumers.all {
		if c := &m.concepts[id]; id == unverifiable || c.check && !m.is(isTrue, n, c.term) {
			return false
		}
	}
	return true
}

// is reports whether c certainly has the wanted truth at n. What depends on the predecessors
// of a node, or on the whole domain, is neither certainly true nor certainly false.
func (m model) is(want truth, n *node, c kb.Term) bool {
	if !c.Is(kb.ClassExpressions) {
		return m.inDataRange(want, n, c)
	}
	if want == isEntailed || c.Kind() == kb.Class {
		if has := n.subsumers.has(m.conceptOf.get(c)); has || c.Kind() == kb.Class {
			return has == (want != isFalse)
		}
	}
	key := evaluation{n.root, c, want}
	result, ok := m.memo[key]
	if !ok {
		result = m.evaluate(want, n, c)
		m.memo[key] = result
	}
	return result
}

func (m model) evaluate(want truth, n *node, c kb.Term) bool {
	args := c.Args()
	if property, filler := existential(c); property != 0 {
		return m.atLeast(want, n, 1, property, filler)
	}
	switch c.Kind() {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		needsAll := (c.Kind() == kb.ObjectIntersectionOf) == (want != isFalse)
		for _, operand := range args {
			if m.is(want, n, operand) != needsAll {
				return !needsAll
			}
		}
		return needsAll
	case kb.ObjectOneOf:
		root, named := m.concepts[n.root].term, false
		for _, individual := range args {
			named = named || isNominal(root) && root.Arg(0) == individual
		}
		return named == (want != isFalse)
	case kb.DataSomeValuesFrom:
		return m.atLeast(want, n, 1, args[0], args[1])
	}
	return want != isEntailed && m.evaluateInModel(want, n, c)
}

// evaluateInModel handles the expressions whose truth in the canonical model proves nothing about other models.
func (m model) evaluateInModel(want truth, n *node, c kb.Term) bool {
	args, opposite := c.Args(), isTrue-want
	switch c.Kind() {
	case kb.ObjectComplementOf:
		return m.is(opposite, n, args[0])
	case kb.ObjectAllValuesFrom:
		return m.atLeast(opposite, n, 1, args[0], not(args[1]))
	case kb.DataAllValuesFrom:
		return m.atLeast(opposite, n, 1, args[0], kb.New(kb.DataComplementOf, args[1]))
	case kb.ObjectMinCardinality, kb.DataMinCardinality:
		return m.atLeast(want, n, args[0].Int(), args[1], args[2])
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		return m.atLeast(opposite, n, args[0].Int()+1, args[1], args[2])
	case kb.ObjectExactCardinality, kb.DataExactCardinality:
		enough := m.atLeast(want, n, args[0].Int(), args[1], args[2])
		notTooMany := m.atLeast(opposite, n, args[0].Int()+1, args[1], args[2])
		return enough && notTooMany || want == isFalse && (enough || notTooMany)
	case kb.ObjectHasSelf:
		successors := m.successors(n, args[0])
		return isPlain(args[0]) && successors.has(n.root) == (want == isTrue)
	}
	return false
}

// atLeast reports whether "n has count successors in filler" certainly has the wanted truth.
func (m model) atLeast(want truth, n *node, count int, property, filler kb.Term) bool {
	if !isPlain(property) && want != isEntailed {
		return false
	}
	found := 0
	successors := m.successors(n, property)
	for s := range successors.all {
		// Those certainly inside prove it true, and those not certainly outside keep it from being false.
		if m.is(want, m.node(s), filler) == (want != isFalse) {
			found++
		}
	}
	return (found >= count) == (want != isFalse)
}

func (m model) successors(n *node, property kb.Term) (found set) {
	if r, ok := m.roleOf[property]; ok {
		for _, out := range n.out {
			if m.implies(out.role, r) {
				for target := range out.targets.all {
					found.add(target)
				}
			}
		}
	}
	return found
}

// inDataRange evaluates a data range or a literal at the target of a data link: a literal,
// or Thing, which stands for a value that is equal to no literal in use.
func (m model) inDataRange(want truth, n *node, dataRange kb.Term) bool {
	value := m.concepts[n.root].term
	switch {
	case dataRange.Kind() == kb.Literal:
		return (value == dataRange) == (want != isFalse)
	case dataRange == kb.RDFSLiteral:
		return want != isFalse
	case value == kb.Thing:
		return false
	case want != isFalse:
		dataRange = kb.New(kb.DataComplementOf, dataRange)
	}
	return m.data.Size([]kb.Term{kb.New(kb.DataOneOf, value), dataRange}, 1) == 0
}
