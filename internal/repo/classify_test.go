package repo

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/owl"
)

// classifyLikeAfresh classifies the head, checks the reply and the record against the plain task on all of it,
// and reports whether the hierarchy was updated.
func classifyLikeAfresh(t *testing.T, r *Repo, forJSON bool) (updated bool) {
	t.Helper()
	r = &Repo{KB: r.KB, Branch: r.Branch, Plugins: []plugins.Plugin{owl.New()}}
	task, at := must(ask.TaskOf(r.Plugins, "owl", "classify"))(t), head(t, r)
	inquiry := Inquiry{Plugin: "owl", Question: must(ask.New(task, nil, nil))(t), ForJSON: forJSON}
	base := must(r.Load(t.Context(), at, kb.AllBoxes))(t)
	got, want := must(r.Run(t.Context(), inquiry))(t), must(Ask(t.Context(), base, r.Host(t.Context(), at), inquiry))(t)
	if got.Result != nil && !reflect.DeepEqual(got.Reply, want.Reply) {
		t.Fatalf("the reply is\n%+v\nand not\n%+v\nfor\n%s", got.Reply, want.Reply, kbtest.Show(base.Statements(kb.AllBoxes)...))
	}
	stored := kb.NewBase(must(r.Conclusions(t.Context(), got.Receipt.Result))(t)...)
	if wrong := stored.Diff(kb.NewBase(want.Result.Inferred...)); !wrong.IsEmpty() {
		t.Fatalf("the result lacks\n%s\nand has\n%s\nfor\n%s",
			kbtest.Show(wrong.Added...), kbtest.Show(wrong.Removed...), kbtest.Show(base.Statements(kb.AllBoxes)...))
	}
	if _, output, err := r.Recall(t.Context(), inquiry.key(at), at.Number); err == nil {
		details := must(detailsOf(want.Result, len(want.Result.Inferred), want.Reply))(t)
		if m := must(memoryOf(output))(t); string(m.Details)+"\n" != string(details) {
			t.Fatalf("the details are %s and not %s", m.Details, details)
		}
	}
	return got.Result != nil && got.Base == nil
}

func TestAnUpdatedHierarchyIsTheFreshOne(t *testing.T) {
	const steps = 50
	for seed, features := range []oracle.Features{0, oracle.Booleans | oracle.Inverses | oracle.Hierarchy, oracle.Nominals | oracle.Assertions} {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random, g := rand.New(rand.NewPCG(uint64(seed), 1)), oracle.NewGenerator(uint64(seed), features)
			branches, updates := []*Repo{newRepo(t, "SubClassOf(Start Root)")}, 0
			for step := range steps {
				r := branches[random.IntN(len(branches))]
				if step%15 == 14 {
					r = branch(t, r, fmt.Sprint("b", step))
					branches = append(branches, r)
				}
				for range 1 + random.IntN(2) {
					editAtRandom(t, r, random, g)
				}
				if classifyLikeAfresh(t, r, step%5 == 4) {
					updates++
				}
			}
			least := steps / 2
			if features&oracle.Assertions != 0 { // many edits bear on a fact
				least = steps / 4
			}
			if updates <= least {
				t.Errorf("only %d of %d steps were updates, which tests too little", updates, steps)
			}
			requireSound(t, branches[0])
		})
	}
}

// editAtRandom commits a few additions and removals that leave the head consistent.
func editAtRandom(t *testing.T, r *Repo, random *rand.Rand, g *oracle.Generator) {
	at := head(t, r)
	old := must(r.Load(t.Context(), at, kb.AllBoxes))(t)
	statements := slices.SortedFunc(slices.Values(old.Statements(kb.AllBoxes)), kb.Compare)
	for {
		suffix := func(kb.Term) string { return fmt.Sprint(random.IntN(5)) }
		class := func() kb.Term { return renamed(oracle.Classes[random.IntN(len(oracle.Classes))], suffix) }
		label := kbtest.Statements(fmt.Sprintf(`AnnotationAssertion(%s <%s> "name %d")`, kb.Label, class().Text(), random.IntN(9)))[0]
		var edit kb.Change
		for range 1 + random.IntN(2) {
			choices := []kb.Term{
				renamed(g.Axiom(), suffix), renamed(g.Axiom(), suffix), kb.New(kb.SubClassOf, class(), class()), kb.New(kb.SubClassOf, class(), class()),
				kb.New(kb.Declaration, class()), label, kb.Annotate(statements[random.IntN(len(statements))].Bare(), kb.New(kb.Annotation, kb.Label, label.Arg(2))),
			}
			edit.Added = append(edit.Added, choices[random.IntN(len(choices))])
		}
		for range random.IntN(1 + len(statements)/12) {
			edit.Removed = append(edit.Removed, statements[random.IntN(len(statements))])
		}
		next := old.Apply(edit)
		if change := old.Diff(next); !change.IsEmpty() && reason.New(next.Axioms(kb.LogicalBoxes)).RequireConsistent(t.Context()) == nil {
			must(r.Commit(t.Context(), store.Attempt{Branch: r.Branch, Head: at, Change: change}, store.Verdict{Verdict: store.Accepted}))(t)
			return
		}
	}
}

func TestWhatAnUpdateCannotProveIsClassifiedAfresh(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B) SubClassOf(B C) TransitiveObjectProperty(r) ClassAssertion(B b)")
	classifyLikeAfresh(t, r, false)
	for name, added := range map[string]string{
		"global":    "SubClassOf(Thing C)",
		"fact":      "SubClassOf(B D)",
		"property":  "SubObjectPropertyOf(s r)",
		"violation": "SubClassOf(D ObjectMaxCardinality(1 r))",
		"datatype":  "SubClassOf(D DataSomeValuesFrom(p <http://example.org/opaque>))",
		"import":    "Import(<http://example.org/missing>)",
		"rule":      "DLSafeRule(Body(ClassAtom(B Variable(x))) Head(ClassAtom(D Variable(x))))",
	} {
		b := branch(t, r, name)
		if patch(t, b, added, "", Options{}); classifyLikeAfresh(t, b, false) {
			t.Errorf("the hierarchy was updated after %s", added)
		}
	}
	if patch(t, r, "SubClassOf(D A)", "SubClassOf(A B)", Options{}); !classifyLikeAfresh(t, r, false) {
		t.Error("the hierarchy of the ancestor was not updated")
	}
	requireSound(t, r)
}

func requireSound(t *testing.T, r *Repo) {
	t.Helper()
	if _, faults, err := r.Verify(t.Context(), nil); err != nil || len(faults) > 0 {
		t.Errorf("verifying: %v, %v", faults, err)
	}
}
