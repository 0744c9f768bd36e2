package edit

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// The annotation properties that the OBO Foundry's conventions use.
const (
	definition         = names.OBO + "IAO_0000115"
	preferredTerm      = names.OBO + "IAO_0000111"
	alternativeTerm    = names.OBO + "IAO_0000118"
	obsolescenceReason = names.OBO + "IAO_0000231"
	replacedBy         = names.OBO + "IAO_0100001"
	consider           = names.OboInOwl + "consider"
	exactSynonym       = names.OboInOwl + "hasExactSynonym"
	crossReference     = names.OboInOwl + "hasDbXref"
	oboID              = names.OboInOwl + "id"

	// termsMerged is a reason for obsolescence.
	termsMerged = names.OBO + "IAO_0000227"
)

func annotation(property string, subject, value kb.Term) kb.Term {
	return kb.New(kb.AnnotationAssertion, kb.Leaf(kb.AnnotationProperty, property), kb.Leaf(kb.IRI, subject.Text()), value)
}

// propertyOf returns the property with which a statement annotates a term, or "".
func propertyOf(statement, term kb.Term) string {
	if s := statement.Bare(); s.Kind() == kb.AnnotationAssertion && s.Arg(1).Kind() == kb.IRI && s.Arg(1).Text() == term.Text() {
		return s.Arg(0).Text()
	}
	return ""
}

// textOf returns the text of an annotation's value, or "" if that is no literal.
func textOf(statement kb.Term) string {
	if s := statement.Bare(); s.Kind() == kb.AnnotationAssertion && s.Arg(2).Kind() == kb.Literal {
		return s.Arg(2).Arg(0).Text()
	}
	return ""
}

// withText returns an annotation with another text, in the same language and with the same annotations.
func withText(statement kb.Term, text string) kb.Term {
	s := statement.Bare()
	value := kb.New(kb.Literal, kb.Leaf(kb.Text, text), s.Arg(2).Arg(1))
	return kb.Annotate(kb.New(kb.AnnotationAssertion, s.Arg(0), s.Arg(1), value), statement.Annotations()...)
}

// refersByID reports whether an axiom names a term as another's successor in a literal, as older files do.
func refersByID(axiom, term kb.Term) bool {
	text := textOf(axiom)
	return text != "" && (axiom.Arg(0).Text() == replacedBy || axiom.Arg(0).Text() == consider) && (text == term.Text() || text == names.ID(term.Text()))
}
