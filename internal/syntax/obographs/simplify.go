package obographs

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var oboID = annotationProperty(oboInOwl + "id")

// Simplify returns what ROBOT would keep of an ontology, as statements that the format [Holds].
func Simplify(statements []kb.Term) (result source.Simplified) {
	types := typesOf(statements)
	var native kb.Set // the labels and definitions in English or no language, without their values
	topicOf := func(s kb.Term) kb.Term {
		if s = s.Bare(); s.Kind() != kb.AnnotationAssertion || s.Arg(0) != kb.Label && s.Arg(0) != definition {
			return 0
		}
		return kb.New(kb.AnnotationAssertion, s.Arg(0), s.Arg(1), s.Arg(1))
	}
	for _, s := range statements {
		if topicOf(s) != 0 && !source.IsForeign(value(s)) {
			native.Add(topicOf(s))
		}
	}
	for _, s := range statements {
		if s.Kind() == kb.Prefix || s.Kind() == kb.AnnotationAssertion && s.Arg(0) == oboID { // these only spell IRIs
			continue
		}
		simple := simplified(s)
		if !Holds(simple) || !types.agreeWith(simple.Bare()) || topicOf(s) != 0 && source.IsForeign(value(s)) && native.Has(topicOf(s)) {
			simple = 0
		}
		result.Add(s, simple)
	}
	for iri, kind := range types {
		if isIRI(iri) {
			result.Kept = append(result.Kept, kb.New(kb.Declaration, kb.Leaf(kind, iri)))
		}
	}
	return result
}

// typesOf returns the types of the nodes: what is declared, and else the subclasses and the individuals in edges.
func typesOf(statements []kb.Term) kinds {
	declared, used := kinds{}, kinds{}
	for _, s := range statements {
		switch s = s.Bare(); s.Kind() {
		case kb.Declaration:
			declared.note(s.Arg(0))
		case kb.SubClassOf:
			used.note(s.Arg(0))
		case kb.ClassAssertion, kb.ObjectPropertyAssertion:
			used.note(s.Arg(1))
		}
	}
	for iri, kind := range used {
		if declared[iri] == 0 {
			declared[iri] = kind
		}
	}
	return declared
}

// agreeWith reports whether a bare statement is read as it is meant, given that each node has just one type.
func (k kinds) agreeWith(s kb.Term) bool {
	if e, ok := edgeOf(s); ok {
		return k.axiom(e) == s
	}
	return s.Kind() != kb.Declaration || k[s.Arg(0).Text()] == s.Arg(0).Kind()
}

// simplified returns a statement with plain values, and without the annotations that other tools would not find.
func simplified(s kb.Term) kb.Term {
	bare, annotations := s.Bare(), s.Annotations()
	switch bare.Kind() {
	case kb.AnnotationAssertion:
		if slices.Contains([]kb.Term{kb.Label, comment, subset, deprecated}, property(bare)) {
			annotations = nil
		}
		fallthrough
	case kb.Annotation:
		bare = withPlainValue(bare)
	}
	var kept []kb.Term
	for _, a := range annotations {
		if a = withPlainValue(a.Bare()); takesAnnotations(bare) && isSpelled(a) {
			kept = append(kept, a)
		}
	}
	return kb.Annotate(bare, kept...)
}

func withPlainValue(a kb.Term) kb.Term {
	plain := valueOf(property(a), textOf(value(a)))
	if plain == value(a) || value(a).Kind() == kb.AnonymousIndividual {
		return a
	}
	return kb.New(a.Kind(), append(slices.Clone(a.Args()[:len(a.Args())-1]), plain)...)
}
