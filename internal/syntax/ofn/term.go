package ofn

import (
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Resolver returns the leaf of the given kind that a prefixed or bare name stands for.
// It reports an unknown name with [source.File.Fail].
type Resolver func(name string, kind kb.Kind, offset int) kb.Term

// A parser reads terms by following the model's own grammar.
type parser struct {
	scanner
	resolve Resolver
	doc     *source.Document // if the terms are the statements of one
	depth   int
	stack   []kb.Term // the operands of every term that is still open

	keywords   [64]kb.Kind
	discarding bool // the text of literals
}

// term reads a term of the wanted category.
func (p *parser) term(want kb.Category) kb.Term {
	c := p.peek()
	start := p.at
	var t kb.Term
	switch {
	case c == '<' && want.Named() != 0:
		return kb.Leaf(want.Named(), p.fullIRI())
	case c == '"' && want&kb.Texts != 0:
		return kb.Leaf(kb.Text, p.quoted())
	case c == '"':
		t = p.literal()
	default:
		t = p.fromWord(want)
	}
	if !t.Is(want) {
		p.at = start
		p.unexpected(want.String())
	}
	return t
}

var number = source.Pattern(`^-?\d{1,100}(\.\d{1,100}|/[1-9]\d{0,100})?$`)

// fromWord reads a term that starts with a keyword, a name or a number. It returns zero if there is none.
func (p *parser) fromWord(want kb.Category) kb.Term {
	start := p.at
	word := p.word()
	end := p.at
	switch {
	case word == "":
		return 0
	case strings.HasPrefix(word, "_:") && source.IsLocalName(word[2:]):
		return kb.Leaf(kb.AnonymousIndividual, word[2:])
	case word[0] == '?' && source.IsLocalName(word[1:]):
		return kb.Leaf(kb.Parameter, word[1:])
	case want&kb.Numbers != 0 && number().MatchString(word):
		if whole, ok := new(big.Int).SetString(word, 10); ok {
			return kb.Rat(new(big.Rat).SetInt(whole))
		}
		value, _ := new(big.Rat).SetString(word)
		return kb.Rat(value)
	}
	if strings.IndexByte(word, ':') < 0 {
		if kind := p.keyword(word); kind != 0 && p.accept('(') {
			return p.compound(kind, start)
		}
		if strings.HasPrefix(p.text[end:], "(") {
			p.file.Fail(start, "unknown keyword %s%s", source.Excerpt(word), suggestKeyword(word, want))
		}
	}
	p.at = end
	if kind := want.Named(); kind != 0 {
		return p.resolve(word, kind, start)
	}
	return 0
}

// keyword is [kb.KindNamed] with a small cache, since a file uses few keywords very often.
func (p *parser) keyword(word string) kb.Kind {
	cached := &p.keywords[(len(word)*7+int(word[0]))%len(p.keywords)]
	if cached.String() != word {
		*cached = kb.KindNamed(word)
	}
	return *cached
}

func suggestKeyword(word string, want kb.Category) string {
	var keywords []string
	for k := range 256 {
		if kind := kb.Kind(k); kind.Is(want) {
			keywords = append(keywords, kind.String())
		}
	}
	return source.DidYouMean(word, keywords)
}

func (p *parser) literal() kb.Term {
	lexical := p.quoted()
	if p.discarding {
		lexical = ""
	}
	switch {
	case p.accept('^'):
		p.expect('^')
		return kb.TypedLiteral(lexical, p.name(kb.Datatype))
	case p.accept('@'):
		start := p.at
		language := p.word()
		if !source.IsLanguageTag(language) {
			p.file.Fail(start, "%s is not a language tag", source.Excerpt(language))
		}
		return kb.StringLiteral(lexical, language)
	}
	return kb.StringLiteral(lexical, "")
}

// name reads a full or prefixed IRI as a leaf of the given kind.
func (p *parser) name(kind kb.Kind) kb.Term {
	if p.peek() == '<' {
		return kb.Leaf(kind, p.fullIRI())
	}
	start := p.at
	word := p.word()
	if word == "" {
		p.unexpected("an IRI")
	}
	return p.resolve(word, kind, start)
}

// compound reads from after the opening parenthesis of a term to after the closing one.
func (p *parser) compound(kind kb.Kind, start int) kb.Term {
	if kind.IsEntity() || kind == kb.Variable {
		t := p.name(kind)
		p.expect(')')
		return t
	}
	p.file.CheckDepth(start, p.depth)
	p.depth++
	first := len(p.stack)
	if kind.Is(kb.Statements) && kind != kb.Imported && kind != kb.Inferred && kind != kb.Annotated {
		for p.peek() == 'A' && p.acceptCall("Annotation") {
			p.push(p.compound(kb.Annotation, p.at))
		}
	}
	operands := len(p.stack)
	p.operands(kind)
	if p.doc != nil && p.depth == 1 && p.doc.SaysNothing(kind, len(p.stack)-operands, start) {
		p.stack, p.depth = p.stack[:first], 0
		return nothingSaid
	}
	t, err := kb.Make(kind, p.stack[operands:]...)
	if err == nil && operands > first {
		p.stack = append(p.stack[:operands], p.stack[first])
		p.stack[first] = t
		t, err = kb.Make(kb.Annotated, p.stack[first:]...)
	}
	if err != nil {
		p.file.Fail(start, "%v", err)
	}
	p.stack = p.stack[:first]
	p.depth--
	return t
}

// nothingSaid stands for an axiom that is left out.
var nothingSaid = kb.New(kb.Declaration, kb.Leaf(kb.Class, "urn:kbctl:fresh:nothing"))

func (p *parser) push(t kb.Term) { p.stack = append(p.stack, t) }

// operands pushes the operands of a term and consumes its closing parenthesis.
func (p *parser) operands(kind kb.Kind) {
	switch kind {
	case kb.HasKey:
		p.push(p.term(kb.ClassExpressions))
		for _, category := range []kb.Category{kb.ObjectPropertyExpressions, kb.DataProperties} {
			for p.expect('('); !p.accept(')'); {
				p.push(p.term(category))
			}
		}
		p.expect(')')
	case kb.DatatypeRestriction:
		p.push(p.name(kb.Datatype))
		for !p.accept(')') {
			p.push(kb.New(kb.FacetRestriction, p.name(kb.IRI), p.term(kb.Literals)))
		}
	default:
		n := 0
		for ; !p.accept(')'); n++ {
			want := kind.Operand(n)
			if want == 0 {
				p.unexpected(`")" to close ` + kind.String())
			}
			p.push(p.term(want))
		}
		if n == 2 && kind.Is(kb.ClassExpressions) && kind.Operand(0) == kb.Numbers {
			p.push(anything[kind.Operand(2)])
		}
	}
}

// anything is the filler of a cardinality that has none.
var anything = map[kb.Category]kb.Term{kb.ClassExpressions: kb.Thing, kb.DataRanges: kb.RDFSLiteral}
