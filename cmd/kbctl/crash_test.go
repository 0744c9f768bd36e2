//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/kbctl/kbctl/db/server"
)

// Commits are interrupted at random points, by the death of the client or an immediate stop of the server.
func TestInterruptedCommitsAreWholeOrAbsent(t *testing.T) {
	t.Parallel()
	const size = 300
	d := newDesk(t, "")
	patch := func(round int) string {
		var text strings.Builder
		for i := range size {
			fmt.Fprintf(&text, "Round%d_%d SubClassOf Animal\n", round, i)
		}
		return d.write("patch.kb", text.String())
	}
	d.run("commit", d.write("zoo.kb", "Cat SubClassOf Animal\n"))
	start := time.Now()
	d.run("commit", "--add", patch(1000))
	span := time.Since(start)

	random := rand.New(rand.NewPCG(3, 4))
	acknowledged := make([]bool, scaled(4, 200))
	for round := range acknowledged {
		d.run("db", "url") // which starts the server again
		state, err := server.Status(filepath.Join(d.folder, "home"))
		if err != nil || !state.Running {
			t.Fatalf("the server: %+v, %v", state, err)
		}
		var out strings.Builder
		client := d.command("commit", "--add", patch(round))
		if client.Stdout = &out; client.Start() != nil {
			t.Fatal("kbctl did not start")
		}
		time.Sleep(time.Duration(random.Int64N(int64(span))))
		if round%2 == 0 {
			_ = client.Process.Kill() // it may have ended
		} else if err := syscall.Kill(state.PID, syscall.SIGQUIT); err != nil {
			t.Fatal(err)
		}
		_ = client.Wait() // any end will do
		// The span follows the machine's speed, so that the points keep covering the whole commit.
		if acknowledged[round] = strings.HasPrefix(out.String(), "committed"); acknowledged[round] {
			span -= span / 8
		} else {
			span += span / 32
		}
		awaitStop(state.PID, round%2 == 1)
	}

	head, outcomes := d.run("export"), map[string]int{}
	for round, acknowledged := range acknowledged {
		got := strings.Count(head, fmt.Sprintf("\nRound%d_", round))
		if got != size && (got != 0 || acknowledged) {
			t.Errorf("round %d, acknowledged %v, left %d of %d statements", round, acknowledged, got, size)
		}
		outcomes[fmt.Sprintf("acknowledged %v, landed %v", acknowledged, got > 0)]++
	}
	t.Log(outcomes, d.run("verify"))
}

// awaitStop waits until a server that was told to stop has taken notice.
func awaitStop(pid int, told bool) {
	for range 100 {
		if !told || syscall.Kill(pid, 0) != nil {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
}
