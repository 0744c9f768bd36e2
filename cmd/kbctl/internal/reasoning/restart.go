package reasoning

import (
	"os"
	"runtime"
	"syscall"
)

// restartedVariable is set for a worker that has taken the place of another.
const restartedVariable = "KBCTL_RESTARTED"

// restarter returns a test for whether this program can be started again in the same process, and a function that does so.
// It cannot on Windows, nor once its file has been replaced: a newer kbctl would upgrade the schema unasked.
func restarter() (can func() bool, restart func() error) {
	path, _ := os.Executable() // a failure shows below
	started, err := os.Stat(path)
	can = func() bool {
		now, failure := os.Stat(path)
		return runtime.GOOS != "windows" && err == nil && failure == nil && os.SameFile(started, now)
	}
	return can, func() error {
		if err := os.Setenv(restartedVariable, "1"); err != nil {
			return err
		}
		return syscall.Exec(path, os.Args, os.Environ())
	}
}
