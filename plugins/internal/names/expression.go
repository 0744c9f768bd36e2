package names

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Expression reads Manchester syntax: kb.ClassExpressions, kb.DataRanges or kb.ObjectPropertyExpressions.
func (x *Index) Expression(text string, want kb.Category) (kb.Term, error) {
	const deepest = 200
	spelt, written, err := x.spellOut(strings.ReplaceAll(keyOf(text), "\n", " "), want)
	if err != nil {
		return 0, err
	}
	file := &source.File{Text: spelt, MaxDepth: deepest}
	for iri := range written {
		file.Imported = append(file.Imported, x.Entities(iri)...)
	}
	var t kb.Term
	p := manchester.NewParser(file, manchester.Lines, nil)
	_, err = p.Parse(func() {
		switch want {
		case kb.ClassExpressions:
			t = p.ClassExpression()
		case kb.DataRanges:
			t = p.DataRange()
		default:
			t = p.ObjectProperty()
		}
		if p.Token.Text != "" {
			p.Unexpected(`"and", "or" or the end`)
		}
		p.FailOnParameters(t, nil)
	})
	if fault, ok := errors.AsType[*source.Error](err); ok {
		for iri, name := range written {
			fault.Cause = strings.ReplaceAll(fault.Cause, source.Excerpt("<"+iri+">"), source.Excerpt(name))
		}
		return 0, fmt.Errorf("in %s: %s", source.Excerpt(text), strings.TrimSuffix(fault.Cause, "; raise the limit with --max-depth"))
	} else if t == 0 {
		return 0, fmt.Errorf("%s is not %s", source.Excerpt(text), want)
	}
	for _, entity := range kb.Signature(t) {
		if err := x.Check(written[entity.Text()], entity); err != nil {
			return 0, err
		}
	}
	return t, nil
}

var (
	// A token is a string, the mark of a language or a datatype, an IRI, a word, or any other character.
	token   = source.Pattern(`^(?:"(?:[^"\\]|\\.)*"|@[\w-]+|<[A-Za-z][^<> ]*>|[^ ()\[\]{},"<>=^≤≥]+|.)`)
	notName = source.Pattern(`^(?:[ ()\[\]{},<>=^≤≥]|["@].*|[-+]?[\d.]+(?:[eE][-+]?\d+)?[fF]?|and|or|not|that|some|only|value|min|max|exactly|Self|inverse|` +
		`true|false|length|minLength|maxLength|pattern|langRange|totalDigits|fractionDigits)$`)
)

// spellOut puts a full IRI for each name, and also returns how each was written.
func (x *Index) spellOut(text string, want kb.Category) (spelt string, written map[string]string, err error) {
	var out strings.Builder
	written = map[string]string{}
	for text != "" {
		name := token().FindString(text)
		if text[0] == '\'' || out.Len() == 0 && x.lostQuote(text) {
			name = x.quoted(text)
		}
		if text = text[len(name):]; notName().MatchString(name) {
			out.WriteString(name)
			continue
		}
		kinds := Any &^ manchester.Properties
		if next, _, _ := strings.Cut(strings.TrimLeft(text, " )"), " "); want == kb.ObjectPropertyExpressions || manchester.IsRestriction(strings.TrimRight(next, ")")) {
			kinds = manchester.ObjectProperty | manchester.DataProperty
		}
		iri, err := x.Find(name, kinds)
		if _, unknown := errors.AsType[*Unknown](err); unknown && (name == "integer" || name == "decimal" || name == "float" || name == "string") {
			iri = kb.XSD + name
		} else if err != nil {
			return "", nil, err
		}
		written[iri] = name
		out.WriteString("<" + iri + ">")
	}
	return out.String(), written, nil
}

// lostQuote reports whether the text starts with a label whose first quote a spreadsheet has swallowed.
func (x *Index) lostQuote(text string) bool {
	name := x.quoted(text)
	label, quoted := unquote(name)
	return quoted && x.labels[label] != nil
}

// quoted returns the label that the text starts with, and its quotes. Apostrophes in it need no escape.
func (x *Index) quoted(text string) (name string) {
	const longest = 1000
	for end := 1; end < min(len(text), longest); end++ {
		if text[end] != '\'' || text[end-1] == '\\' || end+1 < len(text) && !strings.ContainsRune(" (),}[", rune(text[end+1])) {
			continue
		}
		if label, _ := unquote(text[:end+1]); x.labels[label] != nil {
			return text[:end+1]
		} else if name == "" {
			name = text[:end+1]
		}
	}
	if name == "" {
		return text
	}
	return name
}
