package defaults

import "slices"

// A link says in which ways the conclusion of one rule may bear on another, and over what distance.
type link struct{ enables, blocks, clashes distance }

func (l link) distance() distance { return max(l.enables, l.blocks, l.clashes) }

func linkBetween(a, b *rule) link { return b.from[min(a.index, len(b.from)-1)] }

// link works out what each rule may do to each other. A restriction stands for whatever may fire for its successor.
func (t *theory) link() {
	defaults := t.rules[:len(t.defaults)]
	for _, b := range t.rules {
		b.from = make([]link, len(defaults)+1)
		successors := &b.from[len(defaults)]
		for i, a := range defaults {
			l := link{enables: b.prerequisite.from(a.conclusion)}
			for _, exception := range b.exceptions {
				l.blocks = max(l.blocks, exception.from(a.conclusion))
			}
			if b.denial != nil {
				l.clashes = b.denial.from(a.conclusion)
			}
			if b.from[i] = l; l.enables != unrelated {
				a.enables = append(a.enables, b)
			}
			if l.enables > near {
				successors.enables = max(far, l.enables, successors.enables)
			}
			if l.distance() > near {
				successors.blocks = max(far, l.distance(), successors.blocks)
			}
			a.reach, b.reach = max(a.reach, l.distance()), max(b.reach, l.distance())
		}
	}
	for i, a := range defaults {
		if restrictions := t.rules[len(defaults):]; a.reach > near && len(restrictions) > 0 {
			a.reach = max(far, a.reach)
			for _, b := range restrictions {
				b.reach = max(b.reach, a.reach)
				b.from[i].blocks, b.from[len(defaults)].blocks = a.reach, b.reach
			}
		}
	}
}

// markContested marks the rules that can block or be blocked, or enable one that can.
func (t *theory) markContested() {
	var contested []*rule
	for _, a := range t.rules {
		if slices.ContainsFunc(t.rules, func(b *rule) bool {
			d := max(linkBetween(a, b).blocks, linkBetween(b, a).blocks)
			return d > near || d == near && a != b
		}) {
			contested = append(contested, a)
		}
	}
	for _, r := range t.closure(contested, func(a, b *rule) bool { return linkBetween(b, a).enables != unrelated }) {
		r.contested = true
	}
}

// components returns the sets of rules that links connect.
func (t *theory) components() (components [][]*rule) {
	placed := make([]bool, len(t.rules))
	for _, first := range t.rules {
		if placed[first.index] {
			continue
		}
		component := t.closure([]*rule{first}, func(a, b *rule) bool {
			return max(linkBetween(a, b).distance(), linkBetween(b, a).distance()) != unrelated
		})
		for _, r := range component {
			placed[r.index] = true
		}
		components = append(components, component)
	}
	return components
}

// closure extends a list of rules by all that they lead to.
func (t *theory) closure(rules []*rule, leads func(from, to *rule) bool) []*rule {
	listed := make([]bool, len(t.rules))
	for _, r := range rules {
		listed[r.index] = true
	}
	for i := 0; i < len(rules); i++ {
		for _, r := range t.rules {
			if !listed[r.index] && leads(rules[i], r) {
				listed[r.index], rules = true, append(rules, r)
			}
		}
	}
	return rules
}
