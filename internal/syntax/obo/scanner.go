package obo

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A scanner reads a part of a file line by line. It returns pieces of the input unless they have escapes.
type scanner struct {
	file *source.File
	text string // the file, up to the end of the part
	// The current line runs from start to end, where its newline is.
	start, at, end int
	// How far a line that may continue has been looked at, and whether that is within quotes.
	scanned     int
	quotedAtEnd bool
}

func scan(file *source.File, from, to int) scanner {
	return scanner{file: file, text: file.Text[:to], end: from - 1}
}

type byteSet [256]bool

func setOf(members string) *byteSet {
	var set byteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

func (set *byteSet) hasAll(s string) bool {
	for i := range len(s) {
		if !set[s[i]] {
			return false
		}
	}
	return true
}

// What ends each sort of token. Each set has the backslash, so that one test finds escapes too.
var (
	endsTag       = setOf("\\: \t")
	endsID        = setOf("\\ \t!{")
	endsScope     = setOf("\\ \t!{[")
	endsText      = setOf("\\!{")
	endsXref      = setOf("\\\"!{")
	endsListed    = setOf("\\\"!{],")
	endsQuoted    = setOf("\\\"")
	endsKey       = setOf("\\= \t,}")
	endsBareValue = setOf("\\ \t,}")
)

var endsListedAfterComma = setOf(" \t]")

// nextLine moves to the next line that is neither blank nor a comment, and reports whether there is one.
func (s *scanner) nextLine() bool {
	for s.end+1 < len(s.text) {
		s.at, s.scanned = s.end+1, 0
		for s.end = s.lineEnd(s.at); s.continues(); {
			s.end = s.lineEnd(s.end + 1)
		}
		if !s.atEnd() {
			s.start = s.at
			return true
		}
	}
	s.start, s.at, s.end = len(s.text), len(s.text), len(s.text)
	return false
}

func (s *scanner) lineEnd(from int) int {
	if length := strings.IndexByte(s.text[from:], '\n'); length >= 0 {
		return from + length
	}
	return len(s.text)
}

// continues reports whether a backslash joins the next line to this one. It cannot in a comment, or before a blank line or a frame.
func (s *scanner) continues() bool {
	if s.end == s.at || s.text[s.end-1] != '\\' || s.end == len(s.text) {
		return false
	}
	if next := strings.TrimSpace(s.text[s.end+1 : s.lineEnd(s.end+1)]); next == "" || s.text[s.end+1] == '[' || strings.HasPrefix(next, "[Typedef]") {
		return false
	}
	quoted, at := s.quotedAtEnd && s.scanned > s.at, max(s.at, s.scanned)
	for ; at < s.end; at++ {
		switch c := s.text[at]; {
		case c == '\\':
			at++
		case c == '"':
			quoted = !quoted
		case c == '!' && !quoted:
			return false
		}
	}
	s.scanned, s.quotedAtEnd = at, quoted
	return at > s.end && s.file.Corrects("a backslash at the end of a line continues the line")
}

// nextClause is nextLine, but also stops at the start of a frame.
func (s *scanner) nextClause() bool { return s.nextLine() && s.text[s.at] != '[' }

// peek skips blanks and returns the next byte, which at the end of the line is a newline.
func (s *scanner) peek() byte {
	for ; s.at < s.end; s.at++ {
		switch c := s.text[s.at]; {
		case c == '\\' && s.at+1 < s.end && s.text[s.at+1] == '\n':
			s.at++
		case c != ' ' && c != '\t':
			return c
		}
	}
	return '\n'
}

// atEnd reports whether at most a comment is left of the line.
func (s *scanner) atEnd() bool {
	c := s.peek()
	return c == '\n' || c == '!'
}

// hasMore reports whether a value comes before the qualifiers and the comment.
func (s *scanner) hasMore() bool { return !s.atEnd() && s.peek() != '{' }

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) unexpected(wanted string) {
	if s.peek() == '\n' {
		s.file.Fail(s.at, "expected %s, but the line ends here", wanted)
	}
	s.file.Fail(s.at, "expected %s, found %s", wanted, source.Excerpt(s.text[s.at:s.end]))
}

