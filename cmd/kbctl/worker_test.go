package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/pgtest"
)

func (d desk) connect() *pgx.Conn {
	d.Helper()
	conn, err := pgx.Connect(d.Context(), strings.TrimSpace(d.run("db", "url")))
	if err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = conn.PgConn().Conn().Close() })
	return conn
}

func (d desk) execute(conn *pgx.Conn, sql string) {
	d.Helper()
	if _, err := conn.Exec(d.Context(), sql); err != nil {
		d.Fatal(err)
	}
}

func (d desk) await(conn *pgx.Conn, condition string) {
	d.Helper()
	for holds, start := false, time.Now(); !holds; time.Sleep(5 * time.Millisecond) {
		if err := conn.QueryRow(d.Context(), "SELECT "+condition).Scan(&holds); err != nil || time.Since(start) > 2*time.Minute {
			d.Fatalf("waiting for %s: %v", condition, err)
		}
	}
}

// background starts a program that is killed when the test ends.
func (d desk) background(cmd *exec.Cmd) *exec.Cmd {
	d.Helper()
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	return cmd
}

func TestKilledWorkerLosesAndRepeatsNothing(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("zoo.kb", "A0 SubClassOf Animal"))
	for i := 1; i < 5; i++ {
		d.run("commit", "--add", d.write("more.kb", fmt.Sprintf("A%d SubClassOf Animal", i)))
	}
	for range 20 {
		d.run("run", "owl", "classify", "--rev", "1..5", "--queue")
	}
	conn := d.connect()
	victim := d.background(d.command("worker", "--jobs", "1"))
	d.background(d.command("worker", "--jobs", "1"))

	// Holding the writers' lock makes sure that each worker has a job in hand when one is killed.
	d.await(conn, "count(*) >= 20 FROM kb.runs")
	d.execute(conn, "BEGIN; SELECT FROM kb_private.kbs FOR UPDATE")
	d.await(conn, "count(*) = 2 FROM kb.jobs WHERE state = 'running'")
	if err := victim.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	d.execute(conn, "COMMIT")

	d.run("jobs", "wait", "--timeout", "2m")
	got := d.run("sql", "--format", "csv", `SELECT (SELECT count(*) FROM kb.runs), (SELECT count(*) FROM kb.revisions WHERE kind = 'result'),
		count(DISTINCT run) FROM kb.jobs WHERE state = 'done'`)
	if !strings.HasSuffix(got, "\n100,100,100\n") {
		t.Errorf("runs, results and jobs done: %s", got)
	}
	d.run("verify")
}

func TestAWorkerOutlastsAPassingFault(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("zoo.kb", "Bird SubClassOf Animal"))
	d.run("run", "owl", "classify", "--queue")
	holder, watcher := d.connect(), d.connect()
	d.execute(holder, "BEGIN; LOCK kb.revisions IN SHARE MODE")
	worker := d.command("worker")
	worker.Env = append(worker.Env, "PGOPTIONS=-c statement_timeout=500")
	d.background(worker)
	d.await(watcher, "count(*) = 1 FROM kb_river.river_job WHERE (metadata ->> 'snoozes')::int > 3") // more than a job may lose workers
	d.execute(holder, "ROLLBACK")
	if got := d.run("jobs", "wait", "1", "--timeout", "2m"); !strings.Contains(got, "done") {
		t.Error(got)
	}
}

func TestAWorkerThatIsFullStartsAfresh(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	var large strings.Builder
	for i := range 60_000 {
		fmt.Fprintf(&large, "C%d SubClassOf Top\n", i)
	}
	d.run("commit", d.write("large.kb", large.String()))
	conn := d.connect()
	d.background(d.command("worker"))
	const oldest = "(SELECT min(backend_start) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE '%river%' AND pid <> pg_backend_pid())"
	d.await(conn, oldest+" IS NOT NULL")
	for _, task := range []string{"consistent", "classify"} {
		d.run("run", "owl", task, "--queue")
		d.run("jobs", "wait", "--timeout", "2m")
		d.await(conn, "coalesce("+oldest+" > (SELECT max(finished_at) FROM kb.jobs WHERE state = 'done'), false)")
	}
}
