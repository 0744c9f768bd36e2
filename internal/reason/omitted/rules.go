package omitted

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// Stronger returns OWL axioms that imply the omissions, or nil if it knows none. They say more than the omissions do,
// so they prove nothing; but what does not follow even with them does not follow.
func (o Omissions) Stronger() (axioms []kb.Term) {
	if len(o.Rules) != len(o.All()) {
		return nil
	}
	b := &body{}
	for _, rule := range o.Rules {
		b.atoms = rule.Arg(0).Args()
		if len(rule.Arg(1).Args()) == 0 {
			return nil
		}
		for _, atom := range rule.Arg(1).Args() {
			switch args := atom.Args(); atom.Kind() {
			case kb.ClassAtom:
				axioms = append(axioms, kb.New(kb.SubClassOf, b.rollUp(args[1], &kb.Set{}), args[0]))
			case kb.ObjectPropertyAtom:
				chain := b.path(args[1], args[2], &kb.Set{})
				if len(chain) == 0 {
					return nil
				}
				axioms = append(axioms, kb.New(kb.SubObjectPropertyOf, kb.New(kb.ObjectPropertyChain, chain...), args[0]))
			default:
				return nil
			}
		}
	}
	axioms = append(axioms, b.loops...)
	if opaque, _ := datatype.NewMap(nil).Oddities(axioms); len(opaque) > 0 {
		return nil
	}
	return axioms
}

// A body is that of one rule. Whatever is made of it may drop conditions, but never adds one.
type body struct {
	atoms []kb.Term
	loops []kb.Term // axioms that give the members of a class a loop, so that a chain can test for it
}

// step returns the property and the far end of an atom that links an argument to another.
func step(atom, from kb.Term) (property, to kb.Term) {
	switch args := atom.Args(); {
	case atom.Kind() != kb.ObjectPropertyAtom:
	case args[1] == from:
		return args[0], args[2]
	case args[2] == from:
		return kb.New(kb.ObjectInverseOf, args[0]), args[1]
	}
	return 0, 0
}

// rollUp returns a class that holds whatever the argument can be bound to. It passes over the used atoms.
func (b *body) rollUp(argument kb.Term, used *kb.Set) kb.Term {
	var classes []kb.Term
	if argument.Kind() == kb.NamedIndividual {
		classes = append(classes, kb.New(kb.ObjectOneOf, argument))
	}
	for _, atom := range b.atoms {
		switch property, to := step(atom, argument); {
		case property != 0 && used.Add(atom):
			classes = append(classes, kb.New(kb.ObjectSomeValuesFrom, property, b.rollUp(to, used)))
		case atom.Kind() == kb.ClassAtom && atom.Arg(1) == argument:
			classes = append(classes, atom.Arg(0))
		case atom.Kind() == kb.DataPropertyAtom && atom.Arg(1) == argument:
			classes = append(classes, kb.New(kb.DataSomeValuesFrom, atom.Arg(0), b.values(atom.Arg(2))))
		}
	}
	return kb.New(kb.ObjectIntersectionOf, classes...)
}

// failures gives, for each comparison of SWRL, the facet of the numbers that fail it.
var failures = map[string]string{
	"greaterThan": "maxInclusive", "greaterThanOrEqual": "maxExclusive", "lessThan": "minInclusive", "lessThanOrEqual": "minExclusive",
}

// values returns a data range that holds whatever the argument can be bound to.
func (b *body) values(argument kb.Term) kb.Term {
	ranges := []kb.Term{kb.RDFSLiteral}
	if argument.Kind() == kb.Literal && !datatype.NewMap(nil).IsOpaque(kb.New(kb.DataOneOf, argument)) {
		return kb.New(kb.DataOneOf, argument)
	}
	for _, atom := range b.atoms {
		args := atom.Args()
		if atom.Kind() != kb.BuiltInAtom || len(args) != 3 || args[1] != argument || args[2].Kind() != kb.Literal {
			continue
		}
		facet := failures[strings.TrimPrefix(args[0].Text(), "http://www.w3.org/2003/11/swrlb#")]
		failing := kb.New(kb.DatatypeRestriction, kb.Leaf(kb.Datatype, kb.OWL+"real"), kb.New(kb.FacetRestriction, kb.Leaf(kb.IRI, kb.XSD+facet), args[2]))
		if facet != "" && !datatype.NewMap(nil).IsOpaque(failing) {
			ranges = append(ranges, kb.New(kb.DataComplementOf, failing))
		}
	}
	return kb.New(kb.DataIntersectionOf, ranges...)
}

// path returns a chain of properties that links whatever two arguments can be bound to, or nil.
func (b *body) path(from, to kb.Term, visited *kb.Set) []kb.Term {
	visited.Add(from)
	for _, atom := range b.atoms {
		property, next := step(atom, from)
		if property == 0 || visited.Has(next) {
			continue
		}
		if next == to {
			return slices.Concat(b.tests(from), []kb.Term{property}, b.tests(to))
		}
		if rest := b.path(next, to, visited); rest != nil {
			return slices.Concat(b.tests(from), []kb.Term{property}, rest)
		}
	}
	return nil
}

// tests returns a property for each class that the argument must be in, which loops at the members of that class.
func (b *body) tests(argument kb.Term) (properties []kb.Term) {
	for _, atom := range b.atoms {
		if atom.Kind() == kb.ClassAtom && atom.Arg(1) == argument {
			loop := kb.Leaf(kb.ObjectProperty, "urn:kbctl:fresh:loop:"+strconv.Itoa(len(b.loops)))
			b.loops = append(b.loops, kb.New(kb.SubClassOf, atom.Arg(0), kb.New(kb.ObjectHasSelf, loop)))
			properties = append(properties, loop)
		}
	}
	return properties
}
