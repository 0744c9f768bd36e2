package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// place directs the statements of a patch to the own modules of a revision that hold their terms.
func (r *Repo) place(ctx context.Context, revision store.Revision, patch kb.Change) (kb.Change, error) {
	files, err := r.modules(ctx, revision)
	if err != nil || !slices.ContainsFunc(files, func(f layout.File) bool { return f.ImportedAs != "" && !f.Upstream }) {
		return patch, err
	}
	content, err := r.Load(ctx, revision, namingBoxes(revision)|touched(patch))
	if err != nil {
		return patch, err
	}
	return layout.Place(files, content, patch), nil
}

// modules returns the files of a revision that hold statements, without their Data, or none if it has no imports.
func (r *Repo) modules(ctx context.Context, revision store.Revision) (files []layout.File, err error) {
	list, err := r.FileList(ctx, revision)
	if len(list.ImportPaths()) == 0 || err != nil {
		return nil, err
	}
	policy, err := r.Policy(ctx, r.Branch)
	for _, f := range list.Files {
		if f.Role != syntax.CatalogFile {
			upstream := f.Role == syntax.ImportFile && (f.Outside || gate.Policy(policy.Settings).IsUpstream(f.Path))
			files = append(files, layout.File{Path: f.Path, ImportedAs: f.IRI, Upstream: upstream})
		}
	}
	return files, err
}
