package manchester

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// A Property is a property as it was written, before its kind is settled.
type Property struct {
	name   *name
	offset int
	// object is set where the form leaves no choice: an inverse or a cut.
	object kb.Term
}

// Property reads a property of one of the wanted kinds.
func (p *Parser) Property(want Kinds) Property {
	start := p.Token.Start
	switch {
	case p.AtFunctional(kb.ObjectPropertyExpressions):
		return Property{&name{}, start, p.Functional(kb.ObjectPropertyExpressions)}
	case p.Accept("inverse"):
		parenthesised := p.Accept("(")
		inner := p.Nested(p.ObjectProperty)
		if parenthesised {
			p.Expect(")")
		}
		return Property{&name{}, start, kb.New(kb.ObjectInverseOf, inner)}
	}
	property := Property{name: p.name(want), offset: start}
	if p.Token.Text == "[" {
		property.object = kb.New(kb.PropertyCut, p.as(property, ObjectProperty), p.level())
	}
	return property
}

// SkipProperty passes what has the form of a property, which a class or its cut has too, and reports whether there was any.
func (p *Parser) SkipProperty() bool {
	open := 0
	for p.Accept("inverse") {
		if p.Accept("(") {
			open++
		}
	}
	if !p.Token.IsName() {
		return false
	}
	if p.Next(); p.Token.Text == "[" {
		length := strings.IndexByte(p.File.Text[p.Token.Start:], ']')
		if length < 0 || p.atFacet() {
			return false
		}
		p.Seek(p.Token.Start + length + 1)
	}
	for open > 0 && p.Accept(")") {
		open--
	}
	return true
}

// ObjectProperty reads an object property expression.
func (p *Parser) ObjectProperty() kb.Term { return p.as(p.Property(ObjectProperty), ObjectProperty) }

// as returns the property as one of the given kind, and learns that it is one.
func (p *Parser) as(property Property, kind Kinds) kb.Term {
	switch {
	case property.object != 0 && kind != ObjectProperty:
		p.File.Fail(property.offset, "expected %s, but only an object property has an inverse or a cut", kind.withArticle())
	case property.object != 0:
		return property.object
	case kind == AnnotationProperty:
		return p.state(property.name, kb.AnnotationProperty, property.offset)
	}
	p.learn(property.name, kind, property.offset)
	return property.name.leaf(kind.first())
}

// hint returns the property as one of the given kind, and learns only the hint.
func (p *Parser) hint(property Property, kind, hint, wrongWith Kinds) kb.Term {
	p.learn(property.name, hint, property.offset)
	p.guess(property.name, wrongWith)
	return property.name.leaf(kind.first())
}

// Settle returns properties that must be of one kind as the allowed kind that most is known for.
func (p *Parser) Settle(allowed Kinds, properties ...Property) []kb.Term {
	best, bestScore := ObjectProperty, 0
	for _, kind := range [...]Kinds{ObjectProperty, DataProperty, AnnotationProperty} {
		score := 0
		for _, property := range properties {
			score += property.evidence(kind)
		}
		if kind&allowed != 0 && score > bestScore {
			best, bestScore = kind, score
		}
	}
	terms := make([]kb.Term, len(properties))
	for i, property := range properties {
		switch {
		case bestScore >= knownScore:
			terms[i] = p.as(property, best)
		case best == DataProperty:
			terms[i] = p.hint(property, best, literalValued, AnnotationProperty)
		default:
			terms[i] = p.hint(property, best, someProperty, DataProperty|AnnotationProperty|literalValued)
		}
	}
	return terms
}

const knownScore = 1 << 20

// evidence weighs the case for the property being of a kind.
func (r Property) evidence(kind Kinds) int {
	switch {
	case r.object != 0 && kind == ObjectProperty:
		return 4 * knownScore
	case r.name.stated&kind != 0:
		return 2 * knownScore
	case r.name.known&kind != 0:
		return knownScore
	case r.name.likely()&kind != 0:
		return 1
	}
	return 0
}

// IsAnnotation reports whether the property is an annotation property, and none of the other kinds, as far as is known yet.
func (p *Parser) IsAnnotation(property Property, others Kinds) bool {
	n := property.name
	if n.stated&others != 0 || property.object != 0 {
		return false
	}
	if n.known&AnnotationProperty == 0 {
		p.guess(n, AnnotationProperty)
	}
	return n.known&AnnotationProperty != 0
}

