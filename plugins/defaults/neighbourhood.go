package defaults

import "github.com/kbctl/kbctl/kb"

// mostNearby is how many subjects a neighbourhood may have beyond the direct neighbours. Past that it is quicker to take all.
const mostNearby = 200

// An edge leads from a subject to a neighbour. It has no property if the two are said to be the same.
type edge struct {
	property kb.Term
	to       *subject
	// class is that of the things that have such an edge.
	class kb.Term
}

func connect(property kb.Term, from, to *subject) {
	forth, back := edge{property: property, to: to}, edge{to: from}
	if property != 0 {
		back.property = inverse(property)
		forth.class, back.class = hasAny(property), hasAny(back.property)
	}
	from.edges, to.edges = append(from.edges, forth), append(to.edges, back)
}

// A neighbourhood has the subjects near one, with their distances. The nil neighbourhood has every subject.
type neighbourhood map[*subject]distance

func (v neighbourhood) has(s *subject, within distance) bool {
	d, ok := v[s]
	return within != unrelated && (v == nil || ok && d <= within)
}

// neighbourhood returns the subjects within a distance of s, by the edges whose classes pass the test.
func (s *subject) neighbourhood(radius distance, follows func(class kb.Term) bool) neighbourhood {
	if radius == global {
		return nil
	}
	v, queue := neighbourhood{s: near}, []*subject{s}
	for i := 0; i < len(queue) && (v[queue[i]] < radius || radius == far); i++ {
		from := queue[i]
		if i > 0 && len(queue)+len(from.edges) > mostNearby+len(s.edges) {
			return nil
		}
		visit := func(to *subject) {
			if to != nil && v[to] == unrelated {
				v[to], queue = v[from].plus(adjacent), append(queue, to)
			}
		}
		for _, e := range from.edges {
			if e.property == 0 || follows(e.class) {
				visit(e.to)
			}
		}
		visit(from.parent)
		for _, successor := range from.successors {
			visit(successor)
		}
	}
	return v
}

// relevantTo returns the subjects whose classes can help to prove the goal of s.
func relevantTo(p *goal, s *subject) neighbourhood {
	if p.facts == nil {
		return nil
	}
	return s.neighbourhood(p.extent, func(class kb.Term) bool { return p.facts[class] != unrelated })
}
