// Package syntax parses SPARQL 1.1 queries and updates into their algebra.
package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// The limits of a request.
const (
	MaxSize      = 64 << 20 // bytes
	MaxDepth     = 200      // of brackets and operators
	MaxPatterns  = 10_000   // triple patterns, groups, filters and the like in one WHERE; data and templates do not count
	MaxVariables = 10_000
)

type parser struct {
	scanner
	request   *algebra.Request
	base      string
	allowance *iri.Allowance
	variables map[string]algebra.Var
	scopes    algebra.Scopes
	depth     int
	patterns  int

	labels    map[string]label
	block     int             // numbers the basic graph pattern or the template at hand
	blocks    int             // so far
	template  *template       // nil within a pattern
	selection *algebra.Select // where aggregates go; nil where there may be none
}

// Parse reads a query or an update. The prefixes need no declaration, and the base may be empty. An error is a [*source.Error].
func Parse(name, text string, prefixes source.Prefixes, base string) (request *algebra.Request, err error) {
	defer source.Recover(&err)
	file := &source.File{Name: name, Text: strings.TrimPrefix(text, "\ufeff")}
	if len(text) > MaxSize {
		return nil, &source.Error{File: name, Cause: "a query or update may have 64 MB at most"}
	}
	for at, r := range file.Text {
		if r == utf8.RuneError && !strings.HasPrefix(file.Text[at:], "\ufffd") {
			file.Fail(at, "this is not UTF-8, which SPARQL is written in")
		}
	}
	p := &parser{
		scanner: scanner{file: file, input: file.Text}, base: base, allowance: iri.NewAllowance(file),
		request:   &algebra.Request{Variables: []string{""}, Prefixes: source.Prefixes{}, File: file},
		variables: map[string]algebra.Var{}, scopes: algebra.Scopes{}, labels: map[string]label{},
	}
	maps.Copy(p.request.Prefixes, prefixes)
	p.next()
	p.prologue()
	if p.sees("SELECT", "ASK", "CONSTRUCT", "DESCRIBE") {
		p.query()
	} else {
		p.update()
	}
	if p.kind != endToken {
		p.unexpected("the end")
	}
	return p.request, nil
}

func (p *parser) sees(symbols ...string) bool {
	return p.kind == symbolToken && slices.Contains(symbols, p.text)
}

func (p *parser) accept(symbol string) bool {
	found := p.sees(symbol)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
}

func (p *parser) take(kind tokenKind, want string) token {
	if p.kind != kind {
		p.unexpected(want)
	}
	return p.next()
}

func (p *parser) unexpected(want string) {
	if p.kind == endToken {
		p.file.Fail(p.offset, "expected %s, but the text ends", want)
	}
	p.file.Fail(p.offset, "expected %s, but found %s", want, source.Excerpt(p.input[p.offset:p.at]))
}

// nest goes one level deeper, and returns the way back.
func (p *parser) nest() (leave func()) {
	depth := p.depth
	if p.depth++; p.depth > MaxDepth {
		p.file.Fail(p.offset, "this is nested more than %d deep", MaxDepth)
	}
	return func() { p.depth = depth }
}

func (p *parser) countPattern() {
	if p.patterns++; p.patterns > MaxPatterns {
		p.file.Fail(p.offset, "there are more than %d patterns; VALUES takes a list of any length", MaxPatterns)
	}
}

func (p *parser) prologue() {
	for {
		switch {
		case p.accept("BASE"):
			p.base = p.bracketed()
		case p.accept("PREFIX"):
			if p.kind != nameToken || p.text != "" {
				p.unexpected("a prefix that ends in a colon")
			}
			name := p.next().extra
			p.request.Prefixes[name] = p.bracketed()
		default:
			return
		}
	}
}

func (p *parser) bracketed() string {
	t := p.take(iriToken, "an <IRI>")
	if !iri.IsWellFormed(t.text) {
		p.file.Fail(t.offset, "this has a character that no IRI may hold")
	}
	if p.base == "" && !iri.IsAbsolute(t.text) {
		p.file.Fail(t.offset, "%s is a relative IRI, and there is no BASE", source.Excerpt(t.text))
	}
	p.allowance.Use(t.offset, p.base)
	return iri.Resolve(p.base, t.text)
}

func (p *parser) seesIRI() bool { return p.kind == iriToken || p.kind == nameToken }

func (p *parser) iri() term.Term {
	if p.kind == iriToken {
		return term.NewIRI(p.bracketed())
	}
	t := p.take(nameToken, "an IRI")
	namespace, known := p.request.Prefixes[t.extra]
	if !known {
		p.file.Fail(t.offset, "the prefix %s is not declared; add PREFIX %.60s: <…>", source.Excerpt(t.extra+":"), t.extra)
	}
	p.allowance.Use(t.offset, namespace)
	return term.NewIRI(namespace + t.text)
}

// constant reads an IRI or a literal.
func (p *parser) constant(want string) term.Term {
	switch {
	case p.seesIRI():
		return p.iri()
	case p.kind == numberToken:
		t := p.next()
		return term.Typed(t.text, t.extra)
	case p.sees("TRUE", "FALSE"):
		return term.Typed(strings.ToLower(p.next().text), term.XSDBoolean)
	}
	text := p.take(stringToken, want).text
	switch {
	case p.kind == languageToken:
		return term.Text(text, p.next().text)
	case p.accept("^^"):
		return term.Typed(text, p.iri().Value)
	}
	return term.Text(text, "")
}

func (p *parser) variable() algebra.Var {
	t := p.take(varToken, "a variable")
	if p.template != nil && p.template.ground {
		p.file.Fail(t.offset, "data can have no variables; use DELETE or INSERT with WHERE")
	}
	if p.variables[t.text] == 0 {
		p.variables[t.text] = p.newVariable(t.text)
	}
	return p.variables[t.text]
}

func (p *parser) newVariable(name string) algebra.Var {
	if len(p.request.Variables) > MaxVariables {
		p.file.Fail(p.offset, "there are more than %d variables", MaxVariables)
	}
	p.request.Variables = append(p.request.Variables, name)
	return algebra.Var(len(p.request.Variables) - 1)
}

func (p *parser) varOrIRI() algebra.Node {
	if p.kind == varToken {
		return algebra.Node{Var: p.variable()}
	}
	if !p.seesIRI() {
		p.unexpected("a variable or an IRI")
	}
	return algebra.Node{Term: p.iri()}
}
