package syntax

import (
	"strconv"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/kb"
)

func rdf(name string) algebra.Node { return algebra.Node{Term: term.NewIRI(kb.RDF + name)} }

// A label is a blank node with a name, which belongs to one block of triples.
type label struct {
	node  algebra.Node
	block int
}

// triples reads a subject and what is said of it into g.
func (p *parser) triples(g *algebra.Group) {
	before := len(g.Elements)
	subject := p.node(g, "a subject")
	if len(g.Elements) == before || p.seesVerb() {
		p.properties(g, subject)
	}
}

func (p *parser) seesVerb() bool {
	return p.kind == varToken || p.seesIRI() || p.sees("a") || p.template == nil && p.sees("^", "!", "(")
}

func (p *parser) properties(g *algebra.Group, subject algebra.Node) {
	for more := true; more; {
		var predicate algebra.Node
		var path *algebra.Path
		switch {
		case !p.seesVerb():
			p.unexpected("a predicate")
		case p.kind == varToken:
			predicate.Var = p.variable()
		case p.template != nil:
			predicate.Term = p.predicate()
		default:
			path = p.path()
		}
		for again := true; again; again = p.accept(",") {
			if object := p.node(g, "an object"); path == nil {
				p.state(g, subject, predicate, object)
			} else {
				p.connect(g, subject, path, object)
			}
		}
		for more = false; p.accept(";"); {
			more = p.seesVerb()
		}
	}
}

func (p *parser) predicate() term.Term {
	if p.accept("a") {
		return rdf("type").Term
	}
	return p.iri()
}

func (p *parser) state(g *algebra.Group, subject, predicate, object algebra.Node) {
	if p.template == nil {
		p.countPattern()
	}
	g.Elements = append(g.Elements, &algebra.Triple{subject, predicate, object})
}

// node reads a subject or an object. The triples of a list, or of what stands in square brackets, go into g.
func (p *parser) node(g *algebra.Group, want string) algebra.Node {
	switch offset := p.offset; {
	case p.kind == varToken:
		return algebra.Node{Var: p.variable()}
	case p.kind == blankToken:
		return p.labelled(p.next())
	case p.accept("["):
		defer p.nest()()
		node := p.blank(offset)
		if !p.sees("]") {
			p.properties(g, node)
		}
		p.expect("]")
		return node
	case p.accept("("):
		defer p.nest()()
		if p.accept(")") {
			return rdf("nil")
		}
		head := p.blank(offset)
		for cell := head; ; {
			p.state(g, cell, rdf("first"), p.node(g, `an item or ")"`))
			if p.accept(")") {
				p.state(g, cell, rdf("rest"), rdf("nil"))
				return head
			}
			rest := p.blank(offset)
			p.state(g, cell, rdf("rest"), rest)
			cell = rest
		}
	}
	return algebra.Node{Term: p.constant(want)}
}

// blank returns a new blank node, which in a pattern is a variable.
func (p *parser) blank(offset int) algebra.Node {
	if p.template == nil {
		return algebra.Node{Var: p.newVariable("")}
	}
	if p.template.deletes {
		p.file.Fail(offset, "a blank node cannot be deleted by name; match it with a variable")
	}
	p.template.blanks++
	return algebra.Node{Term: term.NewBlank(strconv.Itoa(p.template.blanks))}
}

func (p *parser) labelled(t token) algebra.Node {
	labels := p.labels
	if p.template != nil && !p.template.ground {
		labels = p.template.labels
	}
	l, known := labels[t.text]
	if !known {
		l = label{p.blank(t.offset), p.block}
		labels[t.text] = l
	}
	if l.block != p.block {
		p.file.Fail(t.offset, "_:%s is used in another block of triples; only a variable can join two", t.text)
	}
	return l.node
}

// A template says what the triples of CONSTRUCT, INSERT or DELETE may hold.
type template struct {
	graphs, ground, deletes bool

	labels map[string]label
	blanks int
}

// quads reads a template between braces.
func (p *parser) quads(t template) []algebra.Quad {
	t.labels = map[string]label{}
	p.template = &t
	defer func() { p.template = nil }()
	p.newBlock()
	return p.appendQuads(nil, algebra.Node{})
}

func (p *parser) appendQuads(quads []algebra.Quad, graph algebra.Node) []algebra.Quad {
	seesGraph := func() bool { return p.template.graphs && graph == algebra.Node{} && p.sees("GRAPH") }
	for p.expect("{"); !p.accept("}"); {
		if seesGraph() {
			p.next()
			quads = p.appendQuads(quads, p.varOrIRI())
			p.accept(".")
			continue
		}
		var g algebra.Group
		offset := p.offset
		p.triples(&g)
		for _, e := range g.Elements {
			triple := *e.(*algebra.Triple)
			if p.template.ground && triple[0].Term.Kind == term.Literal {
				p.file.Fail(offset, "a literal cannot be the subject of a triple")
			}
			quads = append(quads, algebra.Quad{Triple: triple, Graph: graph})
		}
		if !p.accept(".") && !p.sees("}") && !seesGraph() {
			p.unexpected(`"." or "}"`)
		}
	}
	return quads
}

// patternOf returns the pattern that a template also stands for, in CONSTRUCT WHERE and DELETE WHERE.
func (p *parser) patternOf(quads []algebra.Quad) *algebra.Group {
	g, blanks := &algebra.Group{}, map[term.Term]algebra.Node{}
	for _, q := range quads {
		for i, node := range q.Triple {
			if node.Term.Kind == term.Blank {
				if _, known := blanks[node.Term]; !known {
					blanks[node.Term] = p.blank(p.offset)
				}
				q.Triple[i] = blanks[node.Term]
			}
		}
		into := g
		if q.Graph != (algebra.Node{}) {
			into = &algebra.Group{}
			g.Elements = append(g.Elements, &algebra.Graph{Name: q.Graph, Group: into})
		}
		p.state(into, q.Triple[0], q.Triple[1], q.Triple[2])
	}
	return g
}
