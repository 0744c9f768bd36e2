package fileset

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An Edit is a set in which a few terms of the edit file have changed.
type Edit struct {
	*Set
	// Change may add what the set had already.
	Change kb.Change
	// Origin says where an added statement stands.
	Origin func(kb.Term) string
}

// MayEdit reports whether [Set.Edited] could serve for a file that is to be read with some options.
func MayEdit(path string, o syntax.Options) bool {
	return syntax.FormatOf(path) == "obo" && o.Catalog+o.Encoding == "" && o.Imports == syntax.ResolveImports && o.MaxSize == 0 && o.MaxExpansion == 0
}

// Edited finds what a new text of the one named file changes, from the terms that differ and not from the whole.
// It returns nil where that would be no quicker, or not certain, and where there is anything to warn of. Shown is the
// name by which the user knows the file.
func (s *Set) Edited(ctx context.Context, data []byte, shown string) *Edit {
	const large = 1 << 18
	named, others := s.Named(), 0
	for _, f := range s.Files {
		if f.Role != syntax.NamedFile {
			others += len(f.Data)
		}
	}
	if len(named) != 1 || syntax.FormatOf(named[0]) != "obo" || len(data) < large+2*others || s.Encoding != "" ||
		slices.ContainsFunc(s.Files, func(f File) bool { return f.Outside }) {
		return nil
	}
	old := s.Find(named[0]).Data
	if !utf8.Valid(old) || !utf8.Valid(data) {
		return nil
	}
	excerpts := obo.Excerpt(source.View(old), source.View(data))
	if excerpts == nil {
		return nil
	}
	with := func(data []byte) *Set {
		next := s.with(slices.Clone(s.Files))
		next.Find(named[0]).Data = data
		return next
	}
	var read [2]*syntax.Loaded
	for i, text := range [2]string{excerpts.Old, excerpts.New} {
		var err error
		if read[i], err = syntax.ReadFiles(ctx, named, with([]byte(text)).strictOptions()); err != nil {
			return nil
		}
	}
	change := read[0].Base.Diff(read[1].Base)
	if len(read[1].Warnings) > len(read[0].Warnings) || len(read[1].Files) != len(s.Files) ||
		slices.ContainsFunc(change.Removed, func(statement kb.Term) bool { return !excerpts.Loses(statement) }) {
		return nil
	}
	return &Edit{with(data), change, func(axiom kb.Term) string {
		if line, inFile := strings.CutPrefix(read[1].Origin(axiom), named[0]+":"); inFile {
			return shown + ":" + line
		}
		return read[1].Origin(axiom)
	}}
}

// strictOptions have the default limits, as for a text that has never been read.
func (s *Set) strictOptions() syntax.Options {
	options := s.options()
	options.MaxDepth = 0
	return options
}
