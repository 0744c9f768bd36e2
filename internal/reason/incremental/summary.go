package incremental

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// A Summary is what a person is told of a hierarchy.
type Summary struct {
	// Classes counts the named classes, and Pairs what [taxonomy.Taxonomy.Pairs] yields.
	Classes, Pairs int
	// News has what cannot be read off the axioms, in canonical order: that a class is a subclass of Nothing,
	// the other pairs that are not asserted, and the equivalences that are [impact.Accidents].
	News []kb.Term
}

// Summarize sums up the hierarchy of a TBox.
func Summarize(t *taxonomy.Taxonomy, tbox []kb.Term) *Summary {
	s := &Summary{Classes: CountClasses(t)}
	asserted := make(map[[2]kb.Term]struct{}, len(tbox))
	for sub, super := range taxonomy.Asserted(tbox) {
		asserted[[2]kb.Term{sub, super}] = struct{}{}
	}
	for sub, super := range t.Pairs {
		s.Pairs++
		if _, ok := asserted[[2]kb.Term{sub, super}]; !ok || super == kb.Nothing {
			s.News = append(s.News, kb.New(kb.SubClassOf, sub, super))
		}
	}
	for _, classes := range impact.Accidents(t, tbox, func(_, _ kb.Term) bool { return true }) {
		s.News = append(s.News, kb.New(kb.EquivalentClasses, classes...))
	}
	slices.SortFunc(s.News, kb.Compare)
	return s
}

// CountClasses leaves out Thing and Nothing.
func CountClasses(t *taxonomy.Taxonomy) int {
	n := len(t.Unsatisfiable()) - 1
	for _, node := range t.Nodes {
		n += len(node.Members)
	}
	return n
}
