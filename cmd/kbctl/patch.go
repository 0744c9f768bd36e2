package main

import (
	"bytes"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

func commitPatch(c *cli.Context, r *repo.Repo, files *fileReader, options repo.Options) error {
	base, err := r.Head(c.Context, r.Branch)
	if err != nil {
		return err
	}
	files.borrowImports(c, r, base)
	if c.IsSet("base") {
		if base, err = r.Stated(c.Context, c.String("base")); err != nil {
			return err
		}
	}
	var patch kb.Change
	if patch.Removed, err = readPatch(c, r, base, files, c.StringSlice("remove")); err != nil {
		return err
	}
	if patch.Added, err = readPatch(c, r, base, files, c.StringSlice("add")); err != nil {
		return err
	}
	outcome, err := r.Patch(c.Context, base, patch, options)
	if err != nil {
		return err
	}
	return printOutcome(c, r, outcome, files.warnings())
}

// readPatch reads files in the names of a revision.
func readPatch(c *cli.Context, r *repo.Repo, base store.Revision, files *fileReader, paths []string) ([]kb.Term, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	read := func(vocabulary *kb.Base) ([]kb.Term, error) {
		patch, err := files.read(c.Context, paths, vocabulary.Statements(kb.AllBoxes))
		if err != nil {
			return nil, err
		}
		return patch.Statements(kb.AllBoxes), nil
	}
	if text, ok := plainText(paths); ok && !c.IsSet("encoding") {
		return r.ReadWithNames(c.Context, base, text, read)
	}
	vocabulary, err := r.Vocabulary(c.Context, base)
	if err != nil {
		return nil, err
	}
	return read(vocabulary)
}

// plainText returns the text of a few small .kb files, if any label in them is there letter for letter.
func plainText(paths []string) (text string, ok bool) {
	const most = 8 << 10
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || int64(len(text))+info.Size() > most {
			return "", false
		}
		data, err := os.ReadFile(path)
		if err != nil || !strings.HasSuffix(path, ".kb") || !utf8.Valid(data) || bytes.ContainsAny(data, "\x00\\\r") {
			return "", false
		}
		text += string(data)
	}
	return text, true
}
