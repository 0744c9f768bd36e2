package store

import (
	"context"
	"testing"
	"time"
)

func TestOutsidersCanTakeNoLockThatStopsAWrite(t *testing.T) {
	_, urls := team(t)
	const lockAll = `DO $$ DECLARE t regclass; BEGIN
		FOR t IN SELECT oid FROM pg_class WHERE relkind IN ('r', 'v') AND relnamespace::regnamespace::text LIKE 'kb%' LOOP
			BEGIN
				EXECUTE format('LOCK %s IN SHARE MODE', t);
				RAISE 'locked %', t;
			EXCEPTION WHEN insufficient_privilege THEN NULL;
			END;
		END LOOP; END $$`
	if err := execute(t, urls["outsider"], lockAll); err != nil {
		t.Error(err)
	}
}

func TestOvertimeDoesNotWaitForALock(t *testing.T) {
	k, url := newKB(t)
	head := commit(t, k, "main", adding("SubClassOf(A B)"))
	holder := connect(t, url)
	must(holder.Exec(t.Context(), "BEGIN; LOCK kb.revisions IN SHARE MODE"))(t)

	expired, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	ctx, cancel := Overtime(expired, 1_000_000)
	defer cancel()
	attempt := Attempt{Branch: "main", Head: head, Change: adding("SubClassOf(C B)")}
	if _, err := k.Commit(ctx, attempt, Verdict{Verdict: Accepted}); codeOf(err) != codeLockTimeout || !IsTransient(err) {
		t.Errorf("while the lock is held: %v", err)
	}
	must(holder.Exec(t.Context(), "ROLLBACK"))(t)
	must(k.Commit(ctx, attempt, Verdict{Verdict: Accepted}))(t)
}
