package tableau

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/kb"
)

var (
	prefixed   = regexp.MustCompile(`(owl|xsd|rdfs|\B):(\w+)`)
	namespaces = map[string]string{"": "http://example.org/", "owl": kb.OWL, "xsd": kb.XSD, "rdfs": kb.RDFS}
	shorthand  = strings.NewReplacer(
		"Sub(", "SubClassOf(", "Is(", "ClassAssertion(", "Has(", "ObjectPropertyAssertion(", "Below(", "SubObjectPropertyOf(", "Path(", "ObjectPropertyChain(",
		"and(", "ObjectIntersectionOf(", "or(", "ObjectUnionOf(", "not(", "ObjectComplementOf(", "one(", "ObjectOneOf(", "inv(", "ObjectInverseOf(",
		"some(", "ObjectSomeValuesFrom(", "only(", "ObjectAllValuesFrom(", "min(", "ObjectMinCardinality(", "max(", "ObjectMaxCardinality(",
	)
)

// parse reads axioms in a shortened functional syntax, with semicolons between them.
func parse(t testing.TB, text string) (axioms []kb.Term) {
	t.Helper()
	text = prefixed.ReplaceAllStringFunc(shorthand.Replace(text), func(name string) string {
		prefix, local, _ := strings.Cut(name, ":")
		return "<" + namespaces[prefix] + local + ">"
	})
	for statement := range strings.SplitSeq(text, ";") {
		axiom, err := ofn.ParseStatement(strings.TrimSpace(statement))
		if err != nil {
			t.Fatalf("%s: %v", statement, err)
		}
		axioms = append(axioms, axiom)
	}
	return axioms
}

func repeat(n int, format string) (text string) {
	for i := range n {
		text += fmt.Sprintf(format, i, i+1)
	}
	return text
}

