//go:build unix

package server

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"syscall"
)

const oldestVersion = 15

// packagedDirs are where package managers put PostgreSQL without adding it to PATH.
var packagedDirs = []string{
	"/usr/lib/postgresql/*/bin",                          // Debian, Ubuntu
	"/usr/pgsql-*/bin",                                   // Red Hat
	"/usr/libexec/postgresql*",                           // Alpine
	"/opt/homebrew/opt/postgresql*/bin",                  // Homebrew on Apple silicon
	"/usr/local/opt/postgresql*/bin",                     // Homebrew on Intel
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",     // Homebrew on Linux
	"/Applications/Postgres.app/Contents/Versions/*/bin", // Postgres.app
}

// findBinaries returns a folder of PostgreSQL's programs that the account can run.
// They are of the given major version or, if that is 0, of any that is supported.
func findBinaries(ctx context.Context, account *syscall.Credential, version int, notify func(string)) (string, error) {
	for _, bin := range installations() {
		found, err := toolset{bin: bin, account: account}.version(ctx)
		if err == nil && found >= oldestVersion && (version == 0 || found == version) {
			return bin, nil
		}
	}
	bin, err := download(ctx, account, cmp.Or(version, downloadedVersion), notify)
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if err != nil {
		return "", notInstalled(version, err)
	}
	return bin, nil
}

// installations lists the folders that hold a server: those on PATH, then the
// packaged ones, newest first.
func installations() []string {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, pattern := range packagedDirs {
		matches, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		slices.Reverse(matches)
		dirs = append(dirs, matches...)
	}
	var found []string
	for _, dir := range dirs {
		postgres, err := filepath.EvalSymlinks(filepath.Join(dir, "postgres"))
		if err != nil || !filepath.IsAbs(dir) {
			continue
		}
		bin := filepath.Dir(postgres)
		if exists(filepath.Join(bin, "initdb")) && exists(filepath.Join(bin, "pg_ctl")) && !slices.Contains(found, bin) {
			found = append(found, bin)
		}
	}
	return found
}

// version asks the server program for its major version.
func (t toolset) version(ctx context.Context) (int, error) {
	out, err := t.command(ctx, "postgres", "--version").CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("cannot run %s: %w: %s", filepath.Join(t.bin, "postgres"), err, out)
	}
	match := regexp.MustCompile(`\(PostgreSQL\) (\d+)`).FindSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("%s gives its version as %q", filepath.Join(t.bin, "postgres"), out)
	}
	return strconv.Atoi(string(match[1]))
}

// notInstalled tells the user how to get what could not be found or downloaded.
func notInstalled(version int, cause error) error {
	wanted := fmt.Sprintf("PostgreSQL %d or later", oldestVersion)
	how := "`sudo apt install postgresql` or `sudo dnf install postgresql-server`"
	if version != 0 {
		wanted = fmt.Sprintf("PostgreSQL %d, which wrote the data,", version)
		how = fmt.Sprintf("`sudo apt install postgresql-%d`", version)
	}
	if runtime.GOOS == "darwin" {
		how = fmt.Sprintf("`brew install postgresql@%d`", cmp.Or(version, downloadedVersion))
	}
	return fmt.Errorf("%s is not installed, and could not be downloaded: %w\n"+
		"Install it, with %s for example, or name a server with --db URL", wanted, cause, how)
}
