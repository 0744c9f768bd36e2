package manchester

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Token is a piece of the input as it stands there, quotes and all. Its Text is empty where
// the input ends, or a statement of a language with one statement a line.
type Token struct {
	Text  string
	Start int
	// added counts what Text has and the input lacks: the colon that marks a keyword as a name.
	added int
}

// End returns the offset after the token.
func (t Token) End() int { return t.Start + len(t.Text) - t.added }

func (t Token) first() byte {
	if t.Text == "" {
		return 0
	}
	return t.Text[0]
}

// IsWord reports whether the token is a keyword, a number, or a bare or prefixed name.
func (t Token) IsWord() bool {
	c := t.first()
	return !endsWord[c] && c != '\'' && c != '?' && t.Text != "->"
}

// IsName reports whether the token can name an entity.
func (t Token) IsName() bool {
	if t.IsWord() {
		return !isReserved(t.Text) && !t.IsHeading() && !t.isAnonymous()
	}
	return t.first() == '<' || t.first() == '\''
}

// IsHeading reports whether the token is a word with a colon at its end, such as "Class:".
func (t Token) IsHeading() bool { return strings.HasSuffix(t.Text, ":") && t.IsWord() }

func (t Token) isAnonymous() bool { return strings.HasPrefix(t.Text, "_:") }

// A scanner holds the current token. To look ahead, save the token, move on, and put it back.
type scanner struct {
	File  *source.File
	Token Token
	lines bool // a statement ends at the next line that is not indented past the margin
	// margin is the indentation of the first statement.
	margin int
	// keywordNames has the places where a reserved word is a name.
	keywordNames map[int]bool
}

// noBreakSpace counts as white space, since text copied from a web page is full of it.
const noBreakSpace = "\u00a0"

var endsWord = func() (ends [256]bool) {
	for c := range ends {
		ends[c] = c <= ' ' || strings.IndexByte("()[]{}<>,;|&!*=^@#\"", byte(c)) >= 0
	}
	return ends
}()

// Next moves on by a token, and returns the one that it leaves.
func (s *scanner) Next() Token {
	t := s.Token
	if t.Text != "" {
		s.Seek(t.End())
	}
	return t
}

// Peek returns the token after the current one.
func (s *scanner) Peek() Token {
	current := s.Next()
	next := s.Token
	s.Token = current
	return next
}

// Seek makes the first token from offset on the current one.
func (s *scanner) Seek(offset int) {
	start, line := s.skipSpace(offset)
	if start == len(s.File.Text) || s.lines && line > offset && start-line <= s.margin {
		s.Token = Token{Start: offset}
		return
	}
	s.Token = Token{Text: s.File.Text[start:s.endOfToken(start)], Start: start}
	if s.keywordNames != nil && s.keywordNames[start] {
		s.Token.Text, s.Token.added = ":"+s.Token.Text, 1
	}
}

// skipSpace passes white space and comments. It also returns the start of the last line that it entered.
func (s *scanner) skipSpace(at int) (next, line int) {
	text := s.File.Text
	for ; at < len(text); at++ {
		switch text[at] {
		case ' ', '\t':
		case '\n', '\r':
			line = at + 1
		case '#':
			at = s.File.CommentEnd(at) - 1
		case noBreakSpace[0]:
			if !strings.HasPrefix(text[at:], noBreakSpace) {
				return at, line
			}
			at++
		default:
			return at, line
		}
	}
	return at, line
}

// nextStart returns where the current token starts or, at the end of a statement, the next one.
func (s *scanner) nextStart() int {
	start, _ := s.skipSpace(s.Token.Start)
	return start
}

func (s *scanner) endOfToken(start int) int {
	text := s.File.Text
	c, end := text[start], start+1
	switch {
	case c == '<':
		length := strings.IndexByte(text[end:], '>')
		if length < 0 || strings.IndexByte(text[end:end+length], '\n') >= 0 || strings.IndexByte(text[end:end+length], '<') >= 0 {
			s.File.Fail(start, `this IRI has no closing ">"`)
		}
		return end + length + 1
	case c == '"' || c == '\'':
		return s.endOfQuoted(start)
	case end < len(text) && ((c == '&' || c == '|' || c == '^') && text[end] == c || c == '-' && text[end] == '>'):
		return end + 1
	case !endsWord[c]:
		for end < len(text) && !endsWord[text[end]] && (text[end] != noBreakSpace[0] || !strings.HasPrefix(text[end:], noBreakSpace)) {
			end++
		}
	}
	return end
}

func (s *scanner) endOfQuoted(start int) int {
	text := s.File.Text
	for end := start + 1; ; {
		length := strings.IndexByte(text[end:], text[start])
		if length < 0 {
			break
		}
		before := text[end : end+length]
		end += length + 1
		if backslashes := len(before) - len(strings.TrimRight(before, `\`)); backslashes%2 == 1 {
			continue
		}
		if s.lines && s.leavesStatement(text[start:end]) {
			break
		}
		return end
	}
	s.File.Fail(start, "this quote is not closed")
	return 0
}

// leavesStatement reports whether the text reaches into a line that would start another statement.
func (s *scanner) leavesStatement(text string) bool {
	for {
		_, rest, found := strings.Cut(text, "\n")
		if !found {
			return false
		}
		if text = strings.TrimLeft(rest, " \t"); len(rest)-len(text) <= s.margin && text[0] != '\n' {
			return true
		}
	}
}

// unquote returns the content of a string or label. Other tools leave an unknown escape as it is.
func (s *scanner) unquote(t Token) string {
	text := t.Text[1 : len(t.Text)-1]
	if strings.IndexByte(text, '\\') < 0 {
		return text
	}
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '\\' && i+1 < len(text) {
			if next := text[i+1]; next == '\\' || next == '"' || next == '\'' {
				c, i = next, i+1
			} else if at := strings.IndexByte("nrt", next); at >= 0 && s.lines {
				c, i = "\n\r\t"[at], i+1
			}
		}
		out = append(out, c)
	}
	return string(out)
}

// Accept moves on if the current token is the given one.
func (s *scanner) Accept(text string) bool {
	if s.Token.Text != text {
		return false
	}
	s.Next()
	return true
}

// Expect moves on, and fails unless the current token is the given one.
func (s *scanner) Expect(text string) {
	if !s.Accept(text) {
		s.Unexpected(strconv.Quote(text))
	}
}

// Unexpected fails at the current token. If it is close to one of the keywords, the message says so.
func (s *scanner) Unexpected(wanted string, keywords ...string) {
	t := s.Token
	if keyword := KeywordFor(localName(t.Text)); keyword != "" && slices.Contains(keywords, "SubClassOf") {
		s.File.Fail(t.Start, "expected %s, found %s; did you mean %s?", wanted, source.Excerpt(t.Text), keyword)
	}
	if t.Text != "" {
		s.File.Fail(t.Start, "expected %s, found %s%s", wanted, source.Excerpt(t.Text), source.DidYouMean(t.Text, keywords))
	}
	if s.nextStart() < len(s.File.Text) {
		s.File.Fail(t.Start, "expected %s, but the statement ends here; indent a line to continue the one above", wanted)
	}
	s.File.Fail(t.Start, "expected %s, but the text ends here", wanted)
}
