//go:build unix

package server

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// descriptors is where a Linux process finds its open files by number.
const descriptors = "/proc/self/fd"

// A toolset runs PostgreSQL's programs.
type toolset struct {
	bin     string              // the folder that holds them
	account *syscall.Credential // who runs them; nil for the caller
	lock    *os.File            // the process lock, which they inherit
}

// command prepares a tool to run apart from the caller's terminal, signals, working
// folder and environment.
func (t toolset) command(ctx context.Context, tool string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(t.bin, tool), args...)
	cmd.Dir = "/"
	cmd.Env = []string{"LC_ALL=C"}
	for _, name := range []string{"PATH", "TZ", "LD_LIBRARY_PATH"} {
		if value, ok := os.LookupEnv(name); ok {
			cmd.Env = append(cmd.Env, name+"="+value)
		}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: t.account}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// run runs a tool on a data folder and waits for it.
func (t toolset) run(ctx context.Context, data string, log *os.File, tool string, args ...string) error {
	cmd := t.command(ctx, tool, args...)
	cmd.Stdout, cmd.Stderr = log, log
	// The nil entries close what the caller itself inherited, such as a shell's
	// pipes, which the server would otherwise keep open.
	cmd.ExtraFiles = make([]*os.File, 200)
	cmd.ExtraFiles[1] = t.lock

	if err := os.Chmod(data, 0o700); err != nil {
		return err
	}
	if t.account != nil {
		// The account cannot follow a path through root's private folders. It gets
		// the data folder already open, which lets it reach that and nothing above.
		if err := handOver(data, t.account); err != nil {
			return err
		}
		dir, err := os.Open(data)
		if err != nil {
			return err
		}
		defer dir.Close()
		cmd.ExtraFiles[0], data = dir, descriptors+"/3"
	}
	// pg_ctl would put a -D argument into a shell command, unescaped.
	cmd.Env = append(cmd.Env, "PGDATA="+data)
	return cmd.Run()
}
