package syntax

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/transfer"
	"github.com/kbctl/kbctl/kb"
)

// A search looks for the file of one import.
type search struct {
	*loader
	importer *document
	iri      string
	notes    []string // near misses, for the error if nothing is found
}

func (s *search) notef(format string, args ...any) {
	if note := " (" + fmt.Sprintf(format, args...) + ")"; !slices.Contains(s.notes, note) {
		s.notes = append(s.notes, note)
	}
}

// find tries catalogs, the IRI as a path, neighbouring files, and then the network if that is allowed.
func (s *search) find() (*document, error) {
	targets, err := s.mapped(s.iri, append(slices.Clip(s.documents[:s.named]), s.importer))
	if err != nil {
		return nil, err
	}
	mapped := len(targets)
	if at, ok := s.importer.base.resolve(s.iri); ok {
		targets = append(targets, at)
	}
	for i, at := range targets {
		if s.isFile(at) {
			return s.openImport(at)
		} else if i < mapped {
			s.notef("a catalog maps it to %s, which is not a file here", at)
		}
	}
	if d := s.neighbour(); d != nil {
		return d, nil
	}
	if i := slices.IndexFunc(targets, location.isRemote); i >= 0 && s.options.Imports == FetchImports {
		d, err := s.openImport(targets[i])
		if err == nil {
			return d, nil
		}
		s.notef("%v", err)
	}
	return nil, s.ctx.Err()
}

// folders returns that of the importer, and then those of the named files.
func (s *search) folders() []string {
	var folders []string
	for _, d := range append([]*document{s.importer}, s.documents[:s.named]...) {
		if folder := filepath.Dir(d.at.path); !d.at.isRemote() && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// neighbour returns the file nearby whose ontology has the IRI as its name or version. Failing that, it takes
// one that is named like the IRI, if its ontology has no name or nearly that one.
func (s *search) neighbour() *document {
	var exact, near []*document
	for _, at := range s.candidates() {
		namesake := stem(at.path) == stem(s.iri)
		if !namesake && !s.mentions(at) {
			continue
		}
		d, err := s.openImport(at)
		if err != nil {
			if namesake {
				s.notef("%v", err)
			}
			continue
		}
		switch name := d.name(); {
		case slices.ContainsFunc(name.Args(), func(own kb.Term) bool { return iri.Mend(own.Text()) == s.iri }):
			exact = append(exact, d)
		case !namesake || d == s.importer:
		case name == 0 || roughly(name.Arg(0).Text()) == roughly(s.iri):
			near = append(near, d)
		default:
			s.notef("%s is another ontology, %v", at, name.Arg(0))
		}
	}
	if len(exact) == 0 {
		exact = near
	}
	if len(exact) == 0 {
		return nil
	}
	if len(exact) > 1 {
		s.importer.warnAt(importOf(s.iri), "both %s and %s could be the import <%s>; the first is read, unless a catalog says otherwise", exact[0].at, exact[1].at, s.iri)
	}
	return exact[0]
}

// candidates returns the ontology files in the folders and their "imports" folders, those most like the IRI first.
func (s *search) candidates() []location {
	var found []location
	for _, folder := range s.folders() {
		for _, folder := range []string{folder, filepath.Join(folder, "imports")} {
			entries, _ := fs.ReadDir(s.options.files(), folder) // a folder that cannot be listed has no candidates
			for _, entry := range entries {
				at := location{path: filepath.Join(folder, entry.Name())}
				if (FormatOf(at.path) != "" || entry.Name() == path.Base(s.iri)) && entry.Name() != catalogName && s.isFile(at) && !slices.Contains(found, at) {
					found = append(found, at)
				}
			}
		}
	}
	unlikeness := func(at location) int {
		switch {
		case filepath.Base(at.path) == path.Base(s.iri):
			return 0
		case stem(at.path) == stem(s.iri):
			return 1
		}
		return 2
	}
	slices.SortStableFunc(found, func(a, b location) int { return unlikeness(a) - unlikeness(b) })
	return found
}

// mentions reports whether the start of a file may name the import, which spares reading most files whole.
func (s *search) mentions(at location) bool {
	head := strings.ReplaceAll(transfer.Head(s.options.files(), at.path), "\x00", "") // as good as decoding UTF-16, for this purpose
	id, isOBO := strings.CutPrefix(s.iri, "http://purl.obolibrary.org/obo/")
	id, _, _ = strings.Cut(strings.TrimSuffix(id, ".owl"), "/")
	return strings.Contains(head, strings.TrimRight(s.iri, "#/")) || isOBO && strings.Contains(head, "ontology: "+id)
}

// stem returns the last part of a path or an IRI, without its extensions.
func stem(name string) string {
	return path.Base(roughly(filepath.ToSlash(name)))
}

// roughly drops what people vary when they write the IRI of an ontology: the scheme, the extension and the last mark.
func roughly(iri string) string {
	iri = strings.TrimSuffix(strings.TrimRight(iri, "#/"), ".gz")
	if FormatOf(iri) != "" {
		iri = strings.TrimSuffix(iri, path.Ext(iri))
	}
	return strings.TrimPrefix(strings.TrimPrefix(iri, "http:"), "https:")
}
