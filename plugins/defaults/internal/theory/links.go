package theory

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// A Link says in which ways the conclusion of one rule may bear on another, and over what distance.
// Delays is for the waiting that the search cannot leave out: see [Theory.linkDelays].
type Link struct{ Enables, Blocks, Clashes, Delays relevance.Distance }

// Distance returns the greatest of them.
func (l Link) Distance() relevance.Distance { return max(l.Enables, l.Blocks, l.Clashes, l.Delays) }

// LinkBetween returns what a may do to b.
func LinkBetween(a, b *Rule) Link { return b.from[min(a.Index, len(b.from)-1)] }

// link works out what each rule may do to each other. A restriction stands for whatever may fire for its successor.
func (t *Theory) link() {
	defaults := t.Rules[:len(t.Defaults)]
	for _, b := range t.Rules {
		b.from = make([]Link, len(defaults)+1)
		successors := &b.from[len(defaults)]
		for i, a := range defaults {
			l := Link{Enables: b.Prerequisite.From(a.Conclusion)}
			for _, exception := range b.Exceptions {
				l.Blocks = max(l.Blocks, exception.From(a.Conclusion))
			}
			if b.Denial != nil {
				l.Clashes = b.Denial.From(a.Conclusion)
			}
			if b.from[i] = l; l.Enables != relevance.Unrelated {
				a.Enables = append(a.Enables, b)
			}
			if l.Enables > relevance.Near {
				successors.Enables = max(relevance.Far, l.Enables, successors.Enables)
			}
			if l.Distance() > relevance.Near {
				successors.Blocks = max(relevance.Far, l.Distance(), successors.Blocks)
			}
			a.Reach, b.Reach = max(a.Reach, l.Distance()), max(b.Reach, l.Distance())
		}
	}
	for i, a := range defaults {
		if restrictions := t.Rules[len(defaults):]; a.Reach > relevance.Near && len(restrictions) > 0 {
			a.Reach = max(relevance.Far, a.Reach)
			for _, b := range restrictions {
				b.Reach = max(b.Reach, a.Reach)
				b.from[i].Blocks, b.from[len(defaults)].Blocks = a.Reach, b.Reach
			}
		}
	}
}

// markContested marks the rules that can block, be blocked or pass on a delay, or enable one that can.
func (t *Theory) markContested() {
	var contested []*Rule
	for _, a := range t.Rules {
		if slices.ContainsFunc(t.Rules, func(b *Rule) bool {
			d := max(LinkBetween(a, b).Blocks, LinkBetween(b, a).Blocks, LinkBetween(a, b).Delays, LinkBetween(b, a).Delays)
			return d > relevance.Near || d == relevance.Near && a != b
		}) {
			contested = append(contested, a)
		}
	}
	for _, r := range t.closure(contested, func(a, b *Rule) bool { return LinkBetween(b, a).Enables != relevance.Unrelated }) {
		r.Contested = true
	}
}

// Components returns the sets of rules that links connect.
func (t *Theory) Components() (components [][]*Rule) {
	placed := make([]bool, len(t.Rules))
	for _, first := range t.Rules {
		if placed[first.Index] {
			continue
		}
		component := t.closure([]*Rule{first}, func(a, b *Rule) bool {
			return max(LinkBetween(a, b).Distance(), LinkBetween(b, a).Distance()) != relevance.Unrelated
		})
		for _, r := range component {
			placed[r.Index] = true
		}
		components = append(components, component)
	}
	return components
}

// closure extends a list of rules by all that they lead to.
func (t *Theory) closure(rules []*Rule, leads func(from, to *Rule) bool) []*Rule {
	listed := make([]bool, len(t.Rules))
	for _, r := range rules {
		listed[r.Index] = true
	}
	for i := 0; i < len(rules); i++ {
		for _, r := range t.Rules {
			if !listed[r.Index] && leads(rules[i], r) {
				listed[r.Index], rules = true, append(rules, r)
			}
		}
	}
	return rules
}
