package rdf

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

func (m *mapper) isAxiomNode(n Node) bool {
	p := m.peek(n)
	return p.typeIn(axiomType, imp) != none
}

// readAxiomNodes reads the axioms that have a node of their own: annotated ones, those with a list of
// members, negative assertions and rules.
func (m *mapper) readAxiomNodes() {
	var roots, split []int
	m.reifications = map[triple][]Node{}
	seen := make([]bool, len(m.names))
	for i, t := range m.triples {
		// OWL 1 files sometimes leave out the type of a node with distinct members.
		if (t.p != Type || !t.o.in(axiomType, imp)) && t.p != distinctMembers || seen[t.s] {
			continue
		}
		seen[t.s] = true
		m.begin(i)
		p := m.peek(t.s)
		if about := reifiedBy(&p); about.s != none && m.isAxiomNode(about.s) {
			m.reifications[about] = append(m.reifications[about], t.s)
		} else {
			roots = append(roots, i)
		}
	}
	for _, i := range roots {
		m.begin(i)
		if axiom := m.axiomNode(m.triples[i].s); axiom != 0 {
			m.accept(i, axiom)
			if marker(axiom, partOf) != 0 {
				split = append(split, i)
			}
		}
	}
	m.rejoin(split)
}

// reifiedBy takes the triple that a node is about; it is zero if the node has no such parts.
func reifiedBy(p *parts) triple {
	t := triple{p.take(annotatedSource), p.take(annotatedProperty), p.take(annotatedTarget)}
	if t.s <= none || t.p <= none || t.o == none || p.left != 0 {
		return triple{}
	}
	return t
}

func (m *mapper) axiomNode(n Node) kb.Term {
	p := m.partsOf(n)
	var axiom kb.Term
	switch kind := p.typeIn(axiomType, imp); kind {
	case axiomType, annotationType:
		axiom = m.reifiedAxiom(n, reifiedBy(&p), kind)
	case allDisjointClasses:
		axiom = m.apply(kb.DisjointClasses, m.items(p.take(members))...)
	case allDisjointProperties:
		properties, common := m.items(p.take(members)), cmp.Or(m.preferredBy(n), isProperty)
		for _, property := range properties {
			common &= m.rolesOf(property)
		}
		axiom = m.apply(meanings[propertyDisjointWith].with(common), properties...)
	case negativePropertyAssertion:
		word, target := p.takeAny(targetIndividual, targetValue)
		role := isObjectProperty
		if word == targetValue {
			role = isDataProperty
		}
		axiom = m.apply(meanings[kind].with(role), p.take(assertionProperty), p.take(sourceIndividual), target)
	case imp:
		axiom = m.rule(&p)
	default:
		_, list := p.takeAny(members, distinctMembers)
		axiom = m.apply(kb.DifferentIndividuals, m.items(list)...)
	}
	if p.whole(axiom) == 0 {
		return 0
	}
	return kb.Annotate(axiom, m.annotationsOn(n)...)
}

// reifiedAxiom returns the axiom that node n annotates. The plain triple is matched by what it means,
// since many writers repeat its expressions rather than share their blank nodes.
func (m *mapper) reifiedAxiom(n Node, about triple, kind Node) kb.Term {
	if !m.isNamed(about.p) || about.p == imports {
		return 0
	}
	mark := len(m.trail)
	axiom := m.axiom(about)
	if axiom != 0 {
		m.reified.Add(axiom)
	}
	if m.prefer = m.preferredBy(n); m.prefer != 0 {
		m.trail = m.trail[:mark]
		axiom, m.prefer = m.axiom(about), 0
	}
	if axiom.Kind() == kb.Annotation && kind == axiomType && m.isNamed(about.s) {
		return kb.New(kb.AnnotationAssertion, axiom.Arg(0), m.names[about.s], axiom.Arg(1))
	}
	return axiom
}

func (m *mapper) preferredBy(n Node) roles {
	for _, i := range m.statementsAbout(n) {
		if t := m.triples[i]; m.isReadAs(t) {
			return roleOf(declares[t.o])
		}
	}
	return 0
}

func (m *mapper) isReadAs(t triple) bool {
	return (t.o == datatypeType || t.o.in(objectPropertyType, annotationPropertyType)) && m.names[t.p].Text() == readAs.Text()
}

func (m *mapper) annotationsOn(n Node) []kb.Term {
	m.depth++
	m.doc.File.CheckDepth(m.offset, m.depth)
	var annotations []kb.Term
	if m.isNamed(n) {
		annotations = append(annotations, kb.New(kb.Annotation, ownName, m.names[n]))
	}
	m.spend(len(m.statementsAbout(n)))
	for _, i := range m.statementsAbout(n) {
		t := m.triples[i]
		annotation := m.annotation(t)
		if annotation == 0 {
			continue
		}
		m.trail = append(m.trail, i)
		nested := m.reifications[t]
		if len(nested) == 0 && !m.isReadAs(t) {
			annotations = append(annotations, annotation)
		}
		for _, r := range nested {
			m.partsOf(r)
			annotations = append(annotations, kb.Annotate(annotation, m.annotationsOn(r)...))
		}
	}
	m.depth--
	return annotations
}

// marker returns a statement's annotation with the given property, or zero.
func marker(statement, property kb.Term) kb.Term {
	for _, a := range statement.Annotations() {
		if a.Kind() == kb.Annotation && a.Arg(0) == property {
			return a
		}
	}
	return 0
}

// isSplit reports whether RDF has only pairs for axioms of this kind.
func isSplit(kind kb.Kind) bool {
	return kind == kb.EquivalentClasses || kind == kb.EquivalentObjectProperties || kind == kb.EquivalentDataProperties ||
		kind == kb.SameIndividual
}

// rejoin makes one axiom of the pairs that carry the same mark. They must still have an operand and
// all their annotations in common, so that no edit of the file can make this change its meaning.
func (m *mapper) rejoin(pairs []int) {
	groups := map[kb.Term][]int{}
	for _, i := range pairs {
		mark := marker(m.results[i], partOf)
		groups[mark] = append(groups[mark], i)
	}
	for mark, group := range groups {
		first := m.results[group[0]]
		kind, annotations := first.Bare().Kind(), first.Annotations()
		common := slices.Clone(first.Bare().Args())
		var operands []kb.Term
		for _, i := range group {
			pair := m.results[i].Bare()
			alike := pair.Kind() == kind && isSplit(kind) && slices.Equal(m.results[i].Annotations(), annotations)
			common = slices.DeleteFunc(common, func(t kb.Term) bool { return !alike || !slices.Contains(pair.Args(), t) })
			operands = append(operands, pair.Args()...)
		}
		if len(common) == 0 {
			continue
		}
		for _, i := range group {
			m.results[i] = 0
		}
		others := slices.DeleteFunc(slices.Clone(annotations), func(a kb.Term) bool { return a == mark })
		m.results[group[0]] = kb.Annotate(kb.New(kind, operands...), others...)
	}
}
