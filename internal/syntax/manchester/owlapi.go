package manchester

import (
	"regexp"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// The OWL API writes some things that Manchester syntax has no place for.

// looseNumber returns the literal for a float that is no number, or a decimal that ends in its point; else zero.
func looseNumber(word string) kb.Term {
	switch word {
	case "INFf", "+INFf", "Infinityf":
		return kb.TypedLiteral("INF", xsdFloat)
	case "-INFf", "-Infinityf":
		return kb.TypedLiteral("-INF", xsdFloat)
	case "NaNf":
		return kb.TypedLiteral("NaN", xsdFloat)
	}
	whole, fraction, pointed := strings.Cut(word, ".")
	if !pointed || numberType(whole) != xsdInteger || numberType(word) != 0 {
		return 0
	}
	switch numberType(whole + ".0" + fraction) {
	case xsdDecimal:
		return kb.TypedLiteral(word, xsdDecimal)
	case xsdFloat:
		return kb.TypedLiteral(word[:len(word)-1], xsdFloat)
	}
	return 0
}

var keywordFrame = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^ ([A-Za-z]+)[ \t\r]*(?:\n|$)`) })

// findKeywordNames finds where a reserved word that has a frame of its own is a name: wherever it could not be the keyword.
func (s *scanner) findKeywordNames() {
	declared, text := map[string]bool{}, s.File.Text
	for heading := range entityFrames {
		for _, rest, found := strings.Cut(text, heading); found; _, rest, found = strings.Cut(rest, heading) {
			if word, _, _ := strings.Cut(rest[:min(len(rest), 20)], "\n"); isReserved(strings.TrimSpace(word)) && keywordFrame().MatchString(word) {
				declared[strings.TrimSpace(word)] = true
			}
		}
	}
	if len(declared) == 0 {
		return
	}
	names, afterOperand := map[int]bool{}, false
	for s.Seek(0); s.Token.Text != ""; {
		if s.Token.Text == "[" { // facets are not tokens
			s.Seek(s.Token.Start + max(1, strings.IndexByte(text[s.Token.Start:], ']')))
			continue
		}
		t := s.Next()
		next := s.Token
		beforeOperand := next.IsName() && !IsRestriction(next.Text) || next.Text == "(" || next.Text == "{" || next.Text == "not" || next.Text == "inverse" ||
			declared[next.Text] && (afterOperand || !isOperator(next.Text))
		isKeyword := isOperator(t.Text) && beforeOperand && (afterOperand || t.Text == "not" || t.Text == "inverse")
		names[t.Start] = declared[t.Text] && !isKeyword
		afterOperand = names[t.Start] || t.IsName() && (t.Text == "Self" || !IsRestriction(t.Text)) && t.Text != "o" || strings.IndexByte(`)}]"`, t.first()) >= 0
	}
	s.keywordNames = names
}

func isOperator(word string) bool {
	switch word {
	case "and", "or", "that", "some", "only", "not", "inverse":
		return true
	}
	return false
}
