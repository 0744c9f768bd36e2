package store

import (
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
)

// A restore by psql goes on after an error, and so may leave any table empty.
func TestVerifyNoticesALostTable(t *testing.T) {
	k, urls := team(t)
	head := must(k.Head(t.Context(), "main"))(t)
	attempt := Attempt{Branch: "main", Head: head, Change: adding("SubClassOf(C B)"), Layout: []byte("files")}
	must(k.OpenRequest(t.Context(), Step{attempt, Verdict{
		Verdict: Refused, Policy: 1, Objection: "not-conservative", Kinds: []string{"own"}, Witnesses: []Witness{{Change: "lost"}},
	}}, Terms{}))(t)
	head = must(k.Commit(t.Context(), attempt, Verdict{Verdict: Accepted}))(t)
	must(k.RecordResult(t.Context(), head, Run{Plugin: "owl", Task: "classify"}, kbtest.Statements("SubClassOf(C B)")))(t)
	checkVerifies(t, k, 4)

	conn := connect(t, urls["owner"])
	for _, table := range []string{
		"statements", "revisions", "changes", "packs", "subsumptions", "refs", "policies", "verdicts", "witnesses", "runs", "events", "layouts", "requests",
		"lines", "mentions", "terms", "spellings", "edges",
	} {
		tx := must(conn.Begin(t.Context()))(t)
		must(tx.Exec(t.Context(), "SET LOCAL session_replication_role = replica; DELETE FROM kb_private."+table))(t)
		if _, faults, err := k.within(tx).Verify(t.Context(), nil); len(faults) == 0 || err != nil {
			t.Errorf("without %s: no fault, error %v", table, err)
		}
		if err := tx.Rollback(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}
