// Package fileset holds the files of one version of an ontology: it stores them as differences, merges them, and makes
// them hold a given content. It knows no database and no disk.
package fileset

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing/fstest"
	"unicode"

	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// A Set is the named files, their imports and their catalogs. It never changes once it is made.
type Set struct {
	Files []File `json:"files"`
	// Catalog and Encoding are the options that the files were read with.
	Catalog  string `json:"catalog,omitempty"`
	Encoding string `json:"encoding,omitempty"`
}

// A File is one of a set.
type File struct {
	// Path has slashes, and starts from the working folder.
	Path string      `json:"path"`
	Role syntax.Role `json:"role"`
	IRI  string      `json:"iri,omitempty"` // of an import
	// Outside marks an import that was downloaded or lies outside the working folder. It has no Data, and is never written.
	Outside bool   `json:"outside,omitempty"`
	Data    []byte `json:"-"`
}

// New returns the set of the files that were read with some options, or nil if a named one is not in the working folder.
// The function gives a file's path from there.
func New(files []syntax.File, options syntax.Options, pathOf func(string) string) *Set {
	s := &Set{Encoding: options.Encoding}
	for _, f := range files {
		file := File{Path: f.Path, Role: f.Role, IRI: f.IRI, Data: f.Data}
		if !f.Downloaded {
			file.Path = pathOf(f.Path)
		}
		switch {
		case !f.Downloaded && IsSafe(file.Path):
			if f.Path == options.Catalog {
				s.Catalog = file.Path
			}
		case f.Role == syntax.NamedFile:
			return nil
		case f.Role == syntax.CatalogFile:
			continue
		default:
			file.Outside, file.Data = true, nil
		}
		if s.Find(file.Path) == nil {
			s.Files = append(s.Files, file)
		}
	}
	return s
}

// IsSafe reports whether a path stays inside a folder on every system, and out of git's and kbctl's own.
func IsSafe(name string) bool {
	if !fs.ValidPath(name) || name == "." || strings.ContainsAny(name, `\:`) || strings.ContainsFunc(name, isInvisible) {
		return false
	}
	for part := range strings.SplitSeq(strings.ToLower(name), "/") {
		// Windows drops final dots and spaces, and has short names.
		if slices.Contains([]string{"", ".git", "git~1", ".kbctl", "kbctl~1"}, strings.TrimRight(part, ". ")) {
			return false
		}
	}
	return true
}

// isInvisible holds for controls, and for the marks that macOS ignores in names.
func isInvisible(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Cf) }

// check returns an error unless the set could have come from [New].
func (s *Set) check() error {
	seen := map[string]bool{}
	for _, f := range s.Files {
		switch {
		case f.Role != syntax.NamedFile && f.Role != syntax.ImportFile && f.Role != syntax.CatalogFile,
			(f.Role == syntax.ImportFile) != (f.IRI != ""), f.Outside && f.Role != syntax.ImportFile:
			return fmt.Errorf("%q has no valid role", f.Path)
		case !f.Outside && !IsSafe(f.Path):
			return fmt.Errorf("the path %q leads outside the working folder", f.Path)
		case seen[f.Path]:
			return fmt.Errorf("%q is listed twice", f.Path)
		}
		seen[f.Path] = true
	}
	for _, f := range s.Files {
		for folder := path.Dir(f.Path); !f.Outside && folder != "."; folder = path.Dir(folder) {
			if seen[folder] {
				return fmt.Errorf("%q is listed as a file and as a folder", folder)
			}
		}
	}
	if len(s.Named()) == 0 {
		return errors.New("there is no edit file")
	}
	return nil
}

// Find returns the file at a path, or nil. The set may be nil.
func (s *Set) Find(path string) *File {
	for i := 0; s != nil && i < len(s.Files); i++ {
		if s.Files[i].Path == path {
			return &s.Files[i]
		}
	}
	return nil
}

// Named returns the paths of the files that the user named. The set may be nil.
func (s *Set) Named() (paths []string) {
	for i := 0; s != nil && i < len(s.Files); i++ {
		if s.Files[i].Role == syntax.NamedFile {
			paths = append(paths, s.Files[i].Path)
		}
	}
	return paths
}

