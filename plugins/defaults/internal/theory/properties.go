package theory

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// properties has the axioms by which a successor can meet more restrictions than its own.
type properties struct {
	ranges []kb.Term
	// A chain is the steps, and then the property that they imply.
	chains        [][]kb.Term
	continuations map[[2]kb.Term][][]kb.Term
}

func (p *properties) noteProperty(axiom kb.Term) {
	switch kind := axiom.Kind(); {
	case kind == kb.ObjectPropertyRange:
		p.ranges = append(p.ranges, axiom)
	case kind == kb.TransitiveObjectProperty:
		p.chains = append(p.chains, []kb.Term{axiom.Arg(0), axiom.Arg(0), axiom.Arg(0)})
	case kind == kb.SubObjectPropertyOf && axiom.Arg(0).Kind() == kb.ObjectPropertyChain:
		p.chains = append(p.chains, slices.Concat(axiom.Arg(0).Args(), axiom.Args()[1:]))
	}
}

// IsSubProperty reports whether one object property implies another.
func (q *Session) IsSubProperty(sub, super kb.Term) bool {
	return sub == super || q.SchemaSays(kb.SubObjectPropertyOf, sub, super)
}

// Ranges returns the stated ranges of a property and of those above it.
func (q *Session) Ranges(property kb.Term) (classes []kb.Term) {
	for _, axiom := range q.about.ranges {
		if q.IsSubProperty(property, axiom.Arg(0)) {
			classes = append(classes, axiom.Arg(1))
		}
	}
	return classes
}

// Continuations returns the rest of each chain that a step by one property starts, and that implies another.
func (q *Session) Continuations(first, whole kb.Term) [][]kb.Term {
	p, key := &q.about.properties, [2]kb.Term{first, whole}
	found, known := p.continuations[key]
	if known {
		return found
	}
	for _, chain := range p.chains {
		if last := len(chain) - 1; q.IsSubProperty(first, chain[0]) && q.IsSubProperty(chain[last], whole) {
			found = append(found, chain[1:last])
		}
	}
	if p.continuations == nil {
		p.continuations = map[[2]kb.Term][][]kb.Term{}
	}
	p.continuations[key] = found
	return found
}
