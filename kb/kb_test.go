package kb_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

func TestCanonicalForms(t *testing.T) {
	for written, want := range map[string]string{
		"SubClassOf(A ObjectUnionOf(C B C))":                                     "SubClassOf(A ObjectUnionOf(B C))",
		"SubClassOf(ObjectIntersectionOf(A A) ObjectUnionOf())":                  "SubClassOf(A Nothing)",
		"EquivalentClasses(ObjectHasSelf(r) Z)":                                  "EquivalentClasses(Z ObjectHasSelf(r))",
		"EquivalentClasses(A A A)":                                               "EquivalentClasses(A A)",
		"DisjointClasses(B A B)":                                                 "DisjointClasses(A B B)",
		"InverseObjectProperties(s r)":                                           "InverseObjectProperties(r s)",
		"SubObjectPropertyOf(ObjectPropertyChain(s r) r)":                        "SubObjectPropertyOf(ObjectPropertyChain(s r) r)",
		"ObjectPropertyAssertion(ObjectInverseOf(r) a b)":                        "ObjectPropertyAssertion(r b a)",
		"ClassAssertion(ObjectMinCardinality(010 r Thing) a)":                    "ClassAssertion(ObjectMinCardinality(10 r) a)",
		`DataPropertyAssertion(d a "x@EN"^^rdf:PlainLiteral)`:                    `DataPropertyAssertion(d a "x"@en)`,
		`DataPropertyAssertion(d a "x"^^xsd:string)`:                             `DataPropertyAssertion(d a "x")`,
		`SubClassOf(Annotation(q a) Annotation(p a) Annotation(q a) A B)`:        `SubClassOf(Annotation(p a) Annotation(q a) A B)`,
		`Annotated(Imported(o SubClassOf(Annotation(q a) A B)) Annotation(p a))`: `Imported(o SubClassOf(Annotation(p a) Annotation(q a) A B))`,
	} {
		if got := kbtest.Show(kbtest.Statement(written)); got != want {
			t.Errorf("%s became %s, want %s", written, got, want)
		}
	}
}

func TestBoxes(t *testing.T) {
	for statement, want := range map[string]string{
		"Imported(o SubClassOf(Annotation(p a) A B))": "tbox",
		"Inferred(SubClassOf(A B))":                   "inferred",
		`AnnotationAssertion(rdfs:label A "a")`:       "label",
		`AnnotationAssertion(rdfs:comment A "a")`:     "annotation",
		"ClassAssertion(ClassCut(A Linear(0 1/2)) a)": "fuzzy",
		"ClassAssertion(A ?x)":                        "",
	} {
		if got := kbtest.Statement(statement).Box().String(); got != want {
			t.Errorf("%s is in %q, want %q", statement, got, want)
		}
	}
}

func TestApplyAgreesWithAMap(t *testing.T) {
	pool := kbtest.Statements(`SubClassOf(A B) ClassAssertion(A a) SubClassOf(B C) Declaration(Class(A)) ClassAssertion(B a) SubClassOf(C D)`)
	random := rand.New(rand.NewPCG(1, 2))
	some := func() (picked []kb.Term) {
		for range random.IntN(6) {
			picked = append(picked, pool[random.IntN(len(pool))])
		}
		return picked
	}
	base, want := kb.NewBase(), map[kb.Term]bool{}
	for range 2000 {
		change := kb.Change{Added: some(), Removed: some()}
		base = base.Apply(change)
		for _, s := range change.Removed {
			delete(want, s)
		}
		for _, s := range change.Added {
			want[s] = true
		}
		for _, boxes := range []kb.Box{kb.TBox, kb.LogicalBoxes, kb.DeclarationBox, kb.RBox, kb.AllBoxes} {
			within := slices.DeleteFunc(slices.Sorted(maps.Keys(want)), func(s kb.Term) bool { return s.Box()&boxes == 0 })
			if got := base.Statements(boxes); !slices.Equal(got, within) {
				t.Fatalf("%v: got %s, want %s", boxes, kbtest.Show(got...), kbtest.Show(within...))
			}
		}
	}
}

func TestDiffAndApply(t *testing.T) {
	old := kb.NewBase(kbtest.Statements("SubClassOf(A B) SubClassOf(B C) SubClassOf(A B)")...)
	next := kb.NewBase(kbtest.Statements("SubClassOf(B C) SubClassOf(Annotation(p a) B C) ClassAssertion(A a)")...)
	change := old.Diff(next)
	if len(change.Added) != 2 || kbtest.Show(change.Removed...) != "SubClassOf(A B)" {
		t.Errorf("change is %v", change)
	}
	if got := old.Apply(change); !got.Diff(next).IsEmpty() || !got.Apply(change).Diff(next).IsEmpty() {
		t.Errorf("applying it gives %v", got.Statements(kb.AllBoxes))
	}
	if got := kbtest.Show(next.Axioms(kb.TBox)...); got != "SubClassOf(B C)" {
		t.Errorf("the TBox is %s", got)
	}
}

func TestConcurrentInterningAgrees(t *testing.T) {
	made := make([][]kb.Term, 4)
	var group sync.WaitGroup
	for g := range made {
		group.Go(func() {
			for i := range 30_000 {
				made[g] = append(made[g], kb.New(kb.Declaration, kb.Leaf(kb.Class, fmt.Sprint("urn:c", i))))
			}
		})
	}
	group.Wait()
	if !slices.Equal(made[0], made[1]) || !slices.Equal(made[0], made[2]) || !slices.Equal(made[0], made[3]) {
		t.Error("one structure became several terms")
	}
	if names := kb.Signature(slices.Concat(made...)...); len(names) != 30_000 || names[29_999].Text() != "urn:c29999" {
		t.Errorf("%d names", len(names))
	}
}

func TestPlainLiterals(t *testing.T) {
	for lexical, want := range map[string]kb.Term{
		"cat@en-GB":          kb.StringLiteral("cat", "en-gb"),
		"gato@es-419":        kb.StringLiteral("gato", "es-419"),
		"a@b.org@":           kb.StringLiteral("a@b.org", ""),
		"editor@example.org": kb.StringLiteral("editor@example.org", ""),
		"room@12":            kb.StringLiteral("room@12", ""),
	} {
		if got := kb.TypedLiteral(lexical, kb.PlainLiteral); got != want {
			t.Errorf("%s is %v", lexical, got)
		}
	}
}
