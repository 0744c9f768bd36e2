// Package turtle reads and writes Turtle and N-Triples, which is a part of it, and reads TriG and N-Quads, which add graphs to those.
package turtle

import (
	"hash/maphash"
	"maps"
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

// Parse reads the triples of a file in Turtle.
func Parse(file *source.File) (*rdf.Graph, error) {
	return parse(file, func(p *parser) {
		for p.at < len(p.text) && p.directive() {
			p.peek()
		}
		p.readInParallel()
		p.readUntil(len(p.text))
	})
}

// parse reads a file as a series of the given part.
func parse(file *source.File, part func(*parser)) (_ *rdf.Graph, err error) {
	defer source.Recover(&err)
	p := &parser{
		scanner: scanner{file: file, text: file.Text, graph: rdf.NewGraph(file)}, allowance: iri.NewAllowance(file),
		base: file.Base, prefixes: source.Prefixes{},
	}
	p.keptPrefixes()
	for p.peek(); p.at < len(p.text); p.peek() {
		part(p)
	}
	return p.graph, nil
}

type parser struct {
	scanner
	allowance *iri.Allowance
	base      string
	prefixes  source.Prefixes

	brackets, parentheses int // that are open
	directives            int // that have been read
	recent                *recentNames
}

var keptPrefix = source.Pattern(`^\s*` + prefixComment + `([^\s:]*): <([^\s<>]*)> \.`)

// keptPrefixes reads the comments in which N-Triples keep prefixes. They abbreviate nothing in the file.
func (p *parser) keptPrefixes() {
	for at := 0; !p.file.Strict && strings.HasPrefix(strings.TrimSpace(p.text[at:]), prefixComment); {
		match := keptPrefix().FindStringSubmatch(p.text[at:])
		if match == nil {
			return
		}
		p.graph.DeclarePrefix(match[1], p.unescape(match[2], at), at)
		at += len(match[0])
	}
}

// readUntil reads the statements that start before an offset.
func (p *parser) readUntil(end int) {
	for p.peek(); p.at < end; p.peek() {
		if start := p.at; !p.directive() {
			p.triples(p.subject(), start)
			p.end()
		}
	}
}

func (p *parser) directive() bool {
	start := p.at
	if c := p.text[start] | 0x20; c != 'p' && c != 'b' && p.text[start] != '@' {
		return false
	}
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
		if !isPrefixName(name) {
			p.graph.Toleratef(at, "%s is not a name for a prefix", source.Excerpt(name))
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
	p.directives++
	p.recent = nil
	if dotted && word != strings.ToLower(word) {
		p.graph.Toleratef(start, "@%s should be in lower case", word)
	}
	switch closed := p.accept('.'); {
	case dotted && !closed:
		p.unexpected(`"." after the directive`)
	case closed && !dotted:
		p.graph.Toleratef(p.at-1, `%s without "@" takes no "." at its end`, word)
	}
	return true
}

// A subject is the node that starts a statement.
type subject struct {
	rdf.Node
	opening   byte
	described bool // it is in brackets with its properties, so it needs no more
}

func (p *parser) subject() subject {
	opening, before := p.peek(), p.graph.Len()
	node := p.resource("a subject")
	return subject{node, opening, opening == '[' && p.graph.Len() > before}
}

// triples reads what is said of a subject, which is written at start.
func (p *parser) triples(s subject, start int) {
	if c := p.peek(); s.opening != '[' || c != '.' && c != '}' {
		p.properties(s.Node, start)
	} else if !s.described {
		p.graph.Toleratef(start, "this blank node has no properties")
	}
}

// end reads the end of a statement.
func (p *parser) end() {
	if !p.accept('.') {
		p.unexpected(`".", ";" or ","`)
	}
	if !p.sees("\n") && strings.HasPrefix(strings.TrimLeft(p.text[p.at:], " \t"), impliedComment) {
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
		if c := p.peek(); c == '.' || c == ']' || c == '}' {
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
	return p.prefixed(word, start, "a predicate")
}

func (p *parser) object() rdf.Node {
	switch c := p.peek(); {
	case c == '"' || c == '\'':
		return p.literal()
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
		if !isLabel(label) {
			p.graph.Toleratef(start, "%s is not a label for a blank node", source.Excerpt(label))
		}
		return p.graph.Labelled(label)
	}
	return p.prefixed(word, start, want)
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

// recentNames has the nodes of some prefixed names, by their hash. Most of a file's words are a few predicates and classes.
type recentNames [1 << 9]struct {
	word string
	node rdf.Node
}

var seed = maphash.MakeSeed()

func (p *parser) prefixed(word string, start int, want string) rdf.Node {
	if p.recent == nil {
		p.recent = new(recentNames)
	}
	slot := &p.recent[maphash.String(seed, word)%uint64(len(p.recent))]
	if slot.node != 0 && slot.word == word {
		return slot.node
	}
	name := p.expand(word, start, want)
	node := p.graph.IRI(name)
	if len(name) <= iri.OrdinaryLength { // each use of a longer one is counted
		slot.word, slot.node = word, node
	}
	return node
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
		namespace = p.undeclared(prefix, start)
	}
	if !isLocalName(local) {
		p.graph.Toleratef(start, "the grammar has no prefixed name such as %s, which needs escapes or a full IRI", source.Excerpt(word))
	}
	p.allowance.Use(start, namespace)
	if strings.IndexByte(local, '\\') >= 0 {
		local = strings.ReplaceAll(local, `\`, "")
	}
	p.scratch = append(append(p.scratch[:0], namespace...), local...)
	return source.View(p.scratch)
}

// undeclared returns the namespace of a standard prefix, and fails for any other.
func (p *parser) undeclared(prefix string, start int) string {
	known := source.StandardPrefixes()
	if known[prefix] == "" {
		maps.Copy(known, p.prefixes)
		p.file.Fail(start, "the prefix %s is not declared%s", source.Excerpt(prefix), source.DidYouMean(prefix, known.Names()))
	}
	p.graph.Toleratef(start, "the prefix %s is not declared", source.Excerpt(prefix))
	p.prefixes[prefix] = known[prefix]
	return known[prefix]
}

func (p *parser) literal() rdf.Node {
	text := p.quoted()
	switch {
	case p.accept('@'):
		return p.tagged(text)
	case p.sees("^^"):
		p.at += 2
		if p.peek() == '<' {
			return rdf.Literal(kb.TypedLiteral(text, kb.Leaf(kb.Datatype, p.reference())))
		}
		start := p.at
		return rdf.Literal(kb.TypedLiteral(text, kb.Leaf(kb.Datatype, p.expand(p.word(), start, "a datatype"))))
	}
	return rdf.Literal(kb.StringLiteral(text, ""))
}

// tagged reads the language of a text, from after its "@".
func (p *parser) tagged(text string) rdf.Node {
	start := p.at
	for p.at < len(p.text) && inWord[p.text[p.at]] && p.text[p.at] != '.' && p.text[p.at] != ':' {
		p.at++
	}
	if p.sees(":") && p.text[p.at-1] == '_' { // a blank node follows at once
		p.at--
	}
	if !source.IsLanguageTag(p.text[start:p.at]) {
		p.at = start
		p.unexpected("a language tag")
	}
	return p.graph.Text(text, p.text[start:p.at], start)
}
