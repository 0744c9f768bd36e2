//go:build unix

package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// clientHome, if set, makes the test binary act as a command that starts a server,
// prints its URL, and lives until its input ends.
const clientHome = "SERVER_TEST_CLIENT_HOME"

var scratch string // removed when the tests end

func TestMain(m *testing.M) {
	if home := os.Getenv(clientHome); home != "" {
		url, err := Start(context.Background(), home, func(message string) { fmt.Fprintln(os.Stderr, message) })
		exitOn(err)
		fmt.Println(url)
		_, _ = os.Stdin.Read(make([]byte, 1))
		return
	}
	var err error
	scratch, err = os.MkdirTemp("", "server-")
	exitOn(err)
	code := m.Run()
	exitOn(os.RemoveAll(scratch))
	os.Exit(code)
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func client(home string) *exec.Cmd {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(os.Environ(), clientHome+"="+home)
	return cmd
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got error %v, want one with %q", err, part)
		}
	}
}

// tempDir is like t.TempDir, with a given mode and a short path that anyone can follow.
func tempDir(t testing.TB, mode os.FileMode) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "server-")
	check(t, err)
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	check(t, os.Chmod(dir, mode))
	return dir
}

// emptyHome names a home that does not exist yet, in a folder that only we can enter.
func emptyHome(t testing.TB, name string) string {
	t.Helper()
	home := filepath.Join(tempDir(t, 0o700), name)
	t.Cleanup(func() { check(t, Stop(context.Background(), home)) })
	return home
}

var original = sync.OnceValues(func() (string, error) {
	home := filepath.Join(scratch, "original")
	_, err := Start(context.Background(), home, nil)
	return home, errors.Join(err, Stop(context.Background(), home))
})

// stoppedHome returns a copy of a home, which is quicker to make than a new one.
// Like many a restored backup, it has lost its owners and permissions.
func stoppedHome(t testing.TB) string {
	t.Helper()
	from, err := original()
	check(t, err)
	home := emptyHome(t, "home")
	check(t, os.CopyFS(home, os.DirFS(from)))
	return home
}

func mustStart(t testing.TB, home string) string {
	t.Helper()
	url, err := Start(t.Context(), home, nil)
	check(t, err)
	return url
}

func mustStatus(t testing.TB, home string) State {
	t.Helper()
	state, err := Status(home)
	check(t, err)
	return state
}

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	check(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func expect(t *testing.T, url, query, want string) {
	t.Helper()
	var got string
	check(t, connect(t, url).QueryRow(t.Context(), query).Scan(&got))
	if got != want {
		t.Errorf("%s: got %q, want %q", query, got, want)
	}
}

// remember commits something for recall to find.
func remember(t *testing.T, url string) {
	t.Helper()
	_, err := connect(t, url).Exec(t.Context(), "CREATE TABLE memory AS SELECT '企鹅' AS word")
	check(t, err)
}

func recall(t *testing.T, url string) {
	t.Helper()
	expect(t, url, "TABLE memory", "企鹅")
}

func eventually(t *testing.T, done func() bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	check(t, poll(ctx, func() (bool, error) { return done(), nil }))
}

// crash ends the server with a signal that leaves it no time for a checkpoint.
func crash(t *testing.T, home string, signal syscall.Signal) {
	t.Helper()
	check(t, syscall.Kill(mustStatus(t, home).PID, signal))
	eventually(t, func() bool { return !mustStatus(t, home).Running })
}

// installed returns the folder of the programs that the tests' servers use.
func installed(t *testing.T) string {
	t.Helper()
	account, err := accountFor("")
	check(t, err)
	bin, err := findBinaries(t.Context(), account, 0, func(string) {})
	check(t, err)
	return bin
}

// replace sets a variable until the end of a test, which must not be parallel.
func replace[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}
