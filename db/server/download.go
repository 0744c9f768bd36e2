//go:build unix

package server

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// downloadedVersion is the major version that a new server gets if none is installed.
const downloadedVersion = 17

// pinned are the releases whose checksums the provider knows.
var pinned = map[int]embedded.PostgresVersion{15: embedded.V15, 16: embedded.V16, 17: embedded.V17, 18: embedded.V18}

// Tests replace these.
var (
	// rootCache is outside root's home, since another account runs what is in it.
	rootCache = "/var/cache/kbctl"

	provider = func(p embedded.DownloadProvider) embedded.BinaryProvider { return p }
)

// download returns the programs of a pinned release, fetching them unless they are
// in the cache, which all of a user's homes share.
func download(ctx context.Context, account *syscall.Credential, version int, notify func(string)) (string, error) {
	release, ok := pinned[version]
	if !ok {
		return "", fmt.Errorf("no release of version %d is pinned", version)
	}
	cache := rootCache
	if account == nil {
		dir, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		cache = filepath.Join(dir, "kbctl")
	}
	request := embedded.BinaryRequest{Version: release, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
	got, err := provider(embedded.DownloadProvider{CacheDir: cache, Offline: true}).Acquire(ctx, request)
	if err != nil {
		notify(fmt.Sprintf("downloading PostgreSQL %d to %s", version, cache))
		client := &http.Client{Timeout: 15 * time.Minute} // the default is too short for a slow line
		got, err = provider(embedded.DownloadProvider{CacheDir: cache, Client: client}).Acquire(ctx, request)
	}
	if err != nil {
		return "", err
	}
	// The lease only guards against pruning, and nothing prunes this cache.
	if err := got.Release(); err != nil {
		return "", err
	}
	if account != nil {
		if err := share(cache); err != nil {
			return "", err
		}
	}
	tools := toolset{bin: filepath.Join(got.Dir, "bin"), account: account}
	_, err = tools.version(ctx) // the system may lack a library that it needs
	return tools.bin, err
}

// share lets everyone read and run what the owner of a folder can.
func share(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		owner := info.Mode().Perm() & 0o500
		return os.Chmod(path, info.Mode().Perm()|owner>>3|owner>>6)
	})
}
