package iri

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

var forbidden = func() (table [256]bool) {
	for c := range table {
		table[c] = c <= ' ' || c >= 0x7F || strings.IndexByte("<>\"{}|^`\\", byte(c)) >= 0
	}
	return table
}()

// IsPlain reports whether a name is all ASCII, and has no character that an IRI may not hold.
func IsPlain(name string) bool {
	for i := range len(name) {
		if forbidden[name[i]] {
			return false
		}
	}
	return true
}

// IsWellFormed reports whether a name has none of the characters that the syntaxes of RDF forbid in an IRI.
func IsWellFormed(name string) bool {
	for i := range len(name) {
		if c := name[i]; forbidden[c] && c < 0x7F {
			return false
		}
	}
	return true
}

// isUnseen reports whether a character shows as a blank or not at all. The joiners are part of words in Persian and Indic scripts.
func isUnseen(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Cf, r) && r != '\u200C' && r != '\u200D' || r == 0xFFFE || r == 0xFFFF
}

// Mend returns a name without what cannot be seen at its ends, and with percent-escapes for what else cannot be seen or is forbidden.
func Mend(name string) string {
	if IsPlain(name) {
		return name
	}
	var mended strings.Builder
	for _, r := range strings.TrimFunc(name, isUnseen) {
		if !isUnseen(r) && (r >= utf8.RuneSelf || !forbidden[r]) {
			mended.WriteRune(r)
			continue
		}
		for _, b := range utf8.AppendRune(nil, r) {
			fmt.Fprintf(&mended, "%%%02X", b)
		}
	}
	return mended.String()
}

// MendLanguage returns a language tag in the form that RDF asks for. One that starts with no language becomes a private one.
func MendLanguage(tag string) string {
	tag = strings.ReplaceAll(tag, "_", "-")
	if first, _, _ := strings.Cut(tag, "-"); strings.ContainsAny(first, "0123456789") {
		return "x-" + tag
	}
	return tag
}
