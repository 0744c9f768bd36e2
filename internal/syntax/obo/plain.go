package obo

import (
	"cmp"
	"io"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// WritePlain writes what [Simplify] has kept as ROBOT would: the mapping may add what it likes, and
// one owl-axioms line has the axioms that no clause can say.
func WritePlain(w io.Writer, statements []kb.Term) error { return write(w, statements, true) }

func plainAmendments(statements []kb.Term, back *reading) []string {
	said := kb.NewBase(back.Statements...)
	opening := "Ontology("
	var unsaid []string
	for _, s := range statements {
		switch {
		case said.Has(s), s.Kind() == kb.Declaration && placeOf[s.Arg(0).Kind()] != 0:
		case s.Kind() == kb.Ontology:
			opening = strings.TrimSuffix(s.String(), ")")
		default:
			unsaid = append(unsaid, "\n"+s.String())
		}
	}
	axioms := opening + strings.Join(unsaid, "")
	if axioms == "Ontology(" {
		return nil
	}
	return []string{AxiomsTag + ": " + textEscapes.Replace(axioms+"\n)")}
}

// Simplify gives annotations the form that OBO's clauses have room for, so that other tools find them there.
// Like ROBOT, it leaves out what is said of annotation properties that have no frame.
func Simplify(statements []kb.Term) (result source.Simplified) {
	s := simplifier{names: newNames(), short: map[string]kb.Term{}, unframed: map[string]bool{}}
	s.survey(statements)
	for _, statement := range statements {
		if statement.Kind() != kb.Prefix {
			result.Add(statement, s.simplified(statement))
		}
	}
	for _, subset := range s.short {
		if !s.described.Has(subset) {
			result.Kept = append(result.Kept, assertion(commentTag.property, subset, text("")))
		}
	}
	result.Kept = append(result.Kept, s.alternativeIDs(result.Kept)...)
	return result
}

// alternativeIDs returns an alt_id for each term that has been merged into another, which then needs no frame.
func (s *simplifier) alternativeIDs(statements []kb.Term) (ids []kb.Term) {
	has := kb.NewBase(statements...)
	for _, statement := range statements {
		if statement.Kind() != kb.AnnotationAssertion || statement.Arg(0) != replacedByTag.property || statement.Arg(2).Kind() != kb.IRI {
			continue
		}
		old, replacement := statement.Arg(1), statement.Arg(2)
		if signs, id := merged(old, replacement), s.id(old.Text()); id != "" && has.Has(signs[0]) && has.Has(signs[2]) {
			ids = append(ids, assertion(altIDTag.property, replacement, text(id)))
		}
	}
	return ids
}

type simplifier struct {
	*names
	short     map[string]kb.Term // the IRIs of subsets, as their IDs in the file are read
	described kb.Set             // those that have a description
	listed    kb.Set             // the IRIs of subsets and types of synonym, which the header lists
	unframed  map[string]bool    // annotation properties
}

func (s *simplifier) survey(statements []kb.Term) {
	for _, statement := range statements {
		if statement.Kind() == kb.Ontology {
			s.ontology = strings.TrimSuffix(strings.TrimPrefix(statement.Arg(0).Text(), purl), ".owl")
			s.unprefixed = namespaceOf(s.ontology)
		}
	}
	signature := kb.Signature(statements...)
	for _, entity := range signature {
		if entity.Kind() == kb.AnnotationProperty {
			s.unframed[entity.Text()] = true
		}
	}
	for _, entity := range signature {
		if entity.Kind() != kb.AnnotationProperty {
			delete(s.unframed, entity.Text())
		}
	}
	for _, statement := range statements {
		switch bare := statement.Bare(); {
		case bare.Kind() == kb.AnnotationAssertion && bare.Arg(0) == metadataTag.property:
			delete(s.unframed, bare.Arg(1).Text())
		case bare.Kind() != kb.SubAnnotationPropertyOf:
		case bare.Arg(1) == subsetdefTag.property:
			s.short[bare.Arg(0).Text()] = s.shortened(iriOf(bare.Arg(0)))
			fallthrough
		case bare.Arg(1) == synonymtypedefTag.property:
			delete(s.unframed, bare.Arg(0).Text())
			s.listed.Add(iriOf(bare.Arg(0)))
		}
	}
	for _, statement := range statements {
		if statement.Kind() == kb.AnnotationAssertion && statement.Arg(0) == commentTag.property && s.short[statement.Arg(1).Text()] != 0 {
			s.described.Add(s.short[statement.Arg(1).Text()])
		}
	}
}

// shortened returns the IRI that a subset, a type of synonym or seeAlso has if it is known by the word after its "#".
func (s *simplifier) shortened(iri kb.Term) kb.Term {
	if _, word, _ := strings.Cut(iri.Text(), "#"); word != "" && s.id(s.unprefixed+word) == word {
		return kb.Leaf(iri.Kind(), s.unprefixed+word)
	}
	return iri
}

// simplified returns the plain form of a statement, or zero.
func (s *simplifier) simplified(statement kb.Term) kb.Term {
	bare := statement.Bare()
	switch args := bare.Args(); bare.Kind() {
	case kb.Ontology:
		if len(args) == 2 && ontologyName(s.ontology, "").Arg(0) == args[0] {
			before, after := aroundVersion(s.ontology)
			return ontologyName(s.ontology, strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(args[1].Text(), before), purl), after))
		}
	case kb.Annotation:
		bare = kb.New(kb.Annotation, args[0], s.value(args[0], args[1]))
	case kb.AnnotationAssertion:
		subject := args[1]
		if s.unframed[subject.Text()] {
			if t := tagsByProperty[annotationProperty(subject.Text())]; t != nil && bare == assertion(kb.Label, subject, text(t.label)) {
				return bare // the mapping gives it back
			}
			return 0
		}
		if s.listed.Has(subject) {
			subject = s.shortened(subject)
		}
		property := args[0]
		if property.Text() == kb.RDFS+"seeAlso" {
			property = s.shortened(property)
		}
		bare = assertion(property, subject, s.value(args[0], args[2]))
	case kb.SubAnnotationPropertyOf:
		if s.listed.Has(iriOf(args[0])) {
			bare = kb.New(bare.Kind(), s.shortened(args[0]), args[1])
		} else if s.unframed[args[0].Text()] {
			return 0
		}
	}
	if !Holds(bare) {
		return 0
	}
	var annotations []kb.Term
	for _, a := range statement.Annotations() {
		if a = s.qualifier(a); Holds(a) && bare.Kind() != kb.Declaration {
			annotations = append(annotations, a)
		}
	}
	return kb.Annotate(bare, annotations...)
}

