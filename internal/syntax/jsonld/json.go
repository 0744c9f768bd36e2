package jsonld

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

type kind uint8

const (
	null kind = iota
	boolean
	number
	text
	array
	object
)

// A value is a piece of JSON that knows its place, which those of encoding/json do not.
type value struct {
	key    string // in the object that has it
	text   string // of a scalar
	items  []value
	offset int // of its key, if it has one
	kind   kind
}

func (v *value) is(s string) bool { return v != nil && v.kind == text && v.text == s }

// get returns the entry of an object, or nil.
func (v *value) get(key string) *value {
	if v.kind == object {
		if i, found := slices.BinarySearchFunc(v.items, key, func(entry value, key string) int { return strings.Compare(entry.key, key) }); found {
			return &v.items[i]
		}
	}
	return nil
}

// each returns the items of an array, and anything else alone.
func (v *value) each() []value {
	if v.kind == array {
		return v.items
	}
	return []value{*v}
}

type scanner struct {
	file  *source.File
	at    int
	depth [object + 1]int
	open  []value // the items of the arrays and objects that are being read
}

// parseJSON reads a whole file. The entries of each object are sorted by key.
func parseJSON(file *source.File) *value {
	s := &scanner{file: file}
	root := s.value()
	if s.peek(); s.at < len(file.Text) {
		s.unexpected("nothing after the JSON")
	}
	return &root
}

func (s *scanner) peek() byte {
	for ; s.at < len(s.file.Text); s.at++ {
		if c := s.file.Text[s.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (s *scanner) accept(c byte) bool {
	found := s.peek() == c
	if found {
		s.at++
	}
	return found
}

func (s *scanner) unexpected(want string) {
	if s.at == len(s.file.Text) {
		s.file.Fail(s.at, "expected %s, but the text ends; is the file cut short?", want)
	}
	line, _, _ := strings.Cut(s.file.Text[s.at:], "\n")
	s.file.Fail(s.at, "expected %s, but found %s", want, source.Excerpt(line))
}

var bareValue = source.Pattern(`^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)`)

func (s *scanner) value() value {
	c := s.peek()
	v := value{offset: s.at}
	switch c {
	case '"':
		v.kind, v.text = text, s.quoted()
	case '[':
		v.kind, v.items = array, s.items(array, ']')
	case '{':
		v.kind, v.items = object, s.items(object, '}')
		s.sort(v.items)
	default:
		if v.text = bareValue().FindString(s.file.Text[s.at:]); v.text == "" {
			s.unexpected("a JSON value")
		}
		if s.at += len(v.text); c == 't' || c == 'f' {
			v.kind = boolean
		} else if c != 'n' {
			v.kind = number
		}
	}
	return v
}

func (s *scanner) items(of kind, closing byte) []value {
	s.file.CheckDepth(s.at, s.depth[of]-1)
	s.depth[of]++
	s.at++
	first := len(s.open)
	for more := !s.accept(closing); more; more = !s.accept(closing) {
		if len(s.open) > first && !s.accept(',') {
			s.unexpected(`"," or "` + string(closing) + `"`)
		}
		item := s.item(of)
		s.open = append(s.open, item)
	}
	items := slices.Clone(s.open[first:])
	s.open = s.open[:first]
	s.depth[of]--
	return items
}

func (s *scanner) item(of kind) value {
	if of == array {
		return s.value()
	}
	if s.peek() != '"' {
		s.unexpected("a key in quotes")
	}
	start := s.at
	key := s.quoted()
	if !s.accept(':') {
		s.unexpected(`":"`)
	}
	entry := s.value()
	entry.key, entry.offset = key, start
	return entry
}

func (s *scanner) sort(entries []value) {
	slices.SortStableFunc(entries, func(a, b value) int { return strings.Compare(a.key, b.key) })
	for i := 1; i < len(entries); i++ {
		if entries[i].key == entries[i-1].key {
			s.file.Fail(entries[i].offset, "the key %s is given twice, so one of its values would be lost; put them in an array", source.Excerpt(entries[i].key))
		}
	}
}

func (s *scanner) quoted() string {
	all, start := s.file.Text, s.at
	var out []byte // only once there is an escape
	from := start + 1
	for at := from; at < len(all) && all[at] != '\n'; {
		switch c := all[at]; {
		case c == '"':
			if s.at = at + 1; out == nil {
				return all[from:at]
			}
			return source.View(append(out, all[from:at]...))
		case c == '\\':
			r, size := s.escape(at)
			out = utf8.AppendRune(append(out, all[from:at]...), r)
			at, from = at+size, at+size
		case c < ' ':
			s.file.Fail(at, `a control character in a string must be written \u%04x`, c)
		default:
			at++
		}
	}
	s.file.Fail(start, `this string has no closing "`)
	return ""
}

func (s *scanner) escape(at int) (r rune, size int) {
	rest := s.file.Text[at:]
	if len(rest) > 1 {
		if i := strings.IndexByte(`tbnrf"/\`, rest[1]); i >= 0 {
			return rune("\t\b\n\r\f\"/\\"[i]), 2
		}
	}
	if r = codeUnit(rest); r >= 0 && !utf16.IsSurrogate(r) {
		return r, 6
	}
	if r >= 0 {
		if r = utf16.DecodeRune(r, codeUnit(rest[6:])); r != utf8.RuneError {
			return r, 12
		}
	}
	s.file.Fail(at, `%.6s is not an escape; for a backslash itself, write \\`, rest)
	return 0, 0
}

// codeUnit reads the \uXXXX that starts a text, or returns -1.
func codeUnit(escape string) rune {
	if len(escape) >= 6 && strings.HasPrefix(escape, `\u`) {
		if code, err := strconv.ParseUint(escape[2:6], 16, 16); err == nil {
			return rune(code)
		}
	}
	return -1
}
