package project

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
)

// A version is the ontology in one of the trees.
type version struct {
	*syntax.Loaded
	// annotated returns it with the annotations that were passed over.
	annotated func() (*syntax.Loaded, error)
}

// readVersion passes over the annotations, unless it is to read the whole.
func readVersion(ctx context.Context, tree fs.FS, files []string, options syntax.Options, whole bool) (*version, error) {
	read := func(skip kb.Box) (*syntax.Loaded, error) {
		if len(files) == 0 {
			return &syntax.Loaded{Base: kb.NewBase()}, nil
		}
		options.FS, options.Skip = tree, skip
		return ask.Await(ctx, func() (*syntax.Loaded, error) { return syntax.ReadFiles(ctx, files, options) })
	}
	annotated := sync.OnceValues(func() (*syntax.Loaded, error) { return read(0) })
	if whole {
		loaded, err := annotated()
		return &version{loaded, annotated}, err
	}
	loaded, err := read(kb.AnnotationBox)
	return &version{loaded, annotated}, err
}

// read reads both versions at once.
func (r *Report) read(ctx context.Context, t *trees, o Options, whole bool) error {
	var size int64
	for _, file := range r.Files {
		if info, err := fs.Stat(t.working, file); err == nil {
			size += info.Size()
		}
	}
	if size >= 1<<21 {
		heap.PreferHugePages(8 * size)
	}
	if o.Reading.Catalog != "" {
		o.Reading.Catalog = t.path(o.Reading.Catalog)
	}
	o.Progress("reading "+strings.Join(r.Files, ", "), 0, 0)
	next := sync.OnceValues(func() (*version, error) { return readVersion(ctx, t.working, r.Files, o.Reading, whole) })
	go next() //nolint:errcheck // it is asked again below

	var existing []string
	for _, file := range r.Files {
		if has(t.base, file) {
			existing = append(existing, file)
		} else {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s has no %s, so all that it says is taken for new", o.Against, file))
		}
	}
	// The base lacks the imports that git ignores or keeps in a submodule.
	options, borrowed := o.Reading, false
	options.Stored = func() (*kb.Base, error) {
		v, err := next()
		if borrowed = true; err != nil {
			return nil, err
		}
		return v.Base, nil
	}
	old, oldErr := readVersion(ctx, t.base, existing, options, whole)
	var err error
	if r.next, err = next(); err != nil {
		return err
	} else if oldErr != nil {
		return inBase(o, oldErr)
	}
	if r.old, r.Warnings = old, append(r.Warnings, r.next.Warnings...); borrowed && !o.Reading.IgnoreMissing {
		r.Warnings = append(r.Warnings, o.Against+" lacks some imported files, which are taken to be as they are now")
	}
	return nil
}

func (v *version) paths() map[string]string {
	paths := map[string]string{}
	for _, file := range v.Files {
		if file.Role == syntax.ImportFile {
			paths[file.IRI] = filepath.ToSlash(file.Path)
		}
	}
	return paths
}

func (v *version) forGate() gate.Version {
	return gate.Version{Paths: v.paths(), Load: func(boxes kb.Box) (*kb.Base, error) {
		if boxes&kb.AnnotationBox == 0 {
			return v.Base, nil
		}
		loaded, err := v.annotated()
		if err != nil {
			return nil, err
		}
		return loaded.Base, nil
	}}
}

// origin gives the line in the working files or, for an axiom that is removed, in the base.
func (r *Report) origin(axiom kb.Term) string {
	return cmp.Or(r.next.Origin(axiom), r.old.Origin(axiom))
}

// A Place is one in the working files. Its Line is zero if it is a whole file.
type Place struct {
	File string
	Line int
}

// Place returns where to point an editor for some edits: at the first that is added or, for one that is
// removed, at what the working files still say of its subject.
func (r *Report) Place(edits []verdict.Cause) Place {
	if at := slices.IndexFunc(edits, func(c verdict.Cause) bool { return c.Edit != "removed" && c.Origin != "" && r.removed(c) == 0 }); at >= 0 {
		return placeOf(edits[at].Origin)
	}
	if len(edits) == 0 || r.removed(edits[0]) == 0 {
		return Place{File: r.Files[0]}
	}
	axiom := r.removed(edits[0])
	file, subject := placeOf(r.old.Origin(axiom)).File, source.Subject(axiom).Text()
	at := slices.IndexFunc(r.next.Files, func(f syntax.File) bool { return filepath.ToSlash(f.Path) == file })
	if at < 0 {
		return Place{File: r.Files[0]}
	}
	// A declaration may stand far from the rest.
	for _, boxes := range []kb.Box{kb.LogicalBoxes, kb.AllBoxes &^ kb.DeclarationBox, kb.DeclarationBox} {
		for _, s := range r.next.Files[at].Statements {
			if s.Box()&boxes != 0 && subject != "" && source.Subject(s.Bare()).Text() == subject {
				return placeOf(r.next.Origin(s))
			}
		}
	}
	return Place{File: file}
}

func (r *Report) removed(cause verdict.Cause) kb.Term {
	if cause.Edit == "added" {
		return 0
	}
	if at := slices.IndexFunc(r.change.Removed, func(axiom kb.Term) bool { return axiom.String() == cause.OWL }); at >= 0 {
		return r.change.Removed[at]
	}
	return 0
}

func placeOf(origin string) Place {
	at := strings.LastIndex(origin, ":")
	line, _ := strconv.Atoi(origin[at+1:]) // zero if there is none
	return Place{filepath.ToSlash(origin[:max(at, 0)]), line}
}
