package repo

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// must(f())(t) returns the value of a call that has to succeed.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// newRepo has one revision, with the given statements, and no guards.
func newRepo(t *testing.T, text string) *Repo {
	t.Helper()
	s := must(store.Open(t.Context(), pgtest.URL(t)))(t)
	t.Cleanup(s.Close)
	r := &Repo{KB: s.Blank("zoo"), Branch: "main"}
	patch(t, r, text, "", Options{})
	return r
}

func on(r *Repo, branch string) *Repo { return &Repo{KB: r.KB, Branch: branch} }

func head(t *testing.T, r *Repo) store.Revision {
	t.Helper()
	return must(r.Head(t.Context(), r.Branch))(t)
}

func patch(t *testing.T, r *Repo, added, removed string, options Options) *Outcome {
	t.Helper()
	return must(r.Patch(t.Context(), head(t, r), kb.Change{Added: kbtest.Statements(added), Removed: kbtest.Statements(removed)}, options))(t)
}

func contentOf(t *testing.T, r *Repo) string {
	t.Helper()
	return kbtest.Show(slices.SortedFunc(slices.Values(must(r.Load(t.Context(), head(t, r), kb.AllBoxes))(t).Statements(kb.AllBoxes)), kb.Compare)...)
}

func branch(t *testing.T, r *Repo, name string) *Repo {
	t.Helper()
	if err := r.CreateRef(t.Context(), store.Branch, name, head(t, r).Number); err != nil {
		t.Fatal(err)
	}
	return on(r, name)
}

// A guard answers as it is told.
type guard func(ctx context.Context, proposal *plugins.Proposal) *plugins.Result

func (guard) Name() string          { return "guard" }
func (guard) Summary() string       { return "" }
func (guard) Tasks() []plugins.Task { return nil }
func (guard) Guards() kb.Box        { return kb.TBox }
func (g guard) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	return g(ctx, proposal), nil
}

func answering(result plugins.Result) guard {
	return func(context.Context, *plugins.Proposal) *plugins.Result { return &result }
}

func TestGravestObjectionDecides(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	fine, unsure := answering(plugins.Result{Answer: "fine"}), answering(plugins.Result{Answer: plugins.Unknown})
	against := answering(plugins.Result{Answer: "against", Refused: true})
	never := answering(plugins.Result{Answer: "never", Refused: true, Final: true})
	for i, c := range []struct {
		guards             []plugins.Plugin
		added, allow, want string
	}{
		{[]plugins.Plugin{fine, unsure}, "SubClassOf(C B)", "", "refused unknown"},
		{[]plugins.Plugin{unsure, against}, "SubClassOf(C B)", "", "refused against"},
		{[]plugins.Plugin{against, never}, "SubClassOf(C B)", "please", "refused never"},
		{[]plugins.Plugin{unsure, against}, "SubClassOf(C B)", "please", "overridden against"},
		{[]plugins.Plugin{fine}, "SubClassOf(D B)", "please", "accepted "},
		{[]plugins.Plugin{never}, "ClassAssertion(A a)", "", "accepted "},
	} {
		r.Plugins = c.guards
		if v := patch(t, r, c.added, "", Options{AllowChange: c.allow}).Verdict; v.Verdict+" "+v.Objection != c.want {
			t.Errorf("case %d: %s %s, want %s", i, v.Verdict, v.Objection, c.want)
		}
	}
}

func TestMovedHeadIsGatedAgain(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	var judged []int
	r.Plugins = []plugins.Plugin{guard(func(_ context.Context, proposal *plugins.Proposal) *plugins.Result {
		if judged = append(judged, proposal.Base.Len()); len(judged) == 1 {
			patch(t, on(r, "main"), "SubClassOf(C B)", "", Options{})
		}
		return &plugins.Result{Answer: "fine"}
	})}
	if outcome := patch(t, r, "SubClassOf(D B)", "", Options{}); outcome.Revision.Number != 3 || !slices.Equal(judged, []int{2, 3}) {
		t.Errorf("revision %d, after judging versions of sizes %v", outcome.Revision.Number, judged)
	}
}

