package source

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Labels has the label that a comment shows for each IRI: one in English or no language, if there is any.
type Labels map[string]kb.Term

// LabelsOf returns the labels that the statements give.
func LabelsOf(statements []kb.Term) Labels {
	labels := Labels{}
	for _, s := range statements {
		if s = s.Bare(); s.Kind() != kb.AnnotationAssertion || s.Arg(0) != kb.Label || s.Arg(2).Kind() != kb.Literal {
			continue
		}
		iri, label := s.Arg(1).Text(), s.Arg(2)
		if old := labels[iri]; old == 0 || IsForeign(old) && !IsForeign(label) ||
			IsForeign(old) == IsForeign(label) && kb.Compare(label, old) < 0 {
			labels[iri] = label
		}
	}
	return labels
}

// Of returns a term's label on one line, or "".
func (l Labels) Of(iri string) string {
	if l[iri] == 0 {
		return ""
	}
	return strings.Join(strings.Fields(l[iri].Arg(0).Text()), " ")
}

// IsForeign reports whether a term is a text in a language other than English.
func IsForeign(t kb.Term) bool {
	if t.Kind() != kb.Literal {
		return false
	}
	_, _, language := t.Literal()
	return language != "" && language != "en" && !strings.HasPrefix(language, "en-")
}
