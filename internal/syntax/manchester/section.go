package manchester

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A section is a list in a frame. Each item makes an axiom of some kind about the frame's subject.
type section struct {
	kind kb.Kind
	item func(p *Parser, kind kb.Kind, subject kb.Term) kb.Term
}

var sections = map[kb.Kind]map[string]section{
	kb.Class: {
		"SubClassOf:": {kb.SubClassOf, forward}, "SuperClassOf:": {kb.SubClassOf, backward},
		"EquivalentTo:": {kb.EquivalentClasses, forward}, "DisjointWith:": {kb.DisjointClasses, forward},
		"DisjointUnionOf:": {kb.DisjointUnion, (*Parser).DisjointUnion}, "HasKey:": {kb.HasKey, (*Parser).Key},
	},
	kb.Datatype: {"EquivalentTo:": {kb.DatatypeDefinition, forward}},
	kb.ObjectProperty: {
		"SubPropertyOf:": {kb.SubObjectPropertyOf, forward}, "SuperPropertyOf:": {kb.SubObjectPropertyOf, backward},
		"EquivalentTo:": {kb.EquivalentObjectProperties, forward}, "DisjointWith:": {kb.DisjointObjectProperties, forward},
		"Domain:": {kb.ObjectPropertyDomain, forward}, "Range:": {kb.ObjectPropertyRange, forward},
		"InverseOf:": {kb.InverseObjectProperties, forward}, "SubPropertyChain:": {kb.SubObjectPropertyOf, chainItem},
		"Characteristics:": {0, characteristicItem},
	},
	kb.DataProperty: {
		"SubPropertyOf:": {kb.SubDataPropertyOf, forward}, "SuperPropertyOf:": {kb.SubDataPropertyOf, backward},
		"EquivalentTo:": {kb.EquivalentDataProperties, forward}, "DisjointWith:": {kb.DisjointDataProperties, forward},
		"Domain:": {kb.DataPropertyDomain, forward}, "Range:": {kb.DataPropertyRange, forward},
		"Characteristics:": {0, characteristicItem},
	},
	kb.AnnotationProperty: {
		"SubPropertyOf:": {kb.SubAnnotationPropertyOf, forward},
		"Domain:":        {kb.AnnotationPropertyDomain, forward}, "Range:": {kb.AnnotationPropertyRange, forward},
	},
	kb.NamedIndividual: {
		"Types:": {kb.ClassAssertion, typeItem}, "Facts:": {0, factItem},
		"SameAs:": {kb.SameIndividual, forward}, "DifferentFrom:": {kb.DifferentIndividuals, forward},
	},
}

// Characteristics gives the kind of axiom for each characteristic of an object property.
var Characteristics = map[string]kb.Kind{
	"Functional": kb.FunctionalObjectProperty, "InverseFunctional": kb.InverseFunctionalObjectProperty,
	"Reflexive": kb.ReflexiveObjectProperty, "Irreflexive": kb.IrreflexiveObjectProperty,
	"Symmetric": kb.SymmetricObjectProperty, "Asymmetric": kb.AsymmetricObjectProperty, "Transitive": kb.TransitiveObjectProperty,
}

func (p *Parser) section(s section, subject kb.Term) {
	if t := p.Token; t.Text == "" || t.IsHeading() && t.Text != "Annotations:" {
		return // the OWL API writes empty sections
	}
	for more := true; more; more = p.Accept(",") {
		start := p.Token.Start
		annotations := p.Annotations()
		p.Add(kb.Annotate(s.item(p, s.kind, subject), annotations...), start)
	}
}

// term reads a term of the category.
func (p *Parser) term(want kb.Category) kb.Term {
	switch want {
	case kb.ClassExpressions:
		return p.ClassExpression()
	case kb.DataRanges:
		return p.DataRange()
	case kb.ObjectPropertyExpressions:
		return p.ObjectProperty()
	case kb.AnnotationProperties:
		return p.annotationProperty()
	case kb.Individuals:
		return p.Individual()
	}
	return p.Entity(want.Named())
}

func forward(p *Parser, kind kb.Kind, subject kb.Term) kb.Term {
	return kb.New(kind, subject, p.term(kind.Operand(1)))
}

func backward(p *Parser, kind kb.Kind, subject kb.Term) kb.Term {
	return kb.New(kind, p.term(kind.Operand(1)), subject)
}

func typeItem(p *Parser, kind kb.Kind, subject kb.Term) kb.Term {
	return kb.New(kind, p.ClassExpression(), subject)
}

func factItem(p *Parser, _ kb.Kind, subject kb.Term) kb.Term {
	negative := p.Accept("not")
	return p.Fact(subject, p.Property(ObjectProperty|DataProperty), negative, true)
}

func chainItem(p *Parser, kind kb.Kind, subject kb.Term) kb.Term {
	return kb.New(kind, kb.New(kb.ObjectPropertyChain, p.List("o", p.ObjectProperty)...), subject)
}

func characteristicItem(p *Parser, _ kb.Kind, subject kb.Term) kb.Term {
	kind, ok := Characteristics[p.Token.Text]
	if subject.Kind() == kb.DataProperty && kind != kb.FunctionalObjectProperty {
		p.Unexpected(`"Functional", the only characteristic of a data property`)
	}
	if !ok {
		p.Unexpected("a characteristic", slices.Collect(maps.Keys(Characteristics))...)
	}
	return p.PropertyAxiom(p.Next().Start, kind, subject)
}

func annotationItem(p *Parser, kind kb.Kind, subject kb.Term) kb.Term {
	start := p.Token.Start
	if subject.Kind().IsEntity() {
		subject = p.named(subject.Text()).leaf(kb.IRI)
	}
	return p.Make(start, kind, p.annotationProperty(), subject, p.AnnotationValue())
}

// DisjointUnion reads the parts of a class, and returns the axiom of the given kind.
func (p *Parser) DisjointUnion(kind kb.Kind, class kb.Term) kb.Term {
	return p.Make(p.Token.Start, kind, append([]kb.Term{class}, p.List(",", p.ClassExpression)...)...)
}

// Key reads the properties of a class's key, with or without commas, and returns the axiom of the given kind.
func (p *Parser) Key(kind kb.Kind, class kb.Term) kb.Term {
	args := []kb.Term{class}
	for len(args) == 1 || p.Token.IsName() || p.Token.Text == "inverse" || p.Token.Text == "," && p.Peek().Text != "Annotations:" && p.Accept(",") {
		args = append(args, p.Settle(ObjectProperty|DataProperty, p.Property(ObjectProperty|DataProperty))...)
	}
	return kb.New(kind, args...)
}
