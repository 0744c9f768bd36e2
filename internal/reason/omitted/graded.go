package omitted

import (
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
)

// Graded returns what only fuzzy reasoning takes at its full meaning: the bare axioms with cuts, and whether
// Fuzzy OWL 2 labels give degrees to the others. Annotations are not looked at, so they need not be loaded.
func Graded(base *kb.Base) (cuts []kb.Term, labelled bool) {
	for _, statement := range base.Statements(Boxes) {
		labelled = labelled || fuzzyowl.LabelOf(statement) != 0
	}
	return base.Axioms(kb.FuzzyBox), labelled
}
