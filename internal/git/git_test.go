package git_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/git"
)

// repository returns one that a shell script has made.
func repository(t *testing.T, script string) *git.Repository {
	t.Helper()
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	folder := t.TempDir()
	command := exec.Command("sh", "-ec", `git init -qb main; git config user.name Ann; git config user.email ann@example.org
		save() { git add -A; git commit -qm "$1"; }; mkdir src; `+script)
	command.Dir = folder
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	r, err := git.Open(t.Context(), filepath.Join(folder, "src"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestATreeIsAFileSystem(t *testing.T) {
	r := repository(t, `echo old >src/a.kb; : >'src/é b'; echo top >src.kb; save one
		echo new >src/a.kb; ln -s src lib; ln -s ../lib/a.kb src/link; ln -s ../.. src/out; ln -s loop loop; save two`)
	old, err := r.Tree(t.Context(), "main~1")
	if err != nil {
		t.Fatal(err)
	}
	if err := fstest.TestFS(old, "src/a.kb", "src/é b", "src.kb"); err != nil {
		t.Error(err)
	}
	head, err := r.Staged(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if data, err := fs.ReadFile(head, "lib/link"); string(data) != "new\n" {
		t.Errorf("through links: %q, %v", data, err)
	}
	for _, name := range []string{"src/out/x", "loop", "src.kb/x", "none"} {
		if _, err := head.Open(name); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestHistoryFollowsFirstParents(t *testing.T) {
	r := repository(t, `echo 1 >src/a; save one; git checkout -qb side; echo 2 >b; save aside
		git checkout -q main; git merge -q --no-ff side -m merge -m why`)
	commits, err := r.History(t.Context(), "HEAD")
	if err != nil || len(commits) != 2 || commits[0].Message != "one" || commits[1].Message != "merge\n\nwhy" ||
		commits[0].Author != "Ann <ann@example.org>" || commits[0].Date.IsZero() {
		t.Errorf("got %+v, %v", commits, err)
	}
	for _, ref := range []string{"none", "--all"} {
		if _, err := r.Resolve(t.Context(), ref); !errors.Is(err, git.ErrNoCommit) {
			t.Errorf("%s: %v", ref, err)
		}
	}
}

func TestAHugeFileTellsItsSizeAndCanStillBeRead(t *testing.T) {
	const size = 65 << 20
	r := repository(t, `dd if=/dev/zero of=src/huge bs=1048576 count=65; save one`)
	if _, err := r.Tree(t.Context(), "none"); !errors.Is(err, git.ErrNoCommit) {
		t.Errorf("a ref that names nothing: %v", err)
	}
	tree, err := r.Tree(t.Context(), "main")
	if err != nil {
		t.Fatal(err)
	}
	file, err := tree.Open("src/huge")
	if err != nil {
		t.Fatal(err)
	}
	info, _ := file.Stat()
	told := info.Size()
	if read, err := io.Copy(io.Discard, file); told != size || read != size {
		t.Errorf("it has %d bytes, and %d are read: %v", told, read, err)
	}
}
