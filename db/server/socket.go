//go:build unix

package server

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

const (
	port       = "5432" // only names the socket; no TCP port is opened
	socketName = ".s.PGSQL." + port

	maxSocketPath = 103 // on macOS; Linux allows four bytes more
)

// linkRoot is not os.TempDir, which may be long, and may differ between shells.
var linkRoot = "/tmp"

// url gives every part of the address, so that PGHOST and its like change nothing.
func (c cluster) url() (string, error) {
	role, err := os.ReadFile(c.path(roleFile))
	if errors.Is(err, fs.ErrNotExist) {
		role, err = []byte(userName()), nil
	}
	if err != nil {
		return "", err
	}
	host, err := c.socketDir()
	if err != nil {
		return "", err
	}
	name := strings.TrimSpace(string(role))
	return "postgresql:///postgres?host=" + escape(host) + "&port=" + port + "&user=" + escape(name), nil
}

// escape is url.QueryEscape for libpq, which does not read "+" as a space.
func escape(s string) string {
	return strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(s))
}

func (c cluster) listening() bool {
	dir, err := c.socketDir()
	if err != nil {
		return false
	}
	conn, err := net.Dial("unix", filepath.Join(dir, socketName))
	if err != nil {
		return false
	}
	_ = conn.Close()
	return true
}

// socketDir returns a path by which clients reach the data folder, where the
// socket is. If the real path is too long for a socket's address, or has a comma,
// which clients read as a list of hosts, it is a link, remade whenever it is lost.
func (c cluster) socketDir() (string, error) {
	data := c.path(dataDir)
	if len(filepath.Join(data, socketName)) <= maxSocketPath && !strings.Contains(data, ",") {
		return data, nil
	}
	dir, err := linkDir()
	if err != nil {
		return "", err
	}
	hash := sha256.Sum256([]byte(data))
	link := filepath.Join(dir, fmt.Sprintf("%x", hash[:12]))
	if err := os.Symlink(data, link); err != nil && !errors.Is(err, fs.ErrExist) {
		return "", err
	}
	return link, nil
}

// linkDir returns a folder with a short path that only this user can change.
// Anyone can take a name in /tmp, so it passes over those that are not ours.
func linkDir() (string, error) {
	for n := 0; ; n++ {
		dir := filepath.Join(linkRoot, fmt.Sprintf("kbctl-%d-%d", os.Geteuid(), n))
		if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
			return "", fmt.Errorf("making a short path to the socket: %w; set KBCTL_HOME to a shorter path", err)
		}
		info, err := os.Lstat(dir)
		if err != nil {
			return "", err
		}
		if info.IsDir() && info.Mode().Perm()&0o077 == 0 && int(ownerOf(info).Uid) == os.Geteuid() {
			return dir, nil
		}
	}
}