// Each case is consistent up to "!", and inconsistent with what follows.
var cases = map[string]string{
	"only infinite models":      "Is(and(:A only(inv(:r) owl:Nothing)) :a); Sub(:A some(:r :A)); InverseFunctionalObjectProperty(:r) ! Sub(:A some(:s one(:o))); Is(max(3 inv(:s)) :o)",
	"a cycle that fails late":   "Is(:A :a); Sub(:A and(some(:r :B) some(:s :C))); Sub(:B some(:r :A)); Sub(:C some(:r :D)) ! Sub(:D only(inv(:r) only(inv(:s) only(inv(:r) not(:B)))))",
	"large numbers":             "Is(and(min(1000000 :r :A) min(1000000 :r :B) max(1500000 :r)) :a) ! DisjointClasses(:A :B)",
	"large numbers at a name":   "Sub(:A some(:s one(:o))); Is(max(1000000 inv(:s)) :o); Is(min(3 :r :A) :a) ! Is(max(2 inv(:s) :A) :o)",
	"a child that is a loop":    "Is(some(:r :B) :a); Sub(:B and(ObjectHasSelf(:r) max(1 inv(:r)))) ! Is(not(:B) :a)",
	"a parent under two names":  "Is(some(:r and(some(:s one(:a)) max(1 :t))) :a); Below(inv(:r) :t); Below(:s :t) ! DisjointObjectProperties(inv(:r) :s)",
	"an edge that gains a role": "Is(some(:r and(max(1 :t) some(:s owl:Thing) :B)) :a); Below(inv(:r) :t); Below(:s :t) ! Is(and(max(1 inv(:s)) some(inv(:s) not(:B))) :a)",
	"pigeons in an enumeration": "EquivalentClasses(:Hole one(" + repeat(20, ":h%[1]d ") + ")); DifferentIndividuals(" + repeat(21, ":p%[1]d ") + ")" + repeat(20, "; Is(:Hole :p%[1]d)") + " ! Is(:Hole :p20)",
	"many disjoint classes":     "DisjointClasses(" + repeat(40, ":C%[1]d ") + ")" + repeat(40, "; Is(:C%[1]d :a%[1]d)") + " ! SameIndividual(:a7 :a39)",
	"a long row of names":       "Is(:A :a0)" + repeat(2000, "; SameIndividual(:a%d :a%d)") + " ! Is(not(:A) :a2000)",
	"a class at an individual":  "Is(some(owl:topObjectProperty and(one(:b) :B)) :a) ! Is(not(:B) :b)",
	"everywhere":                "Is(or(:A only(owl:topObjectProperty :B)) :a); Is(some(:r not(:B)) :b) ! Is(not(:A) :a)",
	"a universal subproperty":   "Below(owl:topObjectProperty :r); Is(only(:r :B) :a) ! Is(some(:s not(:B)) :b)",
	"an empty superproperty":    "Below(Path(:r :s) owl:bottomObjectProperty); Has(:r :a :b) ! Is(some(:s owl:Thing) :b)",
	"a strict order":            "TransitiveObjectProperty(:r); IrreflexiveObjectProperty(:r); Sub(:A some(:r :A)); Is(:A :a); Has(:r :a :b); Has(:r :b :c) ! Is(some(:r some(:r one(:a))) :c)",
	"a harmless violation":      "TransitiveObjectProperty(:r); FunctionalObjectProperty(:r); Has(:r :a :b) ! Has(:r :a :c); DifferentIndividuals(:b :c)",
	"harmless irregularity":     "Below(Path(:r inv(:r)) :s); Below(Path(:s :r) :r); Has(:r :a :p); Has(:r :b :p); Has(:r :b :q); Is(only(:r :P) :a) ! Is(not(:P) :q)",
	"many exact cardinalities":  "DisjointClasses(" + repeat(40, ":C%[1]d ") + ")" + repeat(40, "; Is(ObjectExactCardinality(%[2]d :r :C%[1]d) :a)") + "; Is(max(820 :r) :a) ! Is(max(819 :r) :a)",
	"many merged by a function": "FunctionalObjectProperty(:r)" + repeat(100, "; Has(:r :a :b%[1]d)") + " ! DifferentIndividuals(:b17 :b71)",
	"a long enumeration":        "Sub(:C one(" + repeat(200, ":c%[1]d ") + ")); Is(min(3 :r and(:C :D)) :a)" + repeat(197, "; Is(not(:D) :c%[1]d)") + " ! SameIndividual(:c198 :c199)",
	"many values":               "Is(DataMaxCardinality(200 :p) :a)" + repeat(200, `; DataPropertyAssertion(:p :a "%[1]d"^^xsd:int)`) + ` ! DataPropertyAssertion(:p :a "200"^^xsd:int)`,
	"bytes":                     "Is(DataMinCardinality(256 :p xsd:byte) :a) ! Is(DataMaxCardinality(127 :p xsd:nonNegativeInteger) :a)",
	"one value in two forms":    `FunctionalDataProperty(:p); DataPropertyAssertion(:p :a "1"^^xsd:int); DataPropertyAssertion(:p :a "1.0"^^xsd:decimal) ! DataPropertyAssertion(:p :a "1"^^xsd:float)`,
	"an unknown datatype":       `FunctionalDataProperty(:p); DataPropertyAssertion(:p :a "P1D"^^xsd:duration); DataPropertyAssertion(:p :a "PT24H"^^xsd:duration) ! DataPropertyRange(:p DataComplementOf(xsd:duration))`,
	"a key with two values":     "UniqueNames(); HasKey(:A () (:p)); Sub(:A DataSomeValuesFrom(:p xsd:boolean)); Is(:A :a); Is(:A :b); Is(min(3 :r :A) :a) ! Is(:A :c)",
	"a key along a path":        "HasKey(:A (:r) ()); TransitiveObjectProperty(:r); Is(:A :a); Is(:A :b); DifferentIndividuals(:a :b); Has(:r :a :c) ! Is(some(:r some(:r one(:c))) :b)",
}

func TestConsistency(t *testing.T) {
	for name, text := range cases {
		t.Run(name, func(t *testing.T) {
			before, after, _ := strings.Cut(text, "!")
			axioms, more := parse(t, before), parse(t, after)
			e := New(axioms)
			expect := func(want bool, e *Engine, assumptions ...kb.Term) {
				t.Helper()
				if got, err := e.Consistent(t.Context(), assumptions...); got != want || err != nil {
					t.Errorf("got %v, %v; want %v", got, err, want)
				}
			}
			expect(true, e)
			expect(false, New(slices.Concat(axioms, more)))
			if !slices.ContainsFunc(more, func(axiom kb.Term) bool { return axiom.Box() != kb.ABox }) {
				expect(false, e, more...)
				expect(true, e)
			}
		})
	}
}

