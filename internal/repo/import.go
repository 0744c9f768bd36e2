package repo

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// ImportOptions say what to take from a git repository.
type ImportOptions struct {
	// File is the edit file, from the top of the repository. Ref names the last commit.
	File, Ref string
	Reading   syntax.Options
	// Patience is how long the gate may take over one commit before its verdict is unknown.
	Patience time.Duration
}

// Imported is what came of an import, also of one that was cut short.
type Imported struct {
	Revisions []store.Revision
	// Objections counts the commits that the gate would have refused.
	Objections int
	Skipped    []Skipped
	// Warnings are those of reading, each as the last commit that had it gave it.
	Warnings []string
}

// A Skipped commit is one whose files cannot be read.
type Skipped struct {
	Commit string `json:"commit"`
	Error  string `json:"error"`
}

// importReason is on the record of each imported commit to which the gate objects.
const importReason = "imported from git"

// An importer walks along a git history.
type importer struct {
	layouts
	ImportOptions
	from   *git.Repository
	result Imported
	warned map[string]int // the place in result.Warnings of each kind

	base     *Version     // the content of the last commit that was imported
	previous *fileset.Set // the files of the commit before the next, if they could be read
	seen     *git.Watch   // what reading that commit looked at
	failure  string       // why it could not be read
}

// Import makes a revision of each first-parent commit that changes a file, its imports or its catalog, and that the branch
// does not have yet. The gate's verdicts are recorded, and refuse nothing.
func (r *Repo) Import(ctx context.Context, from *git.Repository, options ImportOptions) (*Imported, error) {
	i := &importer{layouts: layouts{Repo: r}, ImportOptions: options, from: from, warned: map[string]int{}}
	return &i.result, i.run(ctx)
}

func (i *importer) run(ctx context.Context) error {
	if i.File = fileset.Clean(i.File); !fileset.IsSafe(i.File) {
		return fmt.Errorf("%s is not a path from the top of the repository", i.File)
	} else if i.Role != store.Maintainer {
		return fmt.Errorf("only a maintainer may import, since that lands what the gate would refuse; you are a %s of %q", i.Role, i.Name)
	}
	history, err := i.from.History(ctx, i.Ref)
	if err != nil {
		return err
	}
	if history, err = i.resume(ctx, history); err != nil {
		return err
	}
	progress := i.Progress
	if progress != nil { // the stages of one commit would hide the count
		i.Progress = nil
		defer func() { i.Progress = progress }()
	}
	for n, commit := range history {
		if progress != nil {
			progress("importing commit", n+1, len(history))
		}
		if err := i.take(ctx, commit); err != nil {
			return fmt.Errorf("at commit %.10s: %w", commit.Hash, err)
		}
	}
	if i.base == nil && len(i.result.Skipped) == 0 {
		return fmt.Errorf("no commit of %s has the file %s; give its path from the top of the repository", i.Ref, i.File)
	}
	return nil
}

// read returns nil, and no error, if the commit lacks the edit file.
func (i *importer) read(ctx context.Context, tree *git.Tree) (*syntax.Loaded, *fileset.Set, error) {
	i.seen = tree.Watch()
	if hash, err := i.seen.Hash(i.File); hash == "" || err != nil {
		return nil, nil, err
	}
	options := i.Reading
	options.FS = i.seen
	loaded, err := syntax.ReadFiles(ctx, []string{i.File}, options)
	if err != nil {
		return nil, nil, err
	}
	return loaded, fileset.New(loaded.Files, options, fileset.Clean), nil
}

func (i *importer) take(ctx context.Context, commit git.Commit) error {
	tree := i.from.TreeOf(commit)
	filesDiffer, foldersDiffer, err := i.seen.Differs(tree)
	if err != nil || !filesDiffer && !foldersDiffer {
		return err
	}
	if taken, err := i.takeEdit(ctx, commit, tree); taken || err != nil {
		return err
	}
	loaded, files, err := i.read(ctx, tree)
	switch _, broken := errors.AsType[git.Error](err); {
	case broken || ctx.Err() != nil:
		return errors.Join(err, ctx.Err())
	case err != nil:
	case loaded == nil && i.previous == nil:
		return nil
	case loaded == nil:
		err = fmt.Errorf("%s is gone", i.File)
	case files.Equal(i.previous):
		return nil
	case len(loaded.Base.Statements(kb.InferredBox)) > 0:
		err = fmt.Errorf("%s has Inferred(…) statements, which belong to the results of runs", i.File)
	default:
		if err = i.land(ctx, commit, loaded, files); !errors.Is(err, errEmpty) {
			i.previous, i.failure = files, ""
			i.warn(commit, loaded.Warnings)
			return err
		}
		err = fmt.Errorf("%s has no axiom", i.File)
	}
	if filesDiffer || err.Error() != i.failure {
		i.result.Skipped = append(i.result.Skipped, Skipped{commit.Hash, err.Error()})
	}
	i.previous, i.failure = nil, err.Error()
	return nil
}

