package syntax_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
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

func TestAllMissingImportsAreNamedAtOnce(t *testing.T) {
	options := syntax.Options{FS: fstest.MapFS{
		"main.ofn": {Data: []byte(ontology("urn:main", "Import(<urn:a>) Import(<urn:here>) Import(<urn:z>)"))},
		"here.ofn": {Data: []byte(ontology("urn:here", "Import(<urn:a>) Import(<urn:deep>) SubClassOf(:A :B)"))},
	}}
	_, err := syntax.ReadFiles(t.Context(), []string{"main.ofn"}, options)
	for _, iri := range []string{"<urn:a>", "<urn:z>", "<urn:deep>"} {
		if strings.Count(fmt.Sprint(err), iri) != 1 {
			t.Errorf("%s is not named once in: %v", iri, err)
		}
	}
	options.IgnoreMissing = true
	loaded := mustRead(t, options, "main.ofn")
	wantAxioms(t, loaded, "Imported(<urn:here> SubClassOf(:A :B))")
	wantWarning(t, loaded.Warnings, "3 imports are not found, and left out as --ignore-missing-imports asks: <urn:a>, <urn:z>, <urn:deep>")
}

func TestARepeatedWarningIsGivenOnceWithItsCount(t *testing.T) {
	files := fstest.MapFS{}
	for i := range 20 {
		files[fmt.Sprintf("%02d.ttl", i)] = &fstest.MapFile{Data: fmt.Appendf(nil, "<urn:a> <urn:p%d> <urn:b> .", i)}
	}
	warnings := mustRead(t, syntax.Options{FS: files}, slices.Sorted(maps.Keys(files))...).Warnings
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "00.ttl:1:") || !strings.Contains(warnings[0], "(20 warnings like this; also <urn:p1>, <urn:p2>,") {
		t.Errorf("got %q", warnings)
	}
}
