package edit

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A class that is defined by an obsolete one keeps its meaning if that one's own definition takes its place.

func (r *retirement) findDefinitions() {
	var definitions [][]kb.Term
	for _, axiom := range kb.NewBase(r.axioms...).Axioms(kb.TBox) {
		if sub, parts := link(axiom); axiom.Kind() == kb.EquivalentClasses && sub == r.term && !mentions(axiom.Arg(1), r.leaves) {
			definitions = append(definitions, parts)
		}
	}
	if r.successor != 0 || len(definitions) != 1 {
		return
	}
	r.definition = definitions[0]
	for _, s := range r.others {
		if r.unfolds(s.Bare()) {
			r.genusOf.Add(s.Bare().Arg(0))
		}
	}
}

// unfolds reports whether an axiom defines a class with the term as a conjunct, and with no other mention of it.
func (r *retirement) unfolds(axiom kb.Term) bool {
	_, parts := link(axiom)
	return r.definition != nil && axiom.Kind() == kb.EquivalentClasses && slices.Contains(parts, r.term) &&
		!slices.ContainsFunc(parts, func(part kb.Term) bool { return part != r.term && mentions(part, r.leaves) })
}

// unfold also passes on what the term has beyond its definition.
func (r *retirement) unfold(s kb.Term) []kb.Term {
	class, parts := link(s.Bare())
	parts = append(slices.DeleteFunc(parts, func(part kb.Term) bool { return part == r.term }), r.definition...)
	axioms := []kb.Term{kb.Annotate(kb.New(kb.EquivalentClasses, class, kb.New(kb.ObjectIntersectionOf, parts...)), s.Annotations()...)}
	for _, super := range r.without([]kb.Term{r.term}, new(kb.Set)) {
		if super != class && !slices.Contains(parts, super) {
			axioms = append(axioms, under(class, super))
		}
	}
	return axioms
}
