package kbl

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Speller writes single statements, for a file that is edited rather than written anew.
type Speller struct {
	abbreviator *source.Abbreviator
	kinds       *survey
}

// NewSpeller returns a speller for a file that will hold the statements, and can use the names of the known ones.
func NewSpeller(statements, known []kb.Term) *Speller {
	all := slices.Concat(statements, known)
	return &Speller{manchester.PrefixesOf(all).Abbreviator(), surveyKinds(all)}
}

// IRI returns a prefixed name or a full IRI.
func (s *Speller) IRI(iri string) string { return string(s.appendIRI(nil, iri)) }

func (s *Speller) appendIRI(b []byte, iri string) []byte {
	return manchester.AppendPrefixed(b, iri, s.abbreviator)
}

// Statement spells a statement whose first line has the given indentation. If explicit, it is in functional
// syntax, which leaves the reader nothing to infer.
func (s *Speller) Statement(statement kb.Term, indent string, explicit bool) string {
	p := printer{appendIRI: s.appendIRI, beforeAnnotations: "\n    " + indent}
	p.Name = func(b []byte, leaf kb.Term) []byte { return manchester.AppendShort(b, leaf, s.abbreviator) }
	if statement.Kind() == kb.Prefix || !explicit && s.kinds.areClear(statement) {
		p.statement(statement)
	} else {
		p.functional(statement)
	}
	return string(p.Out)
}
