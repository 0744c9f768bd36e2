package syntax

import (
	"context"
	"io"
	"io/fs"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/kb"
)

// DefaultMaxSize is how many bytes a file may have after unpacking, unless the user says otherwise.
const DefaultMaxSize int64 = 8 << 30

// An ImportMode says what reading does about the ontologies that a file imports.
// The import declarations themselves are kept in every mode.
type ImportMode int

// The import modes.
const (
	ResolveImports ImportMode = iota // from catalogs and neighbouring files; one that is not found is an error
	IgnoreImports                    // left out, with a warning
	FetchImports                     // as ResolveImports, and then from the network
	KeepImports                      // read for their declarations where they are found, and then left out without a word; for converting one file
)

// Options say how to read. The zero Options are the defaults.
type Options struct {
	MaxDepth     int    // of nesting; zero means source.DefaultMaxDepth
	MaxSize      int64  // of a file after unpacking; zero means DefaultMaxSize
	MaxExpansion int    // of entities, prefixes and bases, in bytes; zero means a bound that grows with the file
	Encoding     string // of the named files, where they have no byte-order mark
	Catalog      string // a catalog to try before any catalog-v001.xml
	Imports      ImportMode
	Stdin        io.Reader // what "-" reads; nil means os.Stdin
	// IgnoreMissing leaves out the imports that are not found, with a warning.
	IgnoreMissing bool
	// FS, if not nil, is read in place of the disk: named files, imports, catalogs and neighbours.
	// It is asked for clean slash paths, also for those that lead out of it, which it may refuse.
	FS fs.FS
	// Known holds entities, or statements with them, that the named files may use without declaring them.
	Known []kb.Term
	// NewIRI, if not nil, names the terms of the named files that have only a new label.
	NewIRI func(label string) string
	// Skip holds the boxes that the caller does not need, and that reading may leave out.
	Skip kb.Box
	// Stored, if not nil, returns a knowledge base whose imported statements stand in for an import
	// that is not found. It is called only then, and at most once.
	Stored func() (*kb.Base, error)

	former bool // see [source.File.Former]
}

// CheckEncoding returns an error unless [Options.Encoding] may have this name.
func CheckEncoding(name string) error { return charset.Check(name) }

// ReadFiles reads the files, and what they import, as one knowledge base. The path "-" is standard input.
func ReadFiles(ctx context.Context, paths []string, options Options) (*Loaded, error) {
	if len(paths) > 1 {
		options.Skip = 0 // one file's annotations may tell what the names in another are
	}
	l := newLoader(ctx, options)
	for _, path := range paths {
		if err := l.openNamed(path); err != nil {
			return nil, err
		}
	}
	if err := l.followImports(); err != nil {
		return nil, err
	}
	if err := finish(l.documents); err != nil {
		return nil, err
	}
	keepApart(l.documents)
	loaded := gather(l.documents, l.borrowed)
	loaded.Base = l.withFoundImports(loaded.Base)
	l.noteCorrections(loaded)
	loaded.Files = append(loaded.Files, l.catalogFiles()...)
	return loaded, nil
}

// gather joins the documents, and statements that come from no file.
func gather(documents []*document, others []kb.Term) *Loaded {
	loaded := &Loaded{}
	statements := slices.Clip(others)
	for _, d := range documents {
		own := d.content.Statements
		if d.importedAs != "" {
			from := kb.Leaf(kb.IRI, d.importedAs)
			for i, s := range own {
				if s.Kind() != kb.Imported {
					own[i] = kb.New(kb.Imported, from, s)
				}
			}
		}
		if len(statements) == 0 {
			statements = slices.Clip(own)
		} else {
			statements = append(statements, own...)
		}
		loaded.files = append(loaded.files, placed{d.file.Name, own, d.content.Lines()})
		loaded.Files = append(loaded.Files, d.asFile())
		loaded.Warnings = append(loaded.Warnings, d.warnings...)
		for _, w := range d.content.Warnings {
			loaded.Warnings = append(loaded.Warnings, w.Error())
		}
	}
	loaded.Base = kb.NewBase(statements...)
	loaded.warnOfUnreasoned()
	loaded.Warnings = condensed(loaded.Warnings)
	return loaded
}
