package turtle

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var (
	xsdBoolean = kb.Leaf(kb.Datatype, kb.XSD+"boolean")
	xsdInteger = kb.Leaf(kb.Datatype, kb.XSD+"integer")
	xsdDecimal = kb.Leaf(kb.Datatype, kb.XSD+"decimal")
	xsdDouble  = kb.Leaf(kb.Datatype, kb.XSD+"double")
)

type scanner struct {
	file    *source.File
	graph   *rdf.Graph
	text    string
	at      int
	scratch []byte
}

// peek skips white space and comments, and returns the next byte, or zero at the end.
func (s *scanner) peek() byte {
	for at := s.at; at < len(s.text); at++ {
		switch c := s.text[at]; c {
		case ' ', '\n', '\t', '\r':
		case '#':
			at = s.file.CommentEnd(at)
		default:
			s.at = at
			return c
		}
	}
	s.at = len(s.text)
	return 0
}

func (s *scanner) accept(c byte) bool {
	found := s.peek() == c
	if found {
		s.at++
	}
	return found
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.text[s.at:], token) }

func (s *scanner) unexpected(want string) {
	if s.peek(); s.at == len(s.text) {
		s.file.Fail(s.at, "expected %s, but the text ends; is the file cut short?", want)
	}
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	s.file.Fail(s.at, "expected %s, but found %s%s", want, source.Excerpt(line), otherSyntax(want, line))
}

var (
	startsGraph   = source.Pattern(`^((?i:graph)\s|=?\s*\{\s*($|[^|?\s]))`)
	startsFormula = source.Pattern(`^(\{\s*\?|\?\w|=>|<=|@(forAll|forSome|keywords))|\}\s*=>`)
	endsQuad      = source.Pattern(`^(<[^<>]*>|_:\S+)\s*\.`)
)

