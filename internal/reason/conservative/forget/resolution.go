package forget

import (
	"container/heap"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Resolvents yields consequences of some novel pieces and the others that have no hidden name, the nearest first.
// It looks at no more than so many consequences, and does not follow up those that are known.
//
// This is resolution on the hidden names, with the novel pieces as the set of support. It is not complete, and
// proves nothing by ending. Unlike [Reduce], it leaves alone the many names that have nothing to do with an edit.
func Resolvents(novel, pieces []kb.Term, hidden Hidden, most int, known func(piece kb.Term) bool) iter.Seq[kb.Term] {
	return func(yield func(kb.Term) bool) {
		r := newResolution(pieces, hidden)
		for _, piece := range novel {
			heap.Push(&r.agenda, inference{piece: piece, cost: r.costOf(piece, polar{})})
		}
		var seen kb.Set
		for looked := 0; len(r.agenda) > 0 && looked < most; {
			next := heap.Pop(&r.agenda).(inference)
			for _, piece := range next.conclusions() {
				if !seen.Add(piece) || nnf.Size(piece) > largestResolvent {
					continue
				}
				looked++
				switch {
				case known(piece):
				case nnf.Has(piece, hidden):
					r.schedule(piece, next.steps+1)
				case !yield(piece):
					return
				}
			}
		}
	}
}

const (
	largestResolvent = 120
	unreachable      = 1 << 20
)

// A polar is a name, as something that a piece asserts (a class, or ∃ on a property) or denies (its complement, or ∀).
type polar struct {
	name     kb.Term
	asserted bool
}

func (p polar) opposite() polar { return polar{p.name, !p.asserted} }

// An occurrence is optional if the piece still says something without it.
type occurrence struct {
	polar
	optional bool
}

type resolution struct {
	hidden      Hidden
	occurrences map[kb.Term][]occurrence
	partners    map[polar][]kb.Term
	// costs estimates the steps that it takes to be rid of a hidden name.
	costs  map[polar]int
	agenda agenda
}

func newResolution(pieces []kb.Term, hidden Hidden) *resolution {
	r := &resolution{hidden: hidden, occurrences: map[kb.Term][]occurrence{}, partners: map[polar][]kb.Term{}, costs: map[polar]int{}}
	for _, piece := range pieces {
		for _, o := range r.occurring(piece) {
			r.partners[o.opposite()] = append(r.partners[o.opposite()], piece)
		}
	}
	for queue := slices.Clone(pieces); len(queue) > 0; queue = queue[1:] {
		for _, o := range r.occurring(queue[0]) {
			if cost := 1 + r.costOf(queue[0], o.polar); cost < r.cost(o.opposite()) {
				r.costs[o.opposite()] = cost
				queue = append(queue, r.partners[o.polar]...)
			}
		}
	}
	return r
}

func (r *resolution) cost(p polar) int {
	if cost, ok := r.costs[p]; ok {
		return cost
	}
	return unreachable
}

// costOf estimates the steps to be rid of the hidden names in a piece, but for one.
func (r *resolution) costOf(piece kb.Term, but polar) (sum int) {
	for _, o := range r.occurring(piece) {
		switch {
		case o.polar == but:
		case o.optional:
			sum++
		default:
			sum += r.cost(o.polar)
		}
	}
	return sum
}

// occurring returns the hidden classes and object properties in a piece.
func (r *resolution) occurring(piece kb.Term) []occurrence {
	found, ok := r.occurrences[piece]
	if ok {
		return found
	}
	note := func(name kb.Term, asserted, optional bool) {
		if p := (polar{name, asserted}); r.hidden(name) && !slices.ContainsFunc(found, func(o occurrence) bool { return o.polar == p }) {
			found = append(found, occurrence{p, optional})
		}
	}
	var visit func(c kb.Term, optional bool)
	visit = func(c kb.Term, optional bool) {
		switch role, filler := nnf.Restriction(c); {
		case nameOf(c).Kind() == kb.Class:
			note(nameOf(c), c == nameOf(c), optional)
		case c.Kind() == kb.ObjectHasSelf:
			note(nnf.Named(c.Arg(0)), true, optional)
		case role != 0:
			note(nnf.Named(role), needs(c) > 0, optional)
			if c.Kind() != kb.ObjectMaxCardinality {
				visit(filler, optional || needs(c) > 0)
			}
		case c.Kind() != kb.ObjectComplementOf:
			for _, part := range c.Args() {
				visit(part, optional || c.Kind() == kb.ObjectIntersectionOf)
			}
		}
	}
	if body := nnf.Body(piece); body != 0 {
		visit(body, false)
	} else if piece.Kind() == kb.SubObjectPropertyOf {
		note(nnf.Named(piece.Arg(1)), true, false)
		for _, role := range nnf.Path(piece.Arg(0)) {
			note(nnf.Named(role), false, false)
		}
	}
	r.occurrences[piece] = found
	return found
}

// schedule plans the inferences that take one hidden name out of a piece: the one with the fewest partners.
func (r *resolution) schedule(piece kb.Term, steps int) {
	occurrences := r.occurring(piece)
	if len(occurrences) == 0 || r.costOf(piece, polar{}) >= unreachable {
		return
	}
	o := slices.MinFunc(occurrences, func(a, b occurrence) int { return len(r.partners[a.polar]) - len(r.partners[b.polar]) })
	if piece.Kind() == kb.SubObjectPropertyOf && piece.Arg(0).Kind() == kb.ObjectPropertyChain {
		o = occurrences[0] // a chain is only ever applied to restrictions on the property that it implies
	}
	rest := steps + r.costOf(piece, o.polar)
	if o.optional {
		heap.Push(&r.agenda, inference{piece, 0, o.polar, steps, rest})
	}
	for _, partner := range r.partners[o.polar] {
		if cost := rest + r.costOf(partner, o.opposite()); cost < unreachable {
			heap.Push(&r.agenda, inference{piece, partner, o.polar, steps, cost})
		}
	}
}

// An agenda is a heap of inferences, the cheapest first, and of those the furthest advanced.
type agenda []inference

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(x any)   { *a = append(*a, x.(inference)) }

func (a agenda) Less(i, j int) bool {
	return a[i].cost < a[j].cost || a[i].cost == a[j].cost && a[i].steps > a[j].steps
}

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
