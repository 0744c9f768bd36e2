package saturation

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// The canonical model fails where a union is derived and none of its operands. A few unions can be taken case by case:
// if each case has a model, what is entailed is what all the cases derive.

// mostCases bounds the cases of a description, and how deep they are looked for.
const mostCases = 16

// An analysis is the cases of a description, and a node with the subsumers that they share. It is empty if they were not found.
type analysis struct {
	cases  []Description
	shared *node
}

// Cases returns satisfiable descriptions that together cover one that is complete. Mostly that is just itself.
func (x *Describer) Cases(d Description) []Description {
	if !x.raw(d).doubtful {
		return []Description{d}
	}
	return x.analyse(d, 0).cases
}

// IsHorn reports whether a description is complete without cases.
func (x *Describer) IsHorn(d Description) bool { return !x.raw(d).doubtful }

// node returns all that is known of a description.
func (x *Describer) node(d Description) *node {
	n := x.raw(d)
	if n.doubtful && !n.subsumers.has(bottom) {
		if a := x.analyse(d, 0); a.cases != nil {
			return x.share(n, a)
		}
	}
	return n
}

func (x *Describer) analyse(d Description, depth int) *analysis {
	a := x.analyses[d]
	if a != nil {
		return a
	}
	a = &analysis{}
	x.analyses[d] = a // a cycle finds no cases
	choices, ok := x.choices(d, depth)
	if ok && choices == nil {
		a.cases = []Description{d}
	}
	var cases []Description
	for _, choice := range choices {
		narrower := x.conjunction(d, choice)
		// That a successor's case is ruled out by its parent would be news to the successor, and is not allowed for.
		if x.raw(narrower).subsumers.has(bottom) && x.engine.concepts[choice].term != 0 {
			continue
		}
		more := x.analyse(narrower, depth+1).cases
		if cases = append(cases, more...); more == nil || len(cases) > mostCases {
			return a
		}
	}
	a.cases = append(a.cases, cases...)
	return a
}

// choices returns the ways to mend one thing that keeps a node from being a model, and none if nothing does.
func (x *Describer) choices(d Description, depth int) (choices []Description, ok bool) {
	n, m := x.raw(d), x.engine.model()
	if depth > mostCases || n.loops || n.subsumers.has(bottom) || n.subsumers.has(unverifiable) {
		return nil, false
	}
	for id := range n.subsumers.all {
		if c := x.engine.concepts[id]; c.check && !m.is(isTrue, n, c.term) {
			if c.term.Kind() != kb.ObjectUnionOf {
				return nil, false
			}
			for _, operand := range c.term.Args() {
				if operand.Kind() != kb.Class {
					return nil, false
				}
				choices = append(choices, x.Of(operand))
			}
			return choices, true
		}
	}
	for _, out := range n.out {
		for target := range out.targets.all {
			// A link is idle if another leads to one of its target's cases.
			if !x.raw(Description(target)).doubtful || x.leadsTo(n, out.role, func(other Description) bool {
				return x.raw(other).subsumers.has(target) && slices.Contains(x.casesAt(other, depth+1), other)
			}) {
				continue
			}
			for _, c := range x.casesAt(Description(target), depth+1) {
				choices = append(choices, x.link(out.role, c))
			}
			return choices, choices != nil
		}
	}
	return nil, true
}

func (x *Describer) casesAt(d Description, depth int) []Description {
	if x.IsHorn(d) {
		return []Description{d}
	}
	return x.analyse(d, depth).cases
}

func (x *Describer) share(n *node, a *analysis) *node {
	if a.shared != nil {
		return a.shared
	}
	e := x.engine
	a.shared = &node{root: n.root, out: n.out}
	inAll := func(test func(*node) bool) bool {
		return !slices.ContainsFunc(a.cases, func(d Description) bool { return !test(x.raw(d)) })
	}
	for id := range x.raw(a.cases[0]).subsumers.all {
		if inAll(func(c *node) bool { return c.subsumers.has(id) }) {
			a.shared.subsumers.add(id)
		}
	}
	for _, id := range x.restrictions() { // each case may meet one in its own way
		_, filler := existential(e.concepts[id].term)
		if inAll(func(c *node) bool {
			return x.leadsTo(c, e.concepts[id].role, func(target Description) bool { return x.meets(x.raw(target), filler) })
		}) {
			a.shared.subsumers.add(id)
		}
	}
	return a.shared
}

func (x *Describer) restrictions() []conceptID {
	if x.stated == nil {
		for id, c := range x.engine.concepts {
			if c.target != 0 && c.term != 0 {
				x.stated = append(x.stated, conceptID(id))
			}
		}
	}
	return x.stated
}

// Narrowed returns a restriction as one of the cases has it, with a case of its filler. The result may have no term.
func (x *Describer) Narrowed(r Restriction, in Description) Restriction {
	if !x.IsHorn(x.Filler(r)) {
		for _, c := range x.Cases(x.Filler(r)) {
			if link := x.Some(r, c); x.raw(in).subsumers.has(conceptID(link)) {
				return Restriction(link)
			}
		}
	}
	return r
}
