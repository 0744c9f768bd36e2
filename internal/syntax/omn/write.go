package omn

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An entry is an axiom in its place.
type entry struct {
	place
	statement kb.Term
}

// A layout sorts statements into the parts of a document.
type layout struct {
	header   []kb.Term
	subjects []kb.Term // of frames, in order
	declared kb.Set
	entries  map[kb.Term][]entry // by subject
}

// Write writes statements that the format [Holds] as one document, in canonical order.
func Write(w io.Writer, statements []kb.Term) error {
	l, err := layOut(statements)
	if err != nil {
		return err
	}
	prefixes := source.PrefixesOf(statements)
	if slices.ContainsFunc(l.subjects, func(t kb.Term) bool { return strings.HasPrefix(t.Text(), manchester.DefaultNamespace) }) {
		prefixes = manchester.PrefixesOf(statements)
	}
	abbreviator := prefixes.Abbreviator()
	// The OWL API knows a name only as its frame spells it, and a bare one may be one of its keywords.
	p := printer{manchester.Printer{Strict: true, Name: func(b []byte, leaf kb.Term) []byte {
		if leaf.Kind() == kb.IRI {
			return kb.AppendIRI(b, leaf.Text())
		}
		return manchester.AppendPrefixed(b, leaf.Text(), abbreviator)
	}}}

	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	flush := func() {
		_, _ = out.Write(p.Out)
		p.Out = p.Out[:0]
	}
	p.header(prefixes, l.header)
	for _, subject := range l.subjects {
		p.frame(subject, l.declared.Has(subject), l.entries[subject])
		flush()
	}
	for _, e := range l.entries[0] {
		p.Text("\n" + e.heading + "\n    ")
		p.item(e, "\n    ")
		p.Text("\n")
		flush()
	}
	flush()
	return out.Flush()
}

// frameOrder puts first the kinds that readers must know to understand the others.
var frameOrder = [...]int{
	kb.AnnotationProperty: 1, kb.Datatype: 2, kb.ObjectProperty: 3, kb.DataProperty: 4, kb.Class: 5, kb.NamedIndividual: 6, kb.AnonymousIndividual: 7,
}

func compareSubjects(a, b kb.Term) int {
	return cmp.Or(frameOrder[a.Kind()]-frameOrder[b.Kind()], kb.Compare(a, b))
}

func layOut(statements []kb.Term) (*layout, error) {
	statements = slices.Clone(statements)
	for i, s := range statements {
		if s.Box()&kb.LogicalBoxes != 0 {
			statements[i] = rewritten(s)
		}
	}
	l := &layout{subjects: subjectsOf(statements), entries: map[kb.Term][]entry{}}
	slices.SortFunc(l.subjects, compareSubjects)
	if err := checkPuns(l.subjects, statements); err != nil {
		return nil, err
	}
	hosts := make(map[string]kb.Term, len(l.subjects)) // the frame for the annotations of each IRI
	for _, subject := range slices.Backward(l.subjects) {
		if subject.Kind().IsEntity() {
			hosts[subject.Text()] = subject
		}
	}
	for _, s := range statements {
		switch at, ok := placeOf(s.Bare()); {
		case s.Box() == kb.HeaderBox:
			l.header = append(l.header, s)
		case s.Kind() == kb.Declaration:
			l.declared.Add(s.Arg(0))
		case ok:
			if iri := at.subject.Text(); at.subject.Kind() == kb.IRI {
				if hosts[iri] == 0 {
					hosts[iri] = kb.Leaf(kb.NamedIndividual, iri)
					l.subjects = append(l.subjects, hosts[iri])
				}
				at.subject = hosts[iri]
			}
			l.entries[at.subject] = append(l.entries[at.subject], entry{at, s})
		case s.Kind() != kb.Prefix:
			return nil, fmt.Errorf("omn cannot hold %v", s)
		}
	}
	slices.SortFunc(l.subjects, compareSubjects)
	source.Sort(l.header)
	for _, entries := range l.entries {
		slices.SortFunc(entries, compareEntries)
	}
	return l, nil
}

func compareEntries(a, b entry) int {
	if a.heading != b.heading {
		return strings.Compare(a.heading, b.heading)
	}
	return cmp.Or(kb.Compare(a.statement.Bare(), b.statement.Bare()), kb.Compare(a.statement, b.statement))
}

// subjectsOf returns the entities and anonymous individuals, since other tools need a frame for each.
func subjectsOf(statements []kb.Term) []kb.Term {
	subjects := slices.DeleteFunc(kb.Signature(statements...), func(t kb.Term) bool { return t == kb.XSDString })
	var seen kb.Set
	for _, s := range statements {
		if subject := source.Subject(s); subject == kb.XSDString && seen.Add(subject) {
			subjects = append(subjects, subject)
		}
		s.Walk(func(t kb.Term) bool {
			if t.Kind() == kb.AnonymousIndividual && seen.Add(t) {
				subjects = append(subjects, t)
			}
			return t.Kind() != kb.Literal
		})
	}
	return subjects
}

var errPun = errors.New("which omn cannot tell apart; choose another format, such as ofn or kb")

// checkPuns refuses names whose meanings no reader could tell apart.
func checkPuns(entities, statements []kb.Term) error {
	var has kb.Set
	for _, e := range entities {
		has.Add(e)
	}
	for _, e := range entities {
		if e.Kind() == kb.DataProperty && has.Has(kb.Leaf(kb.ObjectProperty, e.Text())) {
			return fmt.Errorf("%v is both an object property and a data property, %w", e, errPun)
		}
	}
	for _, s := range statements {
		if s.Kind() != kb.DLSafeRule {
			continue
		}
		for _, atom := range slices.Concat(s.Arg(0).Args(), s.Arg(1).Args()) {
			if atom.Kind() == kb.DataRangeAtom && has.Has(kb.Leaf(kb.Class, atom.Arg(0).Text())) {
				return fmt.Errorf("%v in a rule is both a class and a datatype, %w", atom.Arg(0), errPun)
			}
		}
	}
	return nil
}
