package abox

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

var seeds = flag.Int("seeds", 700, "the number of random knowledge bases")

// In a template C is any class, R any object property, P any data property, I any individual and V any value.
var (
	axioms = strings.Split(`SubClassOf(C C); SubClassOf(C C); DisjointClasses(C C); SubClassOf(ObjectIntersectionOf(C C) C);
		SubClassOf(ObjectSomeValuesFrom(R C) C); SubClassOf(ObjectSomeValuesFrom(R C) C); SubClassOf(C ObjectSomeValuesFrom(R C));
		EquivalentClasses(C ObjectIntersectionOf(C ObjectSomeValuesFrom(R C))); SubClassOf(C ObjectComplementOf(ObjectSomeValuesFrom(R C)));
		SubClassOf(C ObjectAllValuesFrom(R C)); SubClassOf(ObjectAllValuesFrom(R C) C); SubClassOf(C ObjectUnionOf(C C));
		SubClassOf(ObjectComplementOf(C) C); DisjointUnion(C C C); SubClassOf(C ObjectMaxCardinality(1 R));
		SubClassOf(C ObjectMaxCardinality(1 R C)); SubClassOf(ObjectMinCardinality(2 R) C); SubClassOf(C ObjectExactCardinality(1 R));
		SubClassOf(ObjectMaxCardinality(1 R) C); SubClassOf(C ObjectMinCardinality(2 R C)); SubClassOf(C ObjectHasSelf(R));
		SubClassOf(ObjectHasSelf(R) C); EquivalentClasses(C ObjectHasValue(R I)); SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(R) C) C);
		SubObjectPropertyOf(R R); SubObjectPropertyOf(R R); TransitiveObjectProperty(R); TransitiveObjectProperty(R); InverseObjectProperties(r s); InverseObjectProperties(R R);
		SubObjectPropertyOf(ObjectPropertyChain(r ObjectInverseOf(s)) t); SubClassOf(C ObjectSomeValuesFrom(ObjectInverseOf(R) C));
		SubObjectPropertyOf(ObjectPropertyChain(r s) t); SubObjectPropertyOf(ObjectPropertyChain(r s) s); SymmetricObjectProperty(R); ReflexiveObjectProperty(R);
		ObjectPropertyDomain(R C); ObjectPropertyRange(R C); ObjectPropertyRange(R C); FunctionalObjectProperty(R); InverseFunctionalObjectProperty(R);
		AsymmetricObjectProperty(R); IrreflexiveObjectProperty(R); DisjointObjectProperties(r s); HasKey(C () (P));
		FunctionalDataProperty(P); DataPropertyDomain(P C); SubDataPropertyOf(P P); SubClassOf(DataHasValue(P V) C); SubClassOf(C DataHasValue(P V))`, ";")
	plainFacts = strings.Split(`ClassAssertion(C I); ClassAssertion(C I); ObjectPropertyAssertion(R I I); ObjectPropertyAssertion(R I I);
		ObjectPropertyAssertion(R I I); DataPropertyAssertion(P I V)`, ";")
	otherFacts = strings.Split(`ClassAssertion(ObjectComplementOf(C) I); NegativeObjectPropertyAssertion(R I I); ClassAssertion(ObjectSomeValuesFrom(R C) I);
		ClassAssertion(ObjectAllValuesFrom(R C) I); ClassAssertion(ObjectUnionOf(C C) I); NegativeDataPropertyAssertion(P I V);
		ClassAssertion(ObjectHasValue(R I) I); SameIndividual(I I); DifferentIndividuals(I I)`, ";")
	choices = map[string][]string{
		"C": {"A", "B", "D", "E"}, "R": {"r", "s", "t"}, "P": {"p", "q"}, "I": {"a", "b", "c", "d", "e"},
		"V": {`"1"^^xsd:integer`, `"01"^^xsd:integer`, `"2"^^xsd:integer`},
	}
)

// A generator with a narrow vocabulary makes axioms that meet more often.
type generator struct {
	*rand.Rand
	narrow bool
}

func random(r generator, templates []string, n int) (statements []kb.Term) {
	for range n {
		words := strings.Fields(strings.NewReplacer("(", "( ", ")", " )").Replace(templates[r.IntN(len(templates))]))
		for i, word := range words {
			if names := choices[word]; names != nil {
				if r.narrow {
					names = names[:len(names)-1]
				}
				words[i] = names[r.IntN(len(names))]
			}
		}
		statements = append(statements, kbtest.Statement(strings.Join(words, " ")))
	}
	return statements
}

