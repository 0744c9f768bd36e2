package module

import (
	"slices"
	"strconv"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

func TestModules(t *testing.T) {
	axioms := kbtest.Statements(`
		SubClassOf(Cat Feline) SubClassOf(Feline Animal) SubClassOf(Animal Being) SubClassOf(Kitten Cat)
		SubClassOf(Dog Animal) EquivalentClasses(Pet ObjectIntersectionOf(Animal ObjectSomeValuesFrom(owner Person)))`)
	index := NewIndex(axioms)
	signature := kbtest.Terms(kb.ClassExpressions, "Cat Animal")
	for name, c := range map[string]struct{ got, want []kb.Term }{
		"bottom": {index.Bottom(signature), axioms[:3]},
		"top":    {index.Top(signature), slices.Concat(axioms[:2], axioms[3:])},
		"star":   {index.Star(signature), axioms[:2]},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("the %s module is\n%s", name, kbtest.Show(c.got...))
		}
	}
}

func TestAxiomsInEveryModule(t *testing.T) {
	axioms := kbtest.Statements(`
		SubClassOf(Thing ObjectOneOf(a)) SubClassOf(ObjectAllValuesFrom(r A) B) ReflexiveObjectProperty(s)
		SameIndividual(a b) DifferentIndividuals(a b) ClassAssertion(A a) ObjectPropertyDomain(owl:topObjectProperty A)
		SubClassOf(ObjectMaxCardinality(1 r A) B) SubClassOf(ObjectMinCardinality(0 r A) B)`)
	for _, axiom := range axioms {
		if len(NewIndex([]kb.Term{axiom}).Bottom(nil)) != 1 {
			t.Errorf("%s is taken for local", kbtest.Show(axiom))
		}
	}
}

// The watchlist must find what testing every axiom again and again would.
func TestIndexAgreesWithRepeatedScans(t *testing.T) {
	axioms := kbtest.Statements(`
		EquivalentClasses(A ObjectIntersectionOf(B ObjectSomeValuesFrom(r C))) SubClassOf(B ObjectSomeValuesFrom(s D))
		SubObjectPropertyOf(s r) SubClassOf(D C) DisjointClasses(A E F) SubClassOf(ObjectUnionOf(E F) G)
		SubObjectPropertyOf(ObjectPropertyChain(r t) u) ObjectPropertyRange(u F) DisjointUnion(G E H)`)
	index, names := NewIndex(axioms), kb.Signature(axioms...)
	for subset := range 1 << len(names) {
		var signature []kb.Term
		for i, name := range names {
			if subset>>i&1 == 1 {
				signature = append(signature, name)
			}
		}
		if !slices.Equal(index.Bottom(signature), scan(axioms, signature, empty)) ||
			!slices.Equal(index.Top(signature), scan(axioms, signature, full)) {
			t.Fatalf("wrong module for\n%s", kbtest.Show(signature...))
		}
	}
}

func TestLargeIndex(t *testing.T) {
	class := func(i int) kb.Term { return kb.Leaf(kb.Class, kbtest.Namespace+strconv.Itoa(i)) }
	var chain []kb.Term
	for i := range manyAxioms {
		chain = append(chain, kb.New(kb.SubClassOf, class(i), class(i+1)))
	}
	if got := NewIndex(chain).Star([]kb.Term{class(5), class(9), class(-1)}); !slices.Equal(got, chain[5:9]) {
		t.Errorf("the module is\n%s", kbtest.Show(got...))
	}
}

func scan(axioms, signature []kb.Term, outside extent) []kb.Term {
	var module []kb.Term
	for {
		test := locality{outside: outside}
		for _, name := range kb.Signature(slices.Concat(signature, module)...) {
			test.signature.Add(name)
		}
		next := slices.DeleteFunc(slices.Clone(axioms), test.isLocal)
		if len(next) == len(module) {
			return module
		}
		module = next
	}
}
