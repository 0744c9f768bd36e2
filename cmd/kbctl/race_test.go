package main

import (
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// A lock keeps both processes from writing until each has found the action executable on the same head.
func TestOneOfTwoProcessesTakesTheLastSeat(t *testing.T) {
	t.Parallel()
	d := newDesk(t, pgtest.URL(t))
	d.run("commit", d.write("seats.kb", `UniqueNames
Action book(?who, ?seat): if ?seat Type Free then ?seat Type not Free, ?who holds ?seat
seat1 Type Free
Individual: ann
Individual: bob
`))
	connect := func() *pgx.Conn {
		conn, err := pgx.Connect(t.Context(), d.database)
		if err != nil {
			t.Fatal(err)
		}
		return conn
	}
	// Two, since within a transaction the list of sessions stands still.
	referee, watcher := connect(), connect()
	defer referee.Close(t.Context())
	defer watcher.Close(t.Context())
	if _, err := referee.Exec(t.Context(), "BEGIN; LOCK kb_private.refs IN EXCLUSIVE MODE"); err != nil {
		t.Fatal(err)
	}
	finished := make(chan []string, 1)
	go func() {
		finished <- d.race([]string{"run", "actions", "execute", "book(ann, seat1)"}, []string{"run", "actions", "execute", "book(bob, seat1)"})
	}()
	for waiting := 0; waiting < 2 && len(finished) == 0; time.Sleep(10 * time.Millisecond) {
		const query = `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`
		if err := watcher.QueryRow(t.Context(), query).Scan(&waiting); err != nil {
			t.Error(err)
			break
		}
	}
	if _, err := referee.Exec(t.Context(), "ROLLBACK"); err != nil {
		t.Error(err)
	}

	answers := <-finished
	if !slices.Equal(slices.Sorted(slices.Values(answers)), []string{"done", "not-executable"}) {
		t.Fatalf("the answers are %q", answers)
	}
	want := "message\n\"book(" + []string{"ann", "bob"}[slices.Index(answers, "done")] + ", seat1)\"\n"
	if got := d.run("sql", "--format", "csv", "SELECT message FROM kb.revisions WHERE kind = 'action'"); got != want {
		t.Errorf("got the revisions %q, want %q", got, want)
	}
}
