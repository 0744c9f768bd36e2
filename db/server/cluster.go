//go:build unix

package server

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A cluster is the folder, inside a home, that holds all of one server. Only its
// owner can enter it, and that is what keeps other users from the socket.
type cluster struct{ dir string }

// The contents of a cluster.
const (
	dataDir     = "data"         // PostgreSQL's own; it exists only once it is complete
	newDataDir  = "data.new"     // the same, while initdb fills it
	roleFile    = "role"         // the superuser's name
	logFile     = "server.log"   // of the latest start
	controlLock = "control.lock" // held while starting or stopping the server
	processLock = "process.lock" // held by every PostgreSQL process that we start

	pidFile = dataDir + "/postmaster.pid"
)

func clusterIn(home string) (cluster, error) {
	if home == "" {
		return cluster{}, errors.New("no home folder was given for the private database")
	}
	dir, err := filepath.Abs(filepath.Join(home, "postgres"))
	return cluster{dir}, err
}

func (c cluster) path(name string) string { return filepath.Join(c.dir, name) }

// version returns the major version that wrote the data, or 0 if there is none.
func (c cluster) version() (int, error) {
	if _, err := os.Lstat(c.path(dataDir)); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	file := filepath.Join(c.path(dataDir), "PG_VERSION")
	text, err := os.ReadFile(file)
	if err != nil {
		return 0, fmt.Errorf("cannot read the data folder: %w", err)
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || major < oldestVersion {
		return 0, fmt.Errorf("%s does not name a PostgreSQL version from %d on", file, oldestVersion)
	}
	return major, nil
}

// postmaster returns what the main server process last wrote about itself: its
// id, or 0, and whether it was ready. After a crash, both are out of date.
func (c cluster) postmaster() (pid int, ready bool) {
	const statusLine = 7
	text, err := os.ReadFile(c.path(pidFile))
	if err != nil {
		return 0, false
	}
	lines := strings.Split(string(text), "\n")
	if pid, err = strconv.Atoi(lines[0]); err != nil || pid <= 0 {
		return 0, false
	}
	return pid, len(lines) > statusLine && strings.TrimSpace(lines[statusLine]) == "ready"
}

// running reports whether the server accepts connections.
func (c cluster) running() bool {
	_, ready := c.postmaster()
	return ready && c.listening()
}

func (c cluster) state() (State, error) {
	state := State{Data: c.path(dataDir), Log: c.path(logFile)}
	var err error
	if state.Version, err = c.version(); err != nil || !c.running() {
		return state, err
	}
	state.Running = true
	state.PID, _ = c.postmaster()
	state.URL, err = c.url()
	return state, err
}
