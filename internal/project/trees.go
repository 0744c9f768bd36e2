package project

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/git"
)

// trees are the two sets of files that a check compares. Paths in both start from the top of the working one.
type trees struct {
	top           string
	base, working fs.FS
	close         func() error
}

// openTrees takes the base for a commit if it can, so that a change cannot put a folder of that name in its place.
func openTrees(ctx context.Context, o Options) (*trees, error) {
	repository, gitErr := git.Open(ctx, ".")
	if gitErr == nil {
		var t *trees
		if t, gitErr = gitTrees(ctx, repository, o); gitErr == nil {
			return t, nil
		}
		_ = repository.Close() // the failure to report is the other
	}
	if info, err := os.Stat(o.Against); err == nil && info.IsDir() && !o.Staged {
		return folderTrees(o)
	}
	if errors.Is(gitErr, git.ErrNoCommit) {
		return nil, fmt.Errorf("%q is neither a git commit nor a folder; in a shallow clone, fetch it first", o.Against)
	}
	return nil, fmt.Errorf("cannot compare with %q as a git commit: %w", o.Against, gitErr)
}

func gitTrees(ctx context.Context, repository *git.Repository, o Options) (*trees, error) {
	base, err := repository.Tree(ctx, o.Against)
	if err != nil {
		return nil, err
	}
	top := repository.Top
	t := &trees{top: top, base: folder{top, base}, working: folder{top: top}, close: repository.Close}
	if o.Staged {
		staged, err := repository.Staged(ctx)
		if err != nil {
			return nil, err
		}
		t.working = folder{top, staged}
	}
	return t, nil
}

// folderTrees takes for the top the nearest folder, from here upwards, whose paths to the files the base has too.
func folderTrees(o Options) (*trees, error) {
	here, err := filepath.EvalSymlinks(absolute("."))
	if err != nil {
		return nil, err
	}
	at := func(top string) *trees {
		return &trees{top: top, base: folder{top, os.DirFS(o.Against)}, working: folder{top: top}, close: func() error { return nil }}
	}
	for top := here; ; top = filepath.Dir(top) {
		t := at(top)
		if len(o.Files) == 0 && has(t.working, ConfigName) ||
			slices.ContainsFunc(o.Files, func(file string) bool { return fs.ValidPath(t.path(file)) && has(t.base, t.path(file)) }) {
			return t, nil
		}
		if top == filepath.Dir(top) {
			return at(here), nil
		}
	}
}

// path returns the slash path from the top to a file that the user named.
func (t *trees) path(file string) string {
	file = absolute(file)
	if parent, err := filepath.EvalSymlinks(filepath.Dir(file)); err == nil {
		file = filepath.Join(parent, filepath.Base(file))
	}
	if relative, err := filepath.Rel(t.top, file); err == nil {
		file = relative
	}
	return filepath.ToSlash(file)
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func has(files fs.FS, name string) bool {
	_, err := fs.Stat(files, name)
	return !errors.Is(err, fs.ErrNotExist)
}

// A folder is a top on the disk, or other files that stand for it. Paths that lead out of it always go to the disk.
type folder struct {
	top    string
	inside fs.FS // nil for the disk
}

func (f folder) onDisk(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(f.top, name)
}

// within returns the name by which the stand-in has a file, even one that is reached by an absolute path.
func (f folder) within(name string) (string, bool) {
	relative, err := filepath.Rel(f.top, f.onDisk(name))
	return filepath.ToSlash(relative), err == nil && f.inside != nil && filepath.IsLocal(relative)
}

func (f folder) Open(name string) (fs.File, error) {
	if name, ok := f.within(name); ok {
		return f.inside.Open(name)
	}
	return os.Open(f.onDisk(name))
}

func (f folder) Stat(name string) (fs.FileInfo, error) {
	if name, ok := f.within(name); ok {
		return fs.Stat(f.inside, name)
	}
	return os.Stat(f.onDisk(name))
}
