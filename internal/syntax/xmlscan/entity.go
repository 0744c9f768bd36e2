package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// An entity is a general entity that the DOCTYPE declares.
type entity struct {
	value               string
	external, expanding bool
}

var predefined = map[string]byte{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// doctype reads from after "<!DOCTYPE" to the end of the declaration.
func (s *Scanner) doctype() {
	s.skipDeclaration("[>")
	if s.accept("[") {
		for s.skipMisc(); !s.accept("]"); s.skipMisc() {
			s.declaration()
		}
	}
	s.expect(">")
}

func (s *Scanner) declaration() {
	start := s.at
	switch {
	case s.accept("%"):
		s.name("the name of a parameter entity")
		s.expect(";")
		return
	case s.accept("<!ENTITY"):
		s.entityDeclaration()
	case s.accept("<!ATTLIST"):
		if s.skipDeclaration(">") {
			s.file.Fail(start, "default values in <!ATTLIST> are not supported; write the attributes on their elements")
		}
	case !s.accept("<!ELEMENT") && !s.accept("<!NOTATION"):
		s.unexpected(`a declaration such as <!ENTITY …>, or "]"`)
	}
	s.skipDeclaration(">")
	s.expect(">")
}

// skipDeclaration skips up to one of the bytes in stops, and reports whether it passed a quoted value.
func (s *Scanner) skipDeclaration(stops string) (quoted bool) {
	for s.at < len(s.text) && strings.IndexByte(stops, s.text[s.at]) < 0 {
		if s.sees(`"`) || s.sees("'") {
			s.quoted()
			quoted = true
		} else {
			s.at++
		}
	}
	return quoted
}

func (s *Scanner) entityDeclaration() {
	if s.skipSpace(); s.accept("%") {
		return
	}
	name := s.name("the name of an entity")
	s.skipSpace()
	e := &entity{external: s.sees("SYSTEM") || s.sees("PUBLIC")}
	if !e.external {
		e.value = s.replacementText(s.quoted())
		if s.skipSpace(); !s.sees(">") {
			s.unexpected(`">"`)
		}
	}
	if s.entities[name] == nil {
		s.entities[name] = e
	}
}

// replacementText expands character references, which XML does when an entity is declared.
func (s *Scanner) replacementText(raw string, offset int) string {
	var out []byte
	for {
		i := strings.Index(raw, "&#")
		if i < 0 {
			return string(out) + raw
		}
		name := s.referenceName(raw[i:], offset)
		out = utf8.AppendRune(append(out, raw[:i]...), s.character(name, offset))
		raw = raw[i+len(name)+2:]
	}
}

// expand replaces the references in raw, which starts at offset.
func (s *Scanner) expand(raw string, offset int, inAttribute bool) string {
	if !inAttribute && strings.IndexByte(raw, '&') < 0 {
		return raw
	}
	return source.View(s.appendExpanded(make([]byte, 0, len(raw)+48), raw, offset, inAttribute))
}

func (s *Scanner) appendExpanded(out []byte, raw string, offset int, inAttribute bool) []byte {
	for i := 0; i < len(raw); i++ {
		c := raw[i]
		if c != '&' {
			if inAttribute && isSpace(c) {
				c = ' '
			}
			out = append(out, c)
			continue
		}
		at := offset
		if s.nesting == 0 {
			at += i
		}
		name := s.referenceName(raw[i:], at)
		i += len(name) + 1
		if name[0] == '#' {
			out = utf8.AppendRune(out, s.character(name, at))
		} else if c, ok := predefined[name]; ok {
			out = append(out, c)
		} else {
			out = s.appendEntity(out, name, at, inAttribute)
		}
	}
	return out
}

// referenceName returns what stands between the "&" that starts text and its ";".
func (s *Scanner) referenceName(text string, offset int) string {
	end := 1
	for end < len(text) && (inName[text[end]] || end == 1 && text[end] == '#') {
		end++
	}
	if end == 1 || end == len(text) || text[end] != ';' {
		s.file.Fail(offset, `"&" starts a reference such as &lt;; for the character itself, write &amp;`)
	}
	return text[1:end]
}

func (s *Scanner) character(name string, offset int) rune {
	digits, radix := name[1:], 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, radix = hex, 16
	}
	code, err := strconv.ParseUint(digits, radix, 31)
	if err != nil || code == 0 || !utf8.ValidRune(rune(code)) {
		s.file.Fail(offset, "&%.20s; is not a character", name)
	}
	return rune(code)
}

func (s *Scanner) appendEntity(out []byte, name string, offset int, inAttribute bool) []byte {
	e := s.entities[name]
	switch {
	case e == nil:
		s.file.Fail(offset, "the entity &%.60s; is not declared in this file's DOCTYPE", name)
	case e.external:
		s.file.Fail(offset, "the entity &%.60s; is external, and external entities are never read", name)
	case e.expanding:
		s.file.Fail(offset, "the entity &%.60s; is defined in terms of itself", name)
	case strings.IndexByte(e.value, '<') >= 0:
		s.file.Fail(offset, "the entity &%.60s; holds markup; only entities that hold text are supported", name)
	}
	s.Allowance.Spend(offset, len(e.value))
	e.expanding = true
	s.nesting++
	s.file.CheckDepth(offset, s.nesting)
	out = s.appendExpanded(out, e.value, offset, inAttribute)
	s.nesting--
	e.expanding = false
	return out
}
