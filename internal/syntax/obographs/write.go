package obographs

import (
	"bufio"
	"cmp"
	"io"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Write writes statements that the format [Holds] as one graph, in ROBOT's order and layout.
func Write(w io.Writer, statements []kb.Term) error {
	statements = slices.Clone(statements)
	source.Sort(statements)
	var in [inChains + 1][]kb.Term
	for _, s := range slices.Compact(statements) {
		place := placeOf(s.Bare())
		in[place] = append(in[place], s)
	}
	edgeKinds := []kb.Kind{kb.SubClassOf, kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.SubObjectPropertyOf, kb.InverseObjectProperties}
	slices.SortStableFunc(in[inEdges], func(a, b kb.Term) int {
		return slices.Index(edgeKinds, a.Bare().Kind()) - slices.Index(edgeKinds, b.Bare().Kind())
	})
	slices.SortStableFunc(in[inChains], func(a, b kb.Term) int { return kb.Compare(a.Bare(), b.Bare()) })
	p := &printer{out: bufio.NewWriterSize(w, 1<<16)}
	p.object(func() {
		objects(p, "graphs", [][]kb.Term{in[inHeader]}, func(header []kb.Term) {
			p.header(header)
			objects(p, "nodes", nodesOf(in[inNodes]), p.node)
			objects(p, "edges", in[inEdges], p.edge)
			objects(p, "equivalentNodesSets", in[inEquivalences], p.equivalence)
			objects(p, "logicalDefinitionAxioms", in[inDefinitions], p.logicalDefinition)
			objects(p, "domainRangeAxioms", byProperty(in[inDomainsAndRanges]), p.domainAndRange)
			objects(p, "propertyChainAxioms", in[inChains], p.chain)
		})
	})
	p.raw("\n")
	return p.out.Flush()
}

func (p *printer) header(statements []kb.Term) {
	var m members
	if name := pull(&statements, func(s kb.Term) bool { return s.Kind() == kb.Ontology }); name != nil {
		iris := name[0].Args()
		if p.member("id", iris[0].Text()); len(iris) > 1 {
			m.version = iris[1].Text()
		}
	}
	m.others = statements
	p.meta(m.grouped())
}

// A node is a name, with its annotation assertions. A pun has a further node for each further kind.
type node struct {
	id         string
	kind       kb.Kind
	assertions []kb.Term
}

// nodesOf groups declarations and assertions, which are sorted by their subjects.
func nodesOf(statements []kb.Term) (nodes []node) {
	for _, s := range statements {
		id, last := source.Subject(s).Text(), len(nodes)-1
		if last < 0 || nodes[last].id != id || s.Kind() == kb.Declaration && nodes[last].kind != 0 {
			nodes, last = append(nodes, node{id: id}), last+1
		}
		if s.Kind() == kb.Declaration {
			nodes[last].kind = s.Arg(0).Kind()
		} else {
			nodes[last].assertions = append(nodes[last].assertions, s)
		}
	}
	slices.SortStableFunc(nodes, func(a, b node) int { return cmp.Or(rank(a.kind)-rank(b.kind), source.CompareIRIs(a.id, b.id)) })
	return nodes
}

func (p *printer) node(n node) {
	p.member("id", n.id)
	m := members{others: n.assertions}
	if label := pullLast(&m.others, isPlain(kb.Label)); label != 0 {
		p.member("lbl", textOf(value(label)))
	}
	if n.kind != 0 {
		t := nodeTypes[rank(n.kind)]
		if p.member("type", t.name); t.property != "" {
			p.member("propertyType", t.property)
		}
	}
	m.definition = pullLast(&m.others, isOf(definition))
	m.comments = pull(&m.others, isPlain(comment))
	m.synonyms = pull(&m.others, func(a kb.Term) bool { return slices.Contains(synonyms, property(a)) })
	p.meta(m.grouped())
}

func (p *printer) names(key string, names []kb.Term) {
	list(p, key, names, func(name kb.Term) { p.text(name.Text()) })
}

func (p *printer) edge(s kb.Term) {
	e, ok := edgeOf(s.Bare())
	if only := s.Bare().Arg(1); !ok {
		e = edge{s.Bare().Arg(0).Text(), only.Arg(0).Text(), only.Arg(1).Text()}
	}
	p.member("sub", e.sub)
	p.member("pred", e.pred)
	p.member("obj", e.obj)
	p.metaOf(s)
}

func (p *printer) equivalence(s kb.Term) {
	p.names("nodeIds", s.Bare().Args())
	p.metaOf(s)
}

func (p *printer) logicalDefinition(s kb.Term) {
	parts := slices.Clone(s.Bare().Arg(1).Args())
	p.member("definedClassId", s.Bare().Arg(0).Text())
	p.names("genusIds", pull(&parts, func(part kb.Term) bool { return part.Kind() == kb.Class }))
	objects(p, "restrictions", parts, func(some kb.Term) {
		p.member("propertyId", some.Arg(0).Text())
		p.member("fillerId", some.Arg(1).Text())
	})
	p.metaOf(s)
}

// restricted returns the property of a domain, a range or a universal restriction.
func restricted(s kb.Term) kb.Term {
	if s = s.Bare(); s.Kind() == kb.SubClassOf {
		s = s.Arg(1)
	}
	return s.Arg(0)
}

// byProperty groups domains, ranges and universal restrictions. As in ROBOT, the first axiom of a group decides its place.
func byProperty(statements []kb.Term) (groups [][]kb.Term) {
	order := []kb.Kind{kb.SubClassOf, kb.ObjectPropertyDomain, kb.ObjectPropertyRange}
	slices.SortStableFunc(statements, func(a, b kb.Term) int {
		return cmp.Compare(slices.Index(order, a.Bare().Kind()), slices.Index(order, b.Bare().Kind()))
	})
	index := map[kb.Term]int{}
	for _, s := range statements {
		i, ok := index[restricted(s)]
		if !ok {
			i, index[restricted(s)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	return groups
}

func (p *printer) domainAndRange(group []kb.Term) {
	p.member("predicateId", restricted(group[0]).Text())
	classes := func(key string, kind kb.Kind) {
		list(p, key, pull(&group, func(s kb.Term) bool { return s.Kind() == kind }), func(s kb.Term) { p.text(s.Arg(1).Text()) })
	}
	classes("domainClassIds", kb.ObjectPropertyDomain)
	classes("rangeClassIds", kb.ObjectPropertyRange)
	objects(p, "allValuesFromEdges", group, p.edge)
}

func (p *printer) chain(s kb.Term) {
	p.member("predicateId", s.Bare().Arg(1).Text())
	p.names("chainPredicateIds", s.Bare().Arg(0).Args())
	p.metaOf(s)
}
