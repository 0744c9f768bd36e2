package xmlscan

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Name is the name of an element or attribute. Tag is how it was written.
type Name struct{ Space, Local, Tag string }

// An Attr is an attribute other than a namespace declaration.
type Attr struct {
	Name
	Value  string
	Offset int
}

// An Element is a start tag. Its Attrs are valid until the next element is opened.
type Element struct {
	Name
	Attrs          []Attr
	Base, Language string // xml:base and xml:lang, its own or inherited
	Offset         int
}

// Attr returns the value of the attribute with the given local name.
func (e *Element) Attr(local string) (value string, ok bool) {
	for i := range e.Attrs {
		if e.Attrs[i].Local == local {
			return e.Attrs[i].Value, true
		}
	}
	return "", false
}

// A Binding gives a prefix its namespace.
type Binding struct{ Prefix, Space string }

// Bindings returns the namespace declarations in force, by prefix.
func (s *Scanner) Bindings() []Binding {
	var bindings []Binding
	for _, prefix := range slices.Sorted(maps.Keys(s.namespaces)) {
		if space := s.namespaces[prefix]; space != "" {
			bindings = append(bindings, Binding{prefix, space})
		}
	}
	return bindings
}

func (s *Scanner) top() *scope { return &s.open[len(s.open)-1] }

func (s *Scanner) startTag() Element {
	own := scope{base: s.file.Base, offset: s.at, shadowed: len(s.shadowed)}
	if len(s.open) > 0 {
		own.base, own.language = s.top().base, s.top().language
	}
	s.at++
	own.tag = s.name("the name of an element")
	s.attributes()
	s.Allowance.Use(own.offset, own.base)
	s.Allowance.Use(own.offset, own.language)
	for i := range s.attrs {
		a := &s.attrs[i]
		a.Name = s.qualify(a.Tag, a.Offset, false)
		switch a.Tag {
		case "xml:base":
			own.base = iri.Resolve(own.base, a.Value)
		case "xml:lang":
			own.language = a.Value
		}
	}
	s.open = append(s.open, own)
	return Element{s.qualify(own.tag, own.offset, true), s.attrs, own.base, own.language, own.offset}
}

// attributes reads to the end of a start tag, and binds the namespaces that it declares.
func (s *Scanner) attributes() {
	s.attrs = s.attrs[:0]
	for {
		s.skipSpace()
		if s.empty = s.accept("/>"); s.empty || s.accept(">") {
			break
		}
		start := s.at
		tag := s.name(`an attribute, ">" or "/>"`)
		s.expect("=")
		raw, offset := s.quoted()
		s.attrs = append(s.attrs, Attr{Name{Tag: tag}, s.attributeValue(raw, offset), start})
	}
	s.checkRepeats()
	s.attrs = slices.DeleteFunc(s.attrs, func(a Attr) bool {
		prefix, declares := strings.CutPrefix(a.Tag, "xmlns:")
		if a.Tag == "xmlns" {
			prefix, declares = "", true
		}
		if declares {
			s.shadowed = append(s.shadowed, Binding{prefix, s.namespaces[prefix]})
			s.namespaces[prefix] = a.Value
		}
		return declares
	})
}

func (s *Scanner) checkRepeats() {
	if len(s.attrs) < 2 {
		return
	}
	seen := map[string]bool{}
	for _, a := range s.attrs {
		if seen[a.Tag] {
			s.file.Fail(a.Offset, "the attribute %s is given twice", source.Excerpt(a.Tag))
		}
		seen[a.Tag] = true
	}
}

func (s *Scanner) attributeValue(raw string, offset int) string {
	plain := true
	for i := range len(raw) {
		if c := raw[i]; c > '<' {
			continue
		} else if c == '<' {
			s.file.Fail(offset+i, `"<" in the value of an attribute; is a quote missing, or should it be &lt;?`)
		} else if c == '&' || c < ' ' {
			plain = false
		}
	}
	if plain {
		return raw
	}
	return s.expand(raw, offset, true)
}

// quoted reads a string in either kind of quotes, and returns what is between them and where that starts.
func (s *Scanner) quoted() (raw string, offset int) {
	if s.skipSpace(); !s.sees(`"`) && !s.sees("'") {
		s.unexpected("a value in quotes")
	}
	start := s.at
	s.at++
	return s.until(s.text[start:s.at], "quote", start), start + 1
}

func (s *Scanner) name(want string) string {
	start, end, bits := s.at, s.at, byte(0)
	for ; end < len(s.text) && inName[s.text[end]]; end++ {
		bits |= s.text[end]
	}
	if bits >= utf8.RuneSelf { // a no-break space, pasted from a page, is no part of a name
		if i := strings.IndexFunc(s.text[start:end], unicode.IsSpace); i >= 0 {
			end = start + i
		}
	}
	if end == start {
		s.unexpected(want)
	}
	s.at = end
	return s.text[start:end]
}

var inName = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c == ':' || isNameRune(rune(c))
	}
	return table
}()

func (s *Scanner) qualify(tag string, offset int, isElement bool) Name {
	colon := strings.IndexByte(tag, ':')
	if colon < 0 && !isElement {
		return Name{"", tag, tag}
	}
	prefix := tag[:max(colon, 0)]
	space := s.namespaces[prefix]
	s.Allowance.Use(offset, space)
	if space == "" && colon >= 0 {
		s.file.Fail(offset, "the prefix %s is not declared%s", source.Excerpt(prefix),
			source.DidYouMean(prefix, slices.Collect(maps.Keys(s.namespaces))))
	}
	return Name{space, tag[colon+1:], tag}
}

// endTag closes the open element if its end tag comes next.
func (s *Scanner) endTag() bool {
	start := s.at
	if !s.accept("</") {
		return false
	}
	if tag, top := s.name("the name of an element"), s.top(); tag != top.tag {
		s.file.Fail(start, "found </%.60s>, but <%.60s> of line %d is still open", tag, top.tag, s.file.Line(top.offset))
	}
	s.expect(">")
	s.close()
	return true
}

func (s *Scanner) close() {
	first := s.top().shadowed
	for _, b := range s.shadowed[first:] {
		s.namespaces[b.Prefix] = b.Space
	}
	s.shadowed, s.open, s.empty = s.shadowed[:first], s.open[:len(s.open)-1], false
}