// takeEdit takes a commit that edits a few terms of a large file from those alone, and reports whether it is such a one.
func (i *importer) takeEdit(ctx context.Context, commit git.Commit, tree *git.Tree) (bool, error) {
	if i.base == nil || !i.base.Drift.IsEmpty() || i.previous == nil || !fileset.MayEdit(i.File, i.Reading) {
		return false, nil
	}
	limited, cancel := context.WithTimeout(ctx, i.Patience)
	defer cancel()
	seen := tree.Watch()
	outcome, files, err := i.commitEdit(limited, i.base.Revision, func(stored *fileset.Set) *fileset.Edit {
		data, err := syntax.ReadDataIn(ctx, seen, i.File)
		if err != nil || !stored.Equal(i.previous) || !stored.HasRestIn(ctx, seen) {
			return nil
		}
		return stored.Edited(ctx, data, i.File)
	}, landingOf(commit))
	switch {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil: // before the gate was reached
		return false, nil
	case outcome == nil || err != nil:
		return false, err
	case outcome.Answer != Committed:
		return false, errors.New(outcome.Verdict.Reason)
	case outcome.Verdict.Verdict == store.Overridden:
		i.result.Objections++
	}
	i.result.Revisions = append(i.result.Revisions, outcome.Revision)
	i.base, i.previous, i.seen, i.failure = &Version{Revision: outcome.Revision}, files, seen, ""
	return true, nil
}

func landingOf(commit git.Commit) Options {
	return Options{
		Message: commit.Message, Prefer: Incoming, AllowChange: importReason, Record: true, KeepLayout: true,
		Git: store.GitCommit{Commit: commit.Hash, GitAuthor: commit.Author, GitDate: commit.Date},
	}
}

var linesAndCounts = source.Pattern(`:\d+|\b\d+ `)

// warn takes warnings for the same if they differ only in lines and counts.
func (i *importer) warn(commit git.Commit, warnings []string) {
	for _, warning := range warnings {
		kind := linesAndCounts().ReplaceAllString(warning, "")
		if _, known := i.warned[kind]; !known {
			i.warned[kind], i.result.Warnings = len(i.result.Warnings), append(i.result.Warnings, "")
		}
		i.result.Warnings[i.warned[kind]] = fmt.Sprintf("at commit %.10s: %s", commit.Hash, warning)
	}
}

func (i *importer) land(ctx context.Context, commit git.Commit, loaded *syntax.Loaded, files *fileset.Set) error {
	w := Working{Files: files, Content: loaded.Base, Base: i.base}
	if i.base != nil {
		w.Stem = i.base.Revision
	}
	options := landingOf(commit)
	options.Origin = loaded.Origin
	for patience := i.Patience; ; patience *= 2 {
		limited, cancel := context.WithTimeout(ctx, patience)
		outcome, next, _, err := i.commit(limited, w, options)
		cancel()
		switch {
		case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil: // before the gate was reached
			continue
		case err != nil:
			return err
		case outcome.Answer == Refused:
			return errors.New(outcome.Verdict.Reason)
		case outcome.Answer == Committed:
			i.result.Revisions = append(i.result.Revisions, outcome.Revision)
		}
		if outcome.Verdict.Verdict == store.Overridden {
			i.result.Objections++
		}
		if i.base = &next; next.Revision.Number == 0 {
			return errors.New("the revision has landed, but cannot be read back; import again to go on")
		}
		return nil
	}
}

// resume returns the commits after the last one that the branch has, and takes up the state that it left.
func (i *importer) resume(ctx context.Context, history []git.Commit) ([]git.Commit, error) {
	head, err := i.Head(ctx, i.Branch)
	if head.Number == 0 || err != nil {
		return history, err
	}
	places := make(map[string]int, len(history))
	for n, commit := range history {
		places[commit.Hash] = n
	}
	var newest store.Revision
	for revision, err := range i.Ancestors(ctx, head) {
		if err != nil {
			return nil, err
		} else if newest.Commit == "" {
			newest = revision
		}
		if n, common := places[revision.Commit]; common {
			if err := i.startFrom(ctx, newest); err != nil {
				return nil, err
			}
			_, err := i.watch(ctx, revision)
			return slices.Clip(history[n+1:]), err
		}
	}
	return nil, fmt.Errorf("%s of %q has revisions, and none is from this history; import into a new knowledge base, with --kb", i.Branch, i.Name)
}

// startFrom finds the content of the commit that a revision was imported from. The revision has more if others have
// committed to the branch as well.
func (i *importer) startFrom(ctx context.Context, revision store.Revision) error {
	i.base = &Version{Revision: revision}
	if verbatim, err := i.watch(ctx, revision); verbatim || err != nil {
		return err
	}
	if i.previous == nil {
		return nil // the commit is gone, or has another edit file
	}
	landed, err := i.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return err
	}
	loaded, err := i.previous.Read(ctx, landed)
	if err == nil {
		i.base.Drift = Compare(landed, loaded.Base)
	}
	return err
}

// watch takes the commit of a revision for the previous one, and reports whether the revision has just its files.
func (i *importer) watch(ctx context.Context, revision store.Revision) (verbatim bool, err error) {
	i.previous, i.seen = nil, nil
	tree, err := i.from.Tree(ctx, revision.Commit)
	if errors.Is(err, git.ErrNoCommit) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	stored, err := i.nearest(ctx, revision)
	if err != nil {
		return false, err
	}
	if seen := tree.Watch(); stored != nil && slices.Equal(stored.Named(), []string{i.File}) &&
		(seen.Holds(i.File, stored.Find(i.File).Data) && stored.HasRestIn(ctx, seen) || stored.IsIn(ctx, seen)) {
		i.previous, i.seen = stored.Set, seen
		return true, nil
	}
	_, i.previous, _ = i.read(ctx, tree) // if it cannot be read now, the next commit is taken whatever it has
	return false, ctx.Err()
}
