package store

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
)

var tables = []string{
	"kbs", "statements", "revisions", "changes", "packs", "subsumptions",
	"refs", "policies", "verdicts", "witnesses", "runs", "members", "events",
	"lines", "mentions", "terms", "spellings", "edges",
}

// team returns a knowledge base with a row in every table, and the URL of its owner, a reader, a writer and an outsider.
func team(t *testing.T) (k *KB, urls map[Role]string) {
	t.Helper()
	k, url := newKB(t)
	r := commit(t, k, "main", adding(`SubClassOf(A B) AnnotationAssertion(rdfs:label A "a")`))
	must(k.RecordResult(t.Context(), r, Run{Plugin: "owl", Task: "classify", Answer: "done"}, kbtest.Statements("SubClassOf(A B)")))(t)
	if err := k.Refuse(t.Context(), Attempt{Branch: "main", Head: r}, Verdict{Verdict: Refused, Witnesses: []Witness{{Change: "lost"}}}); err != nil {
		t.Fatal(err)
	}
	if err := k.SetPolicy(t.Context(), "other", map[string]string{"logic": "el"}); err != nil {
		t.Fatal(err)
	}
	urls = map[Role]string{"owner": url}
	for _, role := range []Role{Reader, Writer, "outsider"} {
		var name string
		if name, urls[role] = pgtest.Login(t, url); role != "outsider" {
			must(k.SetUser(t.Context(), User{name, role}, ""))(t)
		}
	}
	return k, urls
}

func TestOutsidersSeeNothing(t *testing.T) {
	_, urls := team(t)
	sources := []string{
		"kb.knowledge_bases", "kb.revisions", "kb.changes", "kb.runs", "kb.verdicts", "kb.witnesses", "kb.branches", "kb.policies",
		"kb.users", "kb.events", "kb.statements_at('zoo', 1)", "kb.subclasses_at('zoo', 1)", "kb.ancestors('zoo', 1)",
		"kb.revision('zoo', 'main') r WHERE r IS NOT NULL", "kb.label('zoo', '" + kbtest.Namespace + "A') l WHERE l IS NOT NULL",
	}
	for _, table := range tables {
		sources = append(sources, "kb_private."+table)
	}
	for role, want := range map[Role]string{Reader: "t", "outsider": "f"} {
		s := open(t, urls[role])
		sql := "SELECT EXISTS (SELECT FROM " + strings.Join(sources, ") UNION ALL SELECT EXISTS (SELECT FROM ") + ")"
		for i, got := range strings.Split(rows(t, s, sql), "\n") {
			if got != want {
				t.Errorf("the %s sees rows in %s: %s", role, sources[i], got)
			}
		}
	}
}

