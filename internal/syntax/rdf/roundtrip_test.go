package rdf_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/owx"
	"github.com/kbctl/kbctl/internal/syntax/rdfxml"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

var (
	ttl     = formattest.Format{Read: turtle.Read, Write: turtle.Write, Holds: turtle.Holds}
	formats = map[string]formattest.Format{
		"ttl": ttl,
		"nt":  {Read: turtle.Read, Write: turtle.WriteNTriples, Holds: turtle.Holds},
		"rdf": {Read: rdfxml.Read, Write: rdfxml.Write, Holds: rdfxml.Holds},
		"owx": {Read: owx.Read, Write: owx.Write, Holds: owx.Holds},
	}
)

func inEachFormat(t *testing.T, test func(*testing.T, formattest.Format)) {
	for name, format := range formats {
		t.Run(name, func(t *testing.T) { test(t, format) })
	}
}

func everyConstruct(t *testing.T) []kb.Term {
	return formattest.Format{Read: ofn.Read}.Statements(t, kbtest.EveryConstruct)
}

func TestEveryConstructRoundTrips(t *testing.T) {
	inEachFormat(t, func(t *testing.T, f formattest.Format) {
		holdsAll(t, f, everyConstruct(t))
		for _, s := range everyConstruct(t) {
			f.RoundTrip(t, []kb.Term{s})
		}
		f.RoundTrip(t, everyConstruct(t))
	})
}

func TestAwkwardStatementsRoundTrip(t *testing.T) {
	cases := []string{
		`EquivalentClasses(A B ObjectSomeValuesFrom(r C)) EquivalentClasses(A B) EquivalentClasses(A C D)`,
		`SameIndividual(Annotation(note "x") a b c _:d) SameIndividual(a b c) EquivalentDataProperties(d e f)`,
		`DisjointClasses(A A) EquivalentClasses(A A) DisjointUnion(A B) HasKey(A () ())`,
		`InverseObjectProperties(ObjectInverseOf(r) ObjectInverseOf(s)) InverseObjectProperties(r ObjectInverseOf(r))`,
		`ClassAssertion(A _:1) ClassAssertion(B _:_.1) ObjectPropertyAssertion(r _:1 _:1) AnnotationAssertion(note _:1 _:é)`,
		`ObjectPropertyDomain(p A) AnnotationPropertyDomain(p A) DataPropertyDomain(p B) AnnotationAssertion(p a b) ObjectPropertyAssertion(p a b)`,
		`Ontology(o) Annotation(note "x") AnnotationAssertion(note o "x") AnnotationAssertion(note o "y") ObjectPropertyAssertion(r o a)`,
		`Annotation(Annotation(note "on an annotation of no ontology") note "x") Annotation(note "x")`,
		`SubClassOf(Annotation(note "x") Annotation(Annotation(note "y") note "x") A B)`,
		"AnnotationAssertion(note A \" \r\n\t]]> ''' \") AnnotationAssertion(<http://other.example/x/1a> <a b> <#c>)",
		`DataPropertyAssertion(d a "<b>x</b>"^^rdf:XMLLiteral) DataPropertyAssertion(d a ""^^xsd:hexBinary)`,
		`Ontology(o) Annotation(r a) ObjectPropertyAssertion(r o a) AnnotationAssertion(r o a) Annotation(r b) AnnotationAssertion(r o c)`,
		`ObjectPropertyRange(r rdf:List) SubClassOf(A owl:Class) SubClassOf(A ObjectAllValuesFrom(rdf:first B)) ClassAssertion(rdf:Bag a)`,
		`ObjectPropertyDomain(r rdfs:Resource) Triple(a rdf:type rdfs:Resource) Triple(_:x rdf:first "1")`,
		`Annotation(Annotation(note "y") note "x") ClassAssertion(A _:genid-ontology-1)`,
		`SubClassOf(A B) DatatypeDefinition(A B) EquivalentClasses(A B) SubClassOf(C D) DatatypeDefinition(C DataOneOf("x"))`,
		`ObjectPropertyAssertion(r _:genid1 _:genid1_) ClassAssertion(Annotation(note _:genid2) A _:genid1)`,
		`DLSafeRule(Body() Head()) DLSafeRule(Body() Head(ClassAtom(ObjectComplementOf(A) a) BuiltInAtom(f)))`,
	}
	inEachFormat(t, func(t *testing.T, f formattest.Format) {
		for _, text := range cases {
			statements := kbtest.Statements(text)
			holdsAll(t, f, statements)
			f.RoundTrip(t, statements)
		}
	})
}

