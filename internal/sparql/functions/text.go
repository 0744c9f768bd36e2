package functions

import (
	"encoding/hex"
	"hash"
	"net/url"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/kbctl/kbctl/internal/sparql/term"
)

func plain(text string) term.Term { return term.Text(text, "") }

func isPlain(t term.Term) bool { return t.Datatype == term.XSDString }

func ofText(f func(term.Term) term.Term) Function {
	return unary(func(t term.Term) term.Term {
		if !t.IsText() {
			return term.Term{}
		}
		return f(t)
	})
}

// ofTexts takes two strings, of which the second has no language or that of the first.
func ofTexts(f func(s term.Term, part string) term.Term) Function {
	return binary(func(s, t term.Term) term.Term {
		if !s.IsText() || !t.IsText() || t.Language != "" && t.Language != s.Language {
			return term.Term{}
		}
		return f(s, t.Value)
	})
}

func search(found func(text, part string) bool) Function {
	return ofTexts(func(s term.Term, part string) term.Term { return Boolean(found(s.Value, part)) })
}

// recase uses the full mappings of Unicode, by which ß becomes SS.
func recase(ascii func(string) string, full func(language.Tag, ...cases.Option) cases.Caser) Function {
	return ofText(func(t term.Term) term.Term {
		if utf8.RuneCountInString(t.Value) == len(t.Value) {
			return term.Text(ascii(t.Value), t.Language)
		}
		return term.Text(full(language.Und).String(t.Value), t.Language)
	})
}

func digest(start func() hash.Hash) Function {
	return unary(func(t term.Term) term.Term {
		if !isPlain(t) {
			return term.Term{}
		}
		h := start()
		h.Write([]byte(t.Value))
		return plain(hex.EncodeToString(h.Sum(nil)))
	})
}

func before(s term.Term, part string) term.Term {
	if text, _, found := strings.Cut(s.Value, part); found {
		return term.Text(text, s.Language)
	}
	return plain("")
}

func after(s term.Term, part string) term.Term {
	if _, text, found := strings.Cut(s.Value, part); found {
		return term.Text(text, s.Language)
	}
	return plain("")
}

func encodeForURI(t term.Term) term.Term {
	return plain(strings.ReplaceAll(url.QueryEscape(t.Value), "+", "%20"))
}

func substring(_ *Context, args []term.Term) term.Term {
	var bounds []float64
	for _, arg := range args[1:] {
		n := numberOf(arg)
		if n.rank == notNumeric || !args[0].IsText() {
			return term.Term{}
		}
		bounds = append(bounds, n.round().in(double))
	}
	position := 0.0
	return term.Text(strings.Map(func(r rune) rune {
		if position++; position >= bounds[0] && (len(bounds) == 1 || position < bounds[0]+bounds[1]) {
			return r
		}
		return -1
	}, args[0].Value), args[0].Language)
}

func concat(c *Context, args []term.Term) term.Term {
	var text strings.Builder
	tag := ""
	for i, arg := range args {
		if !arg.IsText() {
			return term.Term{}
		}
		if i == 0 {
			tag = arg.Language
		} else if tag != arg.Language {
			tag = ""
		}
		c.checkLength(text.Len() + len(arg.Value))
		text.WriteString(arg.Value)
	}
	return term.Text(text.String(), tag)
}

func languageMatches(tag, pattern term.Term) term.Term {
	if !isPlain(tag) || !isPlain(pattern) {
		return term.Term{}
	}
	if pattern.Value == "*" {
		return Boolean(tag.Value != "")
	}
	return Boolean(strings.HasPrefix(strings.ToLower(tag.Value)+"-", strings.ToLower(pattern.Value)+"-"))
}
