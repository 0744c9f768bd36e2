package layout_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An editor makes the changes that people make, at random.
type editor struct {
	*rand.Rand
	statements []kb.Term
}

// pick returns a statement that fits, or zero.
func (e editor) pick(fits func(kb.Term) bool) kb.Term {
	fitting := slices.DeleteFunc(slices.Clone(e.statements), func(s kb.Term) bool { return !fits(s) })
	if len(fitting) == 0 {
		return 0
	}
	return fitting[e.IntN(len(fitting))]
}

func (e editor) entity(kind kb.Kind) kb.Term {
	entities := slices.DeleteFunc(kb.Signature(e.statements...), func(t kb.Term) bool { return t.Kind() != kind || t.IsBuiltIn() })
	if len(entities) == 0 {
		return kb.Leaf(kind, "http://example.org/new#"+kind.String())
	}
	return entities[e.IntN(len(entities))]
}

func (e editor) text() kb.Term {
	texts := []string{"plain", `with "quotes", \ and <&>`, "two\n\n# lines", "鸟 é ! {x}"}
	return kb.StringLiteral(fmt.Sprint(texts[e.IntN(len(texts))], e.IntN(100)), []string{"", "", "en"}[e.IntN(3)])
}

func (e editor) class(depth int) kb.Term {
	switch n := e.IntN(7); {
	case depth == 0 || n < 2:
		return e.entity(kb.Class)
	case n < 5:
		return kb.New(kb.ObjectSomeValuesFrom, e.entity(kb.ObjectProperty), e.class(depth-1))
	case n == 5:
		return kb.New(kb.ObjectMinCardinality, kb.Int(2), e.entity(kb.ObjectProperty), e.class(depth-1))
	}
	return kb.New(kb.ObjectIntersectionOf, e.entity(kb.Class), e.class(depth-1))
}

var comment = kb.Leaf(kb.AnnotationProperty, kb.RDFS+"comment")

func iriOf(entity kb.Term) kb.Term { return kb.Leaf(kb.IRI, entity.Text()) }

func renamed(t kb.Term, old, next string) kb.Term {
	if t.Kind() <= kb.IRI && t.Text() == old {
		return kb.Leaf(t.Kind(), next)
	}
	return t.Map(func(arg kb.Term) kb.Term { return renamed(arg, old, next) })
}

func adding(statements ...kb.Term) kb.Change { return kb.Change{Added: statements} }

// replacing changes a statement, unless there is none. A zero from f removes it.
func replacing(s kb.Term, f func(kb.Term) kb.Term) (c kb.Change) {
	if s != 0 {
		if c.Removed = []kb.Term{s}; f(s) != 0 {
			c.Added = []kb.Term{f(s)}
		}
	}
	return c
}

func (e editor) change() (c kb.Change) {
	isAxiom := func(s kb.Term) bool {
		return s.Box()&(kb.LogicalBoxes|kb.AnnotationBox|kb.LabelBox) != 0 && s.Bare().Kind() != kb.UniqueNames
	}
	class, text := e.entity(kb.Class), e.text()
	note := kb.New(kb.Annotation, comment, text)
	switch e.IntN(16) {
	case 0, 1:
		return replacing(e.pick(func(s kb.Term) bool { return s.Kind() != kb.Ontology }), func(kb.Term) kb.Term { return 0 })
	case 2: // a whole term goes
		term := e.entity([]kb.Kind{kb.Class, kb.Class, kb.ObjectProperty, kb.NamedIndividual}[e.IntN(4)])
		c.Removed = slices.DeleteFunc(slices.Clone(e.statements), func(s kb.Term) bool { return renamed(s, term.Text(), "urn:x") == s })
	case 3, 4: // a new term, like an old one
		term := e.entity([]kb.Kind{kb.Class, kb.Class, kb.ObjectProperty, kb.NamedIndividual}[e.IntN(4)])
		name := fmt.Sprint(term.Text(), e.IntN(10))
		for _, s := range e.statements {
			if source.Subject(s).Text() == term.Text() {
				c.Added = append(c.Added, renamed(s, term.Text(), name))
			}
		}
	case 5:
		return adding(kb.New(kb.SubClassOf, class, e.class(2)))
	case 6:
		return adding(kb.New([]kb.Kind{kb.EquivalentClasses, kb.DisjointClasses}[e.IntN(2)], class, kb.New(kb.ObjectIntersectionOf, e.class(0), e.class(2))))
	case 7:
		return adding(kb.New(kb.AnnotationAssertion, []kb.Term{comment, kb.Label}[e.IntN(2)], iriOf(class), text))
	case 8:
		return replacing(e.pick(func(s kb.Term) bool { return s.Box() == kb.LabelBox }), func(s kb.Term) kb.Term {
			return kb.New(kb.AnnotationAssertion, kb.Label, source.Subject(s), text)
		})
	case 9:
		return replacing(e.pick(isAxiom), func(s kb.Term) kb.Term { return kb.Annotate(s, note) })
	case 10:
		return replacing(e.pick(func(s kb.Term) bool { return s.Kind() == kb.Annotated }), kb.Term.Bare)
	case 11: // an axiom is stated again, with an annotation
		if s := e.pick(isAxiom); s != 0 {
			return adding(kb.Annotate(s.Bare(), note))
		}
	case 12:
		axiom := kb.New(kb.SubClassOf, kb.New(kb.ObjectSomeValuesFrom, e.entity(kb.ObjectProperty), class), e.class(1))
		return adding([]kb.Term{axiom, kb.Annotate(axiom, note), kb.New(kb.DisjointClasses, class, e.class(0), e.class(1))}[e.IntN(3)])
	case 13:
		someone := kb.Leaf(kb.AnonymousIndividual, fmt.Sprint("someone", e.IntN(1000)))
		if s := e.pick(func(s kb.Term) bool { return source.Subject(s).Kind() == kb.AnonymousIndividual }); s != 0 && e.IntN(2) == 0 {
			return adding(kb.New(kb.AnnotationAssertion, comment, source.Subject(s), text))
		}
		return adding(kb.New(kb.AnnotationAssertion, comment, iriOf(class), someone), kb.New(kb.AnnotationAssertion, kb.Label, someone, text))
	case 14:
		name := fmt.Sprint("more", e.IntN(1000))
		iri := kb.Leaf(kb.IRI, "http://example.org/"+name+"/")
		return adding([]kb.Term{note, kb.New(kb.Import, iri), kb.New(kb.Prefix, kb.Leaf(kb.Text, name), iri)}[e.IntN(3)])
	default:
		version := kb.Leaf(kb.IRI, fmt.Sprint("http://example.org/version/", e.IntN(100)))
		names := e.IntN(4)
		return replacing(e.pick(func(s kb.Term) bool { return s.Kind() == kb.Ontology }), func(s kb.Term) kb.Term {
			return kb.New(kb.Ontology, [][]kb.Term{{s.Arg(0)}, {version}, {s.Arg(0), version}, {s.Arg(0), version}}[names]...)
		})
	}
	return c
}
