package manchester

import "github.com/kbctl/kbctl/kb"

// FactWithParameter reads the parameter that is the value of a fact. Only the property can tell whether that stands for a literal.
func (p *Parser) FactWithParameter(subject kb.Term, property Property, negative bool) kb.Term {
	var name kb.Term
	assertion := kb.ObjectPropertyAssertion
	switch likely := property.name.likely(); {
	case property.object != 0 || likely&(ObjectProperty|AnnotationProperty) != 0:
		name = p.as(property, ObjectProperty)
	case likely&DataProperty != 0:
		name, assertion = p.as(property, DataProperty), kb.DataPropertyAssertion
	default:
		name = p.hint(property, ObjectProperty, someProperty, DataProperty|AnnotationProperty|literalValued)
	}
	if negative {
		assertion = negations[assertion]
	}
	return kb.New(assertion, name, subject, p.Individual())
}

// Argument reads an individual, a parameter or a literal. A word such as 12 is a literal unless an individual has that name.
func (p *Parser) Argument() kb.Term {
	if !p.AtLiteral() || p.Token.IsWord() && p.namesIndividual(p.Token.Text) {
		return p.Individual()
	}
	return p.Literal()
}

func (p *Parser) namesIndividual(word string) bool {
	own, individual := p.named(p.prefixes[""]+word), only(kb.NamedIndividual)
	p.guess(own, individual)
	return own.known&individual != 0 || p.base != nil && len(p.base.find(word, own.iri, individual)) > 0
}
