package store

import (
	"errors"
	"strings"
	"testing"
)

func TestRawSQLCannotMoveAProtectedBranch(t *testing.T) {
	k, urls := team(t)
	appending := func(kind string) string {
		return `SELECT kb_private.revision_append(1, jsonb_build_object('kind', '` + kind + `', 'branch', 'main', 'parents', ARRAY[1], 'base', 1,
			'message', '', 'size', 2, 'content', (SELECT content FROM kb.revisions WHERE revision = 1), 'pack_base', 1, 'pack_size', 0), '{}', '{}');`
	}
	if err := k.SetPolicy(t.Context(), "main", map[string]string{"protected": "true"}); err != nil {
		t.Fatal(err)
	}
	writer := connect(t, urls[Writer])
	must(writer.Exec(t.Context(), `SELECT kb_private.job_queue(1, '{"kind": "proposal", "branch": "main", "title": "", "request": {}, "author": "other"}', NULL)`))(t)
	for sql, want := range map[string]string{
		appending("edit") + `SELECT kb_private.verdict_record(1, '{"verdict": "accepted", "revision": 3, "policy": 2}')`: "protected branch",
		appending("action"): "protected branch",
		"SELECT kb_private.policy_set(1, 'main', '{\"protected\": \"\"}')":   "only a maintainer",
		"SELECT kb_private.job_start(1, 1)":                                  "only a maintainer",
		"SELECT kb_private.job_finish(1, 1, 'done', '')":                     "only a maintainer",
		"SELECT kb_private.job_finish(1, 1, NULL, '')":                       "",
		"SELECT kb_private.job_renew(1, '{}', '0')":                          "only a maintainer",
		"SELECT kb_private.policy_apply(NULL)":                               "permission denied",
		"UPDATE kb_private.jobs SET author = 'other'":                        "permission denied",
		"INSERT INTO kb_river.river_job (kind, args) VALUES ('kbctl', '{}')": "permission denied",
		"SELECT 1 / count(*) FROM kb_river.river_job":                        "division by zero",
		"SELECT 1 / count(*) FROM kb.jobs WHERE author <> session_user":      "division by zero",
	} {
		if _, err := writer.Exec(t.Context(), sql); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", sql, err)
		}
	}
	if head := must(k.Head(t.Context(), "main"))(t); head.Number != 1 {
		t.Errorf("main is at %d", head.Number)
	}
	if got := rows(t, open(t, urls["outsider"]), "SELECT count(*) FROM kb.jobs"); got != "0" {
		t.Errorf("an outsider sees %s jobs", got)
	}
}

func TestAJobIsRecordedOnce(t *testing.T) {
	k, _ := newKB(t)
	head := commit(t, k, "main", adding("SubClassOf(A B)"))
	job := must(k.Queue(t.Context(), Job{Kind: RunJob, Branch: "main"}, []int{head.Number}, map[string]string{"line": "owl consistent"}, Proposal{}))(t)[0]
	run := Run{Plugin: "owl", Task: "consistent", Answer: "yes"}
	must(k.ForJob(job).RecordResult(t.Context(), head, run, nil))(t)
	if _, err := k.ForJob(job).RecordResult(t.Context(), head, run, nil); !errors.Is(err, ErrOver) {
		t.Errorf("the second time: %v", err)
	}
	if got := must(k.Jobs(t.Context(), job))(t)[0]; got.State != Done || got.Run != 1 || got.Answer != "yes" {
		t.Errorf("the job is %+v", got)
	}
	checkVerifies(t, k, 2)
}
