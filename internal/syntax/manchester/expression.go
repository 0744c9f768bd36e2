package manchester

import (
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An algebra gives the constructors that class expressions and data ranges spell alike.
type algebra struct {
	category            kb.Category
	or, and, not, oneOf kb.Kind
}

var (
	classes    = algebra{kb.ClassExpressions, kb.ObjectUnionOf, kb.ObjectIntersectionOf, kb.ObjectComplementOf, kb.ObjectOneOf}
	dataRanges = algebra{kb.DataRanges, kb.DataUnionOf, kb.DataIntersectionOf, kb.DataComplementOf, kb.DataOneOf}
)

// ClassExpression reads a class expression.
func (p *Parser) ClassExpression() kb.Term { return p.union(&classes) }

// DataRange reads a data range.
func (p *Parser) DataRange() kb.Term { return p.union(&dataRanges) }

func (p *Parser) union(a *algebra) kb.Term {
	first := p.intersection(a)
	if p.Token.Text != "or" {
		return first
	}
	operands := append(make([]kb.Term, 0, 8), first)
	for p.Accept("or") {
		operands = append(operands, p.intersection(a))
	}
	return kb.New(a.or, operands...)
}

func (p *Parser) intersection(a *algebra) kb.Term {
	first := p.primary(a)
	if p.Token.Text != "and" && p.Token.Text != "that" {
		return first
	}
	operands := append(make([]kb.Term, 0, 8), first)
	for p.Accept("and") || p.Accept("that") {
		operands = append(operands, p.primary(a))
	}
	return kb.New(a.and, operands...)
}

// operand reads what follows "not" or a quantifier, as one level of nesting with or without parentheses.
func (p *Parser) operand(a *algebra) kb.Term {
	if p.Token.Text == "(" {
		return p.primary(a)
	}
	return p.Nested(func() kb.Term { return p.primary(a) })
}

func (p *Parser) primary(a *algebra) kb.Term {
	switch {
	case p.Accept("not"):
		return kb.New(a.not, p.operand(a))
	case p.Accept("("):
		t := p.Nested(func() kb.Term { return p.union(a) })
		p.Expect(")")
		return t
	case p.Accept("{"):
		member := p.Individual
		if a == &dataRanges {
			member = p.Literal
		}
		members := p.List(",", member)
		p.Expect("}")
		return kb.New(a.oneOf, members...)
	case p.AtFunctional(a.category):
		return p.Functional(a.category)
	case a == &dataRanges:
		return p.datatypeRestriction()
	}
	return p.classOrRestriction()
}

func (p *Parser) classOrRestriction() kb.Term {
	start := p.Token
	if !start.IsName() && start.Text != "inverse" {
		p.Unexpected("a class expression")
	}
	isRestriction := start.Text == "inverse" || p.AtFunctional(kb.ObjectPropertyExpressions) ||
		p.SkipProperty() && IsRestriction(p.Token.Text)
	if p.Token = start; isRestriction {
		return p.restriction(p.Property(ObjectProperty | DataProperty))
	}
	n := p.name(Class)
	switch {
	case p.guessing:
		p.guess(n, Datatype)
	case p.Token.Text == "[" && p.atFacet():
		p.File.Fail(start.Start, "expected a class expression, found a restricted datatype")
	default:
		p.learn(n, Class, start.Start)
	}
	if p.Token.Text == "[" {
		return kb.New(kb.ClassCut, n.leaf(kb.Class), p.level())
	}
	return n.leaf(kb.Class)
}

// restrictions gives each keyword's kinds for an object and a data property.
var restrictions = map[string][2]kb.Kind{
	"some":    {kb.ObjectSomeValuesFrom, kb.DataSomeValuesFrom},
	"only":    {kb.ObjectAllValuesFrom, kb.DataAllValuesFrom},
	"value":   {kb.ObjectHasValue, kb.DataHasValue},
	"min":     {kb.ObjectMinCardinality, kb.DataMinCardinality},
	"max":     {kb.ObjectMaxCardinality, kb.DataMaxCardinality},
	"exactly": {kb.ObjectExactCardinality, kb.DataExactCardinality},
}

func (p *Parser) restriction(written Property) kb.Term {
	if !IsRestriction(p.Token.Text) {
		p.Unexpected("some, only, value, min, max, exactly or Self")
	}
	keyword := p.Next().Text
	var count, property, filler kb.Term
	switch {
	case keyword == "Self" || keyword == "some" && p.Accept("Self"):
		return kb.New(kb.ObjectHasSelf, p.as(written, ObjectProperty))
	case keyword == "some" || keyword == "only":
		property, filler = p.Filler(written, false)
	case keyword == "value" && p.AtLiteral():
		property, filler = p.as(written, DataProperty), p.Literal()
	case keyword == "value":
		property, filler = p.as(written, ObjectProperty), p.Individual()
	default:
		count = p.cardinality()
		property, filler = p.optionalFiller(written)
	}
	kind := restrictions[keyword][0]
	if property.Kind() == kb.DataProperty {
		kind = restrictions[keyword][1]
	}
	if count != 0 {
		return kb.New(kind, count, property, filler)
	}
	return kb.New(kind, property, filler)
}

func (p *Parser) cardinality() kb.Term {
	n, err := strconv.ParseUint(p.Token.Text, 10, 62)
	if err != nil {
		p.Unexpected("a cardinality, which is a whole number below 2^62")
	}
	p.Next()
	return kb.Leaf(kb.Number, strconv.FormatUint(n, 10))
}

func (p *Parser) optionalFiller(written Property) (property, filler kb.Term) {
	if t := p.Token; t.IsName() && !slices.Contains(p.Keywords, t.Text) || t.Text == "(" || t.Text == "{" || t.Text == "not" || t.Text == "inverse" {
		return p.Filler(written, false)
	}
	if property = p.Settle(ObjectProperty|DataProperty, written)[0]; property.Kind() == kb.DataProperty {
		return property, kb.RDFSLiteral
	}
	return property, kb.Thing
}

// Individual reads a named or anonymous individual, or a parameter.
func (p *Parser) Individual() kb.Term {
	switch t := p.Token; {
	case t.isAnonymous():
		return p.labelled(kb.AnonymousIndividual, "_:")
	case t.first() == '?':
		return p.labelled(kb.Parameter, "?")
	}
	return p.Entity(kb.NamedIndividual)
}

func (p *Parser) labelled(kind kb.Kind, mark string) kb.Term {
	label := p.Token.Text[len(mark):]
	if !source.IsLocalName(label) {
		p.Unexpected("letters and digits after " + strconv.Quote(mark))
	}
	p.Next()
	return kb.Leaf(kind, label)
}

// Entity reads the name of an entity of the given kind, or an IRI.
func (p *Parser) Entity(kind kb.Kind) kb.Term {
	start := p.Token.Start
	n := p.name(only(kind))
	if kind != kb.IRI {
		p.learn(n, only(kind), start)
	}
	return n.leaf(kind)
}

// AnyEntity reads the name of an entity that the base has. Of the meanings of a pun, a class comes first.
func (p *Parser) AnyEntity() kb.Term {
	if p.AtFunctional(kb.Entities) {
		return p.Functional(kb.Entities)
	}
	t := p.Token
	n := p.name(entities)
	if n.stated&entities == 0 {
		p.failUnknown(t, entities)
	}
	return n.leaf(n.stated.first())
}
