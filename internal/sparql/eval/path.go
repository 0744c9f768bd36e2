package eval

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
)

// A nodeSet keeps nodes in the order of their coming. Most are small, and need no map.
type nodeSet struct {
	list []ID
	set  map[ID]bool
}

func (s *nodeSet) has(id ID) bool {
	if s.set == nil {
		return slices.Contains(s.list, id)
	}
	return s.set[id]
}

func (s *nodeSet) add(id ID) {
	if s.has(id) {
		return
	}
	const small = 48
	if s.list = append(s.list, id); s.set != nil {
		s.set[id] = true
	} else if len(s.list) > small {
		s.set = make(map[ID]bool, 4*small)
		for _, member := range s.list {
			s.set[member] = true
		}
	}
}

func (s *nodeSet) reset() { s.list, s.set = s.list[:0], nil }

// A walk visits the ends of a path from a node, perhaps more than once.
type walk func(from ID, visit func(ID))

func (e *evaluator) walk(p *algebra.Path, backward bool) walk {
	if p.Kind == algebra.Link || p.Kind == algebra.Negated {
		return e.edges(p, backward)
	}
	var parts []walk
	for _, part := range p.Parts {
		parts = append(parts, e.walk(part, backward != (p.Kind == algebra.Inverse)))
	}
	switch p.Kind {
	case algebra.Inverse, algebra.Alternative:
		return func(from ID, visit func(ID)) {
			for _, part := range parts {
				part(from, visit)
			}
		}
	case algebra.Sequence:
		if backward {
			slices.Reverse(parts)
		}
		// A sequence is walked only under *, + or ?, where it does not matter in how many ways a node is reached.
		var here, there nodeSet
		add := there.add
		return func(from ID, visit func(ID)) {
			here.list = append(here.list[:0], from)
			for _, part := range parts {
				for _, node := range here.list {
					part(node, add)
				}
				here, there = there, here
				there.reset()
			}
			for _, node := range here.list {
				visit(node)
			}
		}
	}
	var reached nodeSet
	add := reached.add
	return func(from ID, visit func(ID)) {
		reached.reset()
		if p.Kind != algebra.OneOrMore {
			add(from)
		}
		done := len(reached.list)
		for parts[0](from, add); p.Kind != algebra.ZeroOrOne && done < len(reached.list); done++ {
			parts[0](reached.list[done], add)
		}
		for _, node := range reached.list {
			visit(node)
		}
	}
}

// edges is the walk of a single step.
func (e *evaluator) edges(p *algebra.Path, backward bool) walk {
	var predicate ID
	var avoided []ID
	for _, name := range p.IRIs {
		avoided = append(avoided, e.id(name))
	}
	if p.Kind == algebra.Link {
		predicate, avoided = avoided[0], nil
	}
	start, end := 0, 2
	if backward {
		start, end = end, start
	}
	return func(from ID, visit func(ID)) {
		e.check()
		pattern := Triple{1: predicate}
		pattern[start] = from
		for _, t := range e.graph.Match(pattern) {
			if !slices.Contains(avoided, t[1]) {
				visit(t[end])
			}
		}
	}
}

// ends remembers where a path leads from the node that was last asked about, which is often the next as well.
type ends struct {
	walk  walk
	graph Graph
	from  ID
	list  []ID
	set   nodeSet // made when first needed
}

func (c *ends) of(e *evaluator, from ID) []ID {
	if c.from != from || c.graph != e.graph {
		held := cap(c.list)
		c.from, c.graph, c.list = from, e.graph, c.list[:0]
		c.set.reset()
		c.walk(from, func(id ID) { c.list = append(c.list, id) })
		e.hold(48 * (cap(c.list) - held))
	}
	return c.list
}

func (c *ends) has(e *evaluator, from, to ID) bool {
	if list := c.of(e, from); len(c.set.list) == 0 {
		for _, id := range list {
			c.set.add(id)
		}
	}
	return c.set.has(to)
}

func (e *evaluator) reach(p *algebra.Reach) stage {
	subject, object := e.slot(p.Subject), e.slot(p.Object)
	forward, backward := &ends{walk: e.walk(p.Path, false)}, &ends{walk: e.walk(p.Path, true)}
	isFixed := func(s slot) bool { return s.constant|e.substituted[s.variable] != 0 }
	return func(next run) run {
		follow := func(path *ends, from ID, end slot) bool {
			if to := e.value(end); to != 0 && p.Path.Kind != algebra.Negated {
				return !path.has(e, from, to) || next()
			}
			for _, id := range path.of(e, from) {
				if e.step(); !e.bind(end, id, next) {
					return false
				}
			}
			return true
		}
		fromSubject := func() bool { return follow(forward, e.value(subject), object) }
		return func() bool {
			s, o := e.value(subject), e.value(object)
			switch {
			case !isFixed(subject) && !isFixed(object) && s|o != 0 && !e.isNode(max(s, o)):
				return true // between two variables, even the empty path joins only nodes of the graph
			case o != 0 && (s == 0 || object.constant != 0 && subject.constant == 0):
				return follow(backward, o, subject)
			case s != 0:
				return fromSubject()
			}
			for _, node := range e.allNodes() {
				if e.step(); !e.bind(subject, node, fromSubject) {
					return false
				}
			}
			return true
		}
	}
}

func (e *evaluator) isNode(id ID) bool {
	return len(e.graph.Match(Triple{0: id})) > 0 || len(e.graph.Match(Triple{2: id})) > 0
}

// allNodes returns the subjects and objects of the active graph.
func (e *evaluator) allNodes() []ID {
	nodes, known := e.nodes[e.graph]
	if !known {
		var seen []bool
		for _, t := range e.graph.Match(Triple{}) {
			for _, id := range [...]ID{t[0], t[2]} {
				if int(id) >= len(seen) {
					seen = append(seen, make([]bool, int(id)+1-len(seen))...)
				}
				if !seen[id] {
					nodes, seen[id] = append(nodes, id), true
				}
			}
		}
		e.nodes[e.graph] = nodes
	}
	return nodes
}