func TestHolds(t *testing.T) {
	for text, want := range map[string]string{
		`Triple(a owl:onProperty b)`:                      "nt owx rdf ttl",
		`AnnotationAssertion(<http://example.org/1> a b)`: "nt owx ttl",
		`AnnotationAssertion(rdf:about a b)`:              "nt owx ttl",
		"AnnotationAssertion(note a \"\x01\")":            "nt ttl",
		`AnnotationAssertion(rdfs:subClassOf a b)`:        "owx",
		`ClassAssertion(owl:Class a)`:                     "owx",
		`UniqueNames()`:                                   "",
	} {
		var got []string
		for name, f := range formats {
			if f.Holds(kbtest.Statement(text)) {
				got = append(got, name)
			}
		}
		if slices.Sort(got); strings.Join(got, " ") != want {
			t.Errorf("%s is held by %v, want %s", text, got, want)
		}
	}
}

// A generator makes random terms by the model's grammar, from so few names that they often coincide.
type generator struct {
	*rand.Rand
	punning bool
}

func (g generator) term(want kb.Category, depth int) kb.Term {
	for {
		kind := kb.Kind(g.IntN(int(kb.Triple)))
		switch {
		case !kind.Is(want), kind == kb.Parameter, kind == kb.Prefix, kind == kb.Ontology, kind == kb.UniqueNames:
		case kind == kb.Number:
			return kb.Int(g.IntN(3))
		case kind == kb.Literal:
			return kb.StringLiteral("x", []string{"", "en"}[g.IntN(2)])
		case kind == kb.AnonymousIndividual:
			return kb.Leaf(kind, fmt.Sprint("x", g.IntN(2)))
		case kind == kb.FacetRestriction:
			return kb.New(kind, kb.Leaf(kb.IRI, kb.XSD+"length"), g.term(kb.Literals, 0))
		case kind.IsLeaf():
			return g.name(kind)
		case depth > 0 || want.Named() == 0:
			var args []kb.Term
			for i, n := 0, 2+g.IntN(2); kind.Operand(i) != 0 && (i < n || kind.Operand(i+1) == 0); i++ {
				args = append(args, g.term(kind.Operand(i), depth-1))
			}
			return kb.New(kind, args...)
		}
	}
}

func (g generator) name(kind kb.Kind) kb.Term {
	stem := kind.String()
	switch {
	case kind == kb.Class || kind == kb.NamedIndividual || kind == kb.IRI:
		stem = "n"
	case g.punning && (kind == kb.ObjectProperty || kind == kb.DataProperty || kind == kb.AnnotationProperty):
		stem = "p"
	}
	return kb.Leaf(kind, fmt.Sprint(kbtest.Namespace, stem, g.IntN(3)))
}

func (g generator) annotated(t kb.Term) kb.Term {
	for t.Kind() != kb.Import && g.IntN(4) == 0 {
		t = kb.Annotate(t, g.annotated(kb.New(kb.Annotation, g.name(kb.AnnotationProperty), g.term(kb.Annotation.Operand(1), 0))))
	}
	return t
}

func TestRandomOntologiesRoundTrip(t *testing.T) {
	inEachFormat(t, func(t *testing.T, f formattest.Format) {
		for seed := range uint64(300) {
			g := generator{rand.New(rand.NewPCG(seed, 0)), seed%3 == 0}
			statements := []kb.Term{kb.New(kb.Ontology, g.name(kb.IRI))}[:seed%2]
			for range 25 {
				s := g.term(kb.Statements, 3)
				if s.Kind() == kb.HasKey && g.punning { // RDF has one list for both kinds of property
					s = kb.New(kb.HasKey, s.Args()[:2]...)
				}
				statements = append(statements, g.annotated(s), g.annotated(s))
			}
			f.RoundTrip(t, statements)
		}
	})
}

func TestOneAxiomChangesOnlyItsLines(t *testing.T) {
	inEachFormat(t, func(t *testing.T, f formattest.Format) {
		before := everyConstruct(t)
		added := kbtest.Statement(`SubClassOf(Annotation(note "new") A ObjectUnionOf(B ObjectSomeValuesFrom(r C)))`)
		after := strings.Split(f.Text(t, append(slices.Clone(before), added)), "\n")
		for _, line := range strings.Split(f.Text(t, before), "\n") {
			i := slices.Index(after, line)
			if i < 0 {
				t.Fatalf("the line %q has changed or moved", line)
			}
			after = after[i+1:]
		}
	})
}

func TestDeepAndLongExpressionsRoundTrip(t *testing.T) {
	deep, b := kbtest.Class("A"), kbtest.Class("B")
	for range source.DefaultMaxDepth - 1 {
		deep = kb.New(kb.ObjectUnionOf, b, deep)
	}
	var values []kb.Term
	for i := range 2 * source.DefaultMaxDepth {
		values = append(values, kb.StringLiteral(fmt.Sprint(i), ""))
	}
	long := kb.New(kb.DataPropertyRange, kb.Leaf(kb.DataProperty, kbtest.Namespace+"d"), kb.New(kb.DataOneOf, values...))
	inEachFormat(t, func(t *testing.T, f formattest.Format) {
		f.RoundTrip(t, []kb.Term{kb.New(kb.SubClassOf, b, deep), long})
	})
}
