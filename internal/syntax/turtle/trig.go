package turtle

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// ParseTriG reads the graphs of a file in TriG.
func ParseTriG(file *source.File) (*rdf.Graph, error) { return parse(file, (*parser).block) }

// block reads a directive, a graph, or a statement of the default graph.
func (p *parser) block() {
	start := p.at
	if p.directive() {
		return
	}
	if p.sees("{") {
		p.wrapped(rdf.DefaultGraph, start)
		return
	}
	announced := strings.EqualFold(p.word(), "graph")
	if !announced {
		p.at = start
	}
	s := p.subject()
	if !announced && p.peek() != '{' {
		p.triples(s, start)
		p.end()
		return
	}
	if s.described || s.opening == '(' {
		p.file.Fail(start, "the name of a graph is an IRI or a plain blank node")
	}
	p.wrapped(s.Node, start)
}

// wrapped reads the statements of a graph, in braces. The last needs no dot.
func (p *parser) wrapped(name rdf.Node, start int) {
	if !p.accept('{') {
		p.unexpected(`"{"`)
	}
	p.graph.Enter(name, start)
	for !p.accept('}') {
		at := p.at
		if p.triples(p.subject(), at); p.peek() != '}' {
			p.end()
		}
	}
	p.graph.Enter(rdf.DefaultGraph, p.at)
}
