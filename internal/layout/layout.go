// Package layout changes what files say while keeping how they say it. It knows no database and no file system.
package layout

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// A File is one ontology file of a working folder. A catalog is none.
type File struct {
	Path       string
	Data       []byte // as on disk, but unpacked if it was gzipped
	ImportedAs string // the IRI under which it is imported; "" for a file that the user named
	Upstream   bool   // it is a copy of someone else's ontology
}

// Splice makes the files hold the statements of to, changing as little text as it can. It returns all of them, in
// their order. An imported statement belongs to the file that is imported under its IRI; the file of an import
// that to lacks stays as it is. Of the options, only the limits and the encoding matter.
func Splice(ctx context.Context, files []File, to *kb.Base, options syntax.Options) (spliced []File, warnings []string, err error) {
	f, err := open(files, to, options)
	if err != nil {
		return nil, nil, err
	}
	wanted, homeless := f.divide(to)
	for _, iri := range homeless {
		f.warnings = append(f.warnings, fmt.Sprintf("no file holds the import <%s>", iri))
	}
	if err := f.splice(ctx, wanted, to); err != nil {
		return nil, nil, err
	}
	return f.files, f.warnings, nil
}
