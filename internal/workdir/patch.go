package workdir

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// Patch commits the statements of some files, and takes out those of others. Their names are those of the revision
// named base or, if that is empty, of the head.
func (r *Reader) Patch(ctx context.Context, at *repo.Repo, add, remove []string, base string, options repo.Options) (*repo.Outcome, error) {
	revision, err := at.Head(ctx, at.Branch)
	if err != nil {
		return nil, err
	}
	r.BorrowImports(ctx, at, revision)
	if base != "" {
		if revision, err = at.Stated(ctx, base); err != nil {
			return nil, err
		}
	}
	var patch kb.Change
	if patch.Removed, err = r.readPatch(ctx, at, revision, remove); err != nil {
		return nil, err
	}
	if options.Minter, err = at.Minter(ctx); err != nil {
		return nil, err
	} else if options.Minter != nil {
		r.Options.NewIRI = options.Minter.NewIRI
	}
	if patch.Added, err = r.readPatch(ctx, at, revision, add); err != nil {
		return nil, err
	}
	return at.Patch(ctx, revision, patch, options)
}

// readPatch reads files in the names of a revision.
func (r *Reader) readPatch(ctx context.Context, at *repo.Repo, base store.Revision, paths []string) ([]kb.Term, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	read := func(vocabulary *kb.Base) ([]kb.Term, error) {
		patch, err := r.Read(ctx, paths, vocabulary.Statements(kb.AllBoxes))
		if err != nil {
			return nil, err
		}
		return patch.Statements(kb.AllBoxes), nil
	}
	if text, ok := plainText(paths); ok && r.Options.Encoding == "" {
		return at.ReadWithNames(ctx, base, text, read)
	}
	vocabulary, err := at.Vocabulary(ctx, base)
	if err != nil {
		return nil, err
	}
	return read(vocabulary)
}

// plainText returns the text of a few small .kb or .ofn files, if any label in them is there letter for letter.
func plainText(paths []string) (text string, ok bool) {
	const most = 8 << 10
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || int64(len(text))+info.Size() > most {
			return "", false
		}
		data, err := os.ReadFile(path)
		if err != nil || filepath.Ext(path) != ".kb" && filepath.Ext(path) != ".ofn" || !utf8.Valid(data) || bytes.ContainsAny(data, "\x00\\\r") {
			return "", false
		}
		text += string(data)
	}
	return text, true
}
