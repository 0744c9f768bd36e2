package rdf

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// clues are what the uses of an undeclared property suggest. Properties that axioms relate share theirs.
type clues struct {
	sharedWith *clues

	related, required, ranged, valued roles // by declared relatives, by expressions, by rdfs:range, by values

	logical   bool // stands where no annotation property can
	annotates bool // is said of a class, a property, an ontology or an axiom
	described bool // has axioms of its own, or is said of an individual
}

func (c *clues) shared() *clues {
	for c.sharedWith != nil {
		if next := c.sharedWith.sharedWith; next != nil {
			c.sharedWith = next
		}
		c = c.sharedWith
	}
	return c
}

func (c *clues) add(d clues) {
	*c = clues{nil, c.related | d.related, c.required | d.required, c.ranged | d.ranged, c.valued | d.valued,
		c.logical || d.logical, c.annotates || d.annotates, c.described || d.described}
}

func (c *clues) verdict() roles {
	if c.logical {
		c.related &^= isAnnotationProperty
	}
	switch {
	case c.related|c.required != 0:
		return c.related | c.required
	case !c.logical && (c.annotates || !c.described):
		return isAnnotationProperty
	case c.ranged != 0:
		return c.ranged
	case c.valued == isLogicalProperty && !c.logical:
		return isAnnotationProperty
	case c.valued != 0:
		return c.valued
	}
	return isObjectProperty
}

// metadata has the namespaces whose properties ontologies use as annotations without declaring them.
var metadata = []string{
	"http://purl.org/dc/", "http://www.w3.org/2004/02/skos/core#", "http://www.geneontology.org/formats/oboInOwl#",
	"http://purl.obolibrary.org/obo/IAO_",
}

func isMetadata(name kb.Term) bool {
	return slices.ContainsFunc(metadata, func(namespace string) bool { return strings.HasPrefix(name.Text(), namespace) })
}

// A guesser gathers the clues to undeclared properties.
type guesser struct {
	*mapper
	order  []Node
	places []int
}

func (m *mapper) guessProperties() {
	m.clues = map[Node]*clues{}
	g := guesser{mapper: m}
	for i, t := range m.triples {
		m.begin(i)
		g.inspect(t)
	}
	first, count := 0, 0
	for i, n := range slices.Backward(g.order) {
		m.roles[n] |= g.clues[n].shared().verdict()
		if m.roles[n]&isLogicalProperty != 0 || !isMetadata(m.names[n]) {
			first, count = i, count+1
		}
	}
	if count == 0 {
		return
	}
	name, kind := m.names[g.order[first]].Text(), m.roles[g.order[first]].properties()
	if count == 1 {
		m.doc.Warnf(g.places[first], "<%s> is not declared; from its use it is read as %s", name, kind)
	} else {
		m.doc.Warnf(g.places[first], "%d properties are not declared, and are typed by their use: <%s>, for one, as %s", count, name, kind)
	}
}

// note adds to the clues to n and returns them, or nil if n needs no guessing.
func (g *guesser) note(n Node, found clues) *clues {
	if !g.isNamed(n) || n.isWord() || g.roles[n]&(isProperty|isReserved) != 0 {
		return nil
	}
	c := g.clues[n]
	if c == nil {
		c = &clues{annotates: isMetadata(g.names[n])}
		g.clues[n], g.order, g.places = c, append(g.order, n), append(g.places, g.offset)
	}
	c = c.shared()
	c.add(found)
	return c
}

func (g *guesser) require(n Node, r roles) { g.note(n, clues{required: r, logical: true}) }

func (g *guesser) relate(a, b Node, logical bool) {
	x := g.note(a, clues{related: g.rolesOf(b) & isProperty, logical: logical, described: true})
	y := g.note(b, clues{related: g.rolesOf(a) & isProperty, logical: logical, described: true})
	if x != nil && y != nil && x != y {
		x.add(*y)
		y.sharedWith = x
	}
}

func (g *guesser) inspect(t triple) {
	switch t.p {
	case Type:
		switch t.o {
		case functionalProperty, inverseFunctionalProperty:
			g.require(t.s, 0)
		case rdfProperty:
			g.note(t.s, clues{described: true})
		}
	case subPropertyOf, equivalentProperty, propertyDisjointWith:
		g.relate(t.s, t.o, t.p != subPropertyOf)
	case domain:
		g.note(t.s, clues{described: true})
	case rangeOf:
		g.note(t.s, clues{ranged: g.suits(t.o), described: true})
	case inverseOf:
		g.require(t.s, isObjectProperty)
		g.require(t.o, isObjectProperty)
	case onProperty, assertionProperty, propertyPredicate:
		if g.rolesOf(t.o)&isProperty == 0 {
			g.require(t.o, g.requiredBy(t.s))
		}
	case propertyChainAxiom, hasKey, members:
		g.inspectList(t)
	default:
		if g.roles[t.p]&isProperty == 0 {
			subject := g.roles[t.s]
			g.note(t.p, clues{valued: g.suits(t.o), annotates: t.s == g.header || isOnlySchema(subject), described: subject&isIndividual != 0})
		}
	}
}

func (g *guesser) inspectList(t triple) {
	if p := g.peek(t.s); t.p == members && p.typeIn(axiomType, imp) != allDisjointProperties {
		return
	}
	items := g.items(t.o)
	for _, item := range items {
		switch t.p {
		case propertyChainAxiom:
			g.require(t.s, isObjectProperty)
			g.require(item, isObjectProperty)
		case hasKey:
			g.require(item, 0)
		default:
			g.relate(items[0], item, true)
		}
	}
}

// suits returns the kind of property that can have this value or range.
func (g *guesser) suits(n Node) roles {
	if n.isLiteral() || g.isDataRange(n) {
		return isDataProperty
	}
	return isObjectProperty
}

// requiredBy returns the kind of property that a restriction, a negative assertion or an atom needs, if it shows.
func (g *guesser) requiredBy(n Node) roles {
	for _, i := range g.structureOf(n) {
		switch t := g.triples[i]; {
		case t.p.in(someValuesFrom, hasValue), t.p == targetIndividual, t.p == targetValue, t.p == onClass:
			return g.suits(t.o)
		case t.p == hasSelf, t.o == individualPropertyAtom:
			return isObjectProperty
		case t.p == onDataRange, t.o == datavaluedPropertyAtom:
			return isDataProperty
		}
	}
	return 0
}
