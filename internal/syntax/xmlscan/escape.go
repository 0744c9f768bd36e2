package xmlscan

import (
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var (
	textEscapes = [256]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#xD;"}
	attrEscapes = [256]string{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\r': "&#xD;", '\n': "&#xA;", '\t': "&#x9;"}
)

// AppendText appends text as the content of an element.
func AppendText(b []byte, text string) []byte { return source.AppendEscaped(b, text, &textEscapes) }

// AppendAttr appends a space and an attribute.
func AppendAttr(b []byte, name, value string) []byte {
	b = append(append(append(b, ' '), name...), `="`...)
	return append(source.AppendEscaped(b, value, &attrEscapes), '"')
}

// Holds reports whether XML 1.0 has every character that occurs in t.
func Holds(t kb.Term) bool {
	holds := true
	t.Walk(func(part kb.Term) bool {
		holds = holds && !strings.ContainsFunc(part.Text(), isForbidden)
		return holds
	})
	return holds
}

func isForbidden(r rune) bool { return r < ' ' && !isSpace(byte(r)) || r == 0xFFFE || r == 0xFFFF }

// SplitName splits an IRI before the longest ending that can be the local name of an element, which may be empty.
func SplitName(iri string) (space, local string) {
	start := len(iri)
	for at := len(iri); at > 0; {
		r, size := utf8.DecodeLastRuneInString(iri[:at])
		if !isNameRune(r) {
			break
		}
		if at -= size; isNameStart(r) && at > 0 {
			start = at
		}
	}
	return iri[:start], iri[start:]
}

// IsName reports whether s is an XML name without a colon.
func IsName(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return s != "" && isNameStart(first) && !strings.ContainsFunc(s, func(r rune) bool { return !isNameRune(r) })
}

func isNameStart(r rune) bool {
	if r < 0xC0 {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || r == '_'
	}
	return r <= 0x2FF && r != 0xD7 && r != 0xF7 || 0x370 <= r && r <= 0x1FFF && r != 0x37E || r == 0x200C || r == 0x200D ||
		0x2070 <= r && r <= 0x218F || 0x2C00 <= r && r <= 0x2FEF || 0x3001 <= r && r <= 0xD7FF ||
		0xF900 <= r && r <= 0xFDCF || 0xFDF0 <= r && r <= 0xFFFD || 0x10000 <= r && r <= 0xEFFFF
}

func isNameRune(r rune) bool {
	return isNameStart(r) || '0' <= r && r <= '9' || r == '-' || r == '.' || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsReserved reports whether XML forbids binding a prefix of one's own to the namespace.
func IsReserved(space string) bool {
	return space == Namespace || space == "http://www.w3.org/2000/xmlns/"
}
