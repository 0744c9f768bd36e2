package kb

import (
	"fmt"
	"slices"
)

// A Base is an immutable set of statements: one version of a knowledge base. The zero Base is empty.
type Base struct {
	statements []Term // by number, so that sets merge in one pass
	boxes      Box    // at least those that have a statement
}

// NewBase returns the set of the given statements. It panics if a term is not a statement.
func NewBase(statements ...Term) *Base {
	var boxes Box
	for _, s := range statements {
		box := s.Box()
		if box == 0 {
			panic(fmt.Sprintf("kb: %v is not a statement", s))
		}
		boxes |= box
	}
	return &Base{byNumber(statements), boxes}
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
	switch b.boxes & boxes {
	case 0:
		return nil
	case b.boxes:
		return slices.Clone(b.statements)
	}
	var found []Term
	for _, s := range b.statements {
		if s.Box()&boxes != 0 {
			if len(found) == cap(found) {
				found = slices.Grow(found, len(found)) // append's own steps would allocate five times the result
			}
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
	added, _ := appendWithout(nil, next.statements, b.statements)
	removed, _ := appendWithout(nil, b.statements, next.statements)
	return Change{added, removed}
}

// Apply returns b with the change's removals taken out, and then its additions put in.
func (b *Base) Apply(c Change) *Base {
	if c.IsEmpty() {
		return b
	}
	added, removed := NewBase(c.Added...), byNumber(c.Removed)
	merged := make([]Term, 0, len(b.statements)+added.Len())
	rest := b.statements
	for _, s := range added.statements {
		i, found := slices.BinarySearch(rest, s)
		merged, removed = appendWithout(merged, rest[:i], removed)
		if merged, rest = append(merged, s), rest[i:]; found {
			rest = rest[1:]
		}
	}
	merged, _ = appendWithout(merged, rest, removed)
	return &Base{merged, b.boxes | added.boxes}
}

// appendWithout appends the members of a that are not in b, both sorted by number. It also returns the part of b that it has not passed.
func appendWithout(to, a, b []Term) (appended, rest []Term) {
	for _, t := range a {
		for len(b) > 0 && b[0] < t {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != t {
			to = append(to, t)
		}
	}
	return to, b
}
