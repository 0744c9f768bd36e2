package rdf

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// restriction reads one or, as hand-written files have it, several constraints on one property.
func (m *mapper) restriction(p *parts) kb.Term {
	property := p.take(onProperty)
	if property == none && p.has(onProperties) {
		if properties := m.items(p.take(onProperties)); len(properties) == 1 {
			property = properties[0]
		}
	}
	on, filler := p.takeAny(onClass, onDataRange)
	if on != none && filler == none {
		return 0
	}
	var room [2]kb.Term
	constraints, counted := room[:0], false
	for word, value := p.takeAny(someValuesFrom, qualifiedCardinality); word != none; word, value = p.takeAny(someValuesFrom, qualifiedCardinality) {
		if value == none { // it has several, and so was not taken
			return 0
		}
		// Drafts of OWL 2 had no separate words for qualified cardinalities.
		if word >= minQualifiedCardinality || word >= minCardinality && len(constraints) == 0 && p.left == 0 {
			constraints, counted = append(constraints, m.constraint(word, property, value, filler)), true
		} else {
			constraints = append(constraints, m.constraint(word, property, value, none))
		}
	}
	switch {
	case len(constraints) == 0, filler != none && !counted:
		return 0
	case len(constraints) == 1:
		return constraints[0]
	}
	all := build(kb.ObjectIntersectionOf, constraints...)
	if all != 0 && !m.combined {
		m.combined = true
		m.doc.Warnf(m.offset, "a restriction has several constraints, which OWL 2 DL forbids; such restrictions are read as their intersection")
	}
	return all
}

func (m *mapper) constraint(word, property, value, filler Node) kb.Term {
	switch word {
	case someValuesFrom, allValuesFrom, hasValue:
		return m.apply(meanings[word].with(m.narrowed(m.rolesOf(property), value)), property, value)
	case hasSelf:
		if text := lexical(value); text != "true" && text != "1" {
			return 0
		}
		return m.apply(kb.ObjectHasSelf, property)
	}
	return m.cardinality(word, property, value, filler)
}

// narrowed returns those of a property's roles that suit a filler or value.
func (m *mapper) narrowed(r roles, filler Node) roles {
	switch {
	case filler.isLiteral() || m.isDataRange(filler):
		return r &^ isObjectProperty
	case m.rolesOf(filler)&(isClass|isDatatype) == isClass && (m.isNamed(filler) || r&isObjectProperty != 0):
		return r &^ isDataProperty
	}
	return r
}

func (m *mapper) cardinality(word, property, value, filler Node) kb.Term {
	count, err := strconv.ParseInt(lexical(value), 10, 63)
	if err != nil {
		return 0
	}
	if word >= minQualifiedCardinality {
		if word -= qualified; filler == none {
			return 0
		}
	}
	kind := meanings[word].with(m.narrowed(m.rolesOf(property), filler))
	if kind == 0 {
		return 0
	}
	of := kb.Thing
	if filler != none {
		of = m.operand(kind.Operand(2), filler)
	} else if kind == meanings[word].data {
		of = kb.RDFSLiteral
	}
	return build(kind, kb.Leaf(kb.Number, strconv.FormatInt(count, 10)), m.operand(kind.Operand(1), property), of)
}

func lexical(n Node) string {
	if !n.isLiteral() {
		return ""
	}
	text, _, _ := n.literal().Literal()
	return strings.TrimSpace(text)
}
