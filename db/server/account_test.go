//go:build unix

package server

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// asAccount prepares a command to run as the account that root's servers use.
func asAccount(t *testing.T, program string, args ...string) *exec.Cmd {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("only root can act as another user")
	}
	account, err := accountFor("")
	check(t, err)
	cmd := exec.Command(program, args...)
	cmd.Dir = "/"
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: account}
	return cmd
}

func TestAnotherUserCannotConnect(t *testing.T) {
	t.Parallel()
	psql := asAccount(t, filepath.Join(installed(t), "psql"), "-X", "-c", "SELECT 1")
	home := stoppedHome(t)
	check(t, os.Chmod(filepath.Dir(home), 0o755))
	psql.Args = append(psql.Args, mustStart(t, home))
	psql.Env = []string{"LC_ALL=C"}
	out, err := psql.CombinedOutput()
	wantError(t, fmt.Errorf("%w: %s", err, out), "Permission denied")
}

// Root takes other paths through this package, so it runs the main tests again.
func TestAsOrdinaryUser(t *testing.T) {
	t.Parallel()
	dir := tempDir(t, 0o755)
	cmd := asAccount(t, filepath.Join(dir, "server.test"), "-test.run=Outlives|Private|Awkward|Crash|Downloaded")
	cmd.Env = []string{"PATH=" + installed(t), "TMPDIR=" + dir}
	check(t, os.Chown(dir, int(cmd.SysProcAttr.Credential.Uid), -1))
	program, err := os.ReadFile(os.Args[0])
	check(t, err)
	// A process forked during the write would keep the file open, and so unrunnable.
	syscall.ForkLock.RLock()
	err = os.WriteFile(cmd.Path, program, 0o755)
	syscall.ForkLock.RUnlock()
	check(t, err)
	check(t, os.Chmod(cmd.Path, 0o755)) // whatever the umask
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
