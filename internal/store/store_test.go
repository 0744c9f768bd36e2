package store

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// must(f())(t) returns the value of a call that has to succeed.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func open(t *testing.T, url string) *Store {
	t.Helper()
	s := must(Open(t.Context(), url))(t)
	t.Cleanup(s.Close)
	return s
}

func newKB(t *testing.T) (k *KB, url string) {
	t.Helper()
	url = pgtest.URL(t)
	return must(open(t, url).CreateKB(t.Context(), "zoo"))(t), url
}

func commit(t *testing.T, k *KB, branch string, change kb.Change) Revision {
	t.Helper()
	attempt := Attempt{Branch: branch, Head: must(k.Head(t.Context(), branch))(t), Change: change, Message: "edit"}
	policy := must(k.Policy(t.Context(), branch))(t)
	return must(k.Commit(t.Context(), attempt, Verdict{Verdict: Accepted, Policy: policy.Number}))(t)
}

func adding(text string) kb.Change { return kb.Change{Added: kbtest.Statements(text)} }

// connect returns a connection for raw SQL.
func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn := must(pgx.Connect(t.Context(), url))(t)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func execute(t *testing.T, url, sql string) error {
	t.Helper()
	_, err := connect(t, url).Exec(t.Context(), sql)
	return err
}

// rows returns the answer to a query, a line a row.
func rows(t *testing.T, s *Store, sql string) string {
	t.Helper()
	var lines []string
	for _, row := range must(s.Query(t.Context(), sql))(t).Rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = orZero(cell)
		}
		lines = append(lines, strings.ReplaceAll(strings.Join(cells, " "), kbtest.Namespace, ""))
	}
	return strings.Join(lines, "\n")
}

func checkVerifies(t *testing.T, k *KB, want int) {
	t.Helper()
	if n, faults, err := k.Verify(t.Context(), nil); n != want || faults != nil || err != nil {
		t.Errorf("verify: %d revisions, faults %v, error %v; want %d sound ones", n, faults, err, want)
	}
}

func TestEveryConstructIsKept(t *testing.T) {
	k, url := newKB(t)
	statements := must(ofn.Read(&source.File{Text: kbtest.EveryConstruct}))(t).Statements
	odd := kb.StringLiteral("nul \x00, backslash \\0, \"quote\", \n, 鸟", "")
	statements = append(statements, kb.New(kb.AnnotationAssertion, kb.Label, kb.Leaf(kb.IRI, "urn:a>b"), odd))
	want := kb.NewBase(statements...)
	r := commit(t, k, "main", kb.Change{Added: want.Statements(kb.AllBoxes)})

	k = must(open(t, url).KB(t.Context(), "zoo"))(t)
	if got := must(k.Load(t.Context(), r, kb.AllBoxes))(t); !got.Diff(want).IsEmpty() {
		t.Errorf("the packs differ by %v", got.Diff(want))
	}
	if got := kb.NewBase(must(k.Change(t.Context(), r.Number))(t).Added...); !got.Diff(want).IsEmpty() {
		t.Errorf("the text differs by %v", got.Diff(want))
	}
	checkVerifies(t, k, 1)
}

