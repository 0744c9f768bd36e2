// Package manchester holds what the .kb language and Manchester syntax share: tokens, names,
// expressions and frames, and their printing.
package manchester

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Mode says what sort of text a parser reads.
type Mode uint8

// The modes.
const (
	Frames   Mode = iota // a Manchester document, in which line breaks mean nothing
	Lines                // a .kb file
	Patch                // a .kb file whose names are looked up in a base, and are new if they are not there
	Question             // one .kb term, all of whose names are in a base
)

// A Parser reads one text. Its methods fail through [source.File.Fail], so they run inside [Parser.Parse].
type Parser struct {
	scanner
	resolver
	inference
	// Cuts has the place of each cut's level in the current unit.
	Cuts map[kb.Term]int
	// Keywords are words that are not reserved, but for now end a cardinality that has no filler.
	Keywords []string

	mode      Mode
	doc       *source.Document
	depth     int
	allowance *iri.Allowance // of the present pass
}

// NewParser returns a parser. Only a Patch and a Question have a base.
func NewParser(file *source.File, mode Mode, base *Names) *Parser {
	p := &Parser{scanner: scanner{File: file, lines: mode != Frames}, resolver: newResolver(base), mode: mode}
	for _, entity := range file.Imported {
		if entity.Kind().IsEntity() {
			p.imported[entity.Text()] |= only(entity.Kind())
		}
	}
	return p
}

// Parse calls unit at the start of each statement or frame, and returns all that was added.
//
// Declarations are optional and may come last, so unit has to guess what some names are. If a guess
// proves wrong, or labels need looking up, unit is called again, knowing more; it must keep no state.
func (p *Parser) Parse(unit func()) (_ *source.Document, err error) {
	defer p.addHint(&err)
	defer source.Recover(&err)
	defer recoverForeign(&err)
	if p.mode == Frames {
		p.findKeywordNames()
	}
	p.pass(unit)
	if len(p.doubted) > 0 || p.missedLabel {
		p.collectLabels()
		p.forgetGuesses()
		p.pass(unit)
	}
	if len(p.doubted) > 0 {
		p.allowance = iri.NewAllowance(p.File)
		p.revisit(unit)
		p.pass(unit)
	}
	p.checkFacts()
	p.checkKinds()
	p.warnOfSlips()
	p.addNewLabels()
	return p.doc, nil
}

func (p *Parser) pass(unit func()) {
	p.doc, p.newLabels, p.allowance = &source.Document{File: p.File}, nil, iri.NewAllowance(p.File)
	start, line := p.skipSpace(0)
	if p.margin = start - line; p.mode == Question {
		p.margin = -1
	}
	for start < len(p.File.Text) {
		p.readUnit(start, unit)
		start, _ = p.skipSpace(p.Token.Start)
	}
}

func (p *Parser) readUnit(start int, unit func()) {
	p.unit, p.Cuts = start, nil
	p.Seek(start)
	unit()
}

// Add records a statement.
func (p *Parser) Add(statement kb.Term, offset int) {
	if statement.Box() == 0 {
		p.FailOnParameters(statement, nil)
	}
	p.doc.Add(statement, offset)
}

// FailOnParameters fails if a term of the current unit has a parameter other than those given.
func (p *Parser) FailOnParameters(t kb.Term, bound *kb.Set) {
	t.Walk(func(part kb.Term) bool {
		if part.Kind() != kb.Parameter || bound != nil && bound.Has(part) {
			return true
		}
		name := "?" + part.Text()
		at := p.findWord(name)
		if bound == nil {
			p.File.Fail(at, "%s is not bound: a parameter can stand only in an action or a procedure", name)
		}
		p.File.Fail(at, "%s is not bound: it is not among the parameters", name)
		return false
	})
}

// findWord returns where a word first stands in the current unit.
func (p *Parser) findWord(word string) int {
	text := p.File.Text
	for at := p.unit; ; at++ {
		i := strings.Index(text[at:], word)
		if i < 0 {
			return p.unit
		}
		if at += i; at+len(word) == len(text) || endsWord[text[at+len(word)]] {
			return at
		}
	}
}

// Make is [kb.Make], failing at offset.
func (p *Parser) Make(offset int, kind kb.Kind, args ...kb.Term) kb.Term {
	t, err := kb.Make(kind, args...)
	if err != nil {
		p.File.Fail(offset, "%v", err)
	}
	return t
}

// Nested calls read one level deeper.
func (p *Parser) Nested(read func() kb.Term) kb.Term {
	p.depth++
	p.File.CheckDepth(p.Token.Start, p.depth)
	t := read()
	p.depth--
	return t
}

// List reads one or more terms with a separator between them.
func (p *Parser) List(separator string, read func() kb.Term) []kb.Term {
	terms := []kb.Term{read()}
	for p.Accept(separator) {
		terms = append(terms, read())
	}
	return terms
}

// AtFunctional reports whether a term of the category starts here in functional syntax.
func (p *Parser) AtFunctional(want kb.Category) bool {
	return p.mode != Frames && strings.HasPrefix(p.File.Text[p.Token.End():], "(") && kb.KindNamed(p.Token.Text).Is(want)
}

// Functional reads a term in functional syntax, which says what each of its names is.
func (p *Parser) Functional(want kb.Category) kb.Term {
	start := p.Token.Start
	t, end, err := ofn.ReadTerm(p.File, start, want, func(word string, kind kb.Kind, offset int) kb.Term {
		name := Token{Text: word, Start: offset}
		if name.first() == '\'' && (len(word) < 2 || word[len(word)-1] != '\'') {
			p.File.Fail(offset, "in functional syntax, write a name that has spaces as a prefixed name or a full <IRI>")
		}
		return p.use(name, p.resolve(name, only(kind))).leaf(kind)
	})
	if err != nil {
		panic(foreignError{err})
	}
	t.Walk(func(part kb.Term) bool {
		if part.Kind().IsEntity() {
			p.state(p.named(part.Text()), part.Kind(), start)
		}
		return true
	})
	p.Seek(end)
	return t
}

// A foreignError abandons the parse with the error of another reader.
type foreignError struct{ err error }

func recoverForeign(err *error) {
	switch r := recover().(type) {
	case nil:
	case foreignError:
		*err = r.err
	default:
		panic(r)
	}
}
