// Package oracle supports the tests of reasoners. It makes random ontologies over a few names, and
// searches for their small models straight from the definitions of the semantics.
package oracle

import (
	"math/rand/v2"
	"strconv"

	"github.com/kbctl/kbctl/kb"
)

// Features is a set of constructs beyond names, intersection and existential restriction.
type Features uint

// The features.
const (
	Booleans   Features = 1 << iota // union, complement and universal restriction
	Inverses                        // also symmetric and inverse properties
	Counting                        // cardinalities and functional properties
	Nominals                        // classes of individuals
	Assertions                      // an ABox
	Hierarchy                       // sub-properties, domains and ranges
	Chains                          // also transitive properties
	Loops                           // Self, and reflexive, irreflexive, asymmetric and disjoint properties
	Universal                       // owl:topObjectProperty
	Data                            // data properties over small ranges of integers
	Keys                            // also UniqueNames
	Violations                      // of the global restrictions of OWL 2 DL
	Rules                           // of SWRL
	BuiltIns                        // in rules, with all data values kept to a few integers

	// DL is all of OWL 2 DL.
	DL = Violations - 1
)

func names(kind kb.Kind, letters string) (terms []kb.Term) {
	for _, letter := range letters {
		terms = append(terms, kb.Leaf(kind, "http://example.org/"+string(letter)))
	}
	return terms
}

// The names that generators use.
var (
	Classes     = names(kb.Class, "ABCD")
	Individuals = names(kb.NamedIndividual, "abc")
	// Properties are in their regular order, and the first two are simple.
	Properties     = names(kb.ObjectProperty, "rstu")
	DataProperties = names(kb.DataProperty, "pq")
)

// integers is how many data values generators tell apart, counting from zero.
const integers = 3

var xsdInteger = kb.Leaf(kb.Datatype, kb.XSD+"integer")

// A Generator makes the same terms from the same seed.
type Generator struct {
	random   *rand.Rand
	features Features
}

// NewGenerator returns a generator of terms that have only the given features.
func NewGenerator(seed uint64, features Features) *Generator {
	return &Generator{rand.New(rand.NewPCG(seed, uint64(features))), features}
}

// An option is one way to make a term.
type option struct {
	needs  Features
	weight int
	make   func() kb.Term
}

func (g *Generator) choose(options ...option) kb.Term {
	var allowed []option
	for _, o := range options {
		for i := 0; i < o.weight && o.needs&^g.features == 0; i++ {
			allowed = append(allowed, o)
		}
	}
	return pick(g, allowed...).make()
}

