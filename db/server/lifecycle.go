//go:build unix

package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// patience bounds the wait for a server that is on its way up or down.
const patience = 10 * time.Minute

func (c cluster) start(ctx context.Context, notify func(string)) error {
	if c.running() {
		return nil
	}
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return err
	}
	control, err := c.lock(ctx, controlLock)
	if err != nil {
		return err
	}
	defer control.Close()

	processes, err := c.settle(ctx, notify)
	if processes == nil {
		return err
	}
	defer processes.Close()

	// A copied or restored home may have lost its permissions.
	if err := os.Chmod(c.dir, 0o700); err != nil {
		return err
	}
	version, err := c.version()
	if err != nil {
		return err
	}
	account, err := accountFor(c.path(dataDir))
	if err != nil {
		return err
	}
	bin, err := findBinaries(ctx, account, version, notify)
	if err != nil {
		return err
	}
	tools := toolset{bin: bin, account: account, lock: processes}
	if version == 0 {
		notify("creating a private database in " + c.dir)
		if err := c.create(ctx, tools); err != nil {
			return err
		}
	}
	return c.launch(ctx, tools)
}

// settle waits until either the server is running, and returns nil, or none of
// its processes is left, and returns the process lock.
func (c cluster) settle(ctx context.Context, notify func(string)) (processes *os.File, err error) {
	slow := time.Now().Add(2 * time.Second)
	err = c.await(ctx, func() (bool, error) {
		if c.running() {
			return true, nil
		}
		if processes, err = c.tryLock(processLock); processes != nil || err != nil {
			return true, err
		}
		if !slow.IsZero() && time.Now().After(slow) {
			notify("waiting for the private database to start or stop; its log is " + c.path(logFile))
			slow = time.Time{}
		}
		// Only a restart brings back a socket that was deleted.
		if pid, ready := c.postmaster(); ready && !exists(filepath.Join(c.path(dataDir), socketName)) {
			return false, interrupt(pid)
		}
		return false, nil
	})
	return processes, err
}

// launch starts the server, of which no process may be left, and waits for it.
func (c cluster) launch(ctx context.Context, tools toolset) error {
	// PostgreSQL would take these at their word if the process id has been reused.
	for _, stale := range []string{pidFile, filepath.Join(dataDir, socketName+".lock")} {
		if err := os.RemoveAll(c.path(stale)); err != nil {
			return err
		}
	}
	if _, err := c.socketDir(); err != nil {
		return err
	}
	timeout := fmt.Sprintf("--timeout=%.0f", patience.Seconds())
	if err := c.run(ctx, tools, dataDir, "pg_ctl", "start", "--silent", "--wait", timeout); err != nil {
		return err
	}
	if !c.listening() {
		return fmt.Errorf("the server has no socket in %s; restore port and unix_socket_directories in its postgresql.conf", c.path(dataDir))
	}
	return nil
}

// run runs a tool on a data folder, and sends its output to a new log.
func (c cluster) run(ctx context.Context, tools toolset, data, tool string, args ...string) error {
	name := c.path(logFile)
	if err := os.Rename(name, name+".old"); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	log, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	switch err := tools.run(ctx, c.path(data), log, tool, args...); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	default:
		return fmt.Errorf("%s: %w%s", tool, err, tail(name))
	}
}

// tail quotes the last lines of a log, if it has any.
func tail(log string) string {
	text, err := os.ReadFile(log)
	if err != nil || len(text) == 0 {
		return ""
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return "; " + log + " ends:\n  " + strings.Join(lines[max(0, len(lines)-8):], "\n  ")
}

func (c cluster) stop(ctx context.Context) error {
	if _, err := os.Stat(c.dir); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	control, err := c.lock(ctx, controlLock)
	if err != nil {
		return err
	}
	defer control.Close()

	interrupted := 0
	return c.await(ctx, func() (bool, error) {
		processes, err := c.tryLock(processLock)
		if err != nil {
			return false, err
		}
		if processes != nil {
			defer processes.Close()
			if !c.listening() { // as one that was started by hand would be, without the lock
				return true, nil
			}
		}
		if pid, _ := c.postmaster(); pid != 0 && pid != interrupted {
			interrupted = pid
			return false, interrupt(pid)
		}
		return false, nil
	})
}

// await polls for a change in the server, but not for ever.
func (c cluster) await(ctx context.Context, done func() (bool, error)) error {
	ctx, cancel := context.WithTimeoutCause(ctx, patience,
		fmt.Errorf("the server has neither answered nor ended in %v; see %s", patience, c.path(logFile)))
	defer cancel()
	return poll(ctx, done)
}

// interrupt asks the server for a fast shutdown.
func interrupt(pid int) error {
	if err := syscall.Kill(pid, syscall.SIGINT); err != nil && !errors.Is(err, syscall.ESRCH) {
		return fmt.Errorf("signalling process %d: %w", pid, err)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
