package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

type tokenKind int

const (
	endToken      tokenKind = iota
	symbolToken             // punctuation, or a keyword in upper case; "a" stays as it is
	iriToken                // between angle brackets
	nameToken               // a prefixed name
	blankToken              // a label
	varToken                // a name
	stringToken             // without quotes and escapes
	numberToken             // with any sign
	languageToken           // without the @
)

type token struct {
	kind   tokenKind
	text   string
	extra  string // the prefix of a name, or the datatype of a number
	offset int
}

// A scanner holds the token at hand.
type scanner struct {
	file  *source.File
	input string
	at    int
	token
}

// next returns the token at hand, and scans another.
func (s *scanner) next() token {
	current := s.token
	s.skipSpace()
	s.token = token{offset: s.at}
	if s.at < len(s.input) {
		s.kind, s.text = s.scan()
	}
	return current
}

func (s *scanner) skipSpace() {
	for inComment := false; s.at < len(s.input); s.at++ {
		switch c := s.input[s.at]; {
		case c == '\n' || c == '\r':
			inComment = false
		case c == '#':
			inComment = true
		case c != ' ' && c != '\t' && !inComment:
			return
		}
	}
}

func (s *scanner) scan() (tokenKind, string) {
	rest := s.input[s.at:]
	if size, datatype := number(rest); size > 0 {
		s.at, s.extra = s.at+size, datatype
		return numberToken, rest[:size]
	}
	switch first, _ := s.runeAt(s.at); {
	case rest[0] == '"' || rest[0] == '\'':
		return stringToken, s.quoted()
	case rest[0] == '<':
		if end := 1 + strings.IndexFunc(rest[1:], endsIRI); end > 0 && rest[end] == '>' {
			s.at += end + 1
			return iriToken, s.unescape(rest[1:end], s.offset+1, "")
		}
	case rest[0] == '?' || rest[0] == '$':
		if r, _ := s.runeAt(s.at + 1); startsLabel(r) {
			s.at++
			return varToken, s.name(func(r rune) bool { return inName(r) && r != '-' }, false)
		}
	case rest[0] == '@':
		s.at++
		tag := s.name(func(r rune) bool { return r < utf8.RuneSelf && r != '_' && inName(r) }, false)
		if !term.IsLanguage(tag) {
			s.file.Fail(s.offset, "expected a language tag after the @")
		}
		return languageToken, strings.ToLower(tag)
	case strings.HasPrefix(rest, "_:"):
		s.at += 2
		if r, _ := s.runeAt(s.at); !startsLabel(r) {
			s.file.Fail(s.offset, "expected the label of a blank node after _:")
		}
		return blankToken, s.name(inDottedName, false)
	case isLetter(first) || first == ':':
		return s.word()
	}
	for _, symbol := range [...]string{"^^", "||", "&&", "!=", "<=", ">="} {
		if strings.HasPrefix(rest, symbol) {
			s.at += 2
			return symbolToken, symbol
		}
	}
	s.file.CheckName(s.at, rest[:min(2, len(rest))])
	_, size := utf8.DecodeRuneInString(rest)
	s.at += size
	return symbolToken, rest[:size]
}

// word scans a keyword or a prefixed name.
func (s *scanner) word() (tokenKind, string) {
	s.extra = s.name(inDottedName, false)
	if !strings.HasPrefix(s.input[s.at:], ":") {
		s.at = s.offset
		word := s.name(func(r rune) bool { return inName(r) && r != '-' }, false)
		if word == "a" {
			return symbolToken, word
		}
		return symbolToken, strings.ToUpper(word)
	}
	s.at++
	if r, _ := s.runeAt(s.at); !startsLabel(r) && r != ':' && r != '%' && r != '\\' {
		return nameToken, ""
	}
	return nameToken, s.name(func(r rune) bool { return inDottedName(r) || r == ':' }, true)
}

