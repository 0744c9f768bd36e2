package source

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Subject returns the leaf that a statement is about, as Protégé would file it: the entity declared,
// the IRI annotated, the subclass, the individual of a fact. It is zero for a general axiom or a rule.
func Subject(statement kb.Term) kb.Term {
	s := statement.Bare()
	args := s.Args()
	var subject kb.Term
	switch s.Kind() {
	case kb.Prefix, kb.Ontology, kb.Import, kb.Annotation, kb.UniqueNames:
	case kb.AnnotationAssertion, kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion,
		kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion:
		subject = args[1]
	case kb.SubObjectPropertyOf:
		if subject = args[0]; subject.Kind() == kb.ObjectPropertyChain {
			subject = args[1]
		}
	default:
		subject = args[0]
	}
	if kind := subject.Kind(); kind.IsEntity() || kind == kb.IRI || kind == kb.AnonymousIndividual {
		return subject
	}
	return 0
}

// Sort puts statements in the order in which files list them: the header, then everything about each
// subject together, by IRI, then the rest. The order depends on content alone, so one edit moves no other line.
func Sort(statements []kb.Term) {
	type entry struct {
		subject         string
		statement, bare kb.Term
		section         int8
	}
	entries := make([]entry, len(statements))
	for i, s := range statements {
		e := entry{subject: Subject(s).Text(), statement: s, bare: s.Bare()}
		if s.Box()&(kb.PrefixBox|kb.HeaderBox) != 0 {
			e.section = -1
		} else if e.subject == "" {
			e.section = 1
		}
		entries[i] = e
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.section != b.section {
			return cmp.Compare(a.section, b.section)
		}
		if c := strings.Compare(a.subject, b.subject); c != 0 {
			return c
		}
		if c := kb.Compare(a.bare, b.bare); c != 0 {
			return c
		}
		return kb.Compare(a.statement, b.statement)
	})
	for i, e := range entries {
		statements[i] = e.statement
	}
}

// HasAnonymous reports whether an anonymous individual occurs in the term.
func HasAnonymous(t kb.Term) bool {
	return t.Kind() == kb.AnonymousIndividual || slices.ContainsFunc(t.Args(), HasAnonymous)
}

// CompareIRIs orders as the OWL API does: by namespace, and then by the XML name that ends the IRI.
func CompareIRIs(a, b string) int {
	i, j := nameStart(a), nameStart(b)
	return cmp.Or(strings.Compare(a[:i], b[:j]), strings.Compare(a[i:], b[j:]))
}

func nameStart(iri string) int {
	start := len(iri)
	for i := len(iri) - 1; i >= 0; i-- {
		switch c := iri[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z', c == '_', c >= 0x80:
			start = i
		case (c < '0' || c > '9') && c != '-' && c != '.':
			return start
		}
	}
	return start
}
