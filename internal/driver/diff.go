package driver

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"strings"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/textdiff"
	"github.com/kbctl/kbctl/kb"
)

// A Difference is that between two versions of a file.
type Difference struct {
	Change kb.Change
	// Names has the labels to show it with.
	Names *kb.Base
	// If no statement has changed, or a version cannot be read, Lines shows the text that has, and Why says so.
	Lines, Why string
}

// Diff compares two temporary files, which are versions of the named one in the working tree.
func Diff(ctx context.Context, name, oldFile, newFile string, options syntax.Options) (Difference, error) {
	var texts [2][]byte
	var d Difference
	contents := [2]*kb.Base{kb.NewBase(), kb.NewBase()}
	for i, file := range []string{oldFile, newFile} {
		var err error
		if file == "/dev/null" { // as git says on every system
			continue
		} else if texts[i], err = syntax.ReadData(ctx, file); err != nil {
			return d, err
		}
		alone := options
		alone.FS, alone.Imports = fstest.MapFS{path.Base(name): {Data: texts[i]}}, syntax.KeepImports
		if loaded, err := syntax.ReadFiles(ctx, []string{path.Base(name)}, alone); err != nil {
			d.Why = fmt.Sprintf("the %s version cannot be read: %v", [...]string{"old", "new"}[i], err)
		} else {
			contents[i] = loaded.Base
		}
	}
	if d.Why == "" {
		if d.Change = repo.Compare(contents[0], contents[1]); d.Change.IsEmpty() {
			d.Why = "no statement has changed"
		}
	}
	if d.Why != "" {
		d.Lines = changedLines(texts[0], texts[1])
		return d, ctx.Err()
	}
	d.Names = repo.WithNames(contents[0], d.Change.Added).Apply(kb.Change{Added: importedBy(ctx, name, contents[1], options)})
	return d, nil
}

// importedBy returns what the working file imports, if that can be had. It only supplies labels.
func importedBy(ctx context.Context, name string, content *kb.Base, options syntax.Options) (imported []kb.Term) {
	for _, s := range content.Statements(kb.HeaderBox) {
		if s.Kind() != kb.Import {
			continue
		}
		options.IgnoreMissing, options.Skip = true, kb.AnnotationBox
		loaded, err := syntax.ReadFiles(ctx, []string{"./" + name}, options)
		for i := 1; err == nil && i < len(loaded.Files); i++ {
			imported = append(imported, loaded.Files[i].Statements...)
		}
		break
	}
	return imported
}

func changedLines(old, next []byte) string {
	var lines strings.Builder
	number, done := 1, 0
	for _, e := range textdiff.Diff(old, next) {
		number, done = number+bytes.Count(old[done:e.Start], []byte("\n")), e.Start
		fmt.Fprintf(&lines, "@@ line %d @@\n", number)
		for i, text := range [][]byte{old[e.Start:e.End], e.Text} {
			for line := range bytes.Lines(text) {
				fmt.Fprintf(&lines, "%c%s\n", "-+"[i], bytes.TrimRight(line, "\r\n"))
			}
		}
	}
	return lines.String()
}
