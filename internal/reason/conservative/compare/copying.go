package compare

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// survivesCopying reports whether the search by types proves the pieces harmless in an ontology beyond ALC.
//
// That search fits a model to the pieces by copying things, so that the copies can differ in hidden names.
// Copies keep all their links, except along the guarded properties: those with a hidden class under ∀.
// The result must still be a model of from, and nothing in the language may tell it from the original.
func (g *group) survivesCopying(pieces []kb.Term) bool {
	var followed, guarded []kb.Term
	for _, piece := range pieces {
		if body := nnf.Body(piece); body == 0 || !g.collectRoles(body, &followed, &guarded) {
			return false
		}
	}
	if len(guarded) == 0 {
		return !g.language().has(counting | functionality | nominals | universal | keys)
	}
	if g.language().has(^(data | subProperties | chains | transitivity)) {
		return false
	}
	for _, role := range guarded {
		below, plain := g.from.subProperties(role)
		if !plain {
			return false
		}
		for _, other := range followed {
			others, _ := g.from.subProperties(other)
			if other != role && slices.ContainsFunc(others, func(r kb.Term) bool { return slices.Contains(below, r) }) {
				return false
			}
		}
	}
	return true
}

// collectRoles lists the visible properties that lead to hidden names, and reports whether those occur in ALC only.
func (g *group) collectRoles(c kb.Term, followed, guarded *[]kb.Term) bool {
	if !nnf.Has(c, g.hidden) {
		return true
	}
	parts := c.Args()
	switch c.Kind() {
	case kb.Class, kb.ObjectComplementOf, kb.ObjectIntersectionOf, kb.ObjectUnionOf:
	case kb.ObjectSomeValuesFrom, kb.ObjectAllValuesFrom:
		role := parts[0]
		if role.Kind() != kb.ObjectProperty {
			return false
		}
		if parts = parts[1:]; !g.hidden(role) {
			*followed = append(*followed, role)
			if c.Kind() == kb.ObjectAllValuesFrom {
				*guarded = append(*guarded, role)
			}
		}
	default:
		return false
	}
	return !slices.ContainsFunc(parts, func(part kb.Term) bool { return !g.collectRoles(part, followed, guarded) })
}

func (v *version) isTransitive(role kb.Term) bool {
	return v.stated.Has(kb.New(kb.TransitiveObjectProperty, role)) ||
		v.stated.Has(kb.New(kb.SubObjectPropertyOf, kb.New(kb.ObjectPropertyChain, role, role), role))
}

// subProperties returns a property and those below it in a version without inverses. Plain says that
// no chain implies it, but for the transitivity of these properties if it is transitive itself.
func (v *version) subProperties(role kb.Term) (below []kb.Term, plain bool) {
	inclusions := nnf.Pieces(slices.DeleteFunc(slices.Clone(v.axioms), func(axiom kb.Term) bool { return axiom.Box() != kb.RBox })...)
	below, plain = []kb.Term{role}, true
	for i := 0; i < len(below); i++ {
		for _, piece := range inclusions {
			switch {
			case piece.Kind() != kb.SubObjectPropertyOf || piece.Arg(1) != below[i]:
			case piece.Arg(0).Kind() == kb.ObjectPropertyChain:
				plain = plain && v.isTransitive(role) && nnf.Present(piece).Kind() == kb.TransitiveObjectProperty
			case !slices.Contains(below, piece.Arg(0)):
				below = append(below, piece.Arg(0))
			}
		}
	}
	return below, plain
}
