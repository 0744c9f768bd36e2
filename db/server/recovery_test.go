//go:build unix

package server

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestStartAfterCrash(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	remember(t, mustStart(t, home))
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGQUIT} {
		crash(t, home, signal)
		recall(t, mustStart(t, home))
	}
}

func TestReusedProcessIDIsLeftAlone(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	remember(t, mustStart(t, home))
	state := mustStatus(t, home)
	c, err := clusterIn(home)
	check(t, err)
	crash(t, home, syscall.SIGKILL)
	processes, err := c.lock(t.Context(), processLock) // as after a reboot, none is left
	check(t, err)
	check(t, processes.Close())

	bystander := exec.Command("sleep", "600")
	account, err := accountFor(state.Data)
	check(t, err)
	bystander.SysProcAttr = &syscall.SysProcAttr{Credential: account}
	check(t, bystander.Start())
	defer func() {
		check(t, bystander.Process.Kill())
		wantError(t, bystander.Wait(), "killed") // and not by an earlier interrupt
	}()
	for _, file := range []string{c.path(pidFile), filepath.Join(state.Data, socketName+".lock")} {
		text, err := os.ReadFile(file)
		check(t, err)
		_, rest, _ := strings.Cut(string(text), "\n")
		check(t, os.WriteFile(file, []byte(strconv.Itoa(bystander.Process.Pid)+"\n"+rest), 0o600))
	}

	if mustStatus(t, home).Running {
		t.Error("a stale file passed for a server")
	}
	check(t, Stop(t.Context(), home))
	recall(t, mustStart(t, home))
}

func TestSocketDeleted(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	remember(t, mustStart(t, home))
	check(t, os.Remove(filepath.Join(mustStatus(t, home).Data, socketName)))
	recall(t, mustStart(t, home))
}

func TestDeletedHomeStartsEmpty(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	remember(t, mustStart(t, home))
	old := mustStatus(t, home).PID
	c, err := clusterIn(home)
	check(t, err)
	kept := cluster{tempDir(t, 0o700)}
	check(t, os.Link(c.path(processLock), kept.path(processLock)))
	check(t, os.RemoveAll(home))

	url := mustStart(t, home)
	expect(t, url, "SELECT (to_regclass('memory') IS NULL)::text", "true")

	// Within a minute the old server would end by itself, in this way. It must not
	// take the new one's files with it.
	_ = syscall.Kill(old, syscall.SIGQUIT)
	processes, err := kept.lock(t.Context(), processLock)
	check(t, err)
	check(t, processes.Close())
	if !mustStatus(t, home).Running {
		t.Error("the new server went with the old")
	}
}

func TestInterruptedCreation(t *testing.T) {
	t.Parallel()
	home := emptyHome(t, "home")
	c, err := clusterIn(home)
	check(t, err)
	begun := func() bool { return exists(filepath.Join(c.path(newDataDir), "PG_VERSION")) }

	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_ = poll(ctx, func() (bool, error) { return begun(), nil })
		cancel()
	}()
	if _, err := Start(ctx, home, nil); !errors.Is(err, context.Canceled) {
		t.Fatalf("cancelled: got %v", err)
	}
	if state := mustStatus(t, home); state.Version != 0 {
		t.Fatalf("half a database counts as one: %+v", state)
	}

	// A client that is killed leaves its initdb running.
	check(t, os.Remove(filepath.Join(c.path(newDataDir), "PG_VERSION")))
	killed := client(home)
	check(t, killed.Start())
	eventually(t, begun)
	check(t, killed.Process.Kill())
	wantError(t, killed.Wait(), "killed")
	remember(t, mustStart(t, home))
}

func TestBrokenDataIsReportedAndKept(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	state := mustStatus(t, home)
	check(t, writeDurably(filepath.Join(state.Data, "postgresql.conf"), os.O_APPEND, "work_mem = plenty\n"))
	_, err := Start(t.Context(), home, nil)
	wantError(t, err, state.Log, `"work_mem": "plenty"`)

	check(t, os.Remove(filepath.Join(state.Data, "PG_VERSION")))
	_, err = Start(t.Context(), home, nil)
	wantError(t, err, "PG_VERSION")
	if !exists(filepath.Join(state.Data, "base")) {
		t.Error("the data is gone")
	}
}
