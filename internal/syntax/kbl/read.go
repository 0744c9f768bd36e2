// Package kbl reads and writes the .kb language, in which files, patches and questions are written
// and answers are shown. docs/language.md describes it.
package kbl

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Names finds the entities of a knowledge base by name or label, and the other way round.
type Names = manchester.Names

// NewNames returns the names in the bases, which need only their prefixes, labels and entities.
// It does no work until a name is needed.
func NewNames(bases ...*kb.Base) *Names { return manchester.NewNames(bases...) }

// MayMean returns a test for the labels that a patch with this text could use, or could have a slip for.
func MayMean(text string) func(label string) bool { return manchester.MayMean(text) }

type parser struct {
	*manchester.Parser
	inQuestion bool
	stars      int             // how deeply repetitions nest in the programs just read
	properties map[string]bool // words that have been found to be no slip for a keyword
}

func newParser(file *source.File, mode manchester.Mode, names *Names) *parser {
	return &parser{Parser: manchester.NewParser(file, mode, names), inQuestion: mode == manchester.Question, properties: map[string]bool{}}
}

// Read reads a file. If [source.File.Known] has statements, the file is a patch for them: its prefixes, bare
// names and labels are looked up there, and a bare name that is not found is new. The prefixes
// that a patch declares are not among its statements.
func Read(file *source.File) (*source.Document, error) {
	if !slices.ContainsFunc(file.Known, func(t kb.Term) bool { return t.Box() != 0 }) {
		return newParser(file, manchester.Lines, nil).document()
	}
	return newParser(file, manchester.Patch, manchester.NamesIn(file.Known)).document()
}

func (p *parser) document() (*source.Document, error) {
	doc, err := p.Parse(p.line)
	if err == nil {
		err = checkUniqueNames(doc)
	}
	if err != nil {
		return nil, err
	}
	return doc, nil
}

func (p *parser) line() {
	start := p.Token.Start
	switch {
	case p.Token.Text == "Prefix" && strings.HasPrefix(p.File.Text[p.Token.End():], "(") && p.functionalPrefix():
	case manchester.IsListHeading(p.Token.Text) || !p.Frame():
		if s := p.statement(); s.Kind() == kb.Prefix {
			p.DeclarePrefix(s.Arg(0).Text(), s.Arg(1).Text(), start)
		} else {
			p.Add(s, start)
		}
	}
	p.expectEnd()
}

// functionalPrefix reads Prefix(ex:=<…>), if that is what comes next.
func (p *parser) functionalPrefix() bool {
	start := p.Next()
	if p.Expect("("); !p.Token.IsHeading() {
		p.Token = start
		return false
	}
	prefix := strings.TrimSuffix(p.Next().Text, ":")
	p.Expect("=")
	p.DeclarePrefix(prefix, p.FullIRI(), start.Start)
	p.Expect(")")
	return true
}

func (p *parser) expectEnd() {
	if p.Token.Text == "" {
		return
	}
	before := p.File.Text[:p.Token.Start]
	if !p.inQuestion && strings.HasSuffix(strings.TrimRight(before, " \t"), "\n") {
		p.Unexpected("the end of the statement above, which this indented line continues")
	}
	p.Unexpected("nothing more", "and", "or", "some", "only", "value", "min", "max", "exactly", "Self", "Annotations:")
}

// ParseQuestion reads the whole text as one term of the wanted category: kb.Entities, kb.ClassExpressions,
// kb.Statements, kb.Formulas or kb.Programs. A bare name, prefixed name or label that is not among
// the names is an error. Cuts may depend on n without a "for".
func ParseQuestion(file *source.File, want kb.Category, names *Names) (kb.Term, error) {
	p := newParser(file, manchester.Question, names)
	return p.question(want.String(), func() kb.Term {
		switch want {
		case kb.Entities:
			return p.AnyEntity()
		case kb.ClassExpressions:
			return p.ClassExpression()
		case kb.Formulas:
			return p.formula()
		case kb.Programs:
			return p.program()
		}
		if !manchester.IsListHeading(p.Token.Text) && p.Frame() {
			return 0
		}
		return p.statement()
	})
}

// ParseEffects is [ParseQuestion] for assertions with commas between them. It returns a kb.Effects.
func ParseEffects(file *source.File, names *Names) (kb.Term, error) {
	p := newParser(file, manchester.Question, names)
	return p.question("an effect", func() kb.Term {
		if p.AtFunctional(kb.Action.Operand(3)) {
			return p.Functional(kb.Action.Operand(3))
		}
		return p.effects()
	})
}

func (p *parser) question(wanted string, read func() kb.Term) (t kb.Term, _ error) {
	doc, err := p.Parse(func() {
		t = read()
		p.expectEnd()
		if t.Box() == 0 {
			p.FailOnParameters(t, nil)
			p.checkCuts(t, 0, nil)
		}
	})
	if err != nil {
		return 0, err
	}
	switch {
	case t != 0:
		return t, nil
	case len(doc.Statements) == 1: // a declaration, or a line of the header
		return doc.Statements[0], nil
	case len(doc.Statements) > 1:
		return 0, p.File.Errorf(doc.Offsets[1], "expected one statement, found several")
	}
	return 0, p.File.Errorf(0, "expected %s, found none", wanted)
}