// otherSyntax names the syntax of RDF that the rest of a line is in, if that is not Turtle.
func otherSyntax(want, rest string) string {
	switch {
	case startsFormula().MatchString(rest):
		return "; this is Notation3, whose formulas and variables Turtle lacks"
	case startsGraph().MatchString(rest):
		return "; this is a graph, as in TriG or Notation3, and Turtle has none"
	case strings.HasPrefix(rest, "{|") || strings.HasPrefix(rest, "~"):
		return "; annotated triples (RDF-star, RDF 1.2) have no meaning in OWL 2"
	case strings.HasPrefix(want, `"."`) && endsQuad().MatchString(rest):
		return "; a fourth term names a graph, as in N-Quads, and Turtle has none"
	}
	return ""
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

var inWord = func() (table [256]bool) {
	for c := range byte(utf8.RuneSelf) {
		table[c] = isDigit(c) || unicode.IsLetter(rune(c)) || strings.IndexByte("_-.:%", c) >= 0
	}
	return table
}()

// word reads a keyword, a prefixed name or the label of a blank node, which may be empty.
func (s *scanner) word() string {
	start, at, end := s.at, s.at, s.at
	for at < len(s.text) {
		c := s.text[at]
		size := 1
		if !inWord[c] {
			if size = s.rareInWord(at); size == 0 {
				break
			}
		}
		if at += size; c != '.' { // a final dot ends the statement
			end = at
		}
	}
	s.at = end
	return s.text[start:end]
}

// rareInWord returns the size of an escape or a character beyond ASCII that can be part of a word, or zero.
func (s *scanner) rareInWord(at int) int {
	r, size := utf8.DecodeRuneInString(s.text[at:])
	switch {
	case r == '\\' && at+1 < len(s.text) && strings.IndexByte("_~.-!$&'()*+,;=/?#@%", s.text[at+1]) >= 0:
		return 2
	case r == 0xB7, r == 0x1680 && s.file.Strict, r >= 0xC0 && !unicode.IsSpace(r) && (r < 0x2010 || r > 0x203E):
		return size
	}
	return 0
}

// bracketed reads an <IRI>. What no IRI may hold is let through, to be mended with those of other formats.
func (s *scanner) bracketed() string {
	if s.peek() != '<' {
		s.unexpected("an <IRI>")
	}
	start := s.at
	if s.sees("<<") {
		s.file.Fail(start, "quoted triples (RDF-star) have no meaning in OWL 2")
	}
	raw, _, closed := strings.Cut(s.text[start+1:], ">")
	if !closed || strings.IndexByte(raw, '\n') >= 0 || strings.IndexByte(raw, '<') >= 0 {
		s.file.Fail(start, `this IRI has no closing ">"`)
	}
	s.at += len(raw) + 2
	if strings.IndexByte(raw, '\\') < 0 {
		return raw
	}
	if strings.Count(raw, `\`) != strings.Count(raw, `\u`)+strings.Count(raw, `\U`) && s.file.Strict {
		s.file.Fail(start, `an IRI has no escapes but \u and \U`)
	}
	return s.unescape(raw, start+1)
}

// quoted reads a string in any of the four kinds of quotes.
func (s *scanner) quoted() string {
	start := s.at
	quote := s.text[start : start+1]
	if s.sees(`"""`) || s.sees("'''") {
		quote = s.text[start : start+3]
	}
	first := start + len(quote)
	end := first
	for {
		i := strings.Index(s.text[end:], quote)
		if i < 0 || len(quote) == 1 && strings.IndexByte(s.text[end:end+i], '\n') >= 0 {
			s.file.Fail(start, "this string has no closing %s", quote)
		}
		end += i
		if s.text[end-1] != '\\' || (end-len(strings.TrimRight(s.text[:end], `\`)))%2 == 0 {
			break
		}
		end++
	}
	for len(quote) == 3 && strings.HasPrefix(s.text[end+1:], quote) { // some writers leave a final quote unescaped
		s.graph.Toleratef(end, "a quote at the end of a string needs a backslash")
		end++
	}
	if len(quote) == 1 && strings.IndexByte(s.text[first:end], '\r') >= 0 {
		s.graph.Toleratef(start, `a carriage return in this string should be written \r`)
	}
	s.at = end + len(quote)
	return s.unescape(s.text[first:end], first)
}

func (s *scanner) unescape(raw string, offset int) string {
	if strings.IndexByte(raw, '\\') < 0 {
		return raw
	}
	out := make([]byte, 0, len(raw))
	for i := 0; i < len(raw); {
		if raw[i] != '\\' {
			out = append(out, raw[i])
			i++
			continue
		}
		r, size := escaped(raw[i:])
		if utf16.IsSurrogate(r) { // Java writes characters beyond U+FFFF as two escapes
			low, more := escaped(raw[i+size:])
			if r, size = utf16.DecodeRune(r, low), size+more; r == utf8.RuneError {
				size = 0
			} else {
				s.graph.Toleratef(offset+i, `a character beyond U+FFFF should be one escape, \U%08X, and not two`, r)
			}
		}
		if size == 0 {
			s.file.Fail(offset+i, `%.6s is not an escape; for a backslash itself, write \\`, raw[i:])
		}
		out = utf8.AppendRune(out, r)
		i += size
	}
	return source.View(out)
}

// escaped decodes the escape that starts text. The size is zero if there is none.
func escaped(text string) (r rune, size int) {
	if len(text) < 2 || text[0] != '\\' {
		return 0, 0
	}
	switch text[1] {
	case 'u':
		size = 6
	case 'U':
		size = 10
	default:
		if i := strings.IndexByte(`tbnrf"'\`, text[1]); i >= 0 {
			return rune("\t\b\n\r\f\"'\\"[i]), 2
		}
	}
	if size == 0 || len(text) < size {
		return 0, 0
	}
	code, err := strconv.ParseUint(text[2:size], 16, 32)
	if err != nil || code > unicode.MaxRune {
		return 0, 0
	}
	return rune(code), size
}

func (s *scanner) number() kb.Term {
	start, datatype := s.at, xsdInteger
	s.skipOneOf("+-")
	digits := s.digits()
	if point := s.at; s.skipOneOf(".") {
		if fraction := s.digits(); fraction || digits && s.seesExponent() {
			digits, datatype = true, xsdDecimal
		} else {
			s.at = point
		}
	}
	if !digits {
		s.at = start
		s.unexpected("an object")
	}
	if s.seesExponent() {
		s.at++
		s.skipOneOf("+-")
		s.digits()
		datatype = xsdDouble
	}
	return kb.TypedLiteral(s.text[start:s.at], datatype)
}

func (s *scanner) seesExponent() bool {
	defer func(at int) { s.at = at }(s.at)
	if !s.skipOneOf("eE") {
		return false
	}
	s.skipOneOf("+-")
	return s.digits()
}

func (s *scanner) skipOneOf(set string) bool {
	found := s.at < len(s.text) && strings.IndexByte(set, s.text[s.at]) >= 0
	if found {
		s.at++
	}
	return found
}

func (s *scanner) digits() bool {
	start := s.at
	for s.at < len(s.text) && isDigit(s.text[s.at]) {
		s.at++
	}
	return s.at > start
}
