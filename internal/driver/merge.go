package driver

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/textdiff"
)

// A Merge is what git asks of its merge driver.
type Merge struct {
	// Base, Ours and Theirs are temporary files. Name is the path that they are versions of.
	Base, Ours, Theirs, Name string
	MarkerSize               int
	Reading                  syntax.Options
}

// Merged is what came of it.
type Merged struct {
	// Clean is false if the file now has conflict markers.
	Clean     bool
	Conflicts []repo.Conflict
	Warnings  []string
}

// Run leaves the merged text in Ours. Files that are no ontologies, or are broken, are merged by their lines.
func (m Merge) Run(ctx context.Context) (Merged, error) {
	var texts [3][]byte
	for i, file := range []string{m.Base, m.Ours, m.Theirs} {
		var err error
		if texts[i], err = syntax.ReadData(ctx, file); err != nil {
			return Merged{}, err
		}
	}
	merged, err := repo.MergeTexts(ctx, path.Base(m.Name), texts[0], texts[1], texts[2], m.Reading)
	if ctx.Err() != nil {
		return Merged{}, ctx.Err()
	}
	result := Merged{Clean: len(merged.Conflicts) == 0, Conflicts: merged.Conflicts, Warnings: merged.Warnings}
	var text []byte
	if err != nil {
		result.Warnings = []string{fmt.Sprintf("%s is merged by its lines, not its statements: %v", m.Name, err)}
		text = textdiff.Merge(texts[0], texts[1], texts[2], func(_, ours, theirs []byte) []byte {
			result.Clean = false
			return m.marked(ours, theirs)
		})
	} else {
		done := 0
		for _, e := range textdiff.Diff(merged.Ours, merged.Theirs) {
			text, done = slices.Concat(text, merged.Ours[done:e.Start], m.marked(merged.Ours[e.Start:e.End], e.Text)), e.End
		}
		text = append(text, merged.Ours[done:]...)
	}
	if strings.HasSuffix(m.Name, ".gz") {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write(text) // a buffer takes everything
		_ = w.Close()
		text = packed.Bytes()
	}
	return result, os.WriteFile(m.Ours, text, 0o666)
}

func (m Merge) marked(ours, theirs []byte) (text []byte) {
	end := "\n"
	if bytes.HasSuffix(ours, []byte("\r\n")) || bytes.HasSuffix(theirs, []byte("\r\n")) {
		end = "\r\n"
	}
	marker := func(sign, name string) {
		if len(text) > 0 && text[len(text)-1] != '\n' {
			text = append(text, end...)
		}
		text = append(text, strings.Repeat(sign, m.MarkerSize)+name+end...)
	}
	marker("<", " ours")
	text = append(text, ours...)
	marker("=", "")
	text = append(text, theirs...)
	marker(">", " theirs")
	return text
}