func TestModulesAnswerAsTheWholeDoes(t *testing.T) {
	counts := map[string]int{}
	for seed := range *seeds {
		r := generator{rand.New(rand.NewPCG(uint64(seed), 9)), seed%3 > 0}
		schema := random(r, axioms, 1+r.IntN(6))
		facts := slices.Concat(random(r, plainFacts, 4+r.IntN(8)), random(r, otherFacts, r.IntN(4)/2))
		if seed%8 != 0 {
			facts = append(facts, kb.New(kb.UniqueNames))
		}
		if seed%16 == 1 {
			facts = append(facts, random(r, []string{"ObjectPropertyAssertion(R I _:x)", "ClassAssertion(C _:x)"}, 3)...)
		}
		possible := slices.Concat(random(r, plainFacts, 5), random(r, otherFacts, r.IntN(4)/2))
		base := kb.NewBase(facts...)
		if consistent, _ := reason.New(slices.Concat(schema, facts)).Consistent(t.Context()); !consistent {
			continue
		}
		v := NewSchema(schema).First(base.Axioms(kb.ABox), possible)
		for _, added := range possible {
			change := kb.Change{Added: []kb.Term{added}, Removed: facts[r.IntN(4):4]}
			next, all := v.Apply(change), slices.Concat(schema, base.Apply(change).Axioms(kb.ABox))
			whole := reason.New(all)
			want, err := whole.Consistent(t.Context())
			if err != nil {
				break
			}
			if got, err := next.Consistent(t.Context(), change.Added); got != want || err != nil {
				t.Fatalf("seed %d: consistent is %v, %v, after %s is added to make\n%s", seed, got, err, kbtest.Show(added), kbtest.Show(all...))
			}
			if counts[fmt.Sprint("consistent ", want)]++; !want {
				continue
			}
			v, base = next, base.Apply(change)
			for _, question := range slices.Concat(random(r, plainFacts, 6), random(r, otherFacts, 2)) {
				if problem := compare(t, v, whole, question, counts); problem != "" {
					t.Fatalf("seed %d: of %s, %s, in\n%s", seed, kbtest.Show(question), problem, kbtest.Show(all...))
				}
			}
		}
	}
	for _, kind := range []string{"consistent false", "inferred", "module is a part"} {
		if counts[kind] < *seeds/10 {
			t.Errorf("too few cases of %q: %v", kind, counts)
		}
	}
}

func compare(t *testing.T, v *Version, whole *reason.Reasoner, question kb.Term, counts map[string]int) string {
	want, err := whole.Entails(t.Context(), question)
	if err != nil {
		return ""
	}
	if got, err := v.Entails(t.Context(), question); got != want || err != nil {
		return fmt.Sprintf("entails is %v, %v", got, err)
	}
	if !want || v.Has(question) {
		return ""
	}
	if counts["inferred"]++; len(v.Module(question)) < len(v.Facts())/2 {
		counts["module is a part"]++
	}
	x, everyone := kb.Leaf(kb.Parameter, "x"), func() []kb.Term { return kbtest.Terms(kb.Individuals, "a b c d e") }
	for i, individual := range question.Args() {
		pattern, err := kb.Make(question.Kind(), slices.Replace(slices.Clone(question.Args()), i, i+1, x)...)
		if err != nil || !individual.Is(kb.Individuals) || v.RetrievalOf(pattern, x) == NoRetrieval {
			continue
		}
		if found, err := v.Candidates(t.Context(), pattern, x, everyone); !slices.Contains(found, individual) {
			return fmt.Sprintf("the candidates for operand %d are %v, %v", i, found, err)
		}
	}
	return ""
}

func TestAModuleFollowsTheQuestion(t *testing.T) {
	schema := kbtest.Statements("TransitiveObjectProperty(partOf) SubClassOf(ObjectSomeValuesFrom(partOf Recalled) Recalled) FunctionalObjectProperty(madeBy)")
	facts := kbtest.Statements("UniqueNames() ClassAssertion(Recalled p0)")
	for i := 1; i < 1024; i++ {
		facts = append(facts, kbtest.Statements(fmt.Sprintf("ObjectPropertyAssertion(partOf p%d p%d) ObjectPropertyAssertion(madeBy p%[1]d acme)", i, i/2))...)
	}
	v, question := NewSchema(schema).First(facts, nil), kbtest.Statement("ClassAssertion(Recalled p1000)")
	if yes, err := v.Entails(t.Context(), question); !yes || len(v.Module(question)) > 25 {
		t.Errorf("got %v, %v, from %d facts", yes, err, len(v.Module(question)))
	}
}

func TestAddedFactsMeetTheRest(t *testing.T) {
	for _, c := range []struct{ old, added string }{
		{"FunctionalObjectProperty(r) ObjectPropertyAssertion(r a b) ObjectPropertyAssertion(r a c)", "UniqueNames()"},
		{"ClassAssertion(A a) ClassAssertion(ObjectComplementOf(A) b)", "SameIndividual(a b)"},
		{"SameIndividual(a b) SameIndividual(b c)", "DifferentIndividuals(a c)"},
		{"", `DataPropertyAssertion(p a "x"^^xsd:integer)`},
		{"", "ClassAssertion(owl:Nothing a)"},
		{"", "ObjectPropertyAssertion(owl:bottomObjectProperty a b)"},
		{"SubClassOf(owl:Thing ObjectMaxCardinality(1 owl:topObjectProperty)) UniqueNames() ClassAssertion(A a)", "ClassAssertion(B b)"},
	} {
		added := kbtest.Statements(c.added)
		axioms := append(kbtest.Statements(c.old), added...)
		want := reason.New(axioms).RequireConsistent(t.Context())
		if got := RequireConsistent(t.Context(), axioms, added); want == nil || fmt.Sprint(got) != want.Error() {
			t.Errorf("%s: got %v, want %v", c.added, got, want)
		}
	}
}
