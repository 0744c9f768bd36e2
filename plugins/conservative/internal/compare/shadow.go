package compare

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/conservative/internal/nnf"
)

// shadows returns likely consequences of an axiom that cannot be a witness itself, in a poorer language.
func (s *side) shadows(axiom kb.Term) []kb.Term {
	var found []kb.Term
	for _, piece := range nnf.Pieces(axiom) {
		if piece.Kind() == kb.SubObjectPropertyOf {
			for _, class := range append([]kb.Term{kb.Thing}, s.sampleClasses()...) {
				found = append(found, kb.New(kb.SubClassOf,
					nnf.Along(kb.ObjectSomeValuesFrom, piece.Arg(0), class), nnf.Some(piece.Arg(1), class)))
			}
		}
	}
	if axiom.Kind() != kb.SubClassOf {
		return found
	}
	sub, super := axiom.Arg(0), axiom.Arg(1)
	switch role, filler := nnf.Restriction(super); {
	case super == kb.Nothing:
		for _, class := range s.sampleClasses() {
			found = append(found, kb.New(kb.SubClassOf, sub, class))
		}
	case super.Kind() == kb.ObjectAllValuesFrom:
		for _, class := range append([]kb.Term{kb.Thing}, s.sampleClasses()...) {
			found = append(found, kb.New(kb.SubClassOf, nnf.And(sub, nnf.Some(role, class)), nnf.Some(role, nnf.And(class, filler))))
		}
	case super.Kind() == kb.ObjectMinCardinality:
		found = append(found, kb.New(kb.SubClassOf, sub, nnf.Some(role, filler)))
	}
	return found
}

// sampleClasses returns a few visible classes from all over the ontology, to stand where any class would do.
func (c *comparison) sampleClasses() []kb.Term {
	const most = 8
	classes := c.visibleClasses()
	var sample []kb.Term
	for i := 0; i < len(classes); i += (len(classes) + most - 1) / most {
		sample = append(sample, classes[i])
	}
	return sample
}

// listClasses returns the visible classes, in canonical order.
func (c *comparison) listClasses() []kb.Term {
	return nnf.Sorted(slices.DeleteFunc(kb.Signature(c.old.axioms...), func(name kb.Term) bool {
		return name.Kind() != kb.Class || name.IsBuiltIn() || c.hidden(name)
	}))
}
