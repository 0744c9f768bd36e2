package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/kb"
)

// baseOf returns the version that some files are an edit of, or nil if that is not known.
func baseOf(c *cli.Context, r *repo.Repo, head store.Revision, paths []string) (base *repo.Version, warnings []string, err error) {
	if c.IsSet("base") {
		revision, err := r.Stated(c.Context, c.String("base"))
		return &repo.Version{Revision: revision}, nil, err
	}
	note, err := workdir.Find(r.Lineage, paths)
	if note == nil || err != nil {
		return nil, nil, err
	}
	if base, err = versionOf(c, r, note); base == nil || err != nil {
		return nil, nil, err
	}
	if lacking := note.Lacking(paths); len(lacking) > 0 {
		warnings = append(warnings, fmt.Sprintf("the last commit also had %s, whose statements this one removes",
			strings.Join(each(lacking, workdir.Relative), ", ")))
	}
	*base, err = r.OnBranch(c.Context, *base, head)
	return base, warnings, err
}

// versionOf returns nil if the note is of a revision that this copy of the knowledge base does not have.
func versionOf(c *cli.Context, r *repo.Repo, note *workdir.Note) (*repo.Version, error) {
	revision, err := r.Revision(c.Context, note.Revision)
	if errors.Is(err, store.ErrNotFound) || err == nil && revision.Content != note.Content {
		return nil, nil
	}
	parse := func(text string) kb.Term {
		statement, failure := ofn.ParseStatement(text)
		if failure != nil {
			err = fmt.Errorf("the note in .kbctl on %s is damaged (%w); commit with --base", workdir.Relative(note.Files[0]), failure)
		}
		return statement
	}
	drift := kb.Change{Added: each(note.Added, parse), Removed: each(note.Removed, parse)}
	return &repo.Version{Revision: revision, Drift: drift}, err
}

// remember notes what the files now hold. The work itself is done, so a failure is only a warning.
func remember(r *repo.Repo, paths []string, v repo.Version) (warnings []string) {
	err := workdir.Keep(workdir.Note{
		Lineage: r.Lineage, Revision: v.Revision.Number, Content: v.Revision.Content, Files: paths,
		Added: each(v.Drift.Added, kb.Term.String), Removed: each(v.Drift.Removed, kb.Term.String),
	})
	if err != nil {
		return []string{fmt.Sprintf("the revision of %s is not remembered, so its next commit needs --base: %v", strings.Join(paths, ", "), err)}
	}
	return nil
}
