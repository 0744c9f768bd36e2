package lint

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// A Row is a violation in words. Names are CURIEs where they have a well-known one.
type Row struct {
	Level, Rule, Subject, Label, Property, Value string
	// Text is the subject, the property and the value on one line, for a person to read.
	Text string
}

// Row puts a violation into words. Show is called only for a value that is an expression or an axiom.
func (r *Report) Row(v Violation, show func(kb.Term) string) Row {
	cell := func(t kb.Term) string {
		switch {
		case t == 0:
			return ""
		case t.Kind() == kb.IRI:
			return CURIE(t.Text())
		case t.Kind() == kb.Literal:
			return textOf(t)
		}
		return show(t)
	}
	row := Row{Level: v.Level.String(), Rule: v.Rule, Subject: cell(v.Subject), Label: r.label(v.Subject), Property: cell(v.Property), Value: cell(v.Value)}
	subject, value := labelled(row.Subject, row.Label), labelled(row.Value, r.label(v.Value))
	if v.Subject == 0 && Problem(v.Rule) != "" {
		row.Subject, subject = r.survey.ontologyIRI, "the ontology"
	}
	if v.Value.Kind() == kb.Literal && !strings.HasPrefix(row.Value, "?") {
		value = quoted(v.Value)
	}
	switch {
	case v.Value == 0 && Problem(v.Rule) != "" || row.Property == "" && value == "":
		row.Text = subject
	case v.Property.Text() == kb.Label.Text() && row.Value == row.Label:
		row.Text = row.Subject + " " + value
	case subject == "":
		row.Text = value
	default:
		row.Text = subject + ": " + strings.TrimSpace(row.Property+" "+value)
	}
	return row
}

// label returns a label of a term, always the same one, or "".
func (r *Report) label(name kb.Term) string {
	if t := r.survey.byIRI[name.Text()]; t != nil && name.Kind() == kb.IRI {
		return textOf(t.label)
	}
	return ""
}

func labelled(name, label string) string {
	if label == "" {
		return name
	}
	return name + " " + strconv.Quote(label)
}

// quoted shows white space for what it is, and keeps both ends of a long text, since that is where faults are.
func quoted(literal kb.Term) string {
	const most = 80
	text, _, language := literal.Literal()
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most*5/8]) + "…" + string(runes[len(runes)-most/4:])
	}
	if language != "" {
		return strconv.Quote(text) + "@" + language
	}
	return strconv.Quote(text)
}
