package saturation

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		axioms, sub, super string
		want               Verdict
	}{
		{"SubClassOf(A B) SubClassOf(B C)", "A", "C", Yes},
		{"SubClassOf(A B)", "B", "A", No},
		{"SubClassOf(A ObjectSomeValuesFrom(r B)) ObjectPropertyRange(r C)", "A", "ObjectSomeValuesFrom(r ObjectIntersectionOf(B C))", Yes},
		{"SubClassOf(A ObjectSomeValuesFrom(r B)) ObjectPropertyRange(r C)", "B", "C", No},
		{"SubClassOf(A ObjectSomeValuesFrom(r B)) DisjointClasses(B B)", "A", "Nothing", Yes},
		{"ClassAssertion(A a) ObjectPropertyAssertion(r b a)", "ObjectOneOf(b)", "ObjectSomeValuesFrom(r A)", Yes},
		{"SubClassOf(Thing ObjectOneOf(a))", "ObjectOneOf(a)", "ObjectOneOf(stranger)", Open},
		// An axiom outside EL leaves open only what it can reach.
		{"SubClassOf(A ObjectUnionOf(B C)) SubClassOf(B D) SubClassOf(C D)", "A", "D", Open},
		{"SubClassOf(A ObjectUnionOf(B C)) SubClassOf(B D) SubClassOf(C D)", "B", "C", No},
		{"FunctionalObjectProperty(r) SubClassOf(A ObjectSomeValuesFrom(r B))", "A", "B", No},
		{"FunctionalObjectProperty(r) DisjointClasses(B C)", "ObjectIntersectionOf(ObjectSomeValuesFrom(r B) ObjectSomeValuesFrom(r C))", "Nothing", Open},
	} {
		got, err := New(kbtest.Statements(c.axioms)).Subsumes(t.Context(), kbtest.Class(c.sub), kbtest.Class(c.super))
		if got != c.want || err != nil {
			t.Errorf("%s: %s under %s is %v, %v; want %v", c.axioms, c.sub, c.super, got, err, c.want)
		}
	}
}

func TestAgainstNaiveCompletion(t *testing.T) {
	for seed := range uint64(300) {
		axioms, classes := randomEL(rand.New(rand.NewPCG(seed, 0)), 6, 14)
		subsumers, open, err := New(axioms).Subsumers(t.Context(), classes)
		if err != nil || len(open) > 0 {
			t.Fatalf("seed %d: %v, with %d classes open", seed, err, len(open))
		}
		follows := complete(axioms, classes)
		for i, sub := range classes {
			for j, super := range classes {
				got := len(subsumers[i]) == 0 || slices.Contains(subsumers[i], int32(j))
				if want := follows[fact{sub, 0, super}] || follows[fact{sub, 0, kb.Nothing}]; got != want {
					t.Fatalf("seed %d: %s under %s is %v given\n%s", seed, kbtest.Show(sub), kbtest.Show(super), got, kbtest.Show(axioms...))
				}
			}
		}
	}
}

// Many roots start several workers, and one root at a time does not.
func TestWorkersAndInterruptionChangeNothing(t *testing.T) {
	axioms, classes := randomEL(rand.New(rand.NewPCG(1, 0)), 1500, 2000)
	together, alone := New(axioms), New(axioms)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := together.Subsumers(ended, classes); err == nil {
		t.Fatal("an ended context gave no error")
	}
	for _, class := range classes {
		if _, err := alone.Subsumes(t.Context(), class, kb.Nothing); err != nil {
			t.Fatal(err)
		}
	}
	got, _, _ := together.Subsumers(t.Context(), classes)
	want, _, _ := alone.Subsumers(t.Context(), classes)
	for i := range classes {
		slices.Sort(got[i])
		slices.Sort(want[i])
		if !slices.Equal(got[i], want[i]) {
			t.Fatalf("%s has the subsumers %v and %v", kbtest.Show(classes[i]), got[i], want[i])
		}
	}
}

func randomEL(random *rand.Rand, names, size int) (axioms, classes []kb.Term) {
	role := func() string { return fmt.Sprint("r", random.IntN(3)) }
	var class func(depth int) string
	class = func(depth int) string {
		switch random.IntN(2 + 2*depth) {
		case 2, 4:
			return fmt.Sprintf("ObjectSomeValuesFrom(%s %s)", role(), class(depth-1))
		case 3:
			return fmt.Sprintf("ObjectIntersectionOf(%s %s)", class(depth-1), class(depth-1))
		}
		return fmt.Sprint("A", random.IntN(names))
	}
	var text strings.Builder
	for range size {
		switch random.IntN(size + 4) {
		case 0:
			fmt.Fprintf(&text, "SubObjectPropertyOf(%s %s)", role(), role())
		case 1, 2:
			fmt.Fprintf(&text, "SubObjectPropertyOf(ObjectPropertyChain(%s %s) %s)", role(), role(), role())
		case 3:
			fmt.Fprintf(&text, "SubClassOf(ObjectIntersectionOf(%s %s) Nothing)", class(1), class(1))
		default:
			fmt.Fprintf(&text, "SubClassOf(%s %s)", class(random.IntN(3)), class(random.IntN(3)))
		}
	}
	classes = []kb.Term{kb.Thing}
	for i := range names {
		classes = append(classes, kbtest.Class(fmt.Sprint("A", i)))
	}
	return kbtest.Statements(text.String()), classes
}

// A fact says that sub is under super or, with a role, that it has a successor in super.
type fact struct{ sub, role, super kb.Term }

// complete applies the textbook rules to every subexpression until nothing is new.
func complete(axioms, classes []kb.Term) map[fact]bool {
	all := append([]kb.Term{kb.Nothing}, classes...)
	for _, axiom := range axioms {
		axiom.Walk(func(t kb.Term) bool {
			if t.Is(kb.ClassExpressions) && !slices.Contains(all, t) {
				all = append(all, t)
			}
			return true
		})
	}
	known := map[fact]bool{}
	for before := -1; before != len(known); {
		before = len(known)
		derive := func(premises bool, conclusion fact) {
			if premises {
				known[conclusion] = true
			}
		}
		for _, c := range all {
			known[fact{c, 0, c}], known[fact{c, 0, kb.Thing}] = true, true
			for _, d := range all {
				switch args := d.Args(); d.Kind() {
				case kb.ObjectIntersectionOf:
					derive(known[fact{c, 0, args[0]}] && known[fact{c, 0, args[1]}], fact{c, 0, d})
					derive(known[fact{c, 0, d}], fact{c, 0, args[0]})
					derive(known[fact{c, 0, d}], fact{c, 0, args[1]})
				case kb.ObjectSomeValuesFrom:
					derive(known[fact{c, 0, d}], fact{c, args[0], args[1]})
					for _, e := range all {
						derive(known[fact{c, args[0], e}] && known[fact{e, 0, args[1]}], fact{c, 0, d})
					}
					derive(known[fact{c, 0, d}] && known[fact{args[1], 0, kb.Nothing}], fact{c, 0, kb.Nothing})
				}
			}
			for _, axiom := range axioms {
				sub, super := axiom.Arg(0), axiom.Arg(1)
				derive(known[fact{c, 0, sub}], fact{c, 0, super})
				for _, d := range all {
					derive(known[fact{c, sub, d}], fact{c, super, d})
					if sub.Kind() == kb.ObjectPropertyChain && known[fact{c, sub.Arg(0), d}] {
						for _, e := range all {
							derive(known[fact{d, sub.Arg(1), e}], fact{c, super, e})
						}
					}
				}
			}
		}
	}
	return known
}
