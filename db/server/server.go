// Package server runs the private PostgreSQL server that kbctl uses when it is
// given no database.
//
// A server belongs to a home folder and keeps its data there. It listens only on
// a Unix socket that other users cannot open, and runs until [Stop], whatever
// becomes of the process that started it. Any number of processes may call this
// package on one home at the same time.
//
// There is no private server on Windows.
package server

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// State describes the server of a home.
type State struct {
	Running bool   // it accepts connections
	URL     string // set if it is running
	PID     int    // set if it is running
	Version int    // PostgreSQL's major version; 0 until the data folder exists
	Data    string // the data folder
	Log     string // the log file
}

// DefaultHome returns $KBCTL_HOME or, if that is empty, kbctl's place in the
// user's data folder.
func DefaultHome() (string, error) {
	if home := os.Getenv("KBCTL_HOME"); home != "" {
		return home, nil
	}
	if data := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
		return filepath.Join(data, "kbctl"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%w; set KBCTL_HOME to a folder for kbctl's data", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "kbctl"), nil
	}
	return filepath.Join(home, ".local", "share", "kbctl"), nil
}

// Start makes sure that the server of home is running, creating it if need be,
// and returns a URL that pgx and psql accept. The URL connects as the superuser,
// who is named after the user who created the server.
//
// Start is cheap when the server is up. Before slow work, such as a download, it
// calls notify, unless that is nil, with a line to show to the user.
func Start(ctx context.Context, home string, notify func(message string)) (url string, err error) {
	c, err := clusterIn(home)
	if err != nil {
		return "", err
	}
	if notify == nil {
		notify = func(string) {}
	}
	if err := c.start(ctx, notify); err != nil {
		return "", fmt.Errorf("starting the private database: %w", err)
	}
	return c.url()
}

// Stop shuts down the server of home, rolling back open transactions, and waits
// until it has gone. It does nothing if the server is not running.
func Stop(ctx context.Context, home string) error {
	c, err := clusterIn(home)
	if err != nil {
		return err
	}
	if err := c.stop(ctx); err != nil {
		return fmt.Errorf("stopping the private database: %w", err)
	}
	return nil
}

// Status describes the server of home, without creating or starting it.
func Status(home string) (State, error) {
	c, err := clusterIn(home)
	if err != nil {
		return State{}, err
	}
	return c.state()
}
