// Package relevance tells which facts cannot have a part in a proof, from the paths in the connection graph of the axioms' clauses.
package relevance

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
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

// A Distance says how far apart the things are that a clause, or a chain of clauses, speaks of.
type Distance uint8

// The distances.
const (
	Unrelated Distance       = iota
	Near                     // one and the same
	Adjacent                 // linked by a property; each further step adds one, up to far
	Far       = Adjacent + 3 // linked by any number of steps
	Global    = Far + 1      // any at all
)

// Plus returns the distance over two stretches.
func (d Distance) Plus(other Distance) Distance { return min(d+other-Near, Far) }

// A clause is a first-order clause of the axioms with the arguments of its literals left out.
type clause struct {
	literals []literal
	distance Distance
	// private clauses define part of a question, named by their first literal, and play no part in other questions.
	private bool
}

// A Graph is the connection graph of the clause form of a knowledge base. It proves nothing: it tells what cannot bear on what.
type Graph struct {
	clauses    []clause
	containing [][]int32 // the clauses of each literal
	atoms      map[atom]literal
	names      []literal

	// Restrictions are the expressions that say "some", as written or once negations are pushed in.
	Restrictions []kb.Term
	// Existentials and universals have the stand-ins that impose "some" and "only", outside questions.
	Existentials, Universals map[kb.Term][]literal
}

type atom struct {
	term              kb.Term
	positive, private bool
}

// NewGraph puts bare logical axioms in clause form.
func NewGraph(axioms []kb.Term) *Graph {
	s := &Graph{
		containing: make([][]int32, unequal+1), atoms: map[atom]literal{},
		Existentials: map[kb.Term][]literal{}, Universals: map[kb.Term][]literal{},
	}
	s.add(Global, s.name(kb.TopObjectProperty))
	s.add(Near, s.name(kb.BottomObjectProperty).not())
	for _, axiom := range axioms {
		s.addAxiom(axiom)
	}
	return s
}

func (s *Graph) add(d Distance, literals ...literal) {
	s.addClause(clause{literals, d, false})
}

func (s *Graph) addClause(c clause) {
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

func (s *Graph) atom(key atom) (l literal, isNew bool) {
	if l, ok := s.atoms[key]; ok {
		return l, false
	}
	s.atoms[key] = literal(len(s.containing))
	s.containing = append(s.containing, nil, nil)
	return s.atoms[key], true
}

// name returns the literal of a class or property. That of an inverse is the property's own.
func (s *Graph) name(t kb.Term) literal {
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

func (s *Graph) is(class kb.Term) literal    { return s.class(class, true, false) }
func (s *Graph) isNot(class kb.Term) literal { return s.class(class, false, false) }

// class returns a literal that implies the class, or its complement.
func (s *Graph) class(c kb.Term, positive, private bool) literal {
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
	*Graph
	standIn literal
	private bool
}

func (d definition) implies(at Distance, literals ...literal) {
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
		d.implies(Global, slices.Repeat([]literal{equal.signed(positive)}, min(len(args), 2))...)
	case kb.ObjectHasValue:
		d.implies(Global, d.name(args[0]).signed(positive))
	case kb.ObjectHasSelf:
		d.implies(Far, d.name(args[0]).signed(positive))
	case kb.ObjectSomeValuesFrom:
		d.Restrictions = append(d.Restrictions, c)
		d.count(positive, 1, args[0], args[1])
	case kb.ObjectAllValuesFrom:
		d.count(!positive, 1, args[0], dl.Not(args[1]))
	case kb.ObjectMinCardinality:
		d.count(positive, args[0].Int(), args[1], args[2])
	case kb.ObjectMaxCardinality:
		d.count(!positive, args[0].Int()+1, args[1], args[2])
	case kb.ObjectExactCardinality:
		d.combine([]kb.Term{kb.New(kb.ObjectMinCardinality, args...), kb.New(kb.ObjectMaxCardinality, args...)}, positive, positive)
	default:
		// Whatever is said of a data property may bear on all else that is.
		p := d.name(args[len(args)-2])
		d.implies(Near, p, p.not())
	}
}

func (d definition) combine(operands []kb.Term, positive, all bool) {
	var literals []literal
	for _, operand := range operands {
		if literals = append(literals, d.class(operand, positive, d.private)); all {
			d.implies(Near, literals[len(literals)-1])
		}
	}
	if !all {
		d.implies(Near, literals...)
	}
}

// count defines "at least n", or "fewer than n".
func (d definition) count(atLeast bool, n int, property, filler kb.Term) {
	r, f := d.name(property).signed(atLeast), d.class(filler, atLeast, d.private)
	switch {
	case n == 0:
		d.implies(Near, truth.signed(atLeast))
	case atLeast:
		d.Restrictions = append(d.Restrictions, dl.Some(property, filler))
		d.note(d.Existentials, dl.Some(property, filler))
		d.implies(Near, r)
		d.implies(Adjacent, f)
		if n > 1 {
			d.implies(Far, unequal)
		}
	case n == 1 && f == falsity:
		d.implies(Near, r)
	case n == 1:
		d.note(d.Universals, kb.New(kb.ObjectAllValuesFrom, property, dl.Not(filler)))
		d.implies(Adjacent, r, f)
	case n == 2:
		d.implies(Far, r, r, f, f, equal)
	default:
		d.implies(Far, r, r, f, f, equal, equal)
	}
}
