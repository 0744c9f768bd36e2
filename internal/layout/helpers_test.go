package layout_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/kb"
)

var seeds = flag.Int("seeds", 20, "how many series of random edits each fixture gets")

func fixture(t *testing.T, name string) layout.File {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return layout.File{Path: name, Data: data}
}

func written(t *testing.T, base *kb.Base, format string) layout.File {
	t.Helper()
	var out bytes.Buffer
	if _, err := syntax.Write(&out, base, format, syntax.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return layout.File{Path: "written." + format, Data: out.Bytes()}
}

// read reads files as a commit would. Imports are followed if there are several.
func read(t *testing.T, files ...layout.File) *kb.Base {
	t.Helper()
	folder := fstest.MapFS{}
	var named []string
	for _, f := range files {
		if folder[f.Path] = (&fstest.MapFile{Data: f.Data}); f.ImportedAs == "" {
			named = append(named, f.Path)
		}
	}
	options := syntax.Options{FS: folder}
	if len(files) == 1 {
		options.Imports = syntax.KeepImports
	}
	loaded, err := syntax.ReadFiles(t.Context(), named, options)
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Base
}

// spliceAll demands that the files are edited in place, and then hold what they should.
func spliceAll(t *testing.T, files []layout.File, to *kb.Base, where string) []layout.File {
	t.Helper()
	spliced, warnings, err := layout.Splice(t.Context(), files, to, syntax.Options{})
	if err != nil || warnings != nil {
		t.Fatalf("%s: %v %v\n%.8000s", where, err, warnings, files[0].Data)
	}
	if change := to.Diff(anonymous.Align(to, read(t, spliced...))); !change.IsEmpty() {
		t.Fatalf("%s: the result lacks %v, and has too much: %v", where, change.Removed, change.Added)
	}
	return spliced
}

func splice(t *testing.T, file layout.File, to *kb.Base, where string) layout.File {
	t.Helper()
	return spliceAll(t, []layout.File{file}, to, where)[0]
}
