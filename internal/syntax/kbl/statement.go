package kbl

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const logicalProperties = manchester.ObjectProperty | manchester.DataProperty

// statement reads a statement, with its "for" and its annotations.
func (p *parser) statement() kb.Term {
	start := p.Token.Start
	s := p.plainStatement()
	if p.Accept("for") {
		s = p.forEvery(s, start)
	}
	if annotations := p.Annotations(); len(annotations) > 0 {
		s = p.Make(start, kb.Annotated, append([]kb.Term{s}, annotations...)...)
	}
	p.check(s, start)
	return s
}

func (p *parser) plainStatement() kb.Term {
	switch t := p.Token; {
	case p.AtFunctional(kb.Statements):
		return p.Functional(kb.Statements)
	case t.Text == priorityHeading:
		return p.priority()
	case t.IsHeading():
		return p.headedAxiom()
	case t.Text == "UniqueNames" && (p.Peek().Text == "" || p.Peek().Text == "Annotations:"):
		p.Next()
		return kb.New(kb.UniqueNames)
	case t.Text == "Default" && p.startsDefinition():
		return p.defaultRule()
	case (t.Text == "Action" || t.Text == "Procedure") && p.startsDefinition():
		return p.actionOrProcedure()
	case p.startsOperation():
		return p.operation()
	case p.startsAttitude():
		return p.attitude()
	case t.Text == "not" && p.atNegatedFact():
		p.Next()
		p.Expect("(")
		fact := p.Fact(p.Individual(), p.Property(logicalProperties), true, true)
		p.Expect(")")
		return fact
	}
	return p.infixAxiom()
}

// atNegatedFact reports whether a fact follows as Protégé denies it: not (ann hasChild carl).
func (p *parser) atNegatedFact() bool {
	defer func(start manchester.Token) { p.Token = start }(p.Token)
	p.Next()
	return p.Accept("(") && p.Next().IsName() && p.Token.IsName() && !manchester.IsRestriction(p.Token.Text)
}

// headedAxiom reads an axiom such as "Transitive: r" or "DisjointClasses: A, B, C".
func (p *parser) headedAxiom() kb.Term {
	if axiom := p.ListAxiom(); axiom != 0 {
		return axiom
	}
	kind, ok := manchester.Characteristics[strings.TrimSuffix(p.Token.Text, ":")]
	if !ok {
		headings := append(manchester.Headings(), priorityHeading)
		for characteristic := range manchester.Characteristics {
			headings = append(headings, characteristic+":")
		}
		p.Unexpected("a statement", headings...)
	}
	start := p.Next().Start
	if kind == kb.FunctionalObjectProperty {
		return p.PropertyAxiom(start, kind, p.Settle(logicalProperties, p.Property(logicalProperties))...)
	}
	return kb.New(kind, p.ObjectProperty())
}

// verb returns the current word without the colon that Protégé puts after some keywords.
func (p *parser) verb() string { return strings.TrimSuffix(p.Token.Text, ":") }

// infixAxiom reads an axiom of which the word after the first name tells the kind.
func (p *parser) infixAxiom() kb.Term {
	start := p.Token
	if p.AtFunctional(kb.ClassExpressions | kb.ObjectPropertyExpressions) {
		return p.classAxiom(p.ClassExpression)
	}
	if p.checkKeyword(); strings.HasPrefix(start.Text, "_:") || strings.HasPrefix(start.Text, "?") {
		return p.assertion(false)
	}
	startsWithName := p.SkipProperty()
	verb := p.verb()
	p.Token = start
	switch {
	case !startsWithName || manchester.IsRestriction(verb):
		return p.classAxiom(p.ClassExpression)
	case verb == "EquivalentTo" || verb == "DisjointWith":
		return p.symmetricAxiom()
	}
	switch verb {
	case "and", "or", "that", "SubClassOf", "DisjointUnionOf", "HasKey":
		return p.classAxiom(p.ClassExpression)
	case "o", "SubPropertyOf", "InverseOf", "Domain", "Range":
		return p.propertyAxiom(verb)
	}
	return p.assertion(false)
}

// checkKeyword fails on a word before a parenthesis, which can only be functional syntax gone wrong.
func (p *parser) checkKeyword() {
	if t := p.Token; t.IsWord() && t.IsName() && strings.HasPrefix(p.File.Text[t.End():], "(") {
		p.Functional(kb.Statements)
	}
}

var classVerbs = map[string]kb.Kind{
	"SubClassOf": kb.SubClassOf, "EquivalentTo": kb.EquivalentClasses, "DisjointWith": kb.DisjointClasses,
	"DisjointUnionOf": kb.DisjointUnion, "HasKey": kb.HasKey,
}

func (p *parser) classAxiom(side func() kb.Term) kb.Term {
	left := side()
	kind, ok := classVerbs[p.verb()]
	if !ok {
		p.Unexpected("SubClassOf, EquivalentTo or DisjointWith", manchester.Verbs...)
	}
	switch p.Next(); kind {
	case kb.DisjointUnion:
		return p.DisjointUnion(kind, left)
	case kb.HasKey:
		return p.Key(kind, left)
	}
	return kb.New(kind, left, side())
}

