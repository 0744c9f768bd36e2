package kbl

import (
	"bufio"
	"io"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Write writes any statements, in canonical order. It uses no labels, so that a new label changes one line.
func Write(w io.Writer, statements []kb.Term) error {
	prefixes := manchester.PrefixesOf(statements)
	abbreviator := prefixes.Abbreviator()
	p := printer{beforeAnnotations: "\n    "}
	p.Name = func(b []byte, leaf kb.Term) []byte { return manchester.AppendShort(b, leaf, abbreviator) }
	p.appendIRI = func(b []byte, iri string) []byte { return manchester.AppendPrefixed(b, iri, abbreviator) }
	kinds := surveyKinds(statements)

	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	previous := ""
	for i, s := range arrange(statements, prefixes) {
		p.Out = out.AvailableBuffer()
		topic := topicOf(s)
		if i > 0 && topic != previous {
			p.Text("\n")
		}
		previous = topic
		if kinds.areClear(s) {
			p.statement(s)
		} else {
			p.functional(s)
		}
		_, _ = out.Write(append(p.Out, '\n'))
	}
	return out.Flush()
}

// arrange sorts the statements, and drops prefixes that could not be read or are overridden. Declarations that
// readers cannot guess come first, which spares them a second pass.
func arrange(statements []kb.Term, prefixes source.Prefixes) []kb.Term {
	statements = slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool {
		return s.Kind() == kb.Prefix && (!source.IsPrefixName(s.Arg(0).Text()) || prefixes[s.Arg(0).Text()] != s.Arg(1).Text())
	})
	source.Sort(statements)
	var header, declarations, rest []kb.Term
	for _, s := range slices.Compact(statements) {
		switch topicOf(s) {
		case headerTopic:
			header = append(header, s)
		case vocabularyTopic:
			declarations = append(declarations, s)
		default:
			rest = append(rest, s)
		}
	}
	return slices.Concat(header, declarations, rest)
}

const headerTopic, vocabularyTopic = " header", " vocabulary"

// topicOf returns what the paragraph that holds a statement is about.
func topicOf(s kb.Term) string {
	if s.Box()&(kb.PrefixBox|kb.HeaderBox) != 0 {
		return headerTopic
	}
	subject := source.Subject(s)
	if kind := subject.Kind(); s.Box() == kb.DeclarationBox && kind != kb.Class && kind != kb.NamedIndividual {
		return vocabularyTopic
	}
	return subject.Text()
}

// A survey tells which entities a reader of the whole file would take for what they are.
type survey struct {
	puns    kb.Set // entities that share their IRI with one of another kind, individuals aside
	evident kb.Set // entities of which some statement shows the kind by itself
}

func surveyKinds(statements []kb.Term) *survey {
	s := &survey{}
	kinds := map[string]manchester.Kinds{}
	entities := slices.DeleteFunc(kb.Signature(statements...), func(e kb.Term) bool { return e.Kind() == kb.NamedIndividual })
	for _, e := range entities {
		kinds[e.Text()] |= 1<<e.Kind() | manchester.BuiltIn(e.Text())
	}
	for _, e := range entities {
		if kinds[e.Text()].Several() {
			s.puns.Add(e)
		} else if e.Kind() == kb.Class || manchester.BuiltIn(e.Text()) != 0 {
			s.evident.Add(e)
		}
	}
	for _, statement := range statements {
		statement.Walk(s.note)
	}
	return s
}

func (s *survey) note(t kb.Term) bool {
	switch args := t.Args(); t.Kind() {
	case kb.Declaration, kb.Annotation, kb.DataHasValue, kb.DatatypeRestriction, kb.ObjectSomeValuesFrom, kb.ObjectAllValuesFrom:
		s.evident.Add(args[0])
	case kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion, kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion:
		if args[2].Kind() != kb.Parameter {
			s.evident.Add(args[0])
		}
	case kb.DataSomeValuesFrom, kb.DataAllValuesFrom, kb.DataPropertyRange, kb.DatatypeDefinition:
		if filler := args[1]; filler.Kind() == kb.DatatypeRestriction || filler.Kind() == kb.DataOneOf || manchester.BuiltIn(filler.Text()) != 0 {
			s.evident.Add(args[0])
		}
	case kb.Literal:
		s.evident.Add(args[1])
		return false
	}
	return true
}

// areClear reports whether a statement would be read back as it is without the help of functional syntax.
func (s *survey) areClear(statement kb.Term) bool {
	bare := statement.Bare()
	if bare.Kind() == kb.ForEvery {
		bare = bare.Arg(2)
	}
	if kind := bare.Kind(); kb.ClassAssertion <= kind && kind <= kb.NegativeDataPropertyAssertion && manchester.IsKeywordOfRDF(bare.Arg(0)) {
		return false
	}
	if kind := bare.Kind(); (kind == kb.EquivalentObjectProperties || kind == kb.DisjointObjectProperties) &&
		len(bare.Args()) == 2 && !s.evident.Has(bare.Arg(0)) && !s.evident.Has(bare.Arg(1)) {
		return false // "r EquivalentTo s" would be about classes
	}
	return s.hasClearNames(statement)
}

func (s *survey) hasClearNames(t kb.Term) bool {
	if kind := t.Kind(); kind.IsEntity() {
		return !s.puns.Has(t) && (kind == kb.ObjectProperty || kind == kb.NamedIndividual || s.evident.Has(t))
	}
	return !slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return !s.hasClearNames(arg) })
}
