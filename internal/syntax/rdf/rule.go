package rdf

import "github.com/kbctl/kbctl/kb"

func (m *mapper) rule(p *parts) kb.Term {
	if !p.has(body) && !p.has(head) {
		return 0
	}
	return build(kb.DLSafeRule, m.atoms(kb.Body, p, body), m.atoms(kb.Head, p, head))
}

// atoms reads the body or the head of a SWRL rule.
func (m *mapper) atoms(kind kb.Kind, rule *parts, word Node) kb.Term {
	if !rule.has(word) {
		return kb.New(kind)
	}
	return build(kind, each(nil, m.items(rule.take(word)), m.atom)...)
}

func (m *mapper) atom(n Node) kb.Term {
	p := m.partsOf(n)
	word := p.typeIn(classAtom, differentIndividualsAtom)
	kind := meanings[word].with(isLogicalProperty)
	if kind == 0 {
		return 0
	}
	var args []kb.Term
	if word < sameIndividualAtom {
		_, predicate := p.takeAny(classPredicate, builtin)
		args = append(args, m.operand(kind.Operand(0), predicate))
		if word == builtinAtom {
			m.drawOnType(predicate, builtinType)
			return p.whole(build(kind, each(args, m.items(p.take(arguments)), m.argument)...))
		}
	}
	for place := argument1; place <= argument2 && p.has(place); place++ {
		args = append(args, m.argument(p.take(place)))
	}
	return p.whole(build(kind, args...))
}

func (m *mapper) argument(n Node) kb.Term {
	switch {
	case n.isLiteral():
		return n.literal()
	case m.drawOnType(n, variableType):
		return m.entity(kb.Variable, n)
	}
	return m.individualOf(n)
}

// drawOnType reports whether the node has a type, and makes that triple part of the statement at hand.
func (m *mapper) drawOnType(n, word Node) bool {
	mark := len(m.trail)
	for _, i := range m.structureOf(n) {
		if m.triples[i] == (triple{n, Type, word}) {
			m.trail = append(m.trail, i)
		}
	}
	return len(m.trail) > mark
}