// symmetricAxiom reads an EquivalentTo or DisjointWith that starts with a name, which may be of four kinds.
func (p *parser) symmetricAxiom() kb.Term {
	start := p.Token.Start
	switch p.Sort() {
	case manchester.Class:
		return p.classAxiom(p.ClassExpression)
	case manchester.Datatype:
		datatype := p.Entity(kb.Datatype)
		if p.verb() != "EquivalentTo" {
			p.Unexpected(`"EquivalentTo" after a datatype`)
		}
		p.Next()
		return kb.New(kb.DatatypeDefinition, datatype, p.DataRange())
	case manchester.Properties:
		left, kind := p.Property(logicalProperties), kb.DisjointObjectProperties
		if p.verb() == "EquivalentTo" {
			kind = kb.EquivalentObjectProperties
		}
		p.Next()
		return p.PropertyAxiom(start, kind, p.Settle(logicalProperties, left, p.Property(logicalProperties))...)
	}
	return p.classAxiom(func() kb.Term { return p.Guessed(p.ClassExpression) })
}

func (p *parser) propertyAxiom(verb string) kb.Term {
	start := p.Token.Start
	switch verb {
	case "o":
		chain := kb.New(kb.ObjectPropertyChain, p.List("o", p.ObjectProperty)...)
		if p.verb() != "SubPropertyOf" {
			p.Unexpected(`"SubPropertyOf" after a chain`)
		}
		p.Next()
		return kb.New(kb.SubObjectPropertyOf, chain, p.ObjectProperty())
	case "InverseOf":
		left := p.ObjectProperty()
		p.Next()
		return kb.New(kb.InverseObjectProperties, left, p.ObjectProperty())
	}
	left := p.Property(manchester.Properties)
	p.Next()
	if verb == "SubPropertyOf" {
		return p.PropertyAxiom(start, kb.SubObjectPropertyOf, p.Settle(manchester.Properties, left, p.Property(manchester.Properties))...)
	}
	kind := kb.ObjectPropertyDomain
	if verb == "Range" {
		kind = kb.ObjectPropertyRange
	}
	switch {
	case p.IsAnnotation(left, logicalProperties):
		return p.PropertyAxiom(start, kind, p.Settle(manchester.AnnotationProperty, left)[0], p.Entity(kb.IRI))
	case verb == "Domain":
		return p.PropertyAxiom(start, kind, p.Settle(logicalProperties, left)[0], p.ClassExpression())
	}
	property, filler := p.Filler(left, true)
	return p.PropertyAxiom(start, kind, property, filler)
}

// assertion reads a statement about an individual. Outside formulas, it may prove an annotation of any name.
func (p *parser) assertion(inFormula bool) kb.Term {
	if p.AtFunctional(assertions) {
		return p.Functional(assertions)
	}
	subject := p.Next()
	if kind, ok := individualVerbs[p.verb()]; ok || p.Token.Text == "" {
		p.Token = subject
		individual := p.Individual()
		if !ok {
			p.Unexpected("a keyword such as SubClassOf or Type, or a property")
		}
		if p.Next(); kind == kb.ClassAssertion {
			return kb.New(kind, p.ClassExpression(), individual)
		}
		return kb.New(kind, individual, p.Individual())
	}
	negative := p.Accept("not")
	property := p.factProperty()
	if inFormula && p.atParameter() {
		return p.FactWithParameter(p.at(subject, p.Individual), property, negative)
	}
	other := manchester.ObjectProperty
	if p.AtLiteral() {
		other = manchester.DataProperty
	}
	if !inFormula && !negative && p.IsAnnotation(property, other) {
		return kb.New(kb.AnnotationAssertion, p.Settle(manchester.AnnotationProperty, property)[0], p.at(subject, p.Resource), p.AnnotationValue())
	}
	return p.Fact(p.at(subject, p.Individual), property, negative, inFormula)
}

var (
	assertions      = kb.Effects.Operand(0)
	individualVerbs = map[string]kb.Kind{"Type": kb.ClassAssertion, "SameAs": kb.SameIndividual, "DifferentFrom": kb.DifferentIndividuals}
)

// at reads a token that was passed over.
func (p *parser) at(passed manchester.Token, read func() kb.Term) kb.Term {
	current := p.Token
	p.Token = passed
	t := read()
	p.Token = current
	return t
}

// factProperty reads the property of a fact. Any three words make a fact, so it must not let "A SubclassOf B" pass for one.
func (p *parser) factProperty() manchester.Property {
	t := p.Token
	if !t.IsName() && t.Text != "inverse" {
		p.Unexpected("a keyword such as SubClassOf or Type, or a property", manchester.Verbs...)
	}
	if p.Accept("is") && (p.Accept("a") || p.Accept("an")) && p.Token.IsName() {
		p.File.Fail(t.Start, `unknown keyword "is a"; did you mean %s?`, manchester.KeywordFor(t.Text))
	}
	p.Token = t
	if !p.properties[t.Text] {
		if manchester.ResemblesVerb(t.Text) && !strings.Contains(t.Text, ":") && !p.IsDeclaredProperty(t) {
			p.File.Fail(t.Start, "unknown keyword %s%s If it is a property, declare it first", source.Excerpt(t.Text), source.DidYouMean(t.Text, manchester.Verbs))
		}
		if keyword := manchester.KeywordFor(t.Text); keyword != "" && !source.IsLocalName(t.Text) && !p.IsDeclaredProperty(t) {
			p.File.Fail(t.Start, "unknown keyword %s; did you mean %s?", source.Excerpt(t.Text), keyword)
		}
		p.properties[t.Text] = true
	}
	return p.Property(manchester.Properties)
}
