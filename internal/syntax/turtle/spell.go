package turtle

import "github.com/kbctl/kbctl/internal/syntax/source"

// PrefixComment starts the comments in which N-Triples keep prefixes.
const PrefixComment = prefixComment

// Bracketed returns an IRI in angle brackets.
func Bracketed(iri string) string {
	return "<" + string(source.AppendEscaped(nil, iri, &iriEscapes)) + ">"
}

// Escaped returns text as it stands between quotes, on one line.
func Escaped(text string) string { return string(source.AppendEscaped(nil, text, &stringEscapes)) }
