// Package git reads commits and trees through the git program, which knows worktrees and partial clones.
package git

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A Repository is a git repository. It must be closed once a [Tree] of it has been read.
type Repository struct {
	// Top is the top folder of the working tree, or the repository itself if it is bare.
	Top     string
	objects objects
}

// Open returns the repository that a folder is in. Its trees can be read until the context ends.
func Open(ctx context.Context, folder string) (*Repository, error) {
	top, err := run(ctx, folder, "rev-parse", "--show-toplevel")
	if err != nil {
		if top, err = run(ctx, folder, "rev-parse", "--absolute-git-dir"); err != nil {
			return nil, fmt.Errorf("%s: %w", folder, err)
		}
	}
	top = filepath.FromSlash(top)
	return &Repository{Top: top, objects: objects{ctx: ctx, folder: top}}, nil
}

// Close ends the processes that read objects.
func (r *Repository) Close() error { return r.objects.close() }

// Run runs git at the top of the repository, and returns its output without the last line end.
func (r *Repository) Run(ctx context.Context, args ...string) (string, error) {
	return run(ctx, r.Top, args...)
}

func run(ctx context.Context, folder string, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := gitCommand(ctx, folder, args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		return "", failure(ctx, err, stderr.String())
	}
	return strings.TrimSuffix(string(output), "\n"), nil
}

func gitCommand(ctx context.Context, folder string, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, "git", append([]string{"-C", folder}, args...)...)
}

// An Error is a failure of git itself, or of the repository.
type Error string

func (e Error) Error() string { return "git: " + string(e) }

// failure prefers git's own words.
func failure(ctx context.Context, err error, stderr string) error {
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("this needs the git program, which is not on PATH")
	}
	return Error(cmp.Or(strings.TrimPrefix(strings.TrimSpace(stderr), "fatal: "), err.Error()))
}

// ErrNoCommit says that a ref names no commit.
var ErrNoCommit = errors.New("no such commit")

// Resolve returns the full hash of the commit that a ref names.
func (r *Repository) Resolve(ctx context.Context, ref string) (string, error) {
	commit, err := r.Run(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}")
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w in %s: %q", ErrNoCommit, r.Top, ref)
	}
	return commit, err
}

// A Commit is a step of history.
type Commit struct {
	Hash    string
	Author  string // name and address, as git shows them
	Date    time.Time
	Message string
}

// History returns the commit that a ref names and its first-parent ancestors, oldest first.
func (r *Repository) History(ctx context.Context, ref string) ([]Commit, error) {
	last, err := r.Resolve(ctx, ref)
	if err != nil {
		return nil, err
	}
	log, err := r.Run(ctx, "log", "-z", "--first-parent", "--reverse", "--no-show-signature", "--encoding=UTF-8", "--format=%H%n%aN <%aE>%n%aI%n%B", last, "--")
	if err != nil {
		return nil, err
	}
	var commits []Commit
	for entry := range strings.SplitSeq(strings.TrimSuffix(log, "\x00"), "\x00") {
		fields := strings.SplitN(strings.ToValidUTF8(entry, "\uFFFD"), "\n", 4)
		if len(fields) < 4 {
			return nil, fmt.Errorf("git: cannot read the log entry %q", entry)
		}
		date, _ := time.Parse(time.RFC3339, fields[2]) // old histories have commits with no valid date
		commits = append(commits, Commit{fields[0], fields[1], date, strings.TrimSpace(fields[3])})
	}
	return commits, nil
}

// Tree returns the files of the commit that a ref names.
func (r *Repository) Tree(ctx context.Context, ref string) (*Tree, error) {
	// The process that will read the tree can resolve the ref too. It cannot say why that fails.
	if !strings.ContainsAny(ref, "\r\n\x00") {
		if commit, _, err := r.objects.read(ref + "^{commit}"); err == nil {
			return r.TreeOf(Commit{Hash: commit}), nil
		}
	}
	commit, err := r.Resolve(ctx, ref)
	if err != nil {
		return nil, err
	}
	return r.TreeOf(Commit{Hash: commit}), nil
}

// TreeOf returns the files of a commit.
func (r *Repository) TreeOf(commit Commit) *Tree { return newTree(&r.objects, commit.Hash+"^{tree}") }

// Staged returns the files as the next commit would have them.
func (r *Repository) Staged(ctx context.Context) (*Tree, error) {
	hash, err := r.Run(ctx, "write-tree")
	if err != nil {
		return nil, err
	}
	return newTree(&r.objects, hash), nil
}
