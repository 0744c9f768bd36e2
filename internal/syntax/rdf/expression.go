package rdf

import "github.com/kbctl/kbctl/kb"

// entity returns the entity of the given kind that a node names.
func (m *mapper) entity(kind kb.Kind, n Node) kb.Term {
	if !m.isNamed(n) {
		return 0
	}
	if m.entities[n].Kind() != kind {
		m.entities[n] = kb.Leaf(kind, m.names[n].Text())
	}
	return m.entities[n]
}

func (m *mapper) rolesOf(n Node) roles {
	if n.isLiteral() {
		return 0
	}
	r := m.roles[n]
	switch {
	case r&m.prefer == 0 || m.depth > 0:
		return r
	case m.prefer == isDatatype:
		return r &^ isClass
	}
	return r &^ (isProperty &^ m.prefer)
}

func (m *mapper) isDataRange(n Node) bool { return m.rolesOf(n)&(isClass|isDatatype) == isDatatype }

// operand reads a node as whatever may stand in a place of the given category.
func (m *mapper) operand(want kb.Category, n Node) kb.Term {
	switch want {
	case kb.ClassExpressions:
		return m.class(n)
	case kb.DataRanges:
		return m.dataRange(n)
	case kb.ObjectPropertyExpressions:
		return m.objectProperty(n)
	case kb.DataProperties:
		return m.property(kb.DataProperty, n)
	case kb.AnnotationProperties:
		return m.property(kb.AnnotationProperty, n)
	case kb.Individuals:
		return m.individualOf(n)
	case kb.Literals:
		return n.literal()
	case kb.IRIs:
		return m.names[max(n, none)]
	}
	if want&kb.ObjectPropertyExpressions != 0 && m.rolesOf(n)&isObjectProperty != 0 {
		return m.objectProperty(n)
	}
	if want&kb.DataProperties != 0 {
		return m.property(kb.DataProperty, n)
	}
	return m.operand(widened[want.Named()], n)
}

// widened has the category to read in a place that takes only names.
var widened = map[kb.Kind]kb.Category{
	kb.Class: kb.ClassExpressions, kb.Datatype: kb.DataRanges, kb.ObjectProperty: kb.ObjectPropertyExpressions, 0: kb.Literals,
}

// apply returns the term of the given kind with the nodes as its operands.
func (m *mapper) apply(kind kb.Kind, nodes ...Node) kb.Term {
	if kind == 0 {
		return 0
	}
	var room [4]kb.Term
	args := room[:0]
	for i, n := range nodes {
		arg := m.operand(kind.Operand(i), n)
		if arg == 0 {
			return 0
		}
		args = append(args, arg)
	}
	return build(kind, args...)
}

// value reads the subject or value of an annotation.
func (m *mapper) value(n Node) kb.Term {
	switch {
	case n.isLiteral():
		return n.literal()
	case m.isBlank(n):
		return m.anonymous(n)
	}
	return m.names[n]
}

func (m *mapper) individualOf(n Node) kb.Term {
	if m.isBlank(n) {
		if m.isStructured(n) {
			return 0
		}
		return m.anonymous(n)
	}
	return m.entity(kb.NamedIndividual, n)
}

func (m *mapper) isStructured(n Node) bool { return m.starts[2*n] < m.starts[2*n+1] }

func (m *mapper) property(kind kb.Kind, n Node) kb.Term {
	if m.rolesOf(n)&roleOf(kind) == 0 {
		return 0
	}
	return m.entity(kind, n)
}

func (m *mapper) objectProperty(n Node) kb.Term {
	if !m.isBlank(n) {
		return m.property(kb.ObjectProperty, n)
	}
	inverse := m.invertedBy(n)
	for _, i := range m.structureOf(n) {
		switch t := m.triples[i]; {
		case t.p == Type, t.p == inverseOf && t.o == inverse:
			m.trail = append(m.trail, i)
		case t.p != inverseOf:
			return 0
		}
	}
	if !m.enter(n) {
		return 0
	}
	defer m.leave(n)
	return build(kb.ObjectInverseOf, m.objectProperty(inverse))
}

// invertedBy returns the property that defines a blank node as its inverse. Any others state axioms.
func (m *mapper) invertedBy(n Node) Node {
	found := none
	for _, i := range m.structureOf(n) {
		t := m.triples[i]
		if t.p == inverseOf && (!m.isNamed(found) || m.isNamed(t.o) && kb.Compare(m.names[t.o], m.names[found]) < 0) {
			found = t.o
		}
	}
	return found
}

// enter notes that an expression is being read, unless it is part of itself.
func (m *mapper) enter(n Node) bool {
	if m.active[n] {
		return false
	}
	m.active[n] = true
	m.depth++
	m.doc.File.CheckDepth(m.offset, m.depth)
	return true
}

func (m *mapper) leave(n Node) {
	m.active[n] = false
	m.depth--
}

func (m *mapper) class(n Node) kb.Term {
	if m.isBlank(n) {
		return m.classExpression(n)
	}
	if r := m.rolesOf(n); r&isClass == 0 && r&isDatatype != 0 {
		return 0
	}
	return m.entity(kb.Class, n)
}

func (m *mapper) classExpression(n Node) kb.Term {
	if m.isDataRange(n) || !m.enter(n) {
		return 0
	}
	defer m.leave(n)
	p := m.partsOf(n)
	if word, operands := p.takeAny(intersectionOf, oneOf); word != none {
		return p.whole(m.connective(meanings[word].object, operands))
	}
	return p.whole(m.restriction(&p))
}

// connective reads an intersection, a union, a complement or an enumeration.
func (m *mapper) connective(kind kb.Kind, operands Node) kb.Term {
	if kind == kb.ObjectComplementOf || kind == kb.DataComplementOf {
		return m.apply(kind, operands)
	}
	return m.apply(kind, m.items(operands)...)
}

func (m *mapper) dataRange(n Node) kb.Term {
	if m.isBlank(n) {
		return m.dataExpression(n)
	}
	if r := m.rolesOf(n); r&isDatatype == 0 && r&(isClass|isReserved) != 0 {
		return 0
	}
	return m.entity(kb.Datatype, n)
}

func (m *mapper) dataExpression(n Node) kb.Term {
	if !m.enter(n) {
		return 0
	}
	defer m.leave(n)
	p := m.partsOf(n)
	if p.has(datatypeComplementOf) {
		return p.whole(m.apply(kb.DataComplementOf, p.take(datatypeComplementOf)))
	}
	if word, operands := p.takeAny(intersectionOf, oneOf); word != none {
		return p.whole(m.dataConnective(word, operands))
	}
	args := []kb.Term{m.dataRange(p.take(onDatatype))}
	return p.whole(build(kb.DatatypeRestriction, each(args, m.items(p.take(withRestrictions)), m.facet)...))
}

func (m *mapper) dataConnective(word, operands Node) kb.Term {
	switch {
	case word == oneOf && operands == Nil: // OWL 1 allows it
		return kb.New(kb.DataComplementOf, kb.RDFSLiteral)
	case word == complementOf:
		word = datatypeComplementOf
	}
	return m.connective(meanings[word].data, operands)
}

func (m *mapper) facet(n Node) kb.Term {
	p := m.partsOf(n)
	facet, value := p.takeAny(length, langRange)
	return p.whole(build(kb.FacetRestriction, words[facet], value.literal()))
}
