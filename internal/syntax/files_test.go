package syntax_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/kbctl/kbctl/internal/syntax"
)

func TestReadingFromAFileSystemListsTheFilesUsed(t *testing.T) {
	core := ontology("urn:core", "Import(<urn:near>) SubClassOf(:A :B)") + "\r\n"
	files := fstest.MapFS{
		"src/main.ofn":         {Data: []byte(ontology("urn:main", "Import(<urn:core>)"))},
		"src/catalog-v001.xml": {Data: []byte(catalog(`<uri name="urn:core" uri="../lib/core.ofn.gz"/>`))},
		"src/imports/x.ofn":    {Data: []byte(ontology("urn:near", "SubClassOf(:B :C)"))},
		"src/unused.ofn":       {Data: []byte(ontology("urn:unused", "Import(<urn:near>)"))},
		"lib/core.ofn.gz":      {Data: []byte(gzipped(core))},
	}
	loaded := mustRead(t, syntax.Options{FS: files}, "src/main.ofn")
	wantAxioms(t, loaded, "Imported(<urn:core> SubClassOf(:A :B)) Imported(<urn:near> SubClassOf(:B :C))")
	var got []string
	for _, f := range loaded.Files {
		got = append(got, fmt.Sprint(f.Role, " ", filepath.ToSlash(f.Path), " ", f.IRI))
	}
	want := []string{"named src/main.ofn ", "import lib/core.ofn.gz urn:core", "import src/imports/x.ofn urn:near", "catalog src/catalog-v001.xml "}
	if !slices.Equal(got, want) || string(loaded.Files[1].Data) != core {
		t.Errorf("got %q and %q", got, loaded.Files[1].Data)
	}
}