// name scans the characters that are allowed, short of any final dots. A local name may also have escapes.
func (s *scanner) name(allowed func(rune) bool, local bool) string {
	var name []byte
	kept := 0
	for at := s.at; at < len(s.input); {
		r, size := s.runeAt(at)
		switch rest := s.input[at+size:]; {
		case local && r == '\\' && rest != "" && strings.IndexByte("_~.-!$&'()*+,;=/?#@%", rest[0]) >= 0:
			name, size = append(name, rest[0]), size+1
		case allowed(r), local && r == '%' && len(rest) >= 2 && strings.Trim(rest[:2], "0123456789abcdefABCDEF") == "":
			name = utf8.AppendRune(name, r)
		default:
			return string(name[:kept])
		}
		if at += size; r != '.' {
			s.at, kept = at, len(name)
		}
	}
	return string(name[:kept])
}

// runeAt returns a character, which may be written as \u or \U and its number.
func (s *scanner) runeAt(at int) (r rune, size int) {
	rest := s.input[at:]
	if rest == "" {
		return 0, 0
	}
	if len(rest) > 1 && rest[0] == '\\' && rest[1]|0x20 == 'u' {
		if size = 6; rest[1] == 'U' {
			size = 10
		}
		if len(rest) >= size {
			if code, err := strconv.ParseUint(rest[2:size], 16, 31); err == nil && utf8.ValidRune(rune(code)) {
				return rune(code), size
			}
		}
	}
	return utf8.DecodeRuneInString(rest)
}

func (s *scanner) quoted() string {
	quote := s.input[s.at : s.at+1]
	if long := strings.Repeat(quote, 3); strings.HasPrefix(s.input[s.at:], long) {
		quote = long
	}
	first := s.at + len(quote)
	for at := first; at < len(s.input) && (len(quote) == 3 || s.input[at] != '\n' && s.input[at] != '\r'); at++ {
		if s.input[at] == '\\' {
			at++
		} else if strings.HasPrefix(s.input[at:], quote) {
			s.at = at + len(quote)
			return s.unescape(s.input[first:at], first, `tbnrf"'\`)
		}
	}
	s.file.Fail(s.offset, "this string has no closing %s", quote)
	return ""
}

// unescape replaces \u, \U, and a backslash before any of the given letters.
func (s *scanner) unescape(raw string, offset int, letters string) string {
	if !strings.Contains(raw, `\`) {
		return raw
	}
	var text []byte
	for at := 0; at < len(raw); {
		r, size := s.runeAt(offset + at)
		if r == '\\' && size == 1 {
			i := strings.IndexByte(letters, s.input[offset+at+1])
			if i < 0 {
				s.file.Fail(offset+at, `%.2s is not an escape; for a backslash itself, write \\`, raw[at:])
			}
			r, size = rune("\t\b\n\r\f\"'\\"[i]), 2
		}
		text, at = utf8.AppendRune(text, r), at+size
	}
	return string(text)
}

// number returns the size and the datatype of the number that text starts with, if it does.
func number(text string) (size int, datatype string) {
	sign := func(at int) int {
		if at < len(text) && (text[at] == '+' || text[at] == '-') {
			at++
		}
		return at
	}
	digits := func(at int) int {
		for at < len(text) && isDigit(rune(text[at])) {
			at++
		}
		return at
	}
	start := sign(0)
	end := digits(start)
	if end > start {
		size, datatype = end, term.XSDInteger
	}
	if point := end; point < len(text) && text[point] == '.' {
		if end = digits(point + 1); end > point+1 {
			size, datatype = end, term.XSDDecimal
		}
	}
	if size > 0 && end < len(text) && text[end]|0x20 == 'e' {
		if exponent := sign(end + 1); digits(exponent) > exponent {
			return digits(exponent), term.XSDDouble
		}
	}
	return size, datatype
}

func endsIRI(r rune) bool { return r <= ' ' || strings.ContainsRune("<>\"{}|^`", r) }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isLetter is the grammar's PN_CHARS_BASE.
func isLetter(r rune) bool {
	for _, span := range [...][2]rune{
		{'a', 'z'}, {'A', 'Z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
		{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	} {
		if span[0] <= r && r <= span[1] {
			return true
		}
	}
	return false
}

func startsLabel(r rune) bool { return isDigit(r) || r == '_' || isLetter(r) }

// inName is the grammar's PN_CHARS.
func inName(r rune) bool {
	return startsLabel(r) || r == '-' || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

func inDottedName(r rune) bool { return r == '.' || inName(r) }
