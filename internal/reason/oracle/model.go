package oracle

import (
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// values is the size of the data domain: the integers that generators name, and enough others.
const values = integers + 8

// HasModel reports whether the axioms have a model of at most so many elements. It searches all
// interpretations, and is not sure if that proves too hard, as it does where only infinite models exist.
// Data ranges must be such as generators make.
func HasModel(axioms []kb.Term, most int) (found, sure bool) {
	named := slices.DeleteFunc(kb.Signature(axioms...), func(t kb.Term) bool { return t.Kind() != kb.NamedIndividual })
	for size := 1; size <= most; size++ {
		m := &model{circuit: newCircuit(), size: size, named: named, truths: map[fact]sat.Lit{}}
		for _, axiom := range axioms {
			m.require(axiom)
		}
		if found, sure = m.solve(); found || !sure {
			break
		}
	}
	return found, sure
}

// A model is an unknown interpretation over the elements 0 to size-1.
type model struct {
	*circuit
	size   int
	named  []kb.Term
	truths map[fact]sat.Lit
	// placed is how many individuals have been given an element.
	placed int
}

// A fact says that x is in a class, that x is an individual, or that a property relates x to y.
type fact struct {
	term kb.Term
	x, y int
}

func (m *model) memo(f fact, define func() sat.Lit) sat.Lit {
	if _, ok := m.truths[f]; !ok {
		m.truths[f] = define()
	}
	return m.truths[f]
}

// is says that an individual is x. Elements are interchangeable, so the first individual need only try the first, and so on.
func (m *model) is(individual kb.Term, x int) sat.Lit {
	if _, ok := m.truths[fact{individual, 0, 0}]; !ok {
		m.placed++
		places := upTo(m.size, func(y int) sat.Lit {
			return m.memo(fact{individual, y, 0}, func() sat.Lit { return m.and(constant(y < m.placed), m.input()) })
		})
		m.solver.Add(places...)
		m.solver.Add(m.atLeast(2, places).Not())
	}
	return m.truths[fact{individual, x, 0}]
}

func (m *model) same(a, b kb.Term) sat.Lit {
	return m.or(upTo(m.size, func(x int) sat.Lit { return m.and(m.is(a, x), m.is(b, x)) })...)
}

// reach returns how many things a property could lead to.
func (m *model) reach(property kb.Term) int {
	if property.Kind() == kb.DataProperty {
		return values
	}
	return m.size
}

func (m *model) related(property kb.Term, x, y int) sat.Lit {
	switch args := property.Args(); {
	case property == kb.TopObjectProperty || property == kb.TopDataProperty:
		return always
	case property == kb.BottomObjectProperty || property == kb.BottomDataProperty:
		return never
	case property.Kind() == kb.ObjectInverseOf:
		return m.related(args[0], y, x)
	case property.Kind() == kb.ObjectPropertyChain:
		return m.memo(fact{property, x, y}, func() sat.Lit {
			rest := kb.New(kb.ObjectPropertyChain, args[1:]...)
			return m.or(upTo(m.size, func(z int) sat.Lit { return m.and(m.related(args[0], x, z), m.related(rest, z, y)) })...)
		})
	}
	return m.memo(fact{property, x, y}, m.input)
}

func number(literal kb.Term) int {
	lexical, _, _ := literal.Literal()
	n, err := strconv.Atoi(lexical)
	if err != nil {
		panic(err)
	}
	return n
}

// in says that x is in a class or data range, or is an individual or literal.
func (m *model) in(t kb.Term, x int) sat.Lit {
	if t.Is(kb.Individuals) {
		return m.is(t, x)
	}
	return m.memo(fact{t, x, 0}, func() sat.Lit { return m.define(t, x) })
}

func (m *model) define(t kb.Term, x int) sat.Lit {
	args := t.Args()
	here := func(operand kb.Term) sat.Lit { return m.in(operand, x) }
	atLeast := func(n int, property, filler kb.Term, outside sat.Lit) sat.Lit {
		return m.atLeast(n, upTo(m.reach(property), func(y int) sat.Lit { return m.and(m.related(property, x, y), m.in(filler, y)^outside) }))
	}
	switch t.Kind() {
	case kb.Class, kb.Datatype:
		if t.IsBuiltIn() {
			return constant(t != kb.Nothing)
		}
		return m.input()
	case kb.Literal:
		return constant(x == number(t))
	case kb.DatatypeRestriction:
		return m.and(each(args[1:], here)...)
	case kb.FacetRestriction:
		return constant(x == number(args[1]) || x > number(args[1]) == (args[0].Text() == kb.XSD+"minInclusive"))
	case kb.ObjectIntersectionOf, kb.DataIntersectionOf:
		return m.and(each(args, here)...)
	case kb.ObjectUnionOf, kb.DataUnionOf, kb.ObjectOneOf, kb.DataOneOf:
		return m.or(each(args, here)...)
	case kb.ObjectComplementOf, kb.DataComplementOf:
		return here(args[0]).Not()
	case kb.ObjectHasSelf:
		return m.related(args[0], x, x)
	case kb.ObjectSomeValuesFrom, kb.DataSomeValuesFrom, kb.ObjectHasValue, kb.DataHasValue:
		return atLeast(1, args[0], args[1], 0)
	case kb.ObjectAllValuesFrom, kb.DataAllValuesFrom:
		return atLeast(1, args[0], args[1], 1).Not()
	case kb.ObjectMinCardinality, kb.DataMinCardinality:
		return atLeast(args[0].Int(), args[1], args[2], 0)
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		return atLeast(args[0].Int()+1, args[1], args[2], 0).Not()
	case kb.ObjectExactCardinality, kb.DataExactCardinality:
		return m.and(atLeast(args[0].Int(), args[1], args[2], 0), atLeast(args[0].Int()+1, args[1], args[2], 0).Not())
	}
	panic("oracle: no semantics for " + t.Kind().String())
}

func (m *model) require(axiom kb.Term) {
	args := axiom.Args()
	switch axiom.Kind() {
	case kb.SameIndividual:
		pairs(args, func(a, b kb.Term) { m.solver.Add(m.same(a, b)) })
	case kb.DifferentIndividuals:
		pairs(args, func(a, b kb.Term) { m.solver.Add(m.same(a, b).Not()) })
	case kb.UniqueNames:
		pairs(m.named, func(a, b kb.Term) { m.solver.Add(m.same(a, b).Not()) })
	case kb.DLSafeRule:
		m.requireRule(axiom)
	case kb.HasKey:
		pairs(m.named, func(a, b kb.Term) { m.requireKey(args[0], args[1:], a, b) })
	default:
		for x := range m.size {
			if !m.requireOfElement(axiom, x) {
				for y := range m.reach(args[0]) {
					m.requireOfPair(axiom, x, y)
				}
			}
		}
	}
}

// pairs visits the terms at each two different positions, in both orders.
func pairs(terms []kb.Term, visit func(a, b kb.Term)) {
	for i, a := range terms {
		for j, b := range terms {
			if i != j {
				visit(a, b)
			}
		}
	}
}

func (m *model) requireOfElement(axiom kb.Term, x int) bool {
	add := m.solver.Add
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		add(m.in(args[0], x).Not(), m.in(args[1], x))
	case kb.ClassAssertion:
		add(m.in(args[1], x).Not(), m.in(args[0], x))
	case kb.EquivalentClasses:
		pairs(args, func(a, b kb.Term) { add(m.in(a, x).Not(), m.in(b, x)) })
	case kb.DisjointClasses:
		pairs(args, func(a, b kb.Term) { add(m.in(a, x).Not(), m.in(b, x).Not()) })
	case kb.DisjointUnion:
		m.requireOfElement(kb.New(kb.DisjointClasses, args[1:]...), x)
		m.requireOfElement(kb.New(kb.EquivalentClasses, args[0], kb.New(kb.ObjectUnionOf, args[1:]...)), x)
	case kb.ReflexiveObjectProperty:
		add(m.related(args[0], x, x))
	case kb.IrreflexiveObjectProperty:
		add(m.related(args[0], x, x).Not())
	case kb.FunctionalObjectProperty, kb.FunctionalDataProperty:
		add(m.atLeast(2, upTo(m.reach(args[0]), func(y int) sat.Lit { return m.related(args[0], x, y) })).Not())
	case kb.InverseFunctionalObjectProperty:
		add(m.atLeast(2, upTo(m.size, func(y int) sat.Lit { return m.related(args[0], y, x) })).Not())
	default:
		return false
	}
	return true
}

