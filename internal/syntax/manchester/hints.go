package manchester

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// hintAtValue says how to write a word that is no prefixed name, though it has a colon.
func hintAtValue(word string) string {
	switch prefix, local, _ := strings.Cut(word, ":"); {
	case strings.HasPrefix(local, "//") || prefix == "mailto" || prefix == "urn":
		return "; write a full IRI in brackets, as <" + word + ">"
	case len(prefix) > 10 && prefix[4] == '-' && prefix[10] == 'T':
		return `; for a value, write "` + word + `"^^xsd:dateTime`
	case prefix != "" && strings.Trim(prefix, "0123456789") == "":
		return `; for a value, write it in quotes, as "` + word + `"`
	}
	return ""
}

// notations are the marks of logic, and what to write for each.
var notations = [][2]string{
	{"⊓", "and"}, {"⊔", "or"}, {"¬", "not"}, {"∃", "r some C"}, {"∀", "r only C"}, {"⊤", "Thing"}, {"⊥", "Nothing"},
	{" -> ", "SubClassOf"}, {" => ", "SubClassOf"}, {" → ", "SubClassOf"}, {" < ", "SubClassOf"}, {" <= ", "SubClassOf"},
	{" = ", "EquivalentTo, or SameAs for individuals"}, {"is_a:", "A SubClassOf B"},
}

var apostrophe = source.Pattern(`(?:^|[\s(,{])'[^'\\"]*'(?:\pL|[^'"]*[^\s(,{'"\\]')`)

// addHint adds to an error the likely cause, where its line shows one.
func (p *Parser) addHint(err *error) {
	fault, ok := (*err).(*source.Error) //nolint:errorlint // the parser's own errors are not wrapped
	if !ok || fault.Line == 0 {
		return
	}
	line := strings.SplitN(p.File.Text, "\n", fault.Line+1)[fault.Line-1]
	if apostrophe().MatchString(line) {
		fault.Cause += `; write an apostrophe in a label with a backslash, as in 'Bell\'s palsy'`
	} else if !strings.Contains(fault.Cause, "did you mean") && len(line) < 1000 {
		fault.Cause += cmp.Or(hintAtNotation(line, fault.Column), p.hintAtLabel(line), hintAtFact(line, fault.Cause))
	}
}

func hintAtNotation(line string, column int) string {
	runes := []rune(" " + line)
	for _, notation := range notations {
		from := string(runes[min(column-1, len(runes)):])
		if (strings.HasPrefix(from, notation[0]) || strings.HasPrefix(string(runes[min(column, len(runes)):]), notation[0])) && !strings.Contains(line, "Rule:") {
			return fmt.Sprintf("; for %q, write %s", strings.TrimSpace(notation[0]), notation[1])
		}
	}
	return ""
}

// hintAtLabel looks for a label of several words that lacks its quotes.
func (p *Parser) hintAtLabel(line string) string {
	const longest = 8
	words := strings.Fields(line)
	for length := min(len(words), longest); length > 1 && p.base != nil; length-- {
		for i := range len(words) - length + 1 {
			if label := strings.Join(words[i:i+length], " "); len(p.base.labelled(p.base.byText(), label, anything)) > 0 && !strings.Contains(line, "'") {
				return "; a label with spaces needs quotes, as in '" + label + "'"
			}
		}
	}
	return ""
}

// hintAtFact is for three words that were read as a fact, though they are about classes.
func hintAtFact(line, cause string) string {
	words := strings.Fields(line)
	switch {
	case len(words) != 3 || !strings.HasSuffix(cause, "a class, not an individual"):
		return ""
	case KeywordFor(words[1]) != "":
		return "; between classes, write SubClassOf"
	case strings.HasPrefix(words[2], `"`):
		return "; to annotate it, use an annotation property such as rdfs:label or rdfs:comment"
	}
	return fmt.Sprintf("; for all members, write %s SubClassOf %s some %s", words[0], words[1], words[2])
}
