//go:build unix

package server

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestDefaultHome(t *testing.T) {
	t.Setenv("HOME", "/home/editor")
	for _, test := range []struct{ home, data, want string }{
		{"/kb", "/data", "/kb"},
		{"", "/data", "/data/kbctl"},
		{"", "relative", "/home/editor/"},
	} {
		t.Setenv("KBCTL_HOME", test.home)
		t.Setenv("XDG_DATA_HOME", test.data)
		if got, err := DefaultHome(); err != nil || !strings.HasPrefix(got, test.want) {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
	t.Setenv("HOME", "")
	_, err := DefaultHome()
	wantError(t, err, "set KBCTL_HOME")
}

func TestStatusAndStopCreateNothing(t *testing.T) {
	home := emptyHome(t, "home")
	check(t, Stop(t.Context(), home))
	if state := mustStatus(t, home); state.Running || state.Version != 0 || exists(home) {
		t.Errorf("got %+v, or the home was created", state)
	}
}

func TestDataOutlivesTheServer(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	url := mustStart(t, home)
	remember(t, url) // and leave the connection open, which must not hold up Stop
	first := mustStatus(t, home)
	if !first.Running || first.URL != url || first.PID == 0 || first.Version < oldestVersion {
		t.Errorf("running: got %+v", first)
	}
	if mustStart(t, home) != url || mustStatus(t, home) != first {
		t.Error("starting twice changed the server")
	}
	check(t, Stop(t.Context(), home))
	if state := mustStatus(t, home); state != (State{Version: first.Version, Data: first.Data, Log: first.Log}) {
		t.Errorf("stopped: got %+v", state)
	}
	mustStart(t, home)
	recall(t, url)

	check(t, Stop(t.Context(), home))
	moved := emptyHome(t, "moved")
	check(t, os.Rename(home, moved))
	recall(t, mustStart(t, moved))
}

func TestServerIsPrivateAndDurable(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	url := mustStart(t, home)
	expect(t, url, "SELECT current_user::text", userName())
	expect(t, url, "SELECT datcollate::text FROM pg_database WHERE datname = current_database()", "C")
	for setting, want := range map[string]string{
		"is_superuser": "on", "server_encoding": "UTF8", "listen_addresses": "",
		"fsync": "on", "synchronous_commit": "on", "full_page_writes": "on",
	} {
		expect(t, url, "SHOW "+setting, want)
	}
	data := mustStatus(t, home).Data
	for _, path := range []string{filepath.Dir(data), data, filepath.Join(data, socketName)} {
		info, err := os.Stat(path)
		check(t, err)
		if info.Mode().Perm() != 0o700 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
	}
}

func TestAwkwardHome(t *testing.T) {
	const awkward = `知识 "it's" $x ` + "`y`" + ` \ a+b&c=%41?#@:`
	psql := filepath.Join(installed(t), "psql")
	t.Setenv("PGPORT", "1")
	t.Setenv("PGUSER", "other")
	t.Setenv("PGDATA", "/nowhere")
	replace(t, &linkRoot, tempDir(t, 0o700))

	home := emptyHome(t, awkward)
	remember(t, mustStart(t, home))
	for _, name := range []string{awkward, "a,b", strings.Repeat("long/", 60) + awkward} {
		check(t, Stop(t.Context(), home))
		next := emptyHome(t, name)
		check(t, os.MkdirAll(filepath.Dir(next), 0o700))
		check(t, os.Rename(home, next))
		home = next

		url := mustStart(t, home)
		recall(t, url)
		if out, err := exec.Command(psql, "-XAt", "-c", "TABLE memory", url).CombinedOutput(); string(out) != "企鹅\n" {
			t.Errorf("psql %s: %v: %s", url, err, out)
		}
	}

	before := mustStatus(t, home)
	check(t, os.RemoveAll(linkRoot))
	check(t, os.Mkdir(linkRoot, 0o700))
	recall(t, mustStart(t, home))
	if after := mustStatus(t, home); after != before {
		t.Errorf("losing the link changed the server from %+v to %+v", before, after)
	}
}

func TestLinkDirPassesOverOneThatOthersCanWrite(t *testing.T) {
	replace(t, &linkRoot, tempDir(t, 0o700))
	first, err := linkDir()
	check(t, err)
	check(t, os.Chmod(first, 0o777))
	if second, err := linkDir(); err != nil || second == first {
		t.Errorf("got %q, %v", second, err)
	}
}

func TestFirstCommandsRace(t *testing.T) {
	t.Parallel()
	home := emptyHome(t, "home")
	var urls, messages [6]bytes.Buffer
	var clients []*exec.Cmd
	for i := range urls {
		cmd := client(home)
		cmd.Stdout, cmd.Stderr = &urls[i], &messages[i]
		check(t, cmd.Start())
		clients = append(clients, cmd)
	}
	creators := 0
	for i, cmd := range clients {
		if err := cmd.Wait(); err != nil || urls[i].String() != mustStatus(t, home).URL+"\n" {
			t.Errorf("client %d: %v: %s%s", i, err, &urls[i], &messages[i])
		}
		creators += strings.Count(messages[i].String(), "creating")
	}
	if creators != 1 {
		t.Errorf("%d clients created the database", creators)
	}
}

func TestServerIsDetachedFromItsCaller(t *testing.T) {
	t.Parallel()
	home := stoppedHome(t)
	output, pipe, err := os.Pipe()
	check(t, err)
	defer output.Close()
	cmd := client(home)
	cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = pipe, pipe, []*os.File{pipe, pipe, pipe, pipe}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	_, err = cmd.StdinPipe()
	check(t, err)
	check(t, cmd.Start())
	check(t, pipe.Close())
	url, err := bufio.NewReader(output).ReadString('\n')
	check(t, err)

	check(t, syscall.Kill(-cmd.Process.Pid, syscall.SIGINT))
	check(t, syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM)) // a background job ignores SIGINT
	wantError(t, cmd.Wait(), "signal")
	check(t, output.SetReadDeadline(time.Now().Add(time.Minute)))
	if _, err := io.ReadAll(output); err != nil {
		t.Errorf("the server holds the caller's output open: %v", err)
	}
	expect(t, strings.TrimSpace(url), "SELECT 'up'", "up")
}

func BenchmarkStartWhenRunning(b *testing.B) {
	home := stoppedHome(b)
	mustStart(b, home)
	for b.Loop() {
		mustStart(b, home)
		b.StopTimer()
		time.Sleep(5 * time.Millisecond) // for the server to notice the probe
		b.StartTimer()
	}
}
