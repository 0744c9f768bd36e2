package rdf

import "github.com/kbctl/kbctl/kb"

// Formats without triples carry one as an annotation of its subject, which other tools load and save unharmed.
var (
	carriedObject    = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:object")
	carriedPredicate = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:predicate")
)

// Wrap returns the annotation assertion that carries a kb.Triple, and any other statement as it is.
func Wrap(statement kb.Term) kb.Term {
	if statement.Kind() != kb.Triple {
		return statement
	}
	subject, predicate, object := statement.Arg(0), statement.Arg(1), statement.Arg(2)
	return kb.Annotate(kb.New(kb.AnnotationAssertion, carriedObject, subject, object), kb.New(kb.Annotation, carriedPredicate, predicate))
}

// Unwrap undoes [Wrap].
func Unwrap(statement kb.Term) kb.Term {
	if statement.Kind() != kb.Annotated || len(statement.Args()) != 2 {
		return statement
	}
	assertion, note := statement.Arg(0), statement.Arg(1)
	if assertion.Kind() != kb.AnnotationAssertion || assertion.Arg(0) != carriedObject ||
		note.Arg(0) != carriedPredicate || note.Arg(1).Kind() != kb.IRI {
		return statement
	}
	return kb.New(kb.Triple, assertion.Arg(1), note.Arg(1), assertion.Arg(2))
}
