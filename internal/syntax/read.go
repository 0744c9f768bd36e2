package syntax

import (
	"cmp"
	"context"
	"io"

	"github.com/kbctl/kbctl/internal/syntax/source"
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
	KeepImports                      // left out without a word, for converting one file
)

// Options say how to read. The zero Options are the defaults.
type Options struct {
	MaxDepth int    // of nesting; zero means source.DefaultMaxDepth
	MaxSize  int64  // of a file after unpacking; zero means DefaultMaxSize
	Encoding string // of the named files, where they have no byte-order mark
	Catalog  string // a catalog to try before any catalog-v001.xml
	Imports  ImportMode
	Stdin    io.Reader // what "-" reads; nil means os.Stdin
	// Known holds entities, or their declarations, that RDF files may use without declaring them.
	Known []kb.Term
	// Skip holds the boxes that the caller does not need, and that reading may leave out.
	Skip kb.Box
}

// ReadFiles reads the files as one knowledge base. The path "-" is standard input.
func ReadFiles(ctx context.Context, paths []string, options Options) (*Loaded, error) {
	options.MaxSize = cmp.Or(options.MaxSize, DefaultMaxSize)
	loaded := &Loaded{}
	var statements []kb.Term
	for _, path := range paths {
		name, data, err := readPath(ctx, path, options)
		if err != nil {
			return nil, err
		}
		f, err := formatNamed(cmp.Or(FormatOf(path), "ofn"))
		if err != nil {
			return nil, err
		}
		doc, err := f.read(&source.File{Name: name, Text: source.View(data), MaxDepth: options.MaxDepth, Known: options.Known, Skip: options.Skip})
		if err != nil {
			return nil, err
		}
		loaded.files = append(loaded.files, placed{name, doc.Statements, doc.Lines()})
		statements = append(statements, doc.Statements...)
	}
	loaded.Base = kb.NewBase(statements...)
	return loaded, nil
}
