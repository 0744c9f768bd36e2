//go:build unix

package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// isolate hides every installation, and replaces the source of downloads.
func isolate(t *testing.T, source func(embedded.DownloadProvider) embedded.BinaryProvider) {
	t.Helper()
	dir := tempDir(t, 0o755)
	for _, name := range []string{"PATH", "HOME", "XDG_CACHE_HOME"} {
		t.Setenv(name, dir)
	}
	replace(t, &packagedDirs, nil)
	replace(t, &rootCache, filepath.Join(dir, "kbctl"))
	replace(t, &provider, source)
}

// mirror sends the real provider's requests to a local server.
func mirror(t *testing.T, handler http.HandlerFunc) func(embedded.DownloadProvider) embedded.BinaryProvider {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return func(p embedded.DownloadProvider) embedded.BinaryProvider {
		p.BaseURL = server.URL
		return p
	}
}

// install fills bin with scripts, each with the body that script gives for its name.
func install(t *testing.T, bin string, mode os.FileMode, script func(tool string) string) {
	t.Helper()
	check(t, os.MkdirAll(bin, mode))
	for _, tool := range []string{"postgres", "initdb", "pg_ctl"} {
		check(t, os.WriteFile(filepath.Join(bin, tool), []byte("#!/bin/sh\n"+script(tool)+"\n"), mode))
	}
}

func TestChoiceOfInstallation(t *testing.T) {
	isolate(t, mirror(t, http.NotFound))
	root := tempDir(t, 0o755)
	bins := map[int]string{14: "old", 16: "path", 15: "packaged/15", 17: "packaged/17"}
	for version, bin := range bins {
		install(t, filepath.Join(root, bin), 0o755, func(string) string {
			return fmt.Sprintf("echo 'postgres (PostgreSQL) %d.2 (Debian)'", version)
		})
	}
	packagedDirs = []string{filepath.Join(root, "packaged/*")}
	for _, test := range []struct {
		path       string
		data, want int
	}{
		{root + "/old:" + root + "/path", 0, 16},
		{root + "/old", 0, 17},
		{root + "/path", 15, 15},
	} {
		t.Setenv("PATH", test.path)
		if got, err := findBinaries(t.Context(), nil, test.data, func(string) {}); !strings.HasSuffix(got, bins[test.want]) {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
	_, err := findBinaries(t.Context(), nil, 18, func(string) {})
	wantError(t, err, "PostgreSQL 18, which wrote the data", "HTTP 404")
	_, err = findBinaries(t.Context(), nil, 99, func(string) {})
	wantError(t, err, "PostgreSQL 99, which wrote the data", "no release")
}

func TestFailedDownloadSaysHowToInstall(t *testing.T) {
	for cause, handler := range map[string]http.HandlerFunc{
		"HTTP 404":         http.NotFound,
		"SHA-256 mismatch": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "something else") },
	} {
		t.Run(cause, func(t *testing.T) {
			isolate(t, mirror(t, handler))
			_, err := Start(t.Context(), emptyHome(t, "home"), nil)
			wantError(t, err, cause, "PostgreSQL 15 or later", "install postgresql", "--db URL")
		})
	}
}

// No local server can match a pinned checksum, so here the provider is a stand-in
// that, like the real one, unpacks into a folder that only its owner can enter.
func TestDownloadedServerRuns(t *testing.T) {
	bin := installed(t)
	home := stoppedHome(t)
	downloads := 0
	isolate(t, func(p embedded.DownloadProvider) embedded.BinaryProvider {
		return embedded.ProviderFunc(func(_ context.Context, r embedded.BinaryRequest) (*embedded.Installation, error) {
			dir := filepath.Join(p.CacheDir, string(r.Version))
			if !exists(dir) {
				if p.Offline {
					return nil, errors.New("not cached")
				}
				downloads++
				install(t, filepath.Join(dir, "bin"), 0o700, func(tool string) string {
					return fmt.Sprintf(`exec '%s/%s' "$@"`, bin, tool)
				})
			}
			return &embedded.Installation{Dir: dir, Release: func() error { return nil }}, nil
		})
	})
	var messages []string
	for range 2 {
		url, err := Start(t.Context(), home, func(message string) { messages = append(messages, message) })
		check(t, err)
		expect(t, url, "SELECT 'up'", "up")
		check(t, Stop(t.Context(), home))
	}
	want := fmt.Sprint("downloading PostgreSQL ", mustStatus(t, home).Version)
	if downloads != 1 || len(messages) != 1 || !strings.HasPrefix(messages[0], want) {
		t.Errorf("%d downloads, with messages %q", downloads, messages)
	}
}