func TestNamesOfEarlierQuestionsDoNotCount(t *testing.T) {
	e := New(parse(t, "UniqueNames(); Sub(owl:Thing max(2 owl:topObjectProperty)); Is(:A :a)"))
	for _, question := range []string{"Is(:A :b)", "Has(:r :b :c)", "Is(:A :c)", "Has(:r :c _:d)"} {
		if got, err := e.Consistent(t.Context(), parse(t, question)...); got != (question != "Has(:r :b :c)") || err != nil {
			t.Errorf("%s: %v, %v", question, got, err)
		}
	}
}

func TestViolationsNameTheirCauses(t *testing.T) {
	for _, text := range []string{
		"Sub(:A max(1 inv(:r))); Below(:s :r); TransitiveObjectProperty(:s)",
		"Below(Path(:s :r :s) :t); Below(:t :r)",
		"Below(Path(inv(:r) :s) :r)",
	} {
		causes := parse(t, text)
		found := Violations(append(parse(t, "Below(Path(:u :r :u) :u); FunctionalObjectProperty(:v)"), causes...))
		if len(found) != 1 || !slices.Equal(found[0].Axioms, causes) {
			t.Errorf("%s: %v", text, found)
		}
	}
}

func TestAnswerThatRestsOnAViolationIsRefused(t *testing.T) {
	causes := parse(t, "FunctionalObjectProperty(:r); TransitiveObjectProperty(:r)")
	_, err := New(causes).Consistent(t.Context(), parse(t, "Has(:r :a :b); Has(:r :b :c); DifferentIndividuals(:b :c)")...)
	if u, ok := errors.AsType[*Unsupported](err); !ok || !slices.Equal(u.Axioms, causes) {
		t.Errorf("got %v", err)
	}
}

