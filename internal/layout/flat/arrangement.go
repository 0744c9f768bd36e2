package flat

import (
	"cmp"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The sections of a file. Declarations have one for each kind of entity, and so have terms.
const (
	prefixes = iota
	name
	imports
	annotations
	declarations
	lastDeclarations = declarations + 20
	terms            = lastDeclarations + 1
	general          = terms + 1000
	strays           = general + 1 // statements about a term that stand apart from its banner
)

var headerSections = map[kb.Kind]int{kb.Prefix: prefixes, kb.Ontology: name, kb.Import: imports, kb.Annotation: annotations}

// termSections has the order in which the OWL API writes terms in functional syntax.
var termSections = map[kb.Kind]int{
	kb.AnnotationProperty: terms, kb.ObjectProperty: terms + 1, kb.DataProperty: terms + 2,
	kb.Datatype: terms + 3, kb.Class: terms + 4, kb.NamedIndividual: terms + 5,
}

// An arrangement gives a statement the key of its block.
type arrangement func(statement kb.Term) edit.Key

// arrangement returns the one that fits a sample of the file best.
func (l *list) arrangement() arrangement {
	const sampleSize = 500
	best, most := l.withHeader(l.byTerm), -1
	if l.newBanner != nil {
		return best
	}
	for _, body := range []arrangement{l.bySubject, l.declaredBySubject, l.byTerm, l.byKind} {
		keyOf := l.withHeader(body)
		var keys []edit.Key
		for i := 0; i < len(l.items); i += len(l.items)/sampleSize + 1 {
			keys = append(keys, keyOf(l.items[i].statement))
		}
		sorted := edit.Ascending(keys, func(a, b edit.Key) int { return cmp.Or(a.Section-b.Section, source.CompareIRIs(a.Name, b.Name)) })
		if len(sorted) > most {
			best, most = keyOf, len(sorted)
		}
		if 3*most < 2*len(keys) { // a file in an order of its own is best served by keeping each subject together
			best = l.withHeader(l.declaredBySubject)
		}
	}
	return best
}

func (l *list) withHeader(body arrangement) arrangement {
	return func(s kb.Term) edit.Key {
		if section, ok := headerSections[s.Bare().Kind()]; ok {
			return edit.Key{Section: section}
		}
		return body(s)
	}
}

// bySubject is how kbctl writes: all about each name together.
func (l *list) bySubject(s kb.Term) edit.Key {
	if subject, _ := l.Subject(s); subject != "" {
		return edit.Key{Section: terms, Name: subject}
	}
	return edit.Key{Section: general}
}

// declaredBySubject is the same, after the declarations.
func (l *list) declaredBySubject(s kb.Term) edit.Key {
	if bare := s.Bare(); bare.Kind() == kb.Declaration {
		return edit.Key{Section: declarations + edit.Rank(bare.Arg(0)), Name: bare.Arg(0).Text()}
	}
	return l.bySubject(s)
}

// byTerm is how the OWL API writes functional syntax: declarations, the terms of each kind, and the rest.
func (l *list) byTerm(s kb.Term) edit.Key {
	subject, kind := l.Subject(s)
	switch bare := s.Bare(); {
	case bare.Kind() == kb.Declaration:
		return l.declaredBySubject(s)
	case kind == 0, bare.Kind() == kb.HasKey, bare.Kind() == kb.DifferentIndividuals, bare.Arg(0).Kind() == kb.ObjectPropertyChain,
		bare.Kind() == kb.DisjointClasses && len(bare.Args()) > 2:
		return edit.Key{Section: general}
	}
	return edit.Key{Section: termSections[kind], Name: subject}
}

// byKind is how the OWL API writes OWL/XML: the axioms of each kind together.
func (l *list) byKind(s kb.Term) edit.Key {
	subject, _ := l.Subject(s)
	switch bare := s.Bare(); {
	case bare.Kind() == kb.Declaration:
		return l.declaredBySubject(s)
	case subject == "" || bare.Arg(0).Kind() == kb.ObjectPropertyChain:
		return edit.Key{Section: terms + 2*edit.Rank(s) + 1}
	}
	return edit.Key{Section: terms + 2*edit.Rank(s), Name: subject}
}
