package release

import (
	"context"

	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Prepare merges, reasons, relaxes and reduces. Its result states the whole hierarchy, for those who have no reasoner:
// equivalences between names are added, and a direct superclass stays even where a restriction implies it.
func Prepare(ctx context.Context, base *kb.Base, hierarchy *taxonomy.Taxonomy) (*kb.Base, error) {
	base = Merge(base).Apply(kb.Change{Added: Equivalences(base, hierarchy)})
	return Reduce(ctx, Relax(Reason(base, hierarchy)), hierarchy, func(s kb.Term) bool { return IsDirect(hierarchy, s.Bare()) })
}

// Equivalences returns those between names that follow, though no chain of stated ones says so.
func Equivalences(base *kb.Base, hierarchy *taxonomy.Taxonomy) (axioms []kb.Term) {
	for _, classes := range impact.Accidents(hierarchy, base.Axioms(kb.TBox), func(_, _ kb.Term) bool { return true }) {
		axioms = append(axioms, kb.New(kb.EquivalentClasses, classes...))
	}
	return axioms
}
