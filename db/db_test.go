package db_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/db"
	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/kb"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestCommitAndRead(t *testing.T) {
	ctx, url := t.Context(), pgtest.URL(t)
	store, err := db.Open(ctx, url)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	if _, err := store.KB(ctx, "zoo"); !errors.Is(err, db.ErrNotFound) {
		t.Fatalf("a missing knowledge base: %v", err)
	}
	zoo, err := store.CreateKB(ctx, "zoo")
	if err != nil {
		t.Fatal(err)
	}
	commit := func(head int, text string) (int, error) {
		r, err := zoo.Commit(ctx, db.Commit{Branch: "main", Head: head, Change: kb.Change{Added: kbtest.Statements(text)}, Reason: "trusted"})
		return r.Number, err
	}
	for _, step := range []struct {
		head int
		text string
		want int
		err  error
	}{
		{0, "SubClassOf(Cat Animal)", 1, nil},
		{1, "SubClassOf(Cat Animal) ClassAssertion(Cat tom)", 2, nil},
		{2, "ClassAssertion(Cat tom)", 2, nil},
		{1, "SubClassOf(Dog Animal)", 0, db.ErrMoved},
	} {
		if got, err := commit(step.head, step.text); got != step.want || !errors.Is(err, step.err) {
			t.Errorf("%s on %d: got %d, %v; want %d, %v", step.text, step.head, got, err, step.want, step.err)
		}
	}

	head, err := zoo.Resolve(ctx, "main")
	if err != nil {
		t.Fatal(err)
	}
	facts, err := zoo.Load(ctx, head.Number, kb.ABox)
	if err != nil || kbtest.Show(facts.Statements(kb.AllBoxes)...) != "ClassAssertion(Cat tom)" {
		t.Errorf("the ABox: %v, %v", facts, err)
	}
	var log []int
	for r, err := range zoo.Log(ctx, head.Number) {
		if log = append(log, r.Number); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(log, []int{2, 1}) {
		t.Errorf("the log: %v", log)
	}

	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, `SELECT kb_private.policy_set(1, 'main', '{"protected": "true"}')`); err != nil {
		t.Fatal(err)
	}
	if _, err := commit(2, "SubClassOf(Dog Animal)"); !errors.Is(err, db.ErrForbidden) {
		t.Errorf("a commit to a protected branch: %v", err)
	}
}
