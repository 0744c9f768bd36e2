package taxonomy

import (
	"iter"

	"github.com/kbctl/kbctl/kb"
)

// Asserted yields each named class with the parents that can be read off the axioms, as Protégé shows them:
// its named superclasses and equivalents, and the named parts of those that are intersections.
func Asserted(axioms []kb.Term) iter.Seq2[kb.Term, kb.Term] {
	return func(yield func(sub, super kb.Term) bool) {
		for _, axiom := range axioms {
			subs, supers := axiom.Args(), axiom.Args()
			if axiom.Kind() == kb.SubClassOf {
				subs, supers = subs[:1], supers[1:]
			} else if axiom.Kind() != kb.EquivalentClasses {
				continue
			}
			for _, sub := range subs {
				if sub.Kind() == kb.Class && !yieldNamed(sub, supers, yield) {
					return
				}
			}
		}
	}
}

func yieldNamed(sub kb.Term, supers []kb.Term, yield func(sub, super kb.Term) bool) bool {
	for _, super := range supers {
		if super.Kind() == kb.Class && super != sub && !yield(sub, super) ||
			super.Kind() == kb.ObjectIntersectionOf && !yieldNamed(sub, super.Args(), yield) {
			return false
		}
	}
	return true
}
