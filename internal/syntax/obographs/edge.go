package obographs

import "github.com/kbctl/kbctl/kb"

// An edge is an axiom with three names. Which axiom, depends on the types of its nodes.
type edge struct{ sub, pred, obj string }

// The predicates that are no properties.
const (
	isA           = "is_a"
	instanceOf    = "type"
	subPropertyOf = "subPropertyOf"
	inverseOf     = "inverseOf"
)

// keywords gives those predicates for each of their spellings.
var keywords = map[string]string{
	isA: isA, instanceOf: instanceOf, subPropertyOf: subPropertyOf, inverseOf: inverseOf,
	kb.RDFS + "subClassOf": isA, kb.RDF + "type": instanceOf, kb.RDFS + "subPropertyOf": subPropertyOf, kb.OWL + "inverseOf": inverseOf,
}

// kinds has the kind of entity of each node that has a type, by IRI.
type kinds map[string]kb.Kind

// note records an entity. Of a pun, the kind that is listed first counts.
func (k kinds) note(entity kb.Term) {
	if rank(entity.Kind()) < rank(k[entity.Text()]) {
		k[entity.Text()] = entity.Kind()
	}
}

// axiom returns what an edge means.
func (k kinds) axiom(e edge) kb.Term {
	between := func(axiom, kind kb.Kind) kb.Term { return kb.New(axiom, kb.Leaf(kind, e.sub), kb.Leaf(kind, e.obj)) }
	sub, obj := k[e.sub], k[e.obj]
	switch isBelow := e.pred == isA || e.pred == subPropertyOf; {
	case e.pred == instanceOf:
		return kb.New(kb.ClassAssertion, kb.Leaf(kb.Class, e.obj), kb.Leaf(kb.NamedIndividual, e.sub))
	case e.pred == inverseOf:
		return between(kb.InverseObjectProperties, kb.ObjectProperty)
	case isBelow && sub == kb.DataProperty:
		return between(kb.SubDataPropertyOf, sub)
	case isBelow && sub == kb.AnnotationProperty:
		return between(kb.SubAnnotationPropertyOf, sub)
	case isBelow && sub == kb.ObjectProperty, e.pred == subPropertyOf:
		return between(kb.SubObjectPropertyOf, kb.ObjectProperty)
	case isBelow:
		return between(kb.SubClassOf, kb.Class)
	}
	property := kb.Leaf(kb.ObjectProperty, e.pred)
	switch {
	case sub == kb.NamedIndividual && obj == kb.Class:
		return kb.New(kb.ClassAssertion, kb.New(kb.ObjectSomeValuesFrom, property, kb.Leaf(obj, e.obj)), kb.Leaf(sub, e.sub))
	case sub == kb.Class && obj == kb.NamedIndividual:
		return kb.New(kb.SubClassOf, kb.Leaf(sub, e.sub), kb.New(kb.ObjectHasValue, property, kb.Leaf(obj, e.obj)))
	case sub == kb.NamedIndividual, obj == kb.NamedIndividual:
		return kb.New(kb.ObjectPropertyAssertion, property, kb.Leaf(kb.NamedIndividual, e.sub), kb.Leaf(kb.NamedIndividual, e.obj))
	}
	return kb.New(kb.SubClassOf, kb.Leaf(kb.Class, e.sub), kb.New(kb.ObjectSomeValuesFrom, property, kb.Leaf(kb.Class, e.obj)))
}

// edgeOf returns the edge that ROBOT would write for a bare axiom, if any.
func edgeOf(axiom kb.Term) (edge, bool) {
	args := axiom.Args()
	switch kind := axiom.Kind(); {
	case kind == kb.SubClassOf && args[0].Kind() == kb.Class && isSimple(args[1], kb.ObjectSomeValuesFrom):
		property := args[1].Arg(0).Text()
		return edge{args[0].Text(), property, args[1].Arg(1).Text()}, keywords[property] == ""
	case !areNames(args):
	case kind == kb.SubClassOf:
		return edge{args[0].Text(), isA, args[1].Text()}, true
	case kind == kb.ClassAssertion:
		return edge{args[1].Text(), instanceOf, args[0].Text()}, true
	case kind == kb.ObjectPropertyAssertion:
		return edge{args[1].Text(), args[0].Text(), args[2].Text()}, keywords[args[0].Text()] == ""
	case kind == kb.SubObjectPropertyOf:
		return edge{args[0].Text(), subPropertyOf, args[1].Text()}, true
	case kind == kb.InverseObjectProperties:
		return edge{args[0].Text(), inverseOf, args[1].Text()}, true
	}
	return edge{}, false
}

// isSimple reports whether an expression is of a kind, and has only names in it.
func isSimple(expression kb.Term, kind kb.Kind) bool {
	return expression.Kind() == kind && areNames(expression.Args())
}

func areNames(terms []kb.Term) bool {
	for _, t := range terms {
		if !t.Kind().IsEntity() {
			return false
		}
	}
	return true
}
