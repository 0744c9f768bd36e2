package repo

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// MergedTexts are two versions of a file, merged. Ours and Theirs differ only in whose side they take in the conflicts.
type MergedTexts struct {
	Ours, Theirs []byte
	Conflicts    []Conflict
	Warnings     []string
}

// MergeTexts merges two versions of one file by their statements, with no database and without its imports.
// An empty base is that of a file which both sides have added.
func MergeTexts(ctx context.Context, name string, base, ours, theirs []byte, options syntax.Options) (m MergedTexts, err error) {
	var contents [3]*kb.Base
	options.Imports, options.Catalog = syntax.KeepImports, ""
	for i, text := range [][]byte{base, ours, theirs} {
		if contents[i] = kb.NewBase(); len(bytes.TrimSpace(text)) == 0 {
			continue
		}
		options.FS = fstest.MapFS{name: {Data: text}}
		loaded, err := syntax.ReadFiles(ctx, []string{name}, options)
		if err != nil {
			return m, err
		}
		contents[i] = anonymous.Align(contents[0], loaded.Base)
	}
	old, current := contents[0], contents[1]
	change := old.Diff(contents[2])
	clashes := clashesIn(old, current, change)
	clashes = append(clashes, rivalEdits(old.Diff(current), change, clashes)...)

	file := fileset.File{Path: name, Role: syntax.NamedFile, Data: ours}
	file.Data = fileset.MergeFile(ctx, file, base, theirs, options)
	var kept, lost []kb.Term
	var unsettled []clash
	for _, c := range clashes {
		if kept, lost = append(kept, c.current...), append(lost, c.incoming...); !c.isOfPrefixes() {
			unsettled = append(unsettled, c)
		}
	}
	content := current.Apply(followed(change, kb.Change{Added: kept, Removed: lost}))
	files, warnings, err := Splice(ctx, &fileset.Set{Files: []fileset.File{file}, Encoding: options.Encoding}, content)
	if err != nil {
		return m, err
	}
	m = MergedTexts{Ours: files.Files[0].Data, Theirs: files.Files[0].Data, Warnings: warnings}
	if len(unsettled) == 0 {
		return m, nil
	}
	_, m.Conflicts = unjudged(ask.NewHost(func() (*kb.Base, error) { return content, nil }, nil, nil), unsettled)
	for _, c := range unsettled {
		content = content.Apply(kb.Change{Added: c.incoming, Removed: c.current})
	}
	if files, _, err = Splice(ctx, files, content); err != nil {
		return m, err
	}
	m.Theirs = files.Files[0].Data
	return m, nil
}

func (c clash) isOfPrefixes() bool {
	return touched(kb.Change{Added: c.current, Removed: c.incoming}) == kb.PrefixBox
}

// rivalEdits returns where both sides have replaced one statement in different ways, such as a term's definition, beyond
// the clashes that are known. Git stops there, and with no gate behind it a merge of files must not keep both unasked.
func rivalEdits(ours, theirs kb.Change, known []clash) (clashes []clash) {
	type topic struct {
		kind              kb.Kind
		subject, property kb.Term
	}
	topicOf := func(s kb.Term) topic {
		t := topic{kind: s.Bare().Kind(), subject: source.Subject(s)}
		if t.kind == kb.AnnotationAssertion || t.kind == kb.Annotation {
			t.property = s.Bare().Arg(0)
		}
		return t
	}
	var settled kb.Set
	for _, c := range known {
		for _, s := range slices.Concat(c.current, c.incoming) {
			settled.Add(s)
		}
	}
	alsoRemoved, replaced := kb.NewBase(theirs.Removed...), map[topic]*clash{}
	for _, s := range ours.Removed {
		if alsoRemoved.Has(s) {
			replaced[topicOf(s)] = &clash{}
		}
	}
	only := kb.NewBase(ours.Added...).Diff(kb.NewBase(theirs.Added...))
	for _, s := range drop(only.Removed, settled.Has) {
		if c := replaced[topicOf(s)]; c != nil {
			c.current = append(c.current, s)
		}
	}
	for _, s := range drop(only.Added, settled.Has) {
		if c := replaced[topicOf(s)]; c != nil {
			c.incoming = append(c.incoming, s)
		}
	}
	for c := range maps.Values(replaced) {
		if len(c.current) > 0 && len(c.incoming) > 0 {
			clashes = append(clashes, *c)
		}
	}
	slices.SortFunc(clashes, func(a, b clash) int { return kb.Compare(a.current[0], b.current[0]) })
	return clashes
}
