package turtle

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// ParseNTriples reads N-Triples. An ontology in that format may have any of Turtle, but a strict reading may not.
func ParseNTriples(file *source.File) (*rdf.Graph, error) {
	if !file.Strict {
		return Parse(file)
	}
	return parse(file, func(p *parser) { p.line(false) })
}

// ParseNQuads reads the graphs of a file in N-Quads.
func ParseNQuads(file *source.File) (*rdf.Graph, error) {
	return parse(file, func(p *parser) { p.line(true) })
}

// line reads one statement, in which nothing is abbreviated.
func (p *parser) line(mayNameGraph bool) {
	start := p.at
	subject, predicate := p.plainResource("a subject"), p.graph.IRI(p.absolute())
	var object rdf.Node
	if p.peek() == '"' {
		object = p.plainLiteral()
	} else {
		object = p.plainResource("an object")
	}
	name := rdf.DefaultGraph
	if c := p.peek(); mayNameGraph && (c == '<' || c == '_') {
		name = p.plainResource("a graph")
	}
	p.graph.Enter(name, start)
	p.graph.Add(subject, predicate, object, start)
	if p.peek() != '.' {
		p.unexpected(`"."`)
	}
	p.end()
	end := p.at
	if strings.IndexByte(p.text[start:end], '\n') >= 0 || p.peek() != 0 && !strings.ContainsAny(p.text[end:p.at], "\r\n") {
		p.graph.Toleratef(start, "each statement needs one line of its own")
	}
}

func (p *parser) plainResource(want string) rdf.Node {
	if p.peek() == '<' {
		return p.graph.IRI(p.absolute())
	}
	if !p.sees("_:") {
		p.unexpected(want + ", as an <IRI> or a _:label")
	}
	return p.resource(want)
}

func (p *parser) absolute() string {
	p.peek()
	start := p.at
	name := p.bracketed()
	if p.file.Strict && !iri.IsAbsolute(name) {
		p.file.Fail(start, "%s is a relative IRI, which this format lacks", source.Excerpt(name))
	}
	return p.graph.Resolve("", name, start)
}

func (p *parser) plainLiteral() rdf.Node {
	if p.sees(`"""`) {
		p.graph.Toleratef(p.at, "only Turtle and TriG have strings in three quotes")
	}
	text := p.quoted()
	switch {
	case p.accept('@'):
		return p.tagged(text)
	case p.sees("^^"):
		p.at += 2
		return rdf.Literal(kb.TypedLiteral(text, kb.Leaf(kb.Datatype, p.absolute())))
	}
	return rdf.Literal(kb.StringLiteral(text, ""))
}
