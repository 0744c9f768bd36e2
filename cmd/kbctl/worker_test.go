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
	conn, err := pgx.Connect(t.Context(), d.database)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	await := func(condition string) {
		for holds, start := false, time.Now(); !holds; time.Sleep(5 * time.Millisecond) {
			if err := conn.QueryRow(t.Context(), "SELECT "+condition).Scan(&holds); err != nil || time.Since(start) > 2*time.Minute {
				t.Fatalf("waiting for %s: %v", condition, err)
			}
		}
	}
	execute := func(sql string) {
		if _, err := conn.Exec(t.Context(), sql); err != nil {
			t.Fatal(err)
		}
	}
	var workers [2]*exec.Cmd
	for i := range workers {
		workers[i] = d.command("worker", "--jobs", "1")
		if err := workers[i].Start(); err != nil {
			t.Fatal(err)
		}
		defer func() { _, _ = workers[i].Process.Kill(), workers[i].Wait() }()
	}

	// Holding the writers' lock makes sure that each worker has a job in hand when one is killed.
	await("count(*) >= 20 FROM kb.runs")
	execute("BEGIN; SELECT FROM kb_private.kbs FOR UPDATE")
	await("count(*) = 2 FROM kb.jobs WHERE state = 'running'")
	if err := workers[0].Process.Kill(); err != nil {
		t.Fatal(err)
	}
	execute("COMMIT")

	d.run("jobs", "wait", "--timeout", "2m")
	got := d.run("sql", "--format", "csv", `SELECT (SELECT count(*) FROM kb.runs), (SELECT count(*) FROM kb.revisions WHERE kind = 'result'),
		count(DISTINCT run) FROM kb.jobs WHERE state = 'done'`)
	if !strings.HasSuffix(got, "\n100,100,100\n") {
		t.Errorf("runs, results and jobs done: %s", got)
	}
	d.run("verify")
}