func (m *model) requireOfPair(axiom kb.Term, x, y int) {
	add, args := m.solver.Add, axiom.Args()
	edge := m.related(args[0], x, y)
	switch axiom.Kind() {
	case kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
		add(m.in(args[1], x).Not(), m.in(args[2], y).Not(), edge)
	case kb.NegativeObjectPropertyAssertion, kb.NegativeDataPropertyAssertion:
		add(m.in(args[1], x).Not(), m.in(args[2], y).Not(), edge.Not())
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		add(edge.Not(), m.related(args[1], x, y))
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		pairs(args, func(a, b kb.Term) { add(m.related(a, x, y).Not(), m.related(b, x, y)) })
	case kb.DisjointObjectProperties, kb.DisjointDataProperties:
		pairs(args, func(a, b kb.Term) { add(m.related(a, x, y).Not(), m.related(b, x, y).Not()) })
	case kb.InverseObjectProperties:
		add(edge.Not(), m.related(args[1], y, x))
		add(edge, m.related(args[1], y, x).Not())
	case kb.SymmetricObjectProperty:
		add(edge.Not(), m.related(args[0], y, x))
	case kb.AsymmetricObjectProperty:
		add(edge.Not(), m.related(args[0], y, x).Not())
	case kb.TransitiveObjectProperty:
		add(m.related(kb.New(kb.ObjectPropertyChain, args[0], args[0]), x, y).Not(), edge)
	case kb.ObjectPropertyDomain, kb.DataPropertyDomain:
		add(edge.Not(), m.in(args[1], x))
	case kb.ObjectPropertyRange, kb.DataPropertyRange:
		add(edge.Not(), m.in(args[1], y))
	default:
		panic("oracle: no semantics for " + axiom.Kind().String())
	}
}

func (m *model) requireKey(class kb.Term, properties []kb.Term, a, b kb.Term) {
	for x := range m.size {
		for y := range x {
			twins := []sat.Lit{m.is(a, x), m.is(b, y), m.in(class, x), m.in(class, y)}
			for _, property := range properties {
				twins = append(twins, m.or(upTo(m.reach(property), func(z int) sat.Lit {
					eligible := always
					if property.Kind() != kb.DataProperty {
						eligible = m.or(each(m.named, func(name kb.Term) sat.Lit { return m.is(name, z) })...)
					}
					return m.and(eligible, m.related(property, x, z), m.related(property, y, z))
				})...))
			}
			m.solver.Add(each(twins, sat.Lit.Not)...)
		}
	}
}
