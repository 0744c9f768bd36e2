package manchester

import (
	"math/bits"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Kinds is a set of the things that a name can be.
type Kinds uint16

// The kinds of entity, and what a use can hint at without settling it.
const (
	Class              = Kinds(1 << kb.Class)
	Datatype           = Kinds(1 << kb.Datatype)
	ObjectProperty     = Kinds(1 << kb.ObjectProperty)
	DataProperty       = Kinds(1 << kb.DataProperty)
	AnnotationProperty = Kinds(1 << kb.AnnotationProperty)
	individual         = Kinds(1 << kb.NamedIndividual)
	resource           = Kinds(1 << kb.IRI) // has a label, and is no entity

	literalValued    = resource << 1 // a data property, unless it is an annotation property
	individualValued = resource << 2 // an object property, likewise
	someProperty     = resource << 3

	Properties = ObjectProperty | DataProperty | AnnotationProperty
	entities   = Class | Datatype | Properties | individual
	anything   = entities | resource
)

// only returns the kinds that a name may have where a leaf of the given kind is wanted.
func only(kind kb.Kind) Kinds {
	if kind >= kb.IRI {
		return anything
	}
	return 1 << kind
}

func (k Kinds) first() kb.Kind { return kb.Kind(bits.TrailingZeros16(uint16(k))) }

// Several reports whether the set has more than one member.
func (k Kinds) Several() bool { return k&(k-1) != 0 }

var nouns = [...]string{
	kb.Class: "class", kb.Datatype: "datatype", kb.ObjectProperty: "object property", kb.DataProperty: "data property",
	kb.AnnotationProperty: "annotation property", kb.NamedIndividual: "individual", kb.IRI: "name",
}

// noun says in a word or two what is wanted.
func (k Kinds) noun() string {
	switch {
	case !k.Several():
		return nouns[k.first()]
	case k&^Properties == 0:
		return "property"
	case k&individual == 0 && k&Class != 0:
		return "class"
	}
	return "name"
}

func (k Kinds) withArticle() string {
	noun := k.noun()
	if strings.IndexByte("aeiou", noun[0]) >= 0 {
		return "an " + noun
	}
	return "a " + noun
}

var builtInKinds = func() map[string]Kinds {
	kinds := map[string]Kinds{}
	add := func(kind Kinds, namespace, names string) {
		for name := range strings.FieldsSeq(names) {
			kinds[namespace+name] = kind
		}
	}
	add(Class, kb.OWL, "Thing Nothing")
	add(ObjectProperty, kb.OWL, "topObjectProperty bottomObjectProperty")
	add(DataProperty, kb.OWL, "topDataProperty bottomDataProperty")
	add(AnnotationProperty, kb.OWL, "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith")
	add(AnnotationProperty, kb.RDFS, "label comment seeAlso isDefinedBy")
	add(Datatype, kb.OWL, "real rational")
	add(Datatype, kb.RDFS, "Literal")
	add(Datatype, kb.RDF, "PlainLiteral XMLLiteral langString HTML")
	return kinds
}()

// BuiltIn returns what an IRI is without any declaration.
func BuiltIn(iri string) Kinds {
	switch {
	case !strings.HasPrefix(iri, "http://www.w3.org/"):
		return 0
	case strings.HasPrefix(iri, kb.XSD):
		return Datatype
	}
	return builtInKinds[iri]
}