// IsDeclaredProperty reports whether a bare name is that of a property which the base has or the text has declared so far.
func (p *Parser) IsDeclaredProperty(t Token) bool {
	own := p.prefixes[""] + t.Text
	return p.named(own).stated&Properties != 0 || p.base != nil && len(p.base.find(t.Text, own, Properties)) > 0
}

// Fact reads the value of a property for a subject, and returns the assertion. Where an annotation
// could not stand in its place, it is certain.
func (p *Parser) Fact(subject kb.Term, property Property, negative, certain bool) kb.Term {
	kind, hint, assertion, value := ObjectProperty, individualValued, kb.ObjectPropertyAssertion, p.Individual
	if p.AtLiteral() {
		kind, hint, assertion, value = DataProperty, literalValued, kb.DataPropertyAssertion, p.Literal
	}
	if negative {
		assertion = negations[assertion]
	}
	if certain || negative || property.object != 0 {
		return kb.New(assertion, p.as(property, kind), subject, value())
	}
	if kind == DataProperty && property.name.known&Properties == 0 && subject.Kind() == kb.NamedIndividual {
		if others := p.named(subject.Text()).known & (Class | Properties); others != 0 {
			p.suspects = append(p.suspects, use{property.name, only(others.first()), property.offset})
		}
	}
	p.learn(property.name, hint, property.offset)
	if property.name.known&AnnotationProperty != 0 { // a pun, in which the hint would be lost
		p.learn(property.name, kind, property.offset)
	}
	return kb.New(assertion, property.name.leaf(kind.first()), subject, value())
}

var negations = map[kb.Kind]kb.Kind{
	kb.ObjectPropertyAssertion: kb.NegativeObjectPropertyAssertion,
	kb.DataPropertyAssertion:   kb.NegativeDataPropertyAssertion,
}

// Filler reads the class expression or data range that a property has as its filler or, if whole,
// as its range, and returns both.
func (p *Parser) Filler(property Property, whole bool) (_, filler kb.Term) {
	var sort Kinds
	likely := property.name.likely() & (ObjectProperty | DataProperty)
	if property.object != 0 || likely == ObjectProperty {
		sort = Class
	} else if sort = p.sniff(whole); sort == 0 && likely == DataProperty {
		sort = Datatype
	} else if sort != 0 && likely == 0 { // the filler decides, and it may be a pun
		p.guess(property.name, map[Kinds]Kinds{Class: DataProperty, Datatype: ObjectProperty}[sort])
	}
	read := p.operand
	if whole {
		read = p.union
	}
	switch sort {
	case Class:
		return p.as(property, ObjectProperty), read(&classes)
	case Datatype:
		return p.as(property, DataProperty), read(&dataRanges)
	}
	return p.hint(property, ObjectProperty, someProperty, DataProperty|literalValued), p.Guessed(func() kb.Term { return read(&classes) })
}

// Guessed reads a class expression whose names may yet prove not to be classes.
func (p *Parser) Guessed(read func() kb.Term) kb.Term {
	p.guessing = true
	t := read()
	p.guessing = false
	return t
}

// PropertyAxiom returns the axiom of the given kind for object properties, or its like for other properties.
func (p *Parser) PropertyAxiom(offset int, kind kb.Kind, args ...kb.Term) kb.Term {
	switch args[0].Kind() {
	case kb.DataProperty:
		kind = forDataProperties[kind]
	case kb.AnnotationProperty:
		kind = forAnnotationProperties[kind]
	}
	return p.Make(offset, kind, args...)
}

var forDataProperties = map[kb.Kind]kb.Kind{
	kb.SubObjectPropertyOf: kb.SubDataPropertyOf, kb.FunctionalObjectProperty: kb.FunctionalDataProperty,
	kb.EquivalentObjectProperties: kb.EquivalentDataProperties, kb.DisjointObjectProperties: kb.DisjointDataProperties,
	kb.ObjectPropertyDomain: kb.DataPropertyDomain, kb.ObjectPropertyRange: kb.DataPropertyRange,
}

var forAnnotationProperties = map[kb.Kind]kb.Kind{
	kb.SubObjectPropertyOf:  kb.SubAnnotationPropertyOf,
	kb.ObjectPropertyDomain: kb.AnnotationPropertyDomain, kb.ObjectPropertyRange: kb.AnnotationPropertyRange,
}
