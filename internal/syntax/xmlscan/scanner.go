// Package xmlscan reads XML with namespaces and DOCTYPE entities, and escapes text for writing it.
// It never reads an external entity. Faults are raised with [source.File.Fail].
package xmlscan

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// Namespace is the namespace of the prefix "xml".
const Namespace = "http://www.w3.org/XML/1998/namespace"

// A Scanner walks through a document, one element at a time. It keeps no call stack, so bounding
// the depth is left to the caller that recurses.
type Scanner struct {
	// Allowance is charged for entities, namespaces, bases and languages. Callers add what they expand themselves.
	Allowance *iri.Allowance

	file *source.File
	text string
	at   int

	open       []scope
	empty      bool // the innermost open element was written <so/>
	namespaces map[string]string
	shadowed   []Binding // what to restore as elements close
	attrs      []Attr

	entities map[string]*entity
	nesting  int // of the entities being expanded
}

// A scope is an open element.
type scope struct {
	tag, base, language string
	offset, shadowed    int
}

// New returns a Scanner at the start of the file.
func New(file *source.File) *Scanner {
	return &Scanner{
		file: file, text: file.Text, namespaces: map[string]string{"xml": Namespace},
		entities: map[string]*entity{}, Allowance: iri.NewAllowance(file),
	}
}

// Root opens the root element.
func (s *Scanner) Root() Element {
	s.skipMisc()
	if s.accept("<!DOCTYPE") {
		s.doctype()
		s.skipMisc()
	}
	if !s.sees("<") {
		s.unexpected("an XML element")
	}
	return s.startTag()
}

// Finish checks that nothing follows the root element.
func (s *Scanner) Finish() {
	if s.skipMisc(); s.at < len(s.text) {
		s.unexpected("nothing after the root element")
	}
}

// Child opens the next child of the open element as e. If there is none, it closes the element and returns false.
// Callers that recurse declare e outside their loop, which keeps it off the heap.
func (s *Scanner) Child(e *Element) bool {
	if !s.empty {
		s.skipMisc()
	}
	start := s.at
	if text, more := s.Content(); !IsSpace(text) {
		s.file.Fail(start, "expected an element, but found the text %s", source.Excerpt(strings.TrimSpace(text)))
	} else if !more {
		return false
	}
	*e = s.startTag()
	return true
}

// Content reads the text up to the next child of the open element. If there is none, it closes the
// element and returns false.
func (s *Scanner) Content() (text string, more bool) {
	if s.empty {
		s.close()
		return "", false
	}
	text = s.characters()
	if s.seesAside() {
		joined := []byte(text)
		for s.seesAside() {
			data, _ := s.aside()
			joined = append(append(joined, data...), s.characters()...)
		}
		text = string(joined)
	}
	return text, !s.endTag()
}

// Text reads the rest of an element that holds only text, and closes it.
func (s *Scanner) Text() string {
	text, more := s.Content()
	if more {
		s.file.Fail(s.at, "<%s> holds text, not elements", s.top().tag)
	}
	return text
}

// Rest returns the input that has not been read, from its first character that is not white space.
func (s *Scanner) Rest() string {
	s.skipSpace()
	return s.text[s.at:]
}

// characters reads up to the next "<".
func (s *Scanner) characters() string {
	if s.sees("<") {
		return ""
	}
	start := s.at
	n := strings.IndexByte(s.text[start:], '<')
	if n < 0 {
		top := s.top()
		s.file.Fail(len(s.text), "the text ends before <%s> of line %d is closed; is the file cut short?", top.tag, s.file.Line(top.offset))
	}
	s.at += n
	return s.expand(s.text[start:s.at], start, false)
}

func (s *Scanner) seesAside() bool { return s.sees("<!") || s.sees("<?") }

// aside reads a CDATA section and returns its data, or else a comment or processing instruction and returns it whole.
func (s *Scanner) aside() (data, remark string) {
	start := s.at
	switch {
	case s.accept("<![CDATA["):
		return s.until("]]>", "CDATA section", start), ""
	case s.accept("<!--"):
		s.until("-->", "comment", start)
	case s.accept("<?"):
		s.until("?>", "processing instruction", start)
	default:
		s.unexpected("an element, a comment or a CDATA section")
	}
	return "", s.text[start:s.at]
}

// skipMisc skips white space, comments and processing instructions.
func (s *Scanner) skipMisc() {
	for s.skipSpace(); s.sees("<!--") || s.sees("<?"); s.skipSpace() {
		s.aside()
	}
}

func (s *Scanner) skipSpace() {
	at := s.at
	for at < len(s.text) && isSpace(s.text[at]) {
		at++
	}
	s.at = at
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// IsSpace reports whether text is nothing but white space.
func IsSpace(text string) bool {
	for i := range len(text) {
		if !isSpace(text[i]) {
			return false
		}
	}
	return true
}

func (s *Scanner) sees(token string) bool { return strings.HasPrefix(s.text[s.at:], token) }

func (s *Scanner) accept(token string) bool {
	found := s.sees(token)
	if found {
		s.at += len(token)
	}
	return found
}

func (s *Scanner) expect(token string) {
	if s.skipSpace(); !s.accept(token) {
		s.unexpected(`"` + token + `"`)
	}
}

// until reads past end, and returns what came before it.
func (s *Scanner) until(end, what string, start int) string {
	before, _, found := strings.Cut(s.text[s.at:], end)
	if !found {
		s.file.Fail(start, "this %s is never closed; is the file cut short?", what)
	}
	s.at += len(before) + len(end)
	return before
}

func (s *Scanner) unexpected(want string) {
	if s.at == len(s.text) {
		s.file.Fail(s.at, "expected %s, but the text ends; is the file cut short?", want)
	}
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	s.file.Fail(s.at, "expected %s, but found %s", want, source.Excerpt(line))
}
