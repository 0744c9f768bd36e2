package runs

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// mostNearby is how many subjects a neighbourhood may have beyond the direct neighbours. Past that it is quicker to take all.
const mostNearby = 200

// An edge leads from a subject to a neighbour. It has no property if the two are said to be the same.
type edge struct {
	property kb.Term
	to       *Subject
	// class is that of the things that have such an edge.
	class kb.Term
}

func connect(property kb.Term, from, to *Subject) {
	forth, back := edge{property: property, to: to}, edge{to: from}
	if property != 0 {
		back.property = dl.Inverse(property)
		forth.class, back.class = dl.HasAny(property), dl.HasAny(back.property)
	}
	from.edges, to.edges = append(from.edges, forth), append(to.edges, back)
}

// A neighbourhood has the subjects near one, with their distances. The nil neighbourhood has every subject.
type neighbourhood map[*Subject]relevance.Distance

func (v neighbourhood) has(s *Subject, within relevance.Distance) bool {
	d, ok := v[s]
	return within != relevance.Unrelated && (v == nil || ok && d <= within)
}

// neighbourhood returns the subjects within a distance of s, by the edges whose classes pass the test.
func (s *Subject) neighbourhood(radius relevance.Distance, follows func(class kb.Term) bool) neighbourhood {
	if radius == relevance.Global {
		return nil
	}
	v, queue := neighbourhood{s: relevance.Near}, []*Subject{s}
	for i := 0; i < len(queue) && (v[queue[i]] < radius || radius == relevance.Far); i++ {
		from := queue[i]
		if i > 0 && len(queue)+len(from.edges) > mostNearby+len(s.edges) {
			return nil
		}
		visit := func(to *Subject) {
			if to != nil && v[to] == relevance.Unrelated {
				v[to], queue = v[from].Plus(relevance.Adjacent), append(queue, to)
			}
		}
		for _, e := range from.edges {
			if e.property == 0 || follows(e.class) {
				visit(e.to)
			}
		}
		visit(from.Parent)
		for _, successor := range from.Successors {
			visit(successor)
		}
	}
	return v
}

// relevantTo returns the subjects whose classes can help to prove the goal of s.
func relevantTo(p *relevance.Goal, s *Subject) neighbourhood {
	if p.Facts == nil {
		return nil
	}
	return s.neighbourhood(p.Extent, func(class kb.Term) bool { return p.Facts[class] != relevance.Unrelated })
}
