package dynamic_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
)

var scale = flag.Int("scale", 1, "multiplies the number of seeds in the property tests")

// A sample is a random knowledge base with actions, and its oracle.
type sample struct {
	*rand.Rand
	oracle
	// named are the individuals that it uses: the domain may have one more. Usable has the defined classes too.
	named, usable []kb.Term
	base          *kb.Base
	state         *dynamic.State
	worlds        []world
}

func names(kind kb.Kind, locals ...string) (terms []kb.Term) {
	for _, local := range locals {
		terms = append(terms, kb.Leaf(kind, kbtest.Namespace+local))
	}
	return terms
}

// eachSample calls check with consistent samples. If closed, an axiom says that there is nothing outside
// the oracle's domain, so that its worlds are all there are.
func eachSample(t *testing.T, seeds int, closed bool, check func(*testing.T, *sample)) {
	for seed := range seeds * *scale {
		s := newSample(seed, closed)
		if s.worlds = s.models(s.base.Axioms(kb.ABox)); len(s.worlds) == 0 {
			continue
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Log("in\n" + showBase(s.base))
				}
			}()
			s.state = must(dynamic.Open(t.Context(), s.base, show))
			check(t, s)
		})
	}
}

func newSample(seed int, closed bool) *sample {
	s := &sample{Rand: rand.New(rand.NewPCG(uint64(seed), 4))}
	s.named, s.classes = names(kb.NamedIndividual, "a", "b"), names(kb.Class, "A", "B")
	s.domain, s.properties = s.named, names(kb.ObjectProperty, "r", "s")
	if seed%4 == 0 {
		s.domain, s.properties = names(kb.NamedIndividual, "a", "b", "u"), s.properties[:1]
	}
	s.usable, s.definitions, s.programs = slices.Clone(s.classes), map[kb.Term]kb.Term{}, map[kb.Term]kb.Term{}
	for _, defined := range names(kb.Class, "D", "E")[:s.IntN(3)] {
		s.definitions[defined] = s.compound(1)
		s.usable, s.axioms = append(s.usable, defined), append(s.axioms, kb.New(kb.EquivalentClasses, defined, s.definitions[defined]))
	}
	s.axioms = append(s.axioms, several(s.IntN(4), s.constraint)...)
	statements := slices.Concat(s.axioms, several(s.IntN(4), s.fact), several(s.IntN(3), s.assertion), []kb.Term{kb.New(kb.UniqueNames)})
	for _, individual := range s.domain {
		statements = append(statements, kb.New(kb.Declaration, individual))
	}
	if closed {
		statements = append(statements, kb.New(kb.SubClassOf, kb.Thing, kb.New(kb.ObjectOneOf, s.domain...)))
	}
	for i := range 3 {
		statements = append(statements, s.action(fmt.Sprint("act", i)))
	}
	s.base = kb.NewBase(statements...)
	return s
}

func several(n int, one func() kb.Term) (terms []kb.Term) {
	for range n {
		terms = append(terms, one())
	}
	return terms
}

func pick[T any](s *sample, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *sample) individual() kb.Term { return pick(s, s.named...) }

func (s *sample) property() kb.Term {
	if s.IntN(4) == 0 {
		return kb.New(kb.ObjectInverseOf, pick(s, s.properties...))
	}
	return pick(s, s.properties...)
}

func (s *sample) class(depth int) kb.Term {
	if depth > 0 && s.IntN(4) > 0 {
		return s.compound(depth)
	}
	name := pick(s, s.usable...)
	return pick(s, name, name, name, kb.New(kb.ObjectComplementOf, name), kb.New(kb.ObjectComplementOf, name), kb.Thing, kb.New(kb.ObjectOneOf, s.individual()))
}

