package obographs

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A scanner walks through JSON without building it, and knows where it is. A null counts as an absent value.
type scanner struct {
	file      *source.File
	at, depth int
}

// peek skips white space, and returns the next byte, or zero at the end.
func (s *scanner) peek() byte {
	for text := s.file.Text; s.at < len(text); s.at++ {
		if c := text[s.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

// here returns where the next value starts.
func (s *scanner) here() int {
	s.peek()
	return s.at
}

func (s *scanner) take(token string) bool {
	found := strings.HasPrefix(s.file.Text[s.here():], token)
	if found {
		s.at += len(token)
	}
	return found
}

func (s *scanner) expected(what string) {
	if s.here() == len(s.file.Text) {
		s.file.Fail(s.at, "expected %s, but the file ends here; is it cut short?", what)
	}
	found, _, _ := strings.Cut(s.file.Text[s.at:], "\n")
	s.file.Fail(s.at, "expected %s, but found %s", what, source.Excerpt(found))
}

func (s *scanner) sequence(opening, closing, what string, item func()) {
	if !s.take(opening) {
		s.expected(what)
	}
	s.depth++
	s.file.CheckDepth(s.at-1, s.depth)
	for first := true; !s.take(closing); first = false {
		comma := s.at
		if !first && !s.take(",") {
			s.expected(`"," or "` + closing + `"`)
		}
		if s.peek() == closing[0] {
			s.file.Fail(comma, "JSON allows no comma before %q", closing)
		}
		item()
	}
	s.depth--
}

// array calls item at each element, which it must read.
func (s *scanner) array(item func()) { s.sequence("[", "]", "a list in [ ]", item) }

// object calls member at each value, which it must read.
func (s *scanner) object(member func(key string)) {
	const mostCompared = 20 // more than any object of the format has
	keys := make([]string, 0, mostCompared)
	s.sequence("{", "}", "an object in { }", func() {
		at, key := s.here(), s.text()
		if slices.Contains(keys, key) {
			s.file.Fail(at, "%s is given twice in one object", source.Excerpt(key))
		}
		if len(keys) < mostCompared {
			keys = append(keys, key)
		}
		if !s.take(":") {
			s.expected(`":"`)
		}
		if !s.take("null") {
			member(key)
		}
	})
}

func (s *scanner) text() (text string) {
	if s.peek() != '"' {
		s.expected("a text in double quotes")
	}
	all, start, isEscaped := s.file.Text, s.at, false
	for s.at++; s.at < len(all) && all[s.at] != '"' && all[s.at] != '\n'; s.at++ {
		if all[s.at] == '\\' {
			s.at, isEscaped = s.at+1, true
		}
	}
	if s.at >= len(all) || all[s.at] != '"' {
		s.file.Fail(start, "this text has no closing quote on its line")
	}
	if s.at++; !isEscaped {
		return all[start+1 : s.at-1]
	}
	return s.unescape(start)
}

func (s *scanner) unescape(start int) (text string) {
	if err := json.Unmarshal([]byte(s.file.Text[start:s.at]), &text); err != nil {
		s.file.Fail(start, "in this text: %v", err)
	}
	return text
}

// scalar reads a text, or a number or a truth value as it is written.
func (s *scanner) scalar() string {
	if s.peek() == '"' {
		return s.text()
	}
	word := s.file.Text[s.at:]
	if end := strings.IndexAny(word, ",[]{} \t\r\n"); end >= 0 {
		word = word[:end]
	}
	if word == "null" || !json.Valid([]byte(word)) {
		s.expected("a text, a number, true or false")
	}
	s.at += len(word)
	return word
}

func (s *scanner) skip() {
	switch {
	case s.peek() == '{':
		s.object(func(string) { s.skip() })
	case s.peek() == '[':
		s.array(s.skip)
	case !s.take("null"):
		s.scalar()
	}
}