// skip moves to the next unescaped byte of the set, or to the end of the line.
func (s *scanner) skip(ends *byteSet) {
	line, at := s.text[:s.end], s.at
	for ; at < len(line); at++ {
		if c := line[at]; ends[c] {
			if c != '\\' {
				break
			}
			at++
		}
	}
	s.at = min(at, len(line))
}

func (s *scanner) token(ends *byteSet) string {
	s.peek()
	start := s.at
	s.skip(ends)
	return s.since(start)
}

// since returns the text from start to here, without its escapes and its last blanks.
func (s *scanner) since(start int) string {
	end := s.at
	for end > start && (s.text[end-1] == ' ' || s.text[end-1] == '\t') {
		end--
	}
	return unescape(s.text[start:end])
}

func unescape(raw string) string {
	if strings.IndexByte(raw, '\\') < 0 {
		return raw
	}
	out := make([]byte, 0, len(raw))
	for i := 0; i < len(raw); i++ {
		c := raw[i]
		if c == '\\' && i+1 < len(raw) {
			i++
			switch c = raw[i]; c {
			case '\n':
				continue
			case 'n':
				c = '\n'
			case 't':
				c = '\t'
			case 'W':
				c = ' '
			}
		}
		out = append(out, c)
	}
	return source.View(out)
}

// tag reads a tag and its colon.
func (s *scanner) tag() string {
	name := s.token(endsTag)
	if name == "" || !s.accept(':') {
		s.at = s.start
		s.unexpected(`a clause such as "name: text", or a frame such as [Term]`)
	}
	s.file.CheckName(s.start, name)
	return name
}

func (s *scanner) id() string {
	s.peek()
	start := s.at
	id := s.token(endsID)
	if id == "" {
		s.unexpected("an ID")
	}
	s.file.CheckName(start, id)
	return id
}

func (s *scanner) quoted() string {
	if !s.accept('"') {
		s.unexpected("text in double quotes")
	}
	start := s.at
	if length := strings.IndexByte(s.text[start:s.end], '"'); length >= 0 && s.text[start+length-1] != '\\' {
		s.at += length
	} else if s.skip(endsQuoted); s.at == s.end {
		s.file.Fail(start-1, `this text has no closing quote on its line; write a line break as \n`)
	}
	s.at++
	return unescape(s.text[start : s.at-1])
}

// unquoted reads the text up to the qualifiers or the comment. Braces that hold no qualifiers are text.
func (s *scanner) unquoted() string {
	s.peek()
	start := s.at
	s.skip(endsText)
	// Only a few braces are tried, so that the time stays linear.
	for tries := 8; s.at < s.end && s.text[s.at] == '{'; tries-- {
		if ahead := *s; tries > 0 {
			if _, ok := ahead.qualifiers(nil); ok && ahead.atEnd() {
				break
			}
		}
		s.at++
		s.skip(endsText)
	}
	return s.since(start)
}

// listedXref reads an ID in a list, where a comma is part of it unless a blank follows.
func (s *scanner) listedXref() string {
	s.peek()
	start := s.at
	for s.skip(endsListed); s.at+1 < s.end && s.text[s.at] == ',' && !endsListedAfterComma[s.text[s.at+1]]; s.skip(endsListed) {
		s.at++
	}
	return s.since(start)
}

type qualifier struct{ key, value string }

// qualifiers appends those of the block {key="value", …} that starts here, and reports whether it is one.
func (s *scanner) qualifiers(list []qualifier) (_ []qualifier, ok bool) {
	s.at++
	for !s.accept('}') {
		q := qualifier{key: s.token(endsKey)}
		if q.key == "" || !s.accept('=') {
			return list, false
		}
		if s.accept('"') {
			start := s.at
			if s.skip(endsQuoted); s.at == s.end {
				return list, false
			}
			q.value = unescape(s.text[start:s.at])
			s.at++
		} else {
			q.value = s.token(endsBareValue)
		}
		list = append(list, q)
		s.accept(',')
	}
	return list, true
}
