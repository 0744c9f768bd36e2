package syntax_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/kb"
)

const inT = "Prefix(:=<" + kbtest.Namespace + ">) "

func ontology(iri, body string) string { return inT + "Ontology(<" + iri + "> " + body + ")" }

func catalog(entries string) string {
	return `<?xml version="1.0"?><catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">` + entries + "</catalog>"
}

func mustRead(t *testing.T, options syntax.Options, paths ...string) *syntax.Loaded {
	t.Helper()
	loaded, err := syntax.ReadFiles(t.Context(), paths, options)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func wantAxioms(t *testing.T, loaded *syntax.Loaded, want string) {
	t.Helper()
	formattest.Same(t, loaded.Base.Statements(kb.LogicalBoxes), kbtest.Statements(want))
}

func TestWhereImportsAreFound(t *testing.T) {
	const iri = "http://example.org/v1/core.owl"
	core, unnamed, decoy := ontology(iri, "SubClassOf(:A :B)"), inT+"Ontology(SubClassOf(:A :B))", ontology(iri, "SubClassOf(:Not :This)")
	for name, files := range map[string]map[string]string{
		"catalog": {
			"catalog-v001.xml": catalog(`<group xml:base="lib/"><uri name="` + iri + `" uri="my%20file.txt"/></group>`),
			"lib/my file.txt":  unnamed, "core.owl": decoy,
		},
		"rewriting, in a further catalog": {
			"catalog-v001.xml":       catalog(`<nextCatalog catalog="catalog-v001.xml"/><nextCatalog catalog="lib/c.xml"/>`),
			"lib/c.xml":              catalog(`<rewriteURI uriStartString="http://example.org/" rewritePrefix="mirror/"/>`),
			"lib/mirror/v1/core.owl": core,
		},
		"stale catalog":           {"catalog-v001.xml": catalog(`<uri name="` + iri + `" uri="gone.owl"/>`), "core.owl": core},
		"by its name":             {"anything.ofn": core, "core.owl": ontology("urn:other", ""), "broken.ofn": "Ontology(" + iri},
		"by its version":          {"old.ofn": ontology("urn:core", "<"+iri+"> SubClassOf(:A :B)")},
		"packed, in imports/":     {"imports/x.ofn.gz": gzipped(core)},
		"a namesake with no name": {"core.ofn": unnamed},
		"a namesake, nearly":      {"core.owl": ontology("https://example.org/v1/core#", "SubClassOf(:A :B)")},
	} {
		t.Run(name, func(t *testing.T) {
			files["main.ofn"] = ontology("urn:main", "Import(<"+iri+">)")
			inFolder(t, files)
			main, _ := filepath.Abs("main.ofn")
			t.Chdir(t.TempDir())
			loaded := mustRead(t, syntax.Options{}, main)
			if wantAxioms(t, loaded, "Imported(<"+iri+"> SubClassOf(A B))"); len(loaded.Warnings) > 0 {
				t.Error(loaded.Warnings)
			}
		})
	}
}

func TestOBOImportsByPathAndByName(t *testing.T) {
	inFolder(t, map[string]string{
		"main.obo":  "ontology: main\nimport: lib/a.obo\nimport: http://purl.obolibrary.org/obo/b.owl",
		"lib/a.obo": "[Term]\nid: urn:a\nis_a: urn:b",
		"edit.obo":  "ontology: b\n[Term]\nid: urn:b\nis_a: urn:c",
	})
	wantAxioms(t, mustRead(t, syntax.Options{}, "main.obo"),
		"Imported(<lib/a.obo> SubClassOf(<urn:a> <urn:b>)) Imported(<http://purl.obolibrary.org/obo/b.owl> SubClassOf(<urn:b> <urn:c>))")
}

func TestMissingImports(t *testing.T) {
	inFolder(t, map[string]string{
		"main.ofn": ontology("urn:main", "\nImport(<http://example.org/core>) SubClassOf(:A :B)"),
		"core.ofn": ontology("urn:other", "SubClassOf(:B :C)"),
		"map.xml":  catalog(`<uri name="http://example.org/core" uri="core.ofn"/>`),
		"bad.xml":  "<catalog>\n<uri>",
	})
	_, err := syntax.ReadFiles(t.Context(), []string{"main.ofn"}, syntax.Options{})
	for _, part := range []string{
		"main.ofn:2:1: cannot find the import <http://example.org/core> (core.ofn is another ontology, <urn:other>)",
		"--catalog", "--ignore-imports", "--fetch-imports",
	} {
		wantError(t, err, part)
	}
	ignoring := mustRead(t, syntax.Options{Imports: syntax.IgnoreImports}, "main.ofn")
	wantAxioms(t, ignoring, "SubClassOf(A B)")
	wantWarning(t, ignoring.Warnings, "1 import is left out")
	wantAxioms(t, mustRead(t, syntax.Options{Catalog: "map.xml"}, "main.ofn"), "SubClassOf(A B) Imported(<http://example.org/core> SubClassOf(B C))")
	_, err = syntax.ReadFiles(t.Context(), []string{"main.ofn"}, syntax.Options{Catalog: "bad.xml"})
	wantError(t, err, "bad.xml:2:6: this catalog is not well-formed XML")
}

const turtleHead = "@prefix : <" + kbtest.Namespace + "> . @prefix owl: <" + kb.OWL + "> . "

// Each file uses a property that only the other declares, and each has its own _:x.
var cycle = map[string]string{
	"a.ttl": turtleHead + `<urn:a> a owl:Ontology ; owl:imports <urn:b> . :likes a owl:ObjectProperty .
		:ann :note :bob . _:x a :A .`,
	"b.ttl": turtleHead + `<urn:b> a owl:Ontology ; owl:imports <urn:alias> . :note a owl:AnnotationProperty .
		:bob :likes :ann . _:x a :B .`,
	"catalog-v001.xml": catalog(`<uri name="urn:alias" uri="a.ttl"/>`),
}

func TestCyclesAndDeclarations(t *testing.T) {
	inFolder(t, cycle)
	loaded := mustRead(t, syntax.Options{}, "a.ttl")
	wantAxioms(t, loaded, `ClassAssertion(A _:x)
		Imported(<urn:b> ObjectPropertyAssertion(likes bob ann)) Imported(<urn:b> ClassAssertion(B _:x-f27ac892))`)
	if !loaded.Base.Has(kbtest.Statement("AnnotationAssertion(note ann bob)")) || len(loaded.Warnings) > 0 {
		t.Error("the import's declaration went unseen", loaded.Warnings)
	}
	if origin := loaded.Origin(kbtest.Statement("ObjectPropertyAssertion(likes bob ann)")); origin != "b.ttl:2" {
		t.Errorf("the origin is %s", origin)
	}
	wantAxioms(t, mustRead(t, syntax.Options{}, "a.ttl", "b.ttl", "./a.ttl"),
		"ClassAssertion(A _:x) ObjectPropertyAssertion(likes bob ann) ClassAssertion(B _:x-2)")
}

func TestAnExportReadsTheSame(t *testing.T) {
	inFolder(t, cycle)
	base := mustRead(t, syntax.Options{}, "a.ttl").Base
	stored := syntax.Options{Stored: func() (*kb.Base, error) { return base, nil }}
	for _, format := range syntax.LosslessFormats() {
		for path, options := range map[string]syntax.Options{"export": {}, filepath.Join(t.TempDir(), "export"): stored} {
			if _, err := syntax.WriteFile(path, base, format, syntax.WriteOptions{}); err != nil {
				t.Fatal(err)
			}
			if text, _ := os.ReadFile(path); strings.Contains(string(text), "urn:alias") {
				t.Errorf("the import is not kept apart in\n%s", text)
			}
			const boxes = kb.AllBoxes &^ kb.PrefixBox
			formattest.Same(t, mustRead(t, options, path).Base.Statements(boxes), base.Statements(boxes))
		}
	}
}

func TestMergedImports(t *testing.T) {
	base := kb.NewBase(kbtest.Statements(`Ontology(<urn:a>) Import(<urn:b>) Import(<urn:ignored>) SubClassOf(A B)
		Imported(<urn:b> Ontology(<urn:b>)) Imported(<urn:b> Import(<urn:a>)) Imported(<urn:b> Annotation(p "b"))
		Imported(<urn:b> SubClassOf(A B)) Imported(<urn:b> SubClassOf(B C))`)...)
	var text strings.Builder
	if _, err := syntax.Write(&text, base, "ofn", syntax.WriteOptions{MergeImports: true}); err != nil {
		t.Fatal(err)
	}
	formattest.Same(t, content(t, text.String(), syntax.Options{}),
		kbtest.Statements("Ontology(<urn:a>) Import(<urn:ignored>) SubClassOf(A B) SubClassOf(B C)"))
}

func TestFetching(t *testing.T) {
	inFolder(t, map[string]string{"private.ofn.txt": ontology("urn:private", "")})
	private, _ := filepath.Abs("private.ofn.txt")
	pages := map[string]string{
		"/b":     gzipped(ontology("urn:b", "Import(<c>) SubClassOf(:B :C)")),
		"/c":     ontology("urn:c", "SubClassOf(:C :D)"),
		"/login": "<html><body>Sign in</body></html>",
		"/local": ontology("urn:local", "Import(<file://"+private+">)"),
	}
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch requests.Add(1); {
		case r.URL.Path == "/moved":
			http.Redirect(w, r, "/b", http.StatusFound)
		case pages[r.URL.Path] == "":
			http.NotFound(w, r)
		default:
			_, _ = io.WriteString(w, pages[r.URL.Path])
		}
	}))
	defer server.Close()
	importing := func(path string, options syntax.Options) (*syntax.Loaded, error) {
		return load(t, ontology("urn:a", "Import(<"+server.URL+path+">)"), options)
	}

	_, err := importing("/moved", syntax.Options{})
	if wantError(t, err, "--fetch-imports"); requests.Load() > 0 {
		t.Error("used the network unasked")
	}
	fetch := syntax.Options{Imports: syntax.FetchImports}
	loaded, err := importing("/moved", fetch)
	if err != nil {
		t.Fatal(err)
	}
	wantAxioms(t, loaded, fmt.Sprintf("Imported(<%s/moved> SubClassOf(B C)) Imported(<c> SubClassOf(C D))", server.URL))
	for path, want := range map[string]string{"/gone": "the server answers 404", "/login": "this is an HTML page", "/local": "cannot find the import <file:"} {
		_, err := importing(path, fetch)
		wantError(t, err, want)
	}
}
