package bounds

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// Facts are an ABox, with the individuals numbered from zero.
type facts struct {
	numbers     map[kb.Term]int32
	individuals []kb.Term
	types       []membership
	// The links lead to individuals, and the values to literals.
	links, values   []triple
	same, different [][]int32
	uniqueNames     bool
}

type membership struct {
	who  int32
	atom atom
}

type triple struct {
	from int32
	edge
}

// An edge leads to a node, or to the term of a literal.
type edge struct {
	role role
	to   int32
}

func (f *facts) number(individual kb.Term) int32 {
	n, ok := f.numbers[individual]
	if !ok {
		n = int32(len(f.individuals))
		f.numbers[individual], f.individuals = n, append(f.individuals, individual)
	}
	return n
}

func (f *facts) numberAll(individuals []kb.Term) []int32 {
	numbers := make([]int32, len(individuals))
	for i, individual := range individuals {
		numbers[i] = f.number(individual)
	}
	return numbers
}

// nominal returns the atom that has just one individual.
func (p *program) nominal(individual kb.Term) atom {
	a, ok := p.subs[individual]
	if !ok {
		a = p.demanding(demand{kind: nominal, who: p.number(individual)})
		p.subs[individual], p.types = a, append(p.types, membership{p.number(individual), a})
	}
	return a
}

func (p *program) assertion(fact kb.Term) {
	assert := func(class, individual kb.Term) {
		a := p.sub(class)
		p.types = append(p.types, membership{p.number(individual), a})
	}
	switch args := fact.Args(); fact.Kind() {
	case kb.ClassAssertion:
		assert(args[0], args[1])
	case kb.ObjectPropertyAssertion:
		p.links = append(p.links, triple{p.number(args[1]), edge{p.role(args[0]), p.number(args[2])}})
	case kb.DataPropertyAssertion:
		p.values = append(p.values, triple{p.number(args[1]), edge{p.role(args[0]), int32(p.value(args[2]))}})
	case kb.NegativeObjectPropertyAssertion:
		assert(not(kb.New(kb.ObjectHasValue, args[0], args[2])), args[1])
	case kb.NegativeDataPropertyAssertion:
		assert(not(kb.New(kb.DataHasValue, args[0], args[2])), args[1])
	case kb.SameIndividual:
		p.same = append(p.same, p.numberAll(args))
	case kb.DifferentIndividuals:
		p.different = append(p.different, p.numberAll(args))
	case kb.UniqueNames:
		p.uniqueNames = true
	default:
		p.require(false)
	}
}

// value returns the one literal for the value of the given one.
func (p *program) value(literal kb.Term) kb.Term {
	if literal.Arg(1) == kb.XSDString {
		return literal
	}
	p.require(datatype.IsKnown(literal))
	return datatype.Canonical(literal)
}

// isIn reports whether a value is in a data range.
func (p *program) isIn(value, values kb.Term) bool {
	switch {
	case values.Kind() == kb.DataComplementOf:
		return !p.isIn(value, values.Arg(0))
	case values == kb.RDFSLiteral || values == value.Arg(1):
		return true
	}
	in, known := p.memberships[[2]kb.Term{value, values}]
	if !known {
		in = p.datatypes.Satisfiable([][]kb.Term{{values, kb.New(kb.DataOneOf, value)}}, nil)
		p.memberships[[2]kb.Term{value, values}] = in
	}
	return in
}

// An adjacency lists edges by the individual that they start from.
type adjacency struct {
	starts []int32
	edges  []edge
}

// newAdjacency goes through the triples twice.
func newAdjacency(size int, triples func(yield func(triple))) adjacency {
	a := adjacency{starts: make([]int32, size+1)}
	triples(func(t triple) { a.starts[t.from]++ })
	for i := range size {
		a.starts[i+1] += a.starts[i]
	}
	a.edges = make([]edge, a.starts[size])
	triples(func(t triple) {
		a.starts[t.from]--
		a.edges[a.starts[t.from]] = t.edge
	})
	return a
}

func (a adjacency) from(x int32) []edge {
	if int(x) >= len(a.starts)-1 {
		return nil
	}
	return slices.Clip(a.edges[a.starts[x]:a.starts[x+1]])
}

// A partition says which individuals are the same, as a forest.
type partition []int32

func (p partition) find(x int32) int32 {
	for p[x] != x {
		p[x] = p[p[x]]
		x = p[x]
	}
	return x
}

// unite reports whether the two were apart.
func (p partition) unite(x, y int32) bool {
	x, y = p.find(x), p.find(y)
	p[max(x, y)] = min(x, y)
	return x != y
}