func pick[T any](g *Generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

// of returns an option for a term of a kind, with an operand from each maker.
func (g *Generator) of(needs Features, weight int, kind kb.Kind, operands ...func() kb.Term) option {
	return option{needs, weight, func() kb.Term {
		args := make([]kb.Term, len(operands))
		for i, operand := range operands {
			args[i] = operand()
		}
		return kb.New(kind, args...)
	}}
}

func (g *Generator) oneOf(terms ...kb.Term) func() kb.Term {
	return func() kb.Term { return pick(g, terms...) }
}

// pairOf returns a maker whose terms differ, if it is called just twice.
func (g *Generator) pairOf(terms []kb.Term, wrap func(kb.Term) kb.Term) func() kb.Term {
	order := g.random.Perm(len(terms))
	return func() kb.Term {
		order = append(order[1:], order[0])
		return wrap(terms[order[0]])
	}
}

func unchanged(t kb.Term) kb.Term { return t }

func (g *Generator) eitherWay(property kb.Term) kb.Term {
	if g.features&Inverses != 0 && g.random.IntN(5) < 2 {
		return kb.New(kb.ObjectInverseOf, property)
	}
	return property
}

func (g *Generator) properties() []kb.Term {
	if g.features&Chains == 0 {
		return Properties[:2]
	}
	return Properties
}

func (g *Generator) simpleProperties() []kb.Term {
	if g.features&Violations != 0 {
		return g.properties()
	}
	return Properties[:2]
}

func (g *Generator) property() kb.Term {
	if g.features&Universal != 0 && g.random.IntN(8) == 0 {
		return kb.TopObjectProperty
	}
	return g.eitherWay(pick(g, Properties[0], pick(g, g.properties()...), pick(g, g.properties()...)))
}

func (g *Generator) simpleProperty() kb.Term {
	return g.eitherWay(pick(g, Properties[0], pick(g, g.simpleProperties()...), pick(g, g.simpleProperties()...)))
}

func (g *Generator) literal() kb.Term {
	return kb.TypedLiteral(strconv.Itoa(g.random.IntN(integers)), xsdInteger)
}

func (g *Generator) dataRange() kb.Term {
	facet := func(name string) func() kb.Term {
		return g.of(0, 0, kb.FacetRestriction, g.oneOf(kb.Leaf(kb.IRI, kb.XSD+name)), g.literal).make
	}
	return g.choose(
		option{0, 2, g.oneOf(kb.RDFSLiteral)},
		g.of(0, 2, kb.DataOneOf, g.literal, g.literal),
		g.of(0, 2, kb.DatatypeRestriction, g.oneOf(xsdInteger), facet("minInclusive"), facet("maxInclusive")),
		g.of(Booleans, 1, kb.DataComplementOf, g.dataRange),
		g.of(Booleans, 1, kb.DataUnionOf, g.dataRange, g.dataRange),
	)
}

// Class returns a class expression that is nested no deeper than depth.
func (g *Generator) Class(depth int) kb.Term {
	name, individual, data := g.oneOf(Classes...), g.oneOf(Individuals...), g.oneOf(DataProperties...)
	leaves := []option{{0, 8, name}, {0, 1, g.oneOf(kb.Thing)}, g.of(Booleans, 3, kb.ObjectComplementOf, name), g.of(Nominals, 3, kb.ObjectOneOf, individual)}
	if depth == 0 {
		return g.choose(leaves...)
	}
	inner := func() kb.Term { return g.Class(depth - 1) }
	filler := func() kb.Term { return pick(g, kb.Thing, inner()) }
	few, more := g.oneOf(kb.Int(1), kb.Int(1), kb.Int(2)), g.oneOf(kb.Int(2), kb.Int(2), kb.Int(3))
	return g.choose(append(leaves[:2],
		g.of(0, 8, kb.ObjectIntersectionOf, inner, inner),
		g.of(0, 12, kb.ObjectSomeValuesFrom, g.property, inner),
		g.of(Booleans, 4, kb.ObjectUnionOf, inner, inner),
		g.of(Booleans, 3, kb.ObjectComplementOf, inner),
		g.of(Booleans, 8, kb.ObjectAllValuesFrom, g.property, inner),
		g.of(Counting, 4, kb.ObjectMinCardinality, more, g.simpleProperty, filler),
		g.of(Counting, 6, kb.ObjectMaxCardinality, few, g.simpleProperty, filler),
		g.of(Counting, 1, kb.ObjectExactCardinality, few, g.simpleProperty, filler),
		g.of(Nominals, 3, kb.ObjectHasValue, g.property, individual),
		g.of(Nominals|Booleans, 2, kb.ObjectOneOf, individual, individual),
		g.of(Loops, 3, kb.ObjectHasSelf, g.simpleProperty),
		g.of(Data, 4, kb.DataSomeValuesFrom, data, g.dataRange),
		g.of(Data, 3, kb.DataHasValue, data, g.literal),
		g.of(Data|Booleans, 3, kb.DataAllValuesFrom, data, g.dataRange),
		g.of(Data|Counting, 2, kb.DataMinCardinality, more, data, g.dataRange),
		g.of(Data|Counting, 2, kb.DataMaxCardinality, few, data, g.dataRange),
	)...)
}

func (g *Generator) class() kb.Term { return g.Class(1 + g.random.IntN(2)) }

// Assertion returns an axiom about individuals.
func (g *Generator) Assertion() kb.Term {
	individual, two, data := g.oneOf(Individuals...), g.pairOf(Individuals, unchanged), g.oneOf(DataProperties...)
	return g.choose(
		g.of(0, 10, kb.ClassAssertion, g.class, individual),
		g.of(0, 8, kb.ObjectPropertyAssertion, g.property, individual, individual),
		g.of(Booleans, 1, kb.NegativeObjectPropertyAssertion, g.property, individual, individual),
		g.of(0, 1, kb.SameIndividual, two, two),
		g.of(0, 2, kb.DifferentIndividuals, two, two),
		g.of(Data, 4, kb.DataPropertyAssertion, data, individual, g.literal),
		g.of(Data|Booleans, 1, kb.NegativeDataPropertyAssertion, data, individual, g.literal),
	)
}

// inclusion returns the axiom that a path of the given length implies a property.
func (g *Generator) inclusion(length int) kb.Term {
	all := g.properties()
	rank := 1 + g.random.IntN(len(all)-1)
	if length > 1 {
		rank = 2 + g.random.IntN(2)
	}
	lower := all[:rank]
	if g.features&Violations != 0 {
		lower = all
	}
	path := make([]kb.Term, length)
	for i := range path {
		path[i] = g.eitherWay(pick(g, lower...))
	}
	if length > 1 && g.random.IntN(2) == 0 {
		path[pick(g, 0, length-1)] = all[rank]
	}
	return kb.New(kb.SubObjectPropertyOf, kb.New(kb.ObjectPropertyChain, path...), all[rank])
}

// Axiom returns a logical axiom.
func (g *Generator) Axiom() kb.Term {
	name, data, twoData := g.oneOf(Classes...), g.oneOf(DataProperties...), g.pairOf(DataProperties, unchanged)
	small, twoSimple := func() kb.Term { return g.Class(g.random.IntN(2)) }, g.pairOf(g.simpleProperties(), g.eitherWay)
	return g.choose(
		g.of(0, 20, kb.SubClassOf, name, g.class),
		g.of(0, 8, kb.SubClassOf, g.class, g.class),
		g.of(0, 3, kb.SubClassOf, g.oneOf(kb.Thing), g.class),
		g.of(0, 5, kb.EquivalentClasses, name, g.class),
		g.of(0, 3, kb.DisjointClasses, name, small),
		g.of(Booleans, 1, kb.DisjointUnion, name, small, small),
		option{Assertions, 20, g.Assertion},
		option{Hierarchy, 5, func() kb.Term { return g.inclusion(1) }},
		g.of(Hierarchy, 2, kb.ObjectPropertyDomain, g.property, small),
		g.of(Hierarchy, 2, kb.ObjectPropertyRange, g.property, small),
		g.of(Hierarchy|Inverses, 1, kb.SymmetricObjectProperty, g.oneOf(g.properties()...)),
		g.of(Hierarchy|Inverses, 1, kb.InverseObjectProperties, g.oneOf(Properties[0]), g.oneOf(Properties[1])),
		option{Chains, 6, func() kb.Term { return g.inclusion(pick(g, 2, 2, 3)) }},
		g.of(Chains, 3, kb.TransitiveObjectProperty, g.oneOf(Properties[2:]...)),
		g.of(Counting, 3, kb.FunctionalObjectProperty, g.simpleProperty),
		g.of(Counting|Inverses, 1, kb.InverseFunctionalObjectProperty, g.simpleProperty),
		g.of(Loops, 1, kb.ReflexiveObjectProperty, g.property),
		g.of(Loops, 1, kb.IrreflexiveObjectProperty, g.simpleProperty),
		g.of(Loops, 1, kb.AsymmetricObjectProperty, g.simpleProperty),
		g.of(Loops, 2, kb.DisjointObjectProperties, twoSimple, twoSimple),
		g.of(Data|Hierarchy, 2, kb.SubDataPropertyOf, twoData, twoData),
		g.of(Data|Hierarchy, 1, kb.DataPropertyDomain, data, small),
		g.of(Data|Hierarchy, 2, kb.DataPropertyRange, data, g.dataRange),
		g.of(Data|Counting, 2, kb.FunctionalDataProperty, data),
		g.of(Data|Loops, 2, kb.DisjointDataProperties, twoData, twoData),
		g.of(Keys, 3, kb.HasKey, small, g.property),
		g.of(Keys|Data, 3, kb.HasKey, small, data),
		g.of(Keys|Data, 1, kb.HasKey, small, g.property, data),
		g.of(Keys, 3, kb.UniqueNames),
		option{Rules, 30, g.rule},
		option{Rules, 40, g.Assertion},
	)
}

// Axioms returns n axioms, which may repeat.
func (g *Generator) Axioms(n int) []kb.Term {
	axioms := make([]kb.Term, n)
	for i := range axioms {
		axioms[i] = g.Axiom()
	}
	if g.features&BuiltIns != 0 {
		return append(fewValues(), axioms...)
	}
	return axioms
}
