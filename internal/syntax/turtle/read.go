// Package turtle reads and writes Turtle, and N-Triples, which is a part of it.
package turtle

import (
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an ontology that needs no declarations from elsewhere.
func Read(file *source.File) (*source.Document, error) {
	graph, err := Parse(file)
	if err != nil {
		return nil, err
	}
	return graph.Document(nil)
}

const (
	impliedComment = "# " + rdf.ImpliedComment
	prefixComment  = "# kbctl prefix "
)

// Parse reads the triples of a file.
func Parse(file *source.File) (_ *rdf.Graph, err error) {
	defer source.Recover(&err)
	p := &parser{
		scanner: scanner{file: file, text: file.Text}, graph: rdf.NewGraph(file), allowance: iri.NewAllowance(file),
		prefixes: source.StandardPrefixes(),
	}
	p.keptPrefixes()
	for p.peek(); p.at < len(p.text); p.peek() {
		if !p.directive() {
			p.triples()
		}
	}
	return p.graph, nil
}

type parser struct {
	scanner
	graph     *rdf.Graph
	allowance *iri.Allowance
	base      string
	prefixes  source.Prefixes

	brackets, parentheses int // that are open
}

var keptPrefix = regexp.MustCompile(`^\s*` + prefixComment + `([^\s:]*): <([^\s<>]*)> \.`)

// keptPrefixes reads the comments in which N-Triples keep prefixes. They abbreviate nothing in the file.
func (p *parser) keptPrefixes() {
	for at := 0; ; {
		match := keptPrefix.FindStringSubmatch(p.text[at:])
		if match == nil {
			return
		}
		p.graph.DeclarePrefix(match[1], p.unescape(match[2], at), at)
		at += len(match[0])
	}
}

func (p *parser) directive() bool {
	start := p.at
	dotted := p.accept('@')
	word := p.word()
	if keyword, _, joined := strings.Cut(word, ":"); dotted && joined { // as in "@prefix:<…>."
		word, p.at = keyword, p.at-len(word)+len(keyword)
	}
	switch {
	case strings.EqualFold(word, "prefix"):
		p.peek()
		at := p.at
		name, rest, ok := strings.Cut(p.word(), ":")
		if !ok || rest != "" {
			p.at = at
			p.unexpected("a prefix name and its colon")
		}
		p.prefixes[name] = p.reference()
		p.graph.DeclarePrefix(name, p.prefixes[name], start)
	case strings.EqualFold(word, "base"):
		p.base = p.reference()
	default:
		if p.at = start; dotted {
			p.unexpected("@prefix or @base")
		}
		return false
	}
	if !p.accept('.') && dotted {
		p.unexpected(`"." after the directive`)
	}
	return true
}

func (p *parser) triples() {
	start := p.at
	bracketed := p.peek() == '['
	subject := p.resource("a subject")
	if !bracketed || p.peek() != '.' {
		p.properties(subject, start)
	}
	if !p.accept('.') {
		p.unexpected(`".", ";" or ","`)
	}
	if strings.HasPrefix(strings.TrimLeft(p.text[p.at:], " \t"), impliedComment) {
		p.graph.MarkImplied()
	}
}

// properties reads predicates and their objects. The first triple is placed at start.
func (p *parser) properties(subject rdf.Node, start int) {
	for {
		predicate := p.predicate()
		for {
			p.graph.Add(subject, predicate, p.object(), start)
			if !p.accept(',') {
				break
			}
			p.peek()
			start = p.at
		}
		if p.peek() != ';' {
			return
		}
		for p.peek() == ';' {
			p.at++
		}
		if c := p.peek(); c == '.' || c == ']' {
			return
		}
		start = p.at
	}
}

func (p *parser) predicate() rdf.Node {
	if p.peek() == '<' {
		return p.graph.IRI(p.reference())
	}
	start := p.at
	word := p.word()
	if word == "a" {
		return rdf.Type
	}
	return p.graph.IRI(p.expand(word, start, "a predicate"))
}

func (p *parser) object() rdf.Node {
	switch c := p.peek(); {
	case c == '"' || c == '\'':
		return rdf.Literal(p.literal())
	case isDigit(c) || c == '+' || c == '-' || c == '.':
		return rdf.Literal(p.number())
	case c == 't' || c == 'f':
		start := p.at
		if word := p.word(); word == "true" || word == "false" {
			return rdf.Literal(kb.TypedLiteral(word, xsdBoolean))
		}
		p.at = start
	}
	return p.resource("an object")
}

func (p *parser) resource(want string) rdf.Node {
	switch p.peek() {
	case '<':
		return p.graph.IRI(p.reference())
	case '[':
		return p.blank()
	case '(':
		return p.list()
	}
	start := p.at
	word := p.word()
	if label, ok := strings.CutPrefix(word, "_:"); ok && label != "" {
		return p.graph.Labelled(label)
	}
	return p.graph.IRI(p.expand(word, start, want))
}

func (p *parser) blank() rdf.Node {
	start := p.at
	p.file.CheckDepth(start, p.brackets)
	p.at++
	p.brackets++
	node := p.graph.Blank()
	if p.peek() != ']' {
		p.properties(node, p.at)
	}
	if !p.accept(']') {
		p.unexpected(`"]", ";" or ","`)
	}
	p.brackets--
	return node
}

func (p *parser) list() rdf.Node {
	start := p.at
	p.file.CheckDepth(start, p.parentheses)
	p.at++
	p.parentheses++
	var list rdf.List
	for !p.accept(')') {
		at := p.at
		cell := list.Extend(p.graph, at)
		p.graph.Add(cell, rdf.First, p.object(), at)
	}
	p.parentheses--
	return list.Close(p.graph, start)
}

// reference reads an <IRI> and resolves it.
func (p *parser) reference() string {
	p.peek()
	start := p.at
	p.allowance.Use(start, p.base)
	return p.graph.Resolve(p.base, p.bracketed(), start)
}

// expand returns the IRI of a prefixed name. It is valid until the next token is read.
func (p *parser) expand(word string, start int, want string) string {
	prefix, local, ok := strings.Cut(word, ":")
	if !ok || prefix == "_" {
		p.at = start
		p.unexpected(want)
	}
	namespace, ok := p.prefixes[prefix]
	if !ok {
		p.file.Fail(start, "the prefix %s is not declared%s", source.Excerpt(prefix), source.DidYouMean(prefix, p.prefixes.Names()))
	}
	p.allowance.Use(start, namespace)
	if strings.IndexByte(local, '\\') >= 0 {
		local = strings.ReplaceAll(local, `\`, "")
	}
	p.scratch = append(append(p.scratch[:0], namespace...), local...)
	return source.View(p.scratch)
}

func (p *parser) literal() kb.Term {
	text := p.quoted()
	switch {
	case p.accept('@'):
		start := p.at
		for p.at < len(p.text) && inWord[p.text[p.at]] && p.text[p.at] != '.' {
			p.at++
		}
		if !source.IsLanguageTag(p.text[start:p.at]) {
			p.at = start
			p.unexpected("a language tag")
		}
		return kb.StringLiteral(text, p.text[start:p.at])
	case p.sees("^^"):
		p.at += 2
		if p.peek() == '<' {
			return kb.TypedLiteral(text, kb.Leaf(kb.Datatype, p.reference()))
		}
		start := p.at
		return kb.TypedLiteral(text, kb.Leaf(kb.Datatype, p.expand(p.word(), start, "a datatype")))
	}
	return kb.StringLiteral(text, "")
}