func TestDeepInput(t *testing.T) {
	r, name := oracle.Properties[0], oracle.Classes[0]
	some, only := name, not(name)
	for range 30_000 {
		some, only = kb.New(kb.ObjectSomeValuesFrom, r, kb.New(kb.ObjectIntersectionOf, name, some)), kb.New(kb.ObjectAllValuesFrom, r, only)
	}
	e := New(nil)
	for class, want := range map[kb.Term]bool{some: true, kb.New(kb.ObjectIntersectionOf, some, only): false} {
		if got, err := e.Satisfiable(t.Context(), class); got != want || err != nil {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

// binaryTree returns axioms whose least model has 2^depth elements, no two alike.
func binaryTree(t *testing.T, depth int) []kb.Term {
	return parse(t, "Is(:L0 :a)"+repeat(depth, "; Sub(:L%d and(some(:r and(:L%[2]d :B%[2]d)) some(:r and(:L%[2]d :C%[2]d)))); Sub(:B%[2]d only(:r :B%[2]d))"))
}

func TestLargeModelIsNotKept(t *testing.T) {
	defer func(budget int) { memoryBudget = budget }(memoryBudget)
	memoryBudget = 2 << 20
	if ok, err := New(binaryTree(t, 14)).Consistent(t.Context()); !ok || err != nil {
		t.Errorf("got %v, %v", ok, err)
	}
	memoryBudget = 1 << 12
	if _, err := New(binaryTree(t, 14)).Consistent(t.Context()); !errors.As(err, new(*Unsupported)) {
		t.Errorf("got %v past the budget", err)
	}
}

// The end of a path is an individual, so inverse functionality makes each element before it one too.
func TestLevelsOfNominalsAreBounded(t *testing.T) {
	axioms := parse(t, "InverseFunctionalObjectProperty(:r); Is(some(:s :A0) :a); Sub(:A20 some(:r one(:o)))"+repeat(20, "; Sub(:A%d some(:r :A%d))"))
	if ok, err := New(axioms).Consistent(t.Context()); !ok || err != nil {
		t.Errorf("got %v, %v", ok, err)
	}
	defer func(level int32) { deepestLevel = level }(deepestLevel)
	deepestLevel = 5
	if _, err := New(axioms).Consistent(t.Context()); !errors.As(err, new(*Unsupported)) {
		t.Errorf("got %v past the deepest level", err)
	}
}

// A fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyPoint(t *testing.T) {
	if _, err := New(binaryTree(t, 60)).Consistent(&fuse{t.Context(), 5000}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	before, after, _ := strings.Cut(cases["large numbers at a name"], "!")
	e := New(parse(t, before))
	for left := range 100 {
		if ok, err := e.Consistent(&fuse{t.Context(), left}, parse(t, after)...); ok || err != nil && !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v, %v", ok, err)
		}
		if ok, err := e.Consistent(t.Context()); !ok || err != nil {
			t.Fatalf("got %v, %v after a cancellation", ok, err)
		}
	}
}

// Work is counted in polls of the context, which the engine makes for each node and every few thousand propagations.
func TestQuestionAboutOneIndividualStaysLocal(t *testing.T) {
	const size, plenty = 3000, 1 << 30
	e := New(parse(t, "Sub(:Person and(or(:Man :Woman) some(:parent :Person) only(:knows :Person))); Sub(:Man some(:wears :Hat)); Is(:Person :a0)"+repeat(size, "; Has(:knows :a%d :a%d)")))
	if ok, err := e.Consistent(t.Context()); !ok || err != nil {
		t.Fatal(ok, err)
	}
	for i := 0; i < size; i += 500 {
		for question, want := range map[string]bool{"not(:Man)": true, "not(:Woman)": true, "only(:knows not(or(:Man :Woman)))": false} {
			ctx, trail := &fuse{t.Context(), plenty}, e.idle[0].abox.solver.Steps()
			if got, err := e.Consistent(ctx, parse(t, fmt.Sprintf("Is(%s :a%d)", question, i))...); got != want || err != nil {
				t.Errorf("%s: got %v, %v", question, got, err)
			}
			if polls, steps := plenty-ctx.left, e.idle[0].abox.solver.Steps()-trail; polls > 100 || steps > 300 {
				t.Errorf("%s took %d polls and %d steps", question, polls, steps)
			}
		}
	}
}

// A club that needs one member must notice the loss of that one, and of no other.
func TestIndividualReliesOnOneNeighbour(t *testing.T) {
	const size = 1000
	axioms := parse(t, "Sub(:Club some(:member :Man)); Sub(:Club only(:member or(:Man :Woman))); Is(:Club :club)"+
		repeat(size, "; Has(:member :club :a%[1]d)")+"; Is(:Woman :a7); Sub(:Man :Person); Sub(:Woman :Person)")
	e := New(axioms)
	if ok, err := e.Consistent(t.Context()); !ok || err != nil {
		t.Fatal(ok, err)
	}
	w, read := &e.idle[0].abox, 0
	for _, r := range w.nominalNodes {
		read += len(r.readers)
	}
	if read > 2 {
		t.Errorf("checks rely on %d labels", read)
	}
	if ok, err := e.Consistent(t.Context(), parse(t, "Is(only(:member not(:Man)) :club)")...); ok || err != nil {
		t.Errorf("a club without a man: got %v, %v", ok, err)
	}

	classes := append([]kb.Term{kb.Thing}, kb.Signature(parse(t, "Sub(:Person :Woman)")...)...)
	people := kb.Signature(parse(t, "Is(owl:Thing :a7)"+repeat(size, "; Is(owl:Thing :a%[1]d)"))...)[1:]
	types, err := e.Types(t.Context(), people, taxonomy.Build(classes, [][]int32{{0}, {0, 1}, {0, 1, 2}}))
	if err != nil || len(types) != size {
		t.Fatal(len(types), err)
	}
	for i, found := range types {
		if !slices.Contains(found, classes[1]) || slices.Contains(found, classes[2]) != (i == 0) {
			t.Errorf("%v is in %v", people[i], found)
		}
	}
}

func TestConcurrentQuestions(t *testing.T) {
	axioms := parse(t, "Sub(or(:A :B) :D)"+repeat(600, "; Sub(:C%[1]d or(:A :B))"))
	classes := append([]kb.Term{kb.Thing}, kb.Signature(axioms...)...)
	e := New(axioms)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			subsumers, err := e.Subsumers(t.Context(), classes, nil, func(int, int) {})
			for i := int32(4); err == nil && int(i) < len(classes); i++ {
				if !slices.Equal(subsumers[i], []int32{0, 3, i}) {
					err = fmt.Errorf("%v is below %v", classes[i], subsumers[i])
				}
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}
