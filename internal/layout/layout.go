// Package layout changes what files say while keeping how they say it. It knows no database and no file system.
package layout

import (
	"bytes"
	"context"
	"fmt"
	"slices"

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
	wanted := map[string][]kb.Term{"": nil}
	for _, s := range to.Statements(kb.AllBoxes) {
		if s.Kind() == kb.Imported {
			wanted[s.Arg(0).Text()] = append(wanted[s.Arg(0).Text()], s.Arg(1))
		} else {
			wanted[""] = append(wanted[""], s)
		}
	}
	texts := make([]*syntax.Text, len(files))
	for i, f := range files {
		if texts[i], err = syntax.OpenText(f.Path, f.Data, f.ImportedAs, options); err != nil {
			return nil, nil, err
		}
	}
	if err := syntax.FinishTexts(texts, to.Statements(kb.AllBoxes)); err != nil {
		return nil, nil, err
	}
	spliced = slices.Clone(files)
	for i, f := range files {
		statements, ok := wanted[f.ImportedAs]
		if base := kb.NewBase(statements...); ok && !texts[i].Document().Base().Diff(base).IsEmpty() {
			var whole bytes.Buffer
			if _, err := syntax.Write(&whole, base, texts[i].Format(), syntax.WriteOptions{Stopped: ctx.Err}); err != nil {
				return nil, nil, err
			}
			spliced[i].Data, warnings = whole.Bytes(), append(warnings, fmt.Sprintf("%s: written whole", f.Path))
		}
	}
	return spliced, warnings, nil
}

// Apply is [Splice] for one file, read without its imports, and a change to its own statements.
func Apply(ctx context.Context, file File, change kb.Change, options syntax.Options) (spliced File, warnings []string, err error) {
	text, err := syntax.OpenText(file.Path, file.Data, "", options)
	if err != nil {
		return File{}, nil, err
	}
	if err := syntax.FinishTexts([]*syntax.Text{text}, nil); err != nil {
		return File{}, nil, err
	}
	files, warnings, err := Splice(ctx, []File{{Path: file.Path, Data: file.Data}}, text.Document().Base().Apply(change), options)
	if err != nil {
		return File{}, nil, err
	}
	file.Data = files[0].Data
	return file, warnings, nil
}