// A random history on several branches is checked against sets kept in memory.
func TestRandomHistory(t *testing.T) {
	t.Parallel()
	k, url := newKB(t)
	random := rand.New(rand.NewPCG(1, 2))
	some := func(n int) (statements []kb.Term) {
		for range n {
			form := []string{"SubClassOf(A%d B)", "ClassAssertion(A i%d)", "Declaration(Class(A%d))"}[random.IntN(3)]
			statements = append(statements, kbtest.Statement(fmt.Sprintf(form, random.IntN(200))))
		}
		return statements
	}
	want := []*kb.Base{kb.NewBase(), kb.NewBase(some(500)...)}
	commit(t, k, "main", want[0].Diff(want[1]))
	branches := []string{"main"}
	for len(want) < 100 {
		if name := fmt.Sprint("b", len(want)); random.IntN(25) == 0 {
			if err := k.CreateRef(t.Context(), Branch, name, 1+random.IntN(len(want)-1)); err != nil {
				t.Fatal(err)
			}
			branches = append(branches, name)
		}
		branch := branches[random.IntN(len(branches))]
		head, change := must(k.Head(t.Context(), branch))(t), kb.Change{Added: some(random.IntN(6)), Removed: some(random.IntN(6))}
		commit(t, k, branch, must(k.Effect(t.Context(), head, change))(t))
		want = append(want, want[head.Number].Apply(change))
	}

	k = must(open(t, url).KB(t.Context(), "zoo"))(t)
	for number, content := range want {
		r := must(k.Revision(t.Context(), number))(t)
		for _, boxes := range []kb.Box{kb.TBox, kb.AllBoxes} {
			if got := must(k.Load(t.Context(), r, boxes))(t); !got.Diff(kb.NewBase(content.Statements(boxes)...)).IsEmpty() {
				t.Fatalf("revision %d has the wrong content in %v", number, boxes)
			}
		}
		other := must(k.Revision(t.Context(), random.IntN(len(want))))(t)
		change, exact := must(k.Difference(t.Context(), other, r))(t), want[other.Number].Diff(content)
		if sizeOf(change) != sizeOf(exact) || !want[other.Number].Apply(change).Diff(content).IsEmpty() {
			t.Fatalf("the difference from %d to %d is wrong", other.Number, number)
		}
		if number%25 == 24 {
			got := kbtest.Statements(rows(t, k.store, fmt.Sprintf("SELECT readable FROM kb.statements_at('zoo', %d)", number)))
			if !kb.NewBase(got...).Diff(content).IsEmpty() {
				t.Fatalf("revision %d has the wrong content in SQL", number)
			}
		}
	}
	checkVerifies(t, k, len(want)-1)
}

func TestStaleHeadOrPolicyWritesNothing(t *testing.T) {
	k, _ := newKB(t)
	first := commit(t, k, "main", adding("SubClassOf(A B)"))
	second := commit(t, k, "main", adding("SubClassOf(C B)"))
	if err := k.SetPolicy(t.Context(), "main", map[string]string{"logic": "el"}); err != nil {
		t.Fatal(err)
	}
	for _, stale := range []struct {
		head   Revision
		policy int
	}{{Revision{}, 1}, {first, 1}, {second, 0}} {
		attempt := Attempt{Branch: "main", Head: stale.head, Change: adding("SubClassOf(D B)")}
		if _, err := k.Commit(t.Context(), attempt, Verdict{Verdict: Accepted, Policy: stale.policy}); !errors.Is(err, ErrMoved) {
			t.Errorf("head %d and policy %d: %v", stale.head.Number, stale.policy, err)
		}
	}
	checkVerifies(t, k, 2)
}

func TestResultsAreDifferences(t *testing.T) {
	k, _ := newKB(t)
	r := commit(t, k, "main", adding("SubClassOf(A B)"))
	run := Run{Plugin: "owl", Task: "classify", Answer: "done", Series: "owl classify"}
	must(k.RecordResult(t.Context(), r, run, kbtest.Statements("SubClassOf(A B) SubClassOf(B C) SubClassOf(C E)")))(t)
	r = commit(t, k, "main", adding("SubClassOf(C D)"))
	receipt := must(k.RecordResult(t.Context(), r, run, kbtest.Statements("SubClassOf(A B) SubClassOf(B C) SubClassOf(C D)")))(t)

	if result := must(k.Revision(t.Context(), receipt.Result))(t); result.Added != 1 || result.Removed != 1 {
		t.Errorf("the second result is stored as +%d -%d", result.Added, result.Removed)
	}
	for revision, want := range map[int]string{1: "B t\nC f\nE f", 2: "B t\nC f\nE f", 3: "B t\nC f\nD f"} {
		sql := fmt.Sprintf("SELECT super, direct FROM kb.subclasses_at('zoo', %d) WHERE sub LIKE '%%A' ORDER BY 1", revision)
		if got := rows(t, k.store, sql); got != want {
			t.Errorf("above A at %d: %q, want %q", revision, got, want)
		}
	}
	checkVerifies(t, k, 4)
}

func TestClientsMayStartAtOnce(t *testing.T) {
	url := pgtest.URL(t)
	var clients sync.WaitGroup
	for range 6 {
		clients.Go(func() {
			s, err := Open(t.Context(), url)
			if err == nil {
				defer s.Close()
				_, err = s.CreateKB(t.Context(), "zoo")
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	clients.Wait()
}

func TestNewerSchemaIsRefused(t *testing.T) {
	_, url := newKB(t)
	if err := execute(t, url, "INSERT INTO kb_private.migrations (version_id, is_applied) VALUES (9999, true)"); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), url); err == nil || !strings.Contains(err.Error(), "upgrade kbctl") {
		t.Errorf("got %v", err)
	}
}