// ImportPaths returns the path or address of each import's file, by its IRI. The set may be nil.
func (s *Set) ImportPaths() map[string]string {
	paths := map[string]string{}
	for i := 0; s != nil && i < len(s.Files); i++ {
		if f := s.Files[i]; f.Role == syntax.ImportFile {
			paths[f.IRI] = f.Path
		}
	}
	return paths
}

// Equal reports whether two sets have the same files, byte for byte. The other may be nil.
func (s *Set) Equal(other *Set) bool {
	return s.sameList(other) && slices.EqualFunc(s.Files, other.Files, func(a, b File) bool { return bytes.Equal(a.Data, b.Data) })
}

func (s *Set) sameList(other *Set) bool {
	return other != nil && s.Catalog == other.Catalog && s.Encoding == other.Encoding && slices.EqualFunc(s.Files, other.Files, func(a, b File) bool {
		return a.Path == b.Path && a.Role == b.Role && a.IRI == b.IRI && a.Outside == b.Outside
	})
}

func (s *Set) with(files []File) *Set {
	return &Set{Files: files, Catalog: s.Catalog, Encoding: s.Encoding}
}

// options find files in the set alone, and allow all the nesting that any user could have allowed.
func (s *Set) options() syntax.Options {
	files := fstest.MapFS{}
	for _, f := range s.Files {
		if !f.Outside {
			files[f.Path] = &fstest.MapFile{Data: f.Data}
		}
	}
	return syntax.Options{FS: files, Catalog: s.Catalog, Encoding: s.Encoding, MaxDepth: 200_000}
}

// Splice returns the set changed as little as it takes to hold a content. Imports that the content lacks are dropped.
func (s *Set) Splice(ctx context.Context, content *kb.Base) (_ *Set, warnings []string, err error) {
	imported := importsIn(content)
	files := slices.DeleteFunc(slices.Clone(s.Files), func(f File) bool { return f.Role == syntax.ImportFile && !imported[f.IRI] })
	var texts []layout.File
	for _, f := range files {
		if f.Role != syntax.CatalogFile && !f.Outside {
			texts = append(texts, layout.File{Path: f.Path, Data: f.Data, ImportedAs: f.IRI})
		}
	}
	if texts, warnings, err = layout.Splice(ctx, texts, content, s.options()); err != nil {
		return nil, nil, err
	}
	spliced := s.with(files)
	for _, text := range texts {
		spliced.Find(text.Path).Data = text.Data
	}
	return spliced, warnings, nil
}

// importsIn returns the IRIs that a content imports, or has statements from.
func importsIn(content *kb.Base) map[string]bool {
	iris := map[string]bool{}
	for _, s := range content.Statements(kb.AllBoxes) {
		if s.Kind() == kb.Imported {
			iris[s.Arg(0).Text()] = true
		}
		if s.Bare().Kind() == kb.Import {
			iris[s.Bare().Arg(0).Text()] = true
		}
	}
	return iris
}

// Read reads the files as a user would in a checkout. An import with no file is taken from the stored content.
func (s *Set) Read(ctx context.Context, stored *kb.Base) (*syntax.Loaded, error) {
	options := s.options()
	options.IgnoreMissing, options.Stored = true, func() (*kb.Base, error) { return stored, nil }
	return syntax.ReadFiles(ctx, s.Named(), options)
}

// Clean is the function that [New] needs for files which were read from an [fs.FS].
func Clean(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

// IsIn reports whether a file system has the files, and no catalog beside a named one that the set lacks.
func (s *Set) IsIn(ctx context.Context, files fs.FS) bool { return s.isIn(ctx, files, true) }

// HasRestIn is [Set.IsIn], whatever the named files hold.
func (s *Set) HasRestIn(ctx context.Context, files fs.FS) bool { return s.isIn(ctx, files, false) }

func (s *Set) isIn(ctx context.Context, files fs.FS, named bool) bool {
	for _, f := range s.Files {
		if f.Role == syntax.NamedFile {
			catalog := path.Join(path.Dir(f.Path), syntax.CatalogName)
			if _, err := fs.Stat(files, catalog); err == nil && s.Find(catalog) == nil {
				return false
			} else if !named {
				continue
			}
		}
		if data, err := syntax.ReadDataIn(ctx, files, f.Path); !f.Outside && (err != nil || !bytes.Equal(data, f.Data)) {
			return false
		}
	}
	return true
}