// After merges in both directions, neither of the two forks alone would let both removals stand.
func TestCrissCrossMerge(t *testing.T) {
	main := newRepo(t, "SubClassOf(A B)")
	side := branch(t, main, "side")
	ours, theirs := patch(t, main, "SubClassOf(M B)", "", Options{}).Revision, patch(t, side, "SubClassOf(S B)", "", Options{}).Revision
	must(main.Merge(t.Context(), theirs, Options{}))(t)
	must(side.Merge(t.Context(), ours, Options{}))(t)
	patch(t, main, "", "SubClassOf(S B)", Options{})
	patch(t, side, "", "SubClassOf(M B)", Options{})
	must(main.Merge(t.Context(), head(t, side), Options{}))(t)
	if got := contentOf(t, main); got != "SubClassOf(A B)" {
		t.Errorf("got %s", got)
	}
}

func TestConflicts(t *testing.T) {
	label := func(literal string) string { return "AnnotationAssertion(rdfs:label A " + literal + ") " }
	old := label(`"old"`)
	r := newRepo(t, "SubClassOf(A B) "+old)
	for i, c := range []struct {
		ours, theirs string
		prefer       Side
		want         string // the labels, or "conflict"
	}{
		{label(`"x"`), label(`"y"`), "", "conflict"},
		{label(`"x"`), "", "", "conflict"},
		{label(`"x"`), label(`"x"`), "", label(`"x"`)},
		{label(`"x"`), label(`"x"`) + label(`"y"@fr`), "", label(`"x"`) + label(`"y"@fr`)},
		{label(`"x"`), label(`"y"`), Current, label(`"x"`)},
		{label(`"x"`), label(`"y"`), Incoming, label(`"y"`)},
		{label(`"x"`), "", Incoming, ""},
	} {
		ours, theirs := branch(t, r, fmt.Sprint("ours", i)), branch(t, r, fmt.Sprint("theirs", i))
		patch(t, ours, c.ours, old, Options{})
		outcome := must(ours.Merge(t.Context(), patch(t, theirs, c.theirs, old, Options{}).Revision, Options{Prefer: c.prefer}))(t)
		if c.want == "conflict" {
			if outcome.Verdict.Objection != Conflicting || len(outcome.Conflicts) != 1 {
				t.Errorf("case %d: %+v", i, outcome)
			}
		} else if got := contentOf(t, ours); got != kbtest.Show(kbtest.Statements(c.want+"SubClassOf(A B)")...) {
			t.Errorf("case %d: %s", i, got)
		}
	}
}

// Editors keep files that fall behind. Whoever last added or removed a statement in their own file has the last word on it.
func TestNoEditIsLost(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	random := rand.New(rand.NewPCG(7, 8))
	want := kb.NewBase(kbtest.Statement("SubClassOf(A B)"))
	files := []*kb.Base{want, want, want}
	bases := slices.Repeat([]Version{{Revision: head(t, r)}}, len(files))
	for step := range 60 {
		editor, statement := random.IntN(len(files)), []kb.Term{kbtest.Statement(fmt.Sprintf("SubClassOf(C%d B)", random.IntN(5)))}
		edit := kb.Change{Added: statement}
		if files[editor].Has(statement[0]) {
			edit = kb.Change{Removed: statement}
		}
		files[editor], want = files[editor].Apply(edit), want.Apply(edit)
		outcome, next, err := r.Replace(t.Context(), &bases[editor], files[editor], Options{})
		if bases[editor] = next; err != nil || outcome.Answer == Refused {
			t.Fatalf("step %d: %+v, %v", step, outcome, err)
		}
		if lost := must(r.Load(t.Context(), head(t, r), kb.AllBoxes))(t).Diff(want); !lost.IsEmpty() {
			t.Fatalf("step %d: the head is off by %v", step, lost)
		}
	}
}

func TestAnIdentifierThatIsTakenMeanwhileIsNoConflict(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	options := Options{minted: []Minted{{IRI: kbtest.Namespace + "X1"}}}
	base, label := head(t, r), func(text string) string { return `AnnotationAssertion(rdfs:label X1 "` + text + `")` }
	patch(t, r, label("theirs"), "", Options{})
	if outcome, err := r.landPatch(t.Context(), base, kb.Change{Added: kbtest.Statements(label("ours"))}, false, options); !errors.Is(err, store.ErrMoved) {
		t.Errorf("got %+v, %v; want to choose again", outcome, err)
	}
}