func TestRawSQLGainsNothing(t *testing.T) {
	k, urls := team(t)
	const (
		revision = `SELECT kb_private.revision_append(1, jsonb_build_object('kind', 'edit', 'branch', 'main', 'parents', ARRAY[1], 'base', 1,
			'author', 'someone else', 'message', '', 'size', 2, 'content', (SELECT content FROM kb.revisions WHERE revision = 1),
			'pack_base', 1, 'pack_size', 0), '{}', '{}');`
		accept   = `SELECT kb_private.verdict_record(1, '{"verdict": "accepted", "revision": 3}')`
		override = `SELECT kb_private.verdict_record(1, '{"verdict": "overridden", "revision": 3, "reason": "trust me"}')`
	)
	forbidden := map[string]string{ // the act, and part of its error
		revision:            "together with its verdict",
		revision + override: "only a maintainer",
		"SELECT kb_private.policy_set(1, 'main', '{}')":                                                                                "only a maintainer",
		"SELECT kb_private.member_set(1, session_user::text, 'maintainer')":                                                            "only a maintainer",
		"SELECT kb_private.ref_create(1, 'branch', 'other', 1)":                                                                        "only a maintainer",
		"SELECT kb_private.ref_delete(1, 'branch', 'main')":                                                                            "cannot be deleted",
		"SELECT kb_private.stage_begin(1, 1, 'main')":                                                                                  "foreign key",
		"SELECT kb_private.stage_statements(1, true, '{}', '{}', '{}')":                                                                "no revision is being staged",
		"SELECT kb_private.stage_begin(1, 1, 'main'), kb_private.stage_statements(1, true, ARRAY[gen_random_uuid()], '{tbox}', '{x}')": "does not match its key",

		"SELECT kb_private.stage_edges(1, true, '{a}', '{b}', '{c}')":  "no revision is being staged",
		"SELECT kb_private.kb_create('mine')":                          "cannot create",
		"SELECT kb_private.branch_advance(1, 'main', 1, 2)":            "permission denied",
		"SELECT kb_private.revision_insert(1, '{}', '{}', '{}')":       "permission denied",
		"SELECT kb_private.record_insert(1, 'policy', '{}')":           "permission denied",
		"SELECT kb_private.audit(1, 'grant', 'x', 'y')":                "permission denied",
		"UPDATE kb_private.refs SET revision = 2":                      "permission denied",
		"UPDATE kb_private.members SET role = 'maintainer'":            "permission denied",
		"UPDATE kb.revisions SET author = 'someone else'":              "cannot update view",
		"ALTER TABLE kb_private.revisions DISABLE TRIGGER append_only": "must be owner",
		"CREATE TABLE kb.notes ()":                                     "permission denied",
	}
	for _, table := range tables {
		forbidden["DELETE FROM kb_private."+table+"; "] = "permission denied"
		forbidden["INSERT INTO kb_private."+table+" DEFAULT VALUES"] = "permission denied"
	}
	for _, role := range []Role{Writer, Reader, "outsider"} {
		conn := connect(t, urls[role])
		for sql, want := range forbidden {
			if _, err := conn.Exec(t.Context(), sql); err == nil || role == Writer && !strings.Contains(err.Error(), want) {
				t.Errorf("as %s, %s: %v", role, sql, err)
			}
		}
		if role == Writer {
			continue
		}
		for _, sql := range []string{revision + accept, "SELECT kb_private.stage_begin(1, 1, NULL)", "SELECT kb_private.ref_create(1, 'tag', 'v1', 1)",
			"SELECT kb_private.run_record(1, '{}', NULL)", "SELECT kb_private.verdict_record(1, '{}')"} {
			if _, err := conn.Exec(t.Context(), sql); codeOf(err) != codeForbidden {
				t.Errorf("as %s, %s: %v", role, sql, err)
			}
		}
	}
	for _, sql := range []string{"UPDATE kb_private.revisions SET message = ''", "DELETE FROM kb_private.witnesses", "TRUNCATE kb_private.changes"} {
		if err := execute(t, urls["owner"], sql); err == nil || !strings.Contains(err.Error(), "append-only") {
			t.Errorf("as the owner, %s: %v", sql, err)
		}
	}

	if err := execute(t, urls[Writer], revision+accept); err != nil {
		t.Fatal(err)
	}
	if got := rows(t, open(t, urls[Writer]), "SELECT author = session_user FROM kb.revisions WHERE revision = 3"); got != "t" {
		t.Errorf("a writer chose the author of a revision")
	}
	checkVerifies(t, k, 3)
}

func TestOneMaintainerStays(t *testing.T) {
	k, _ := newKB(t)
	if err := k.RemoveUser(t.Context(), must(k.Users(t.Context()))(t)[0].Name); err == nil || !strings.Contains(err.Error(), "no maintainer") {
		t.Errorf("got %v", err)
	}
}

func TestPasswordsAreLeftOut(t *testing.T) {
	for address, want := range map[string]string{
		"postgresql://editor:secret@db/zoo":                             "postgresql://editor@db/zoo",
		"postgres://db:5432/zoo?password=secret&user=a@b&sslpassword=x": "postgres://db:5432/zoo?user=a@b",
		"postgresql:///zoo?pass%77ord=secret":                           "postgresql:///zoo",
		`host=db password = 'a \' b' user=editor sslpassword=sec\ ret`:  "host=db user=editor",
	} {
		if got := withoutPassword(address); got != want {
			t.Errorf("%s became %s, want %s", address, got, want)
		}
	}
	for _, address := range []string{"postgresql://editor:sec/ret@db/zoo", "postgresql://editor:secret@db:port", "password=secret port=x", "editor:secret@db"} {
		if _, err := Open(t.Context(), address); err == nil || strings.Contains(err.Error(), "sec") {
			t.Errorf("%s: %v", address, err)
		}
	}
}
