package main

import (
	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/kb"
)

// folder returns the working folder, whose files f reads, and whose warnings it prints and keeps.
func (f *fileReader) folder(r *repo.Repo) *workdir.Folder {
	return &workdir.Folder{Repo: r, Options: f.options, Read: f.load, Warn: f.warn}
}

// borrowImports lets the imports that a revision holds stand in for those that have no file.
func (f *fileReader) borrowImports(c *cli.Context, r *repo.Repo, revision store.Revision) {
	f.options.Stored = func() (*kb.Base, error) { return r.Load(c.Context, revision, kb.AllBoxes) }
}
