package rdf

import "github.com/kbctl/kbctl/kb"

// axiom returns the statement that one triple makes.
func (m *mapper) axiom(t triple) kb.Term {
	if !t.p.isWord() {
		return m.assertion(t)
	}
	switch meaning := meanings[t.p]; t.p {
	case Type:
		return m.typing(t.s, t.o)
	case subClassOf, disjointWith, sameAs, differentFrom:
		return m.apply(meaning.object, t.s, t.o)
	case equivalentClass:
		if m.isDataRange(t.s) || m.isDataRange(t.o) {
			return m.datatypeDefinition(t.s, t.o)
		}
		return m.apply(meaning.object, t.s, t.o)
	case disjointUnionOf, hasKey:
		return m.apply(meaning.object, append([]Node{t.s}, m.items(t.o)...)...)
	case subPropertyOf, equivalentProperty, propertyDisjointWith:
		return m.apply(meaning.with(m.rolesOf(t.s)&m.rolesOf(t.o)), t.s, t.o)
	case domain:
		return m.apply(meaning.with(m.rolesOf(t.s)), t.s, t.o)
	case rangeOf:
		return m.apply(meaning.with(m.narrowed(m.rolesOf(t.s), t.o)), t.s, t.o)
	case propertyChainAxiom:
		return build(kb.SubObjectPropertyOf, m.apply(kb.ObjectPropertyChain, m.items(t.o)...), m.objectProperty(t.s))
	case inverseOf:
		if m.isBlank(t.s) && t.o == m.invertedBy(t.s) {
			return 0
		}
		return m.apply(meaning.object, t.s, t.o)
	case imports:
		return m.apply(kb.Import, t.o)
	}
	return m.definition(t)
}

func (m *mapper) datatypeDefinition(a, b Node) kb.Term {
	if m.isBlank(a) {
		a, b = b, a
	}
	return m.apply(kb.DatatypeDefinition, a, b)
}

// definition reads the structure of an expression on a name, which is how OWL 1 defines it.
func (m *mapper) definition(t triple) kb.Term {
	switch {
	case !m.isNamed(t.s):
		return 0
	case t.p == onDatatype || t.p == datatypeComplementOf:
		return build(kb.DatatypeDefinition, m.dataRange(t.s), m.dataExpression(t.s))
	case t.p == onProperty:
		return build(kb.EquivalentClasses, m.class(t.s), m.classExpression(t.s))
	case !t.p.in(intersectionOf, oneOf):
		return 0
	case m.isDataRange(t.s):
		return build(kb.DatatypeDefinition, m.dataRange(t.s), m.dataConnective(t.p, t.o))
	}
	return build(kb.EquivalentClasses, m.class(t.s), m.connective(meanings[t.p].object, t.o))
}

func (m *mapper) typing(s, class Node) kb.Term {
	switch {
	case !class.isWord():
		if m.rolesOf(class)&(isReserved|isClass) == isReserved {
			return 0
		}
		return m.apply(kb.ClassAssertion, class, s)
	case declares[class] != 0:
		if class == rdfsClass && m.isDataRange(s) {
			class = datatypeType
		}
		return build(kb.Declaration, m.entity(declares[class], s))
	case class == rdfProperty:
		kind := meaning{kb.ObjectProperty, kb.DataProperty, kb.AnnotationProperty}.with(m.rolesOf(s))
		if kind == 0 {
			return 0
		}
		return build(kb.Declaration, m.entity(kind, s))
	case class == deprecatedClass || class == deprecatedProperty:
		return build(kb.AnnotationAssertion, deprecated, m.names[s], yes)
	case class.in(functionalProperty, transitiveProperty):
		return m.apply(meanings[class].with(m.rolesOf(s)), s)
	}
	return 0
}

// assertion reads a triple whose predicate is one of the ontology's own properties.
func (m *mapper) assertion(t triple) kb.Term {
	r, onHeader, isGuess := m.rolesOf(t.p), t.s == m.header, m.clues[t.p] != nil
	if (r&isAnnotationProperty != 0 || isGuess) && isOnlySchema(m.roles[t.s]) {
		r = isAnnotationProperty
	}
	switch {
	case onHeader && (m.names[t.s].Text() == "" || isGuess):
		return m.annotation(t)
	case m.isBlank(t.s) && m.isStructured(t.s):
		return 0
	case r&isObjectProperty != 0 && !t.o.isLiteral():
		return m.apply(kb.ObjectPropertyAssertion, t.p, t.s, t.o)
	case r&isDataProperty != 0 && t.o.isLiteral() && isGuess && m.givesTextForIRI(t):
		m.doc.Warnf(m.offset, "<%s> is given a text, though its range is xsd:anyURI; that is kept as an annotation, and not reasoned with", m.names[t.p].Text())
		return kb.New(kb.AnnotationAssertion, m.entity(kb.AnnotationProperty, t.p), m.value(t.s), m.value(t.o))
	case r&isDataProperty != 0 && t.o.isLiteral():
		return m.apply(kb.DataPropertyAssertion, t.p, t.s, t.o)
	case onHeader:
		return m.annotation(t)
	case r&isAnnotationProperty != 0:
		return kb.New(kb.AnnotationAssertion, m.entity(kb.AnnotationProperty, t.p), m.value(t.s), m.value(t.o))
	}
	return 0
}

// givesTextForIRI reports whether a triple gives a plain text to a property whose range is xsd:anyURI.
// Vocabularies in plain RDFS do so, SHACL's own among them, and mean no contradiction by it.
func (m *mapper) givesTextForIRI(t triple) bool {
	if _, datatype, _ := t.o.literal().Literal(); datatype != kb.XSDString {
		return false
	}
	for _, i := range m.statementsAbout(t.p) {
		if about := m.triples[i]; about.p == rangeOf && m.isNamed(about.o) && m.names[about.o].Text() == kb.XSD+"anyURI" {
			return true
		}
	}
	return false
}

// isOnlySchema reports whether these are the roles of something that has annotations rather than facts.
func isOnlySchema(r roles) bool { return r&isIndividual == 0 && r&^isReserved != 0 }

// annotation reads a triple about an ontology or an axiom, where any property can only annotate.
func (m *mapper) annotation(t triple) kb.Term {
	if t.p.isWord() || m.roles[t.p]&(isReserved|isProperty) == isReserved {
		return 0
	}
	return kb.New(kb.Annotation, m.entity(kb.AnnotationProperty, t.p), m.value(t.o))
}
