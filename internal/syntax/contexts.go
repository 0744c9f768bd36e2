package syntax

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// contextsOf returns what finds the JSON-LD contexts of a file: by a catalog, or at a path. None is ever downloaded.
func (l *loader) contextsOf(at location) func(iri string) (*source.File, error) {
	return func(iri string) (*source.File, error) {
		targets, err := l.mapped(iri, append(slices.Clip(l.documents[:l.named]), &document{at: at}))
		if err != nil {
			return nil, err
		}
		note := "map it to a file in " + catalogName + " or with --catalog, or put its content in its place"
		if len(targets) > 0 {
			note = fmt.Sprintf("a catalog maps it to %s, which is not a file here", targets[0])
		}
		if target, ok := at.resolve(iri); ok {
			targets = append(targets, target)
		}
		i := slices.IndexFunc(targets, l.isFile)
		if i < 0 {
			return nil, errors.New("contexts are never downloaded; " + note)
		}
		return l.readContext(filepath.Clean(targets[i].path))
	}
}

func (l *loader) readContext(path string) (*source.File, error) {
	name, data, err := l.options.ReadRaw(l.ctx, path)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(l.catalogsRead, func(f File) bool { return f.Path == path }) {
		l.catalogsRead = append(l.catalogsRead, File{Path: path, Role: CatalogFile, Data: data})
	}
	text, _, err := charset.Decode(name, data, "")
	return &source.File{Name: name, Text: text, MaxDepth: l.options.MaxDepth}, err
}
