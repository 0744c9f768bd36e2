package fileset

import (
	"bytes"
	"context"
	"slices"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/textdiff"
	"github.com/kbctl/kbctl/kb"
)

// Merge brings into our files what theirs have changed since a base: new modules, comments and order. It works on lines,
// so the result is only sure to be readable; [Set.Splice] makes it say the right thing. The base and theirs may be nil.
func Merge(ctx context.Context, base, ours, theirs *Set) *Set {
	if !theirs.Meets(ours) {
		return ours
	}
	var files []File
	for _, f := range ours.Files {
		old, other := base.Find(f.Path), theirs.Find(f.Path)
		switch {
		case old == nil:
		case other == nil && bytes.Equal(f.Data, old.Data) && (f.Role != syntax.ImportFile || theirs.ImportPaths()[f.IRI] != ""):
			continue // an import that was dropped, not moved, is left to Splice, since our edits may need it
		case other != nil && !f.Outside && !other.Outside:
			f.Data = MergeFile(ctx, f, old.Data, other.Data, ours.options())
		}
		files = append(files, f)
	}
	merged := ours.with(files)
	for _, f := range theirs.Files {
		if _, taken := merged.ImportPaths()[f.IRI]; base.Find(f.Path) == nil && merged.Find(f.Path) == nil && !taken {
			merged.Files = append(merged.Files, f)
		}
	}
	if merged.Find(merged.Catalog) == nil {
		merged.Catalog = ""
	}
	if len(merged.Named()) == 0 {
		return ours
	}
	return merged
}

// Meets reports whether two sets share a named file. Those of someone who exports to another format do not, and so have
// no text in common. The set may be nil.
func (s *Set) Meets(other *Set) bool {
	return slices.ContainsFunc(s.Named(), func(path string) bool { return other.Find(path) != nil })
}

// MergeFile merges the lines of our file with theirs, and keeps as much of theirs as leaves it readable.
func MergeFile(ctx context.Context, ours File, base, theirs []byte, options syntax.Options) []byte {
	switch {
	case bytes.Equal(base, ours.Data):
		return theirs
	case bytes.Equal(base, theirs) || bytes.Equal(ours.Data, theirs):
		return ours.Data
	case ours.Role == syntax.CatalogFile:
		for _, resolve := range []textdiff.Resolver{keepAllLines, keepOurs} {
			if merged := textdiff.Merge(base, ours.Data, theirs, resolve); syntax.IsCatalog(merged) {
				return merged
			}
		}
		return ours.Data
	}
	repeats := func(data []byte) (int, error) {
		options.FS, options.Imports = fstest.MapFS{ours.Path: {Data: data}}, syntax.KeepImports
		loaded, err := syntax.ReadFiles(ctx, []string{ours.Path}, options)
		if err != nil {
			return 0, err
		}
		statements := loaded.Files[0].Statements
		return len(statements) - kb.NewBase(statements...).Len(), nil
	}
	// Where both sides have added the same statement, it must not stand twice.
	isSound := func(merged []byte) bool {
		found, err := repeats(merged)
		if err != nil || found == 0 {
			return err == nil
		}
		a, _ := repeats(ours.Data) // each side was read before
		b, _ := repeats(theirs)
		return found <= max(a, b)
	}
	for _, resolve := range []textdiff.Resolver{keepInsertions, keepOurs} {
		if merged := textdiff.Merge(base, ours.Data, theirs, resolve); isSound(merged) {
			return merged
		}
	}
	return ours.Data
}

func keepOurs(_, ours, _ []byte) []byte { return ours }

// keepInsertions keeps what both sides have added at one place, sorted, since editors sort terms.
func keepInsertions(base, ours, theirs []byte) []byte {
	switch {
	case len(base) > 0 || bytes.Contains(ours, theirs):
		return ours
	case bytes.Contains(theirs, ours):
		return theirs
	case bytes.Compare(ours, theirs) > 0:
		ours, theirs = theirs, ours
	}
	if !bytes.HasSuffix(ours, []byte("\n")) {
		return slices.Concat(ours, []byte("\n"), theirs)
	}
	return slices.Concat(ours, theirs)
}

// keepAllLines suits a catalog, where a line is an entry and a spare one does no harm.
func keepAllLines(base, ours, theirs []byte) []byte {
	merged := slices.Clone(ours)
	for line := range bytes.Lines(theirs) {
		if !bytes.Contains(base, line) && !bytes.Contains(ours, line) {
			merged = append(merged, line...)
		}
	}
	return merged
}

// Borrowing returns the set with those imports of another that it lacks and that a content has, and with their catalogs.
func (s *Set) Borrowing(other *Set, content *kb.Base) *Set {
	if len(other.ImportPaths()) == 0 {
		return s
	}
	imported, own := importsIn(content), s.ImportPaths()
	var lent []File
	for _, f := range other.Files {
		if s.Find(f.Path) == nil && (f.Role == syntax.CatalogFile || imported[f.IRI] && own[f.IRI] == "") {
			lent = append(lent, f)
		}
	}
	if !slices.ContainsFunc(lent, func(f File) bool { return f.Role == syntax.ImportFile }) {
		return s
	}
	return s.with(slices.Concat(s.Files, lent))
}
