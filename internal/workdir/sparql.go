package workdir

import (
	"context"
	"io"
	"os"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/kb"
)

// ReadQuery returns the text of a file of SPARQL, or for "-" of standard input. Of one that is too large it gives enough to refuse it.
func (r *Reader) ReadQuery(ctx context.Context, path string) (string, error) {
	r.usedStdin = r.usedStdin || path == "-"
	return ask.Await(ctx, func() (_ string, err error) {
		file := os.Stdin
		if path != "-" {
			if file, err = os.Open(path); err != nil {
				return "", err
			}
			defer file.Close()
		}
		text, err := io.ReadAll(io.LimitReader(file, sparql.MaxSize+1))
		return string(text), err
	})
}

// Update commits what a file of SPARQL updates does to the revision named base or, if that is empty, to the head.
func (r *Reader) Update(ctx context.Context, at *repo.Repo, path, base string, options repo.Options) (*repo.Outcome, error) {
	text, err := r.ReadQuery(ctx, path)
	if err != nil {
		return nil, err
	}
	revision, err := at.Head(ctx, at.Branch)
	if base != "" && err == nil {
		revision, err = at.Stated(ctx, base)
	}
	if err != nil {
		return nil, err
	}
	content, err := at.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return nil, err
	}
	update, err := sparql.Parse(path, text, sparql.Prefixes(content), "")
	if err != nil {
		return nil, err
	}
	if r.Progress != nil {
		r.Progress("applying "+path, 0, 0)
	}
	patch, warnings, err := update.Patch(ctx, content)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		r.warn(warning)
	}
	return at.Patch(ctx, revision, patch, options)
}
