package lint

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbctl/kbctl/kb"
)

// The rules about a term's annotations.

// values makes the rule that no value of some properties is faulty.
func values(isFaulty func(value kb.Term) bool, properties ...kb.Term) func(*check, *term) {
	return func(c *check, t *term) {
		for _, a := range t.annotations {
			if slices.Contains(properties, a.property) && isFaulty(a.value) {
				c.blame(t, a.property, a.value, a.statement)
			}
		}
	}
}

// paddedAnnotations leaves labels to their own rule.
func paddedAnnotations(c *check, t *term) {
	for _, a := range t.annotations {
		if a.property != kb.Label && isPadded(a.value) {
			c.blame(t, a.property, a.value, a.statement)
		}
	}
}

func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

func isPadded(value kb.Term) bool {
	text := textOf(value)
	return text != "" && (isSpace(text[0]) || isSpace(text[len(text)-1]))
}

func hasBreak(value kb.Term) bool { return strings.ContainsAny(textOf(value), "\t\n\r") }

func isNoBoolean(value kb.Term) bool { return value.Kind() != kb.Literal || value.Arg(1) != boolean }

func isUncapitalised(value kb.Term) bool {
	first, _ := utf8.DecodeRuneInString(textOf(value))
	return value.Kind() == kb.Literal && !unicode.IsUpper(first) && !unicode.IsDigit(first)
}

func saysObsolete(value kb.Term) bool {
	const word = "obsolete"
	text := textOf(value)
	return len(text) >= len(word) && strings.EqualFold(text[:len(word)], word)
}

func saysNotObsolete(value kb.Term) bool { return !saysObsolete(value) }

func misusedObsoleteLabel(c *check, t *term) {
	for _, a := range t.annotations {
		if a.property == kb.Label && saysObsolete(a.value) && t.name.Text() != obsoleteClass.Text() {
			c.blame(t, a.property, a.value, a.statement)
		}
	}
}

// isNoCURIE wants a prefix of two or more characters, a colon, and then something with no white space. An IRI will do too.
func isNoCURIE(value kb.Term) bool {
	if value.Kind() != kb.Literal {
		return false
	}
	prefix, local, _ := strings.Cut(textOf(value), ":")
	if len(prefix) < 2 || local == "" {
		return true
	}
	for i, b := range []byte(prefix) {
		isLetter, isDigit := 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_', '0' <= b && b <= '9'
		isJoint := (b == '.' || b == '-') && i < len(prefix)-1
		if !isLetter && (i == 0 || !isDigit && !isJoint) {
			return true
		}
	}
	return strings.ContainsAny(local, " \t\n\v\f\r")
}

// duplicates makes the rule that no two terms have the same value for one of some properties.
func duplicates(properties []kb.Term) func(*check, *term) {
	return func(c *check, t *term) {
		for _, a := range t.shared {
			if slices.Contains(properties, a.property) {
				c.blame(t, a.property, a.value, a.statement)
			}
		}
	}
}

// repeats makes the rule that no value of some properties is also that of a different one, among some others.
func repeats(properties, others []kb.Term) func(*check, *term) {
	return pairs(properties, func(a, b annotation) bool {
		return a.value == b.value && a.property != b.property && slices.Contains(others, b.property)
	})
}

// multiple makes the rule that none of some properties has two values.
func multiple(properties []kb.Term) func(*check, *term) {
	return pairs(properties, func(a, b annotation) bool { return a.property == b.property && a.value != b.value })
}

func pairs(properties []kb.Term, clash func(a, b annotation) bool) func(*check, *term) {
	return func(c *check, t *term) {
		for _, a := range t.annotations {
			if slices.Contains(properties, a.property) && slices.ContainsFunc(t.annotations, func(b annotation) bool { return clash(a, b) }) {
				c.blame(t, a.property, a.value, a.statement)
			}
		}
	}
}

func missingLabel(c *check, t *term) {
	if t.is(isDescribed) && t.label == 0 && !t.is(isSubset) {
		c.blame(t, kb.Label, 0, t.place())
	}
}

func missingDefinition(c *check, t *term) {
	if t.is(isDescribed) && !t.is(hasDefinition|isIndividual|isSubset) {
		c.blame(t, definition, 0, t.place())
	}
}

// needs makes the rule that the header has one of some properties.
func needs(iris ...string) func(*check, *term) {
	return func(c *check, t *term) {
		if !slices.ContainsFunc(t.annotations, func(a annotation) bool { return slices.Contains(iris, a.property.Text()) }) {
			c.blame(t, property(iris[0]), 0, 0)
		}
	}
}

func undeclaredSubset(c *check, t *term) {
	if len(t.asSubset) > 0 && !t.is(isSubset) {
		c.blame(t, subPropertyOf, 0, slices.MinFunc(t.asSubset, kb.Compare))
	}
}

func undeclaredSynonymType(c *check, t *term) {
	if len(t.asSynonymType) > 0 && !t.is(isSynonymType) {
		c.blame(t, subPropertyOf, 0, slices.MinFunc(t.asSynonymType, kb.Compare))
	}
}
