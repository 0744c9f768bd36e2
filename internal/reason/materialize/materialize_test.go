package materialize

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

var pool = strings.Split(`InverseObjectProperties(r s)
TransitiveObjectProperty(r)
SymmetricObjectProperty(s)
SubObjectPropertyOf(u r)
SubObjectPropertyOf(ObjectPropertyChain(u u) v)
FunctionalObjectProperty(u)
ReflexiveObjectProperty(v)
SubClassOf(A ObjectHasValue(u c))
SubClassOf(B ObjectHasSelf(u))
SubClassOf(B ObjectSomeValuesFrom(r ObjectOneOf(a b)))
EquivalentClasses(C ObjectSomeValuesFrom(r A))
SubClassOf(A B)
SubClassOf(C DataHasValue(age "1"))
SubDataPropertyOf(age size)
SameIndividual(a d)
DLSafeRule(Body(ClassAtom(A Variable(x)) ClassAtom(C Variable(y))) Head(ObjectPropertyAtom(v Variable(x) Variable(y))))
ClassAssertion(A a)
ClassAssertion(B d)
ObjectPropertyAssertion(r b a)
ObjectPropertyAssertion(s c d)
ObjectPropertyAssertion(u a b)
ObjectPropertyAssertion(u b c)
DataPropertyAssertion(age d "2")`, "\n")

// TestListsWhatIsEntailed asks about every candidate, one at a time.
func TestListsWhatIsEntailed(t *testing.T) {
	for seed := range 80 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		text := strings.Join(slices.DeleteFunc(slices.Clone(pool), func(string) bool { return random.IntN(2) == 0 }), "\n")
		base := kb.NewBase(kbtest.Statements(text)...)
		conclusions, _, err := Conclusions(t.Context(), base, nil)
		if err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		listed, r := base.Apply(kb.Change{Added: conclusions}), reason.New(base.Axioms(reason.Boxes))
		names := kb.Signature(base.Axioms(reason.Boxes)...)
		for _, literal := range []string{"1", "2"} {
			names = append(names, kb.StringLiteral(literal, ""))
		}
		check := func(kind kb.Kind, args ...kb.Term) {
			if candidate, err := kb.Make(kind, args...); err == nil {
				if entailed, err := r.Entails(t.Context(), candidate); err != nil || entailed != listed.Has(candidate) {
					t.Fatalf("%s\n%v: entailed is %v, %v", text, candidate, entailed, err)
				}
			}
		}
		for _, x := range names {
			for _, y := range names {
				if check(kb.ClassAssertion, x, y); x != y && x.Kind() == kb.Class && y.Kind() == kb.Class {
					check(kb.SubClassOf, x, y)
				}
				for _, z := range names {
					check(kb.ObjectPropertyAssertion, x, y, z)
					check(kb.DataPropertyAssertion, x, y, z)
				}
			}
		}
	}
}