// qualifier returns an annotation of an axiom with a text for its value, as all have but the type of a synonym.
func (s *simplifier) qualifier(annotation kb.Term) kb.Term {
	property, value := annotation.Bare().Arg(0), annotation.Bare().Arg(1)
	switch _, isPlain := plainValue(annotation); {
	case property == xrefTag.property && isPlain: // it may have a description
		return annotation
	case property == synonymTypeTag.property && value.Kind() == kb.IRI:
		return kb.New(kb.Annotation, property, s.shortened(value))
	}
	return kb.New(kb.Annotation, property, asText(value))
}

func asText(value kb.Term) kb.Term {
	switch value.Kind() {
	case kb.Literal:
		return text(strings.ReplaceAll(value.Arg(0).Text(), "\r", ""))
	case kb.IRI:
		return text(value.Text())
	}
	return value
}

// value returns the value of an annotation in the shape that its clause has.
func (s *simplifier) value(property, value kb.Term) kb.Term {
	t := tagsByProperty[property]
	switch {
	case source.IsForeign(value):
		return value
	case t != nil && t.shape == reference && value.Kind() == kb.IRI:
		return s.shortened(value)
	case t == tagsByName["consider"] && value.Kind() == kb.IRI:
		return text(cmp.Or(s.id(value.Text()), value.Text()))
	case t != nil && t.shape == replacement && value.Kind() == kb.Literal && isWord(value.Arg(0).Text()):
		return kb.Leaf(kb.IRI, s.iri(value.Arg(0).Text()))
	case t != nil && t.places != 0 && t.shape != boolean && t.shape != replacement:
		return asText(value)
	case value.Kind() == kb.Literal:
		if _, datatype, language := value.Literal(); language != "" || datatype == kb.XSDString {
			return asText(value)
		}
	}
	return value
}
