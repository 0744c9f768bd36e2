package kb

import (
	"fmt"
	"slices"
)

// A Base is an immutable set of statements: one version of a knowledge base. The zero Base is empty.
type Base struct {
	statements []Term // by number, so that sets merge in one pass
}

// NewBase returns the set of the given statements. It panics if a term is not a statement.
func NewBase(statements ...Term) *Base {
	for _, s := range statements {
		if s.Box() == 0 {
			panic(fmt.Sprintf("kb: %v is not a statement", s))
		}
	}
	return &Base{byNumber(statements)}
}

func byNumber(terms []Term) []Term {
	terms = slices.Clone(terms)
	slices.Sort(terms)
	return slices.Compact(terms)
}

// Len returns the number of statements.
func (b *Base) Len() int { return len(b.statements) }

// Has reports whether the base holds exactly this statement, annotations and all.
func (b *Base) Has(statement Term) bool {
	_, found := slices.BinarySearch(b.statements, statement)
	return found
}

// Statements returns a new slice of the statements in the given boxes, in no particular order.
func (b *Base) Statements(boxes Box) []Term {
	if boxes == AllBoxes {
		return slices.Clone(b.statements)
	}
	var found []Term
	for _, s := range b.statements {
		if s.Box()&boxes != 0 {
			found = append(found, s)
		}
	}
	return found
}

// Axioms returns what a reasoner needs of the given boxes: the [Term.Bare] form of each
// statement, imported ones too, without repeats and in no particular order.
func (b *Base) Axioms(boxes Box) []Term {
	axioms := b.Statements(boxes)
	for i, s := range axioms {
		axioms[i] = s.Bare()
	}
	slices.Sort(axioms)
	return slices.Compact(axioms)
}

// A Change is a difference between two bases.
type Change struct {
	Added, Removed []Term
}

// IsEmpty reports whether the change adds and removes nothing.
func (c Change) IsEmpty() bool { return len(c.Added) == 0 && len(c.Removed) == 0 }

// Diff returns the change that turns b into next.
func (b *Base) Diff(next *Base) Change {
	return Change{Added: without(next.statements, b.statements), Removed: without(b.statements, next.statements)}
}

// Apply returns b with the change's removals taken out, and then its additions put in.
func (b *Base) Apply(c Change) *Base {
	kept, added := without(b.statements, byNumber(c.Removed)), NewBase(c.Added...).statements
	merged := make([]Term, 0, len(kept)+len(added))
	for _, s := range without(added, kept) {
		i, _ := slices.BinarySearch(kept, s)
		merged, kept = append(append(merged, kept[:i]...), s), kept[i:]
	}
	return &Base{append(merged, kept...)}
}

// without returns the members of a that are not in b; both are sorted by number.
func without(a, b []Term) []Term {
	var rest []Term
	for _, t := range a {
		for len(b) > 0 && b[0] < t {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != t {
			rest = append(rest, t)
		}
	}
	return rest
}
