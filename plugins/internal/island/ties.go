package island

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

var tie = kb.Leaf(kb.ObjectProperty, "urn:kbctl:tie")

// SplitWith is [Split], with the individuals of each group on one island.
func SplitWith(axioms []kb.Term, groups [][]kb.Term) *Map {
	axioms = slices.Clip(axioms)
	for _, group := range groups {
		for _, individual := range group[1:] {
			axioms = append(axioms, kb.New(kb.ObjectPropertyAssertion, tie, group[0], individual))
		}
	}
	m := Split(axioms)
	for _, island := range m.Islands {
		island.Facts = slices.DeleteFunc(island.Facts, func(fact kb.Term) bool { return fact.Arg(0) == tie })
	}
	return m
}
