package driver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

const (
	hookStart = "# kbctl: put the staged ontology to the gate\n"
	hookEnd   = "# kbctl: end\n"
	// hookBody is idle before the first commit and without a kbctl.yaml, since a folder of hooks may serve many repositories.
	hookBody = `if git rev-parse --quiet --verify HEAD >/dev/null &&
	{ git cat-file -e HEAD:kbctl.yaml || git cat-file -e :kbctl.yaml; } 2>/dev/null; then
	%s check --staged --against HEAD || { echo 'To commit all the same, use git commit --no-verify.' >&2; exit 1; }
fi
`
	earlierHook = "pre-commit.before-kbctl"
	callEarlier = `earlier="$(dirname "$0")/` + earlierHook + `"
if [ -x "$earlier" ]; then exec "$earlier" "$@"; fi
`
)

var shellScript = source.Pattern(`^#!\S*(/| *\S*env +)(ba|da|z|k)?sh\b.*\n`)

// installHook keeps a hook that is there. Into a shell script it inserts its lines, since such scripts often go by their
// own name. Any other it renames, and calls.
func installHook(ctx context.Context, r *git.Repository, program string) (path string, err error) {
	folder, err := r.Run(ctx, "rev-parse", "--git-path", "hooks") // which honours core.hooksPath
	if err != nil {
		return "", err
	}
	if folder = filepath.FromSlash(folder); !filepath.IsAbs(folder) {
		folder = filepath.Join(r.Top, folder)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", fmt.Errorf("the drivers are installed, but the hook cannot be: %w", err)
	}
	path = filepath.Join(folder, "pre-commit")
	info, err := os.Lstat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	data, _ := os.ReadFile(path) // one that cannot be read is renamed
	old, ours := string(data), hookStart+fmt.Sprintf(hookBody, program)+hookEnd
	before, rest, _ := strings.Cut(old, hookStart)
	_, after, installed := strings.Cut(rest, hookEnd)
	switch first := shellScript().FindString(old); {
	case installed:
		return path, write(path, before+ours+after)
	case info == nil:
		return path, writeHook(path, "#!/bin/sh\n"+ours)
	case first != "" && info.Mode().IsRegular() && info.Mode()&0o100 != 0:
		return path, write(path, first+ours+old[len(first):])
	}
	earlier := filepath.Join(folder, earlierHook)
	if _, err := os.Lstat(earlier); err == nil {
		return "", fmt.Errorf("the drivers are installed, but the hook cannot be: %s is in the way", earlier)
	}
	if err := os.Rename(path, earlier); err != nil {
		return "", err
	}
	return path, writeHook(path, "#!/bin/sh\n"+ours+callEarlier)
}

func writeHook(path, script string) error { return os.WriteFile(path, []byte(script), 0o777) }
