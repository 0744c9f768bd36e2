package ofn

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A scanner reads the tokens of functional syntax. It returns pieces of the input, and so rarely allocates.
type scanner struct {
	file *source.File
	text string
	at   int
}

// endsWord holds the characters that cannot be part of a keyword, number or prefixed name.
var endsWord = func() (ends [256]bool) {
	for _, c := range " \t\r\n()<>\"=^@#" {
		ends[c] = true
	}
	return ends
}()

// peek skips white space and comments, and returns the next byte, or zero at the end.
func (s *scanner) peek() byte {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; c {
		case ' ', '\n', '\t', '\r':
			s.at++
		case '#':
			s.at = s.file.CommentEnd(s.at)
		default:
			return c
		}
	}
	return 0
}

func (s *scanner) atEnd() bool { return s.peek() == 0 && s.at == len(s.text) }

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.unexpected(strconv.Quote(string(c)))
	}
}

func (s *scanner) unexpected(wanted string) {
	if s.atEnd() {
		s.file.Fail(s.at, "expected %s, but the text ends here", wanted)
	}
	start := s.at
	found := s.word()
	if found == "" {
		found = s.text[start : start+1]
	}
	s.file.Fail(start, "expected %s, found %s", wanted, source.Excerpt(found))
}

func (s *scanner) word() string {
	start, end := s.at, s.at
	for end < len(s.text) && !endsWord[s.text[end]] {
		end++
	}
	s.at = end
	return s.text[start:end]
}

// acceptCall consumes keyword and its opening parenthesis, if they come next.
func (s *scanner) acceptCall(keyword string) bool {
	s.peek()
	start := s.at
	if strings.HasPrefix(s.text[start:], keyword) {
		s.at += len(keyword)
		if s.accept('(') {
			return true
		}
	}
	s.at = start
	return false
}

// fullIRI reads <…>.
func (s *scanner) fullIRI() string {
	s.expect('<')
	start := s.at
	length := strings.IndexByte(s.text[start:], '>')
	if length < 0 || strings.IndexByte(s.text[start:start+length], '\n') >= 0 ||
		strings.IndexByte(s.text[start:start+length], '<') >= 0 {
		s.file.Fail(start-1, `this IRI has no closing ">"`)
	}
	s.at += length + 1
	return UnescapeIRI(s.text[start : start+length])
}

// UnescapeIRI undoes the \u00XX escapes of kb.AppendIRI.
func UnescapeIRI(iri string) string {
	if strings.IndexByte(iri, '\\') < 0 {
		return iri
	}
	var out []byte
	for i := 0; i < len(iri); i++ {
		if strings.HasPrefix(iri[i:], `\u00`) && i+6 <= len(iri) {
			if c, err := strconv.ParseUint(iri[i+4:i+6], 16, 7); err == nil {
				out = append(out, byte(c))
				i += 5
				continue
			}
		}
		out = append(out, iri[i])
	}
	return string(out)
}

// quoted reads "…", in which only the quote and the backslash are escaped.
func (s *scanner) quoted() string {
	s.expect('"')
	start := s.at
	var unescaped []byte
	for from, quote := start, 0; ; {
		if quote < s.at {
			if quote = s.at + strings.IndexByte(s.text[s.at:], '"'); quote < s.at {
				s.file.Fail(start-1, "this string has no closing quote")
			}
		}
		if i := strings.IndexByte(s.text[s.at:quote], '\\'); i >= 0 {
			s.at += i + 1
		} else {
			s.at = quote + 1
		}
		if s.text[s.at-1] == '"' {
			if from == start {
				return s.text[start : s.at-1]
			}
			return string(append(unescaped, s.text[from:s.at-1]...))
		}
		// Other tools leave a backslash before any other character as it is.
		if s.at < len(s.text) && (s.text[s.at] == '"' || s.text[s.at] == '\\') {
			unescaped = append(unescaped, s.text[from:s.at-1]...)
			from = s.at
			s.at++
		}
	}
}
