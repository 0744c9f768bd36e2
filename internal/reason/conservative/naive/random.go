// Package naive holds what the tests of the gate share: random axioms, and oracles that are slow but plainly right.
package naive

import (
	"math/rand/v2"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// namespace is that of bare names in tests.
const namespace = "http://example.org/t#"

// Kinds of expression and axiom for a [Generator].
var (
	EL  = []kb.Kind{kb.ObjectIntersectionOf, kb.ObjectSomeValuesFrom}
	ALC = append(EL[:2:2], kb.ObjectUnionOf, kb.ObjectComplementOf, kb.ObjectAllValuesFrom)
	// Beyond has the further kinds that can be generated and evaluated.
	Beyond = []kb.Kind{
		kb.ObjectInverseOf, kb.ObjectOneOf, kb.ObjectHasValue, kb.ObjectHasSelf, kb.ObjectMinCardinality, kb.ObjectMaxCardinality,
		kb.ObjectExactCardinality, kb.EquivalentClasses, kb.DisjointClasses, kb.DisjointUnion, kb.SubObjectPropertyOf,
		kb.ObjectPropertyChain, kb.EquivalentObjectProperties, kb.InverseObjectProperties, kb.DisjointObjectProperties,
		kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.TransitiveObjectProperty, kb.SymmetricObjectProperty, kb.AsymmetricObjectProperty,
		kb.ReflexiveObjectProperty, kb.IrreflexiveObjectProperty,
	}
)

// A Generator makes random terms of some kinds, from names of one letter: capitals
// are classes, a and b are individuals, and other small letters are object properties.
type Generator struct {
	*rand.Rand
	Kinds []kb.Kind
	Names string
}

// NewGenerator returns a generator that always does the same for the same seed.
func NewGenerator(seed int, kinds []kb.Kind, names string) *Generator {
	return &Generator{rand.New(rand.NewPCG(uint64(seed), 0)), kinds, names}
}

// Names returns the entities that letters stand for.
func Names(letters string) []kb.Term {
	var names []kb.Term
	for _, letter := range letters {
		kind := kb.ObjectProperty
		if letter <= 'Z' {
			kind = kb.Class
		} else if letter <= 'b' {
			kind = kb.NamedIndividual
		}
		names = append(names, kb.Leaf(kind, namespace+string(letter)))
	}
	return names
}

// Among returns the test for being one of the names.
func Among(letters string) func(kb.Term) bool {
	names := Names(letters)
	return func(t kb.Term) bool { return slices.Contains(names, t) }
}

// Mix adds n kinds from beyond ALC.
func (g *Generator) Mix(n int) *Generator {
	g.Kinds = slices.Clone(g.Kinds)
	for range n {
		g.Kinds = append(g.Kinds, Beyond[g.IntN(len(Beyond))])
	}
	return g
}

func (g *Generator) name(kind kb.Kind) kb.Term {
	names := slices.DeleteFunc(Names(g.Names), func(t kb.Term) bool { return t.Kind() != kind })
	return names[g.IntN(len(names))]
}

func (g *Generator) role() kb.Term {
	if slices.Contains(g.Kinds, kb.ObjectInverseOf) && g.IntN(3) == 0 {
		return kb.New(kb.ObjectInverseOf, g.name(kb.ObjectProperty))
	}
	return g.name(kb.ObjectProperty)
}

// Class returns a class expression that is nested no deeper than depth.
func (g *Generator) Class(depth int) kb.Term {
	kind := g.Kinds[g.IntN(len(g.Kinds))]
	switch {
	case g.IntN(16) == 0:
		return kb.Thing
	case depth == 0 || g.IntN(4) == 0 || !kind.Is(kb.ClassExpressions):
		return g.name(kb.Class)
	}
	return g.fill(kind, depth-1)
}

// Axioms returns n axioms, about half of them inclusions if other kinds are allowed.
func (g *Generator) Axioms(n int) []kb.Term {
	others := slices.DeleteFunc(slices.Clone(g.Kinds), func(k kb.Kind) bool { return !k.Is(kb.Statements) && k != kb.ObjectPropertyChain })
	axioms := make([]kb.Term, n)
	for i := range axioms {
		switch {
		case len(others) == 0 || g.IntN(5) < 3:
			axioms[i] = kb.New(kb.SubClassOf, g.Class(g.IntN(3)), g.Class(1+g.IntN(2)))
		default:
			if axioms[i] = g.fill(others[g.IntN(len(others))], 1); axioms[i].Kind() == kb.ObjectPropertyChain {
				axioms[i] = kb.New(kb.SubObjectPropertyOf, axioms[i], g.role())
			}
		}
	}
	return axioms
}

// fill gives a kind up to three operands of the categories that it takes.
func (g *Generator) fill(kind kb.Kind, depth int) kb.Term {
	var args []kb.Term
	for i := 0; kind.Operand(i) != 0 && (i < 2 || i < 3 && kind.Operand(0) != kind.Operand(1)); i++ {
		switch want := kind.Operand(i); {
		case want&kb.Numbers != 0:
			args = append(args, kb.Int(g.IntN(3)))
		case want&kb.ClassExpressions != 0:
			args = append(args, g.Class(depth))
		case want&kb.ObjectPropertyExpressions != 0:
			args = append(args, g.role())
		default:
			args = append(args, g.name(want.Named()))
		}
	}
	return kb.New(kind, args...)
}
