//go:build unix

package outside

import (
	"os/exec"
	"syscall"
)

// killWithChildren makes cancelling end what the program has started too, since a plugin is often a script.
func killWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
