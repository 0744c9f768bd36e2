package tableau

import (
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// unfolding marks a class whose definition is being compiled.
const unfolding concept = -1

// compile returns the concept of a class expression.
func (p *program) compile(class kb.Term) concept {
	c, ok := p.compiled[class]
	switch {
	case !ok:
		c = p.translate(class)
	case c == unfolding: // the definition is cyclic, so the class needs a name
		c = p.newName(class)
	default:
		return c
	}
	p.compiled[class] = c
	return c
}

func (p *program) compileAll(classes []kb.Term) []concept {
	concepts := make([]concept, len(classes))
	for i, class := range classes {
		concepts[i] = p.compile(class)
	}
	return concepts
}

func (p *program) translate(class kb.Term) concept {
	switch args := class.Args(); class.Kind() {
	case kb.Class:
		return p.translateName(class)
	case kb.ObjectIntersectionOf:
		return p.and(p.compileAll(args)...)
	case kb.ObjectUnionOf:
		return p.or(p.compileAll(args)...)
	case kb.ObjectComplementOf:
		return p.compile(args[0]).not()
	case kb.ObjectOneOf:
		nominals := make([]concept, len(args))
		for i, name := range args {
			nominals[i] = p.nominal(p.individual(name))
		}
		return p.or(nominals...)
	case kb.ObjectHasSelf:
		return p.loop(p.role(args[0]))
	case kb.ObjectSomeValuesFrom, kb.DataSomeValuesFrom:
		return p.atLeast(1, p.role(args[0]), p.filler(args[1]))
	case kb.ObjectAllValuesFrom, kb.DataAllValuesFrom:
		return p.atLeast(1, p.role(args[0]), p.filler(args[1]).not()).not()
	case kb.ObjectHasValue:
		return p.atLeast(1, p.role(args[0]), p.nominal(p.individual(args[1])))
	case kb.DataHasValue:
		return p.hasValue(p.role(args[0]), args[1])
	case kb.ObjectMinCardinality, kb.DataMinCardinality:
		return p.cardinality(args, 0)
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		return p.cardinality(args, 1).not()
	case kb.ObjectExactCardinality, kb.DataExactCardinality:
		return p.and(p.cardinality(args, 0), p.cardinality(args, 1).not())
	}
	panic(interruption{&Unsupported{Reason: class.Kind().String() + " is not a class expression of OWL 2"}})
}

// translateName replaces a class by its definition if rules could not recognise the members. A name
// would then need a choice, between it and the complement of its definition, at every element.
func (p *program) translateName(class kb.Term) concept {
	if definition := p.definitions[class]; definition != 0 {
		p.compiled[class] = unfolding
		c := p.compile(definition)
		if name := p.compiled[class]; name != unfolding {
			return name
		} else if p.weaken(c) != c {
			return c
		}
	}
	return p.newName(class)
}

// soleDefinitions returns the definitions of the classes about which no other axiom says anything.
func soleDefinitions(axioms []kb.Term) map[kb.Term]kb.Term {
	definitions := map[kb.Term]kb.Term{}
	for _, axiom := range axioms {
		if args := axiom.Args(); axiom.Kind() == kb.EquivalentClasses && len(args) == 2 && args[0].Kind() == kb.Class && args[1].Kind() != kb.Class {
			definitions[args[0]] = args[1]
		}
	}
	for _, axiom := range axioms {
		subjects := axiom.Args()
		switch axiom.Kind() {
		case kb.SubClassOf:
			subjects = subjects[:1]
		case kb.EquivalentClasses:
			if len(subjects) == 2 && definitions[subjects[0]] == subjects[1] {
				continue
			}
		case kb.DisjointClasses, kb.DisjointUnion:
		default:
			continue
		}
		for _, class := range subjects {
			delete(definitions, class)
		}
	}
	return definitions
}

func (p *program) filler(t kb.Term) concept {
	if t.Is(kb.DataRanges) {
		return p.dataRange(t)
	}
	return p.compile(t)
}

func (p *program) cardinality(args []kb.Term, more int64) concept {
	return p.atLeast(int64(args[0].Int())+more, p.role(args[1]), p.filler(args[2]))
}

func (p *program) hasValue(r role, literal kb.Term) concept {
	return p.atLeast(1, r, p.dataRange(kb.New(kb.DataOneOf, datatype.Canonical(literal))))
}

func (p *program) isData(r role) bool {
	return r > spyRole.inverse() && p.roles[r].property.Kind() == kb.DataProperty
}

func (p *program) atLeast(n int64, r role, filler concept) concept {
	switch property := p.roles[r].property; {
	case n > 0 && (property == kb.BottomObjectProperty || property == kb.BottomDataProperty):
		return bottom
	case property == kb.TopDataProperty:
		if atMost := int(min(n, math.MaxInt)); p.datatypes.Size([]kb.Term{p.rangeTerm(filler)}, atMost) < atMost {
			return bottom
		}
		return top
	case p.isData(r):
		return p.restriction(isDataSome, n, r, filler)
	case r != universal:
		return p.restriction(isSome, n, r, filler)
	}
	parts := p.operands(filler, isAnd)
	if i := slices.IndexFunc(parts, func(c concept) bool { return p.kinds[c] == isNominal }); i >= 0 && n == 1 {
		return p.at(p.entries[parts[i]].who, p.and(slices.Concat(parts[:i], parts[i+1:])...))
	}
	return p.at(spyPoint, p.restriction(isSome, n, spyRole.inverse(), filler))
}

func (p *program) only(r role, filler concept) concept { return p.atLeast(1, r, filler.not()).not() }

func (p *program) edgeTo(r role, who individual) concept {
	if r == universal {
		return top
	}
	return p.link(r, who)
}

// loop returns the concept of the elements that r relates to themselves. Only single edges are seen to do so.
func (p *program) loop(r role) concept {
	switch {
	case p.simple(r):
	case p.sealed && p.strict:
		panic(interruption{errInexact})
	default:
		p.doubt(p.or(p.link(r, self), p.beyond(r, bottom)))
	}
	return p.edgeTo(r, self)
}

// assertionsOf translates an ABox axiom, and reports whether it is one.
func (p *program) assertionsOf(axiom kb.Term, assertions []assertion) ([]assertion, bool) {
	about := func(name kb.Term, c concept) { assertions = append(assertions, assertion{p.individual(name), c}) }
	switch args := axiom.Args(); axiom.Kind() {
	case kb.ClassAssertion:
		about(args[1], p.compile(args[0]))
	case kb.ObjectPropertyAssertion:
		about(args[1], p.edgeTo(p.role(args[0]), p.individual(args[2])))
	case kb.NegativeObjectPropertyAssertion:
		about(args[1], p.only(p.role(args[0]), p.nominal(p.individual(args[2])).not()))
	case kb.DataPropertyAssertion:
		about(args[1], p.hasValue(p.role(args[0]), args[2]))
	case kb.NegativeDataPropertyAssertion:
		about(args[1], p.hasValue(p.role(args[0]), args[2]).not())
	case kb.SameIndividual:
		for _, name := range args[1:] {
			about(name, p.nominal(p.individual(args[0])))
		}
	case kb.DifferentIndividuals:
		for i, name := range args {
			for _, other := range args[:i] {
				about(name, p.nominal(p.individual(other)).not())
			}
		}
	default:
		return assertions, false
	}
	return assertions, true
}
