package rdf

import (
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// assignRoles works out what each node is: from declarations here and elsewhere, and failing those from its use.
func (m *mapper) assignRoles(known []kb.Term) {
	for n, name := range m.names {
		m.roles[n] = builtInRoles(name)
	}
	for _, entity := range known {
		if n := m.find(entity.Text()); n != none && entity.Kind().IsEntity() {
			m.roles[n] |= roleOf(entity.Kind())
		}
	}
	for _, own := range []kb.Term{partOf, readAs, ownName} {
		if n := m.find(own.Text()); n != none {
			m.roles[n] |= isAnnotationProperty
		}
	}
	var puns []int
	for i, t := range m.triples {
		wasPunned := m.roles[t.s].isPunned()
		if m.noteRoles(t); !wasPunned && m.roles[t.s].isPunned() && m.isNamed(t.s) {
			puns = append(puns, i)
		}
	}
	m.warnOfPuns(puns)
	m.findDataRanges()
	m.guessProperties()
	for _, t := range m.triples { // the weakest claims come last
		switch r := &m.roles[t.s]; {
		case t.p == Type && t.o == rdfsClass && *r&isDatatype == 0:
			*r |= isClass
		case !t.p.isWord() && m.roles[t.p]&isProperty == isObjectProperty && !t.o.isLiteral():
			*r |= isIndividual
		}
	}
}

// findDataRanges marks the nodes that are made of data ranges or literals, but are not typed as datatypes.
func (m *mapper) findDataRanges() {
	for i, t := range m.triples {
		if m.isBlank(t.s) && (t.p == intersectionOf || t.p == unionOf || t.p == oneOf) {
			m.begin(i)
			cell := m.peek(t.o)
			if first := cell.take(First); first.isLiteral() || t.p != oneOf && m.isDataRange(first) {
				m.roles[t.s] = m.roles[t.s]&^isClass | isDatatype
			}
		}
	}
	for _, t := range m.triples {
		if t.p == equivalentClass && m.isDataRange(t.o) && m.roles[t.s]&isClass == 0 {
			m.roles[t.s] |= isDatatype
		}
	}
}

// warnOfPuns reports, once for all, the triples that give a property a second kind.
func (m *mapper) warnOfPuns(puns []int) {
	if len(puns) == 0 {
		return
	}
	first, others := m.triples[puns[0]].s, ""
	if len(puns) > 1 {
		others = fmt.Sprintf(" (one of %d such properties)", len(puns))
	}
	m.doc.Warnf(m.offsets[puns[0]], "<%s> is declared as %s%s, which OWL 2 DL forbids; each use is read as the kind that fits it",
		m.names[first].Text(), m.roles[first].properties(), others)
}

// noteRoles records what a triple shows beyond doubt.
func (m *mapper) noteRoles(t triple) {
	subject := &m.roles[t.s]
	object := new(roles)
	if !t.o.isLiteral() {
		object = &m.roles[t.o]
	}
	switch {
	case t.p == Type && !t.o.isWord():
		*subject |= isIndividual
		*object |= isSchema
	case t.p == Type:
		if kind := t.declared(); kind != 0 && t.o != rdfsClass {
			*subject |= roleOf(kind)
		} else {
			*subject |= isSchema
		}
	case t.p == onDatatype || t.p == datatypeComplementOf:
		*subject |= isDatatype
	case t.p == inverseOf && m.isBlank(t.s):
		*subject |= isObjectProperty
	case t.p == sameAs || t.p == differentFrom:
		*subject |= isIndividual
		*object |= isIndividual
	case t.p.in(subClassOf, rangeOf):
		*subject |= isSchema
		*object |= isSchema
	}
}

// properties names the kinds of property among the roles.
func (r roles) properties() string {
	var names []string
	for i, name := range []string{"an object property", "a data property", "an annotation property"} {
		if r&(isObjectProperty<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " and ")
}
