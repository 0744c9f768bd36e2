package defaults

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A literal is a name, or a stand-in for an expression, with a sign in its lowest bit.
type literal int32

const (
	truth literal = iota
	falsity
	equal
	unequal
)

func (l literal) not() literal { return l ^ 1 }

func (l literal) signed(positive bool) literal {
	if positive {
		return l
	}
	return l.not()
}

// A distance says how far apart the things are that a clause, or a chain of clauses, speaks of.
type distance uint8

const (
	unrelated distance       = iota
	near                     // one and the same
	adjacent                 // linked by a property; each further step adds one, up to far
	far       = adjacent + 3 // linked by any number of steps
	global    = far + 1      // any at all
)

func (d distance) plus(other distance) distance { return min(d+other-near, far) }

// A clause is a first-order clause of the axioms with the arguments of its literals left out.
type clause struct {
	literals []literal
	distance distance
	// private clauses define part of a question, named by their first literal, and play no part in other questions.
	private bool
}

// A connection graph is the clause form of a knowledge base. It proves nothing: it tells what cannot bear on what.
type connectionGraph struct {
	clauses    []clause
	containing [][]int32 // the clauses of each literal
	atoms      map[atom]literal
	names      []literal

	// restrictions are the expressions that say "some", as written or once negations are pushed in.
	restrictions []kb.Term
	// existentials and universals have the stand-ins that impose "some" and "only", outside questions.
	existentials, universals map[kb.Term][]literal
}

type atom struct {
	term              kb.Term
	positive, private bool
}

func newGraph(axioms []kb.Term) *connectionGraph {
	s := &connectionGraph{
		containing: make([][]int32, unequal+1), atoms: map[atom]literal{},
		existentials: map[kb.Term][]literal{}, universals: map[kb.Term][]literal{},
	}
	s.add(global, s.name(kb.TopObjectProperty))
	s.add(near, s.name(kb.BottomObjectProperty).not())
	for _, axiom := range axioms {
		s.addAxiom(axiom)
	}
	return s
}

func (s *connectionGraph) add(d distance, literals ...literal) {
	s.addClause(clause{literals, d, false})
}

func (s *connectionGraph) addClause(c clause) {
	kept := c.literals[:0:0]
	for _, l := range c.literals {
		if l == truth {
			return
		} else if l != falsity {
			kept = append(kept, l)
		}
	}
	c.literals = kept
	for _, l := range kept {
		s.containing[l] = append(s.containing[l], int32(len(s.clauses)))
	}
	s.clauses = append(s.clauses, c)
}

func (s *connectionGraph) atom(key atom) (l literal, isNew bool) {
	if l, ok := s.atoms[key]; ok {
		return l, false
	}
	s.atoms[key] = literal(len(s.containing))
	s.containing = append(s.containing, nil, nil)
	return s.atoms[key], true
}

// name returns the literal of a class or property. That of an inverse is the property's own.
func (s *connectionGraph) name(t kb.Term) literal {
	switch {
	case t == kb.Thing:
		return truth
	case t == kb.Nothing:
		return falsity
	case t.Kind() == kb.ObjectInverseOf:
		t = t.Arg(0)
	}
	l, isNew := s.atom(atom{term: t})
	if isNew {
		s.names = append(s.names, l)
	}
	return l
}

func (s *connectionGraph) is(class kb.Term) literal    { return s.class(class, true, false) }
func (s *connectionGraph) isNot(class kb.Term) literal { return s.class(class, false, false) }

// class returns a literal that implies the class, or its complement.
func (s *connectionGraph) class(c kb.Term, positive, private bool) literal {
	switch c.Kind() {
	case kb.Class:
		return s.name(c).signed(positive)
	case kb.ObjectComplementOf:
		return s.class(c.Arg(0), !positive, private)
	}
	l, isNew := s.atom(atom{c, positive, private})
	if isNew {
		definition{s, l, private}.define(c, positive)
	}
	return l
}

// A definition adds the clauses by which a stand-in implies an expression.
type definition struct {
	*connectionGraph
	standIn literal
	private bool
}

func (d definition) implies(at distance, literals ...literal) {
	d.addClause(clause{append([]literal{d.standIn.not()}, literals...), at, d.private})
}

func (d definition) note(standIns map[kb.Term][]literal, class kb.Term) {
	if !d.private {
		standIns[class] = append(standIns[class], d.standIn)
	}
}

func (d definition) define(c kb.Term, positive bool) {
	switch args := c.Args(); c.Kind() {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		d.combine(args, positive, positive == (c.Kind() == kb.ObjectIntersectionOf))
	case kb.ObjectOneOf:
		d.implies(global, slices.Repeat([]literal{equal.signed(positive)}, min(len(args), 2))...)
	case kb.ObjectHasValue:
		d.implies(global, d.name(args[0]).signed(positive))
	case kb.ObjectHasSelf:
		d.implies(far, d.name(args[0]).signed(positive))
	case kb.ObjectSomeValuesFrom:
		d.restrictions = append(d.restrictions, c)
		d.count(positive, 1, args[0], args[1])
	case kb.ObjectAllValuesFrom:
		d.count(!positive, 1, args[0], not(args[1]))
	case kb.ObjectMinCardinality:
		d.count(positive, args[0].Int(), args[1], args[2])
	case kb.ObjectMaxCardinality:
		d.count(!positive, args[0].Int()+1, args[1], args[2])
	case kb.ObjectExactCardinality:
		d.combine([]kb.Term{kb.New(kb.ObjectMinCardinality, args...), kb.New(kb.ObjectMaxCardinality, args...)}, positive, positive)
	default:
		// Whatever is said of a data property may bear on all else that is.
		p := d.name(args[len(args)-2])
		d.implies(near, p, p.not())
	}
}

func (d definition) combine(operands []kb.Term, positive, all bool) {
	var literals []literal
	for _, operand := range operands {
		if literals = append(literals, d.class(operand, positive, d.private)); all {
			d.implies(near, literals[len(literals)-1])
		}
	}
	if !all {
		d.implies(near, literals...)
	}
}

// count defines "at least n", or "fewer than n".
func (d definition) count(atLeast bool, n int, property, filler kb.Term) {
	r, f := d.name(property).signed(atLeast), d.class(filler, atLeast, d.private)
	switch {
	case n == 0:
		d.implies(near, truth.signed(atLeast))
	case atLeast:
		d.restrictions = append(d.restrictions, some(property, filler))
		d.note(d.existentials, some(property, filler))
		d.implies(near, r)
		d.implies(adjacent, f)
		if n > 1 {
			d.implies(far, unequal)
		}
	case n == 1 && f == falsity:
		d.implies(near, r)
	case n == 1:
		d.note(d.universals, kb.New(kb.ObjectAllValuesFrom, property, not(filler)))
		d.implies(adjacent, r, f)
	case n == 2:
		d.implies(far, r, r, f, f, equal)
	default:
		d.implies(far, r, r, f, f, equal, equal)
	}
}
