package omn

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Every axiom must stand in the frame of a name, and some have no name to stand under. They are written
// as an equivalent axiom that has, so that other tools draw the same conclusions, with a mark by which
// reading turns them back.
var rewrittenMark = kb.New(kb.Annotation, kb.Leaf(kb.AnnotationProperty, "urn:kbctl:rewritten"), kb.StringLiteral("true", ""))

// rewritten returns a statement that means the same and has a place, if there is one; else the statement itself.
func rewritten(statement kb.Term) kb.Term {
	axiom := statement.Bare()
	if _, ok := placeOf(axiom); ok {
		return statement
	}
	var same kb.Term
	if args := axiom.Args(); axiom.Kind() == kb.SubClassOf {
		same = kb.New(kb.EquivalentClasses, args[0], kb.New(kb.ObjectIntersectionOf, args...))
	} else if same = mirrored(axiom); same == 0 {
		return statement
	}
	return kb.Annotate(same, append(slices.Clone(statement.Annotations()), rewrittenMark)...)
}

// original undoes [rewritten]. An axiom that was edited into another shape stays as it is.
func original(statement kb.Term) kb.Term {
	annotations := statement.Annotations()
	at := slices.Index(annotations, rewrittenMark)
	if at < 0 {
		return statement
	}
	axiom := statement.Bare()
	candidates := []kb.Term{mirrored(axiom)}
	if sides := axiom.Args(); axiom.Kind() == kb.EquivalentClasses && len(sides) == 2 {
		candidates = append(inclusions(sides[0], sides[1]), inclusions(sides[1], sides[0])...)
	}
	for _, candidate := range candidates {
		if candidate == 0 {
			continue
		}
		if candidate = kb.Annotate(candidate, slices.Concat(annotations[:at], annotations[at+1:])...); rewritten(candidate) == statement {
			return candidate
		}
	}
	return statement
}

// inclusions returns the axioms C ⊑ D for which both might be C ⊓ D.
func inclusions(c, both kb.Term) []kb.Term {
	axioms := []kb.Term{kb.New(kb.SubClassOf, c, both)}
	if both.Kind() == kb.ObjectIntersectionOf && len(both.Args()) == 2 {
		axioms = append(axioms, kb.New(kb.SubClassOf, c, both.Arg(0)), kb.New(kb.SubClassOf, c, both.Arg(1)))
	}
	return axioms
}

var mirrorImages = map[kb.Kind]kb.Kind{
	kb.ObjectPropertyDomain: kb.ObjectPropertyRange, kb.ObjectPropertyRange: kb.ObjectPropertyDomain,
	kb.FunctionalObjectProperty: kb.InverseFunctionalObjectProperty, kb.InverseFunctionalObjectProperty: kb.FunctionalObjectProperty,
}

// mirrored returns the axiom that says the same of the inverse properties, or zero if it is not about object properties.
func mirrored(axiom kb.Term) kb.Term {
	kind := axiom.Kind()
	if kind < kb.SubObjectPropertyOf || kind > kb.TransitiveObjectProperty {
		return 0
	}
	if image, ok := mirrorImages[kind]; ok {
		kind = image
	}
	return kb.New(kind, inverses(axiom.Args())...)
}

func inverses(terms []kb.Term) []kb.Term {
	terms = slices.Clone(terms)
	for i, t := range terms {
		if t.Is(kb.ObjectPropertyExpressions) {
			terms[i] = kb.New(kb.ObjectInverseOf, t)
		} else if t.Kind() == kb.ObjectPropertyChain {
			links := inverses(t.Args())
			slices.Reverse(links)
			terms[i] = kb.New(kb.ObjectPropertyChain, links...)
		}
	}
	return terms
}
