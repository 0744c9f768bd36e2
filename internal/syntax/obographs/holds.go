package obographs

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A place is where a statement stands in a graph.
type place int

const (
	nowhere place = iota
	inHeader
	inNodes
	inEdges
	inEquivalences
	inDefinitions
	inDomainsAndRanges
	inChains
)

// placeOf returns the place of a bare statement.
func placeOf(s kb.Term) place {
	if _, ok := edgeOf(s); ok {
		return inEdges
	}
	switch kind, args := s.Kind(), s.Args(); {
	case kind == kb.Ontology, kind == kb.Annotation:
		return inHeader
	case kind == kb.Declaration && rank(args[0].Kind()) < len(nodeTypes), kind == kb.AnnotationAssertion:
		return inNodes
	case isSimple(s, kb.EquivalentClasses) && args[0] != args[1]:
		return inEquivalences
	case kind == kb.EquivalentClasses && len(args) == 2 && args[0].Kind() == kb.Class && isDefinition(args[1]):
		return inDefinitions
	case isSimple(s, kb.ObjectPropertyDomain), isSimple(s, kb.ObjectPropertyRange):
		return inDomainsAndRanges
	case kind == kb.SubClassOf && args[0].Kind() == kb.Class && isSimple(args[1], kb.ObjectAllValuesFrom) && keywords[args[1].Arg(0).Text()] == "":
		return inDomainsAndRanges
	case kind == kb.SubObjectPropertyOf && isSimple(args[0], kb.ObjectPropertyChain) && args[1].Kind() == kb.ObjectProperty:
		return inChains
	}
	return nowhere
}

func isDefinition(class kb.Term) bool {
	parts := class.Args()
	return class.Kind() == kb.ObjectIntersectionOf && parts[0] != parts[1] && !slices.ContainsFunc(parts, func(part kb.Term) bool {
		return part.Kind() != kb.Class && !isSimple(part, kb.ObjectSomeValuesFrom)
	})
}

// takesAnnotations reports whether a bare statement has a meta of its own.
func takesAnnotations(s kb.Term) bool {
	return s.Kind() != kb.Declaration && s.Kind() != kb.ObjectPropertyDomain && s.Kind() != kb.ObjectPropertyRange
}

// Holds reports whether a statement can be written exactly. A fact about individuals needs their declarations too.
func Holds(statement kb.Term) bool {
	bare := statement.Bare()
	if statement != bare && (statement.Kind() != kb.Annotated || !takesAnnotations(bare)) || placeOf(bare) == nowhere {
		return false
	}
	return isSpelled(statement)
}

// isSpelled reports whether all names and values in a term are read back as they are.
func isSpelled(t kb.Term) bool {
	switch kind, args := t.Kind(), t.Args(); {
	case kind == kb.AnonymousIndividual:
		return false
	case kind.IsLeaf():
		return isIRI(t.Text())
	case kind == kb.Annotation, kind == kb.AnnotationAssertion:
		last := len(args) - 1
		return args[last] == valueOf(args[0], textOf(args[last])) && areSpelled(args[:last])
	default:
		return areSpelled(args)
	}
}

func areSpelled(terms []kb.Term) bool {
	return !slices.ContainsFunc(terms, func(t kb.Term) bool { return !isSpelled(t) })
}