// compound returns a class expression that is not a name.
func (s *sample) compound(depth int) kb.Term {
	switch inner := s.class(depth - 1); s.IntN(12) {
	case 0, 1, 2:
		return kb.New(pick(s, kb.ObjectIntersectionOf, kb.ObjectUnionOf), inner, s.compound(depth))
	case 3, 4:
		return kb.New(pick(s, kb.ObjectMinCardinality, kb.ObjectMaxCardinality, kb.ObjectExactCardinality), kb.Int(1+s.IntN(2)), s.property(), inner)
	case 5:
		return pick(s, kb.New(kb.ObjectHasSelf, s.property()), kb.New(kb.ObjectHasValue, s.property(), s.individual()),
			kb.New(kb.ObjectComplementOf, inner), kb.New(kb.ObjectSomeValuesFrom, kb.TopObjectProperty, inner))
	default:
		return kb.New(pick(s, kb.ObjectSomeValuesFrom, kb.ObjectAllValuesFrom), s.property(), inner)
	}
}

func (s *sample) constraint() kb.Term {
	r, other := s.properties[0], s.properties[len(s.properties)-1]
	switch s.IntN(8) {
	case 0, 1, 2:
		return kb.New(pick(s, kb.SubClassOf, kb.SubClassOf, kb.DisjointClasses), s.class(s.IntN(2)), s.class(s.IntN(3)))
	case 3:
		return kb.New(pick(s, kb.ObjectPropertyDomain, kb.ObjectPropertyRange), s.property(), s.class(0))
	case 4:
		return kb.New(pick(s, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.SymmetricObjectProperty,
			kb.AsymmetricObjectProperty, kb.IrreflexiveObjectProperty, kb.ReflexiveObjectProperty), s.property())
	case 5:
		return kb.New(pick(s, kb.SubClassOf, kb.EquivalentClasses), s.classes...)
	}
	return kb.New(pick(s, kb.SubObjectPropertyOf, kb.SubObjectPropertyOf, kb.InverseObjectProperties, kb.DisjointObjectProperties), r, other)
}

// fact returns an assertion that could be an effect.
func (s *sample) fact() kb.Term {
	if name := pick(s, s.classes...); s.IntN(2) == 0 {
		return kb.New(kb.ClassAssertion, pick(s, name, kb.New(kb.ObjectComplementOf, name)), s.individual())
	}
	return kb.New(pick(s, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion), s.property(), s.individual(), s.individual())
}

func (s *sample) assertion() kb.Term {
	if s.IntN(4) == 0 {
		return s.fact()
	}
	return kb.New(kb.ClassAssertion, s.class(2), s.individual())
}

func (s *sample) action(name string) kb.Term {
	x, named := kb.Leaf(kb.Parameter, "x"), s.named
	s.named = append([]kb.Term{x}, named...)
	defer func() { s.named = named }()
	preconditions := pick(s, nil, several(1, s.fact), several(1, s.fact), several(1, s.assertion))
	action := kb.New(kb.Action, kb.Leaf(kb.Text, name), kb.New(kb.Parameters, x),
		kb.New(kb.Preconditions, preconditions...), kb.New(kb.Effects, several(1+s.IntN(3), s.fact)...))
	s.programs[action.Arg(0)] = action
	return action
}

// calls returns each call of an action with an element of the domain.
func (s *sample) calls(arguments []kb.Term) (calls []kb.Term) {
	for _, action := range slices.SortedFunc(slices.Values(s.base.Axioms(kb.ActionBox)), kb.Compare) {
		for _, argument := range arguments {
			calls = append(calls, kb.New(kb.Call, action.Arg(0), argument))
		}
	}
	return calls
}

func (s *sample) program(depth int) kb.Term {
	switch choice := s.IntN(6); {
	case depth == 0 || choice == 0:
		return pick(s, s.calls(s.named)...)
	case choice == 1:
		return kb.New(kb.Sequence, kb.New(kb.Test, s.formula(0)), s.program(depth-1))
	case choice == 2:
		return kb.New(kb.Repeat, s.program(depth-1))
	}
	return kb.New(pick(s, kb.Sequence, kb.Choice), s.program(depth-1), s.program(depth-1))
}

func (s *sample) formula(depth int) kb.Term {
	switch choice := s.IntN(6); {
	case depth == 0 || choice < 2:
		return pick(s, s.assertion, s.fact)()
	case choice == 2:
		return kb.New(kb.Not, s.formula(depth-1))
	case choice == 3:
		return kb.New(pick(s, kb.Possibly, kb.After), s.program(1), s.formula(depth-1))
	}
	return kb.New(pick(s, kb.And, kb.Or), s.formula(depth-1), s.formula(depth-1))
}
