package workdir

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// A desk is a folder on a knowledge base with no guards.
type desk struct {
	*testing.T
	*Folder
	store *store.Store
}

func newDesk(t *testing.T) desk {
	s, err := store.Open(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	t.Chdir(t.TempDir())
	return desk{t, &Folder{Repo: &repo.Repo{KB: s.Blank("zoo"), Branch: "main"}}, s}
}

func (d desk) check(err error) {
	if d.Helper(); err != nil {
		d.Fatal(err)
	}
}

func (d desk) put(path, text string) {
	d.Helper()
	d.check(os.MkdirAll(filepath.Dir(path), 0o777))
	d.check(writeFile(path, []byte(text)))
}

func (d desk) text(path string) string {
	data, _ := syntax.ReadData(d.Context(), path) // a missing file is empty
	return string(data)
}

func (d desk) commit(path string) store.Revision {
	d.Helper()
	outcome, err := d.Commit(d.Context(), []string{path}, "", repo.Options{KeepLayout: true})
	if d.check(err); outcome.Answer != repo.Committed {
		d.Fatalf("%s is %s: %s", path, outcome.Answer, outcome.Verdict.Reason)
	}
	return outcome.Revision
}

// enter makes a new checkout the working folder.
func (d desk) enter(revision store.Revision) {
	d.Helper()
	d.Chdir(d.TempDir())
	_, err := d.Checkout(d.Context(), ".", revision, false)
	d.check(err)
}

func TestFilesComeBackByteForByte(t *testing.T) {
	d := newDesk(t)
	d.put("zoo.ofn", `Prefix(:=<http://example.org/zoo/>) Ontology(<http://example.org/zoo>
		Declaration(Class(:Owl)) Declaration(Class(:Bird)) SubClassOf(:Owl :Bird) AnnotationAssertion(rdfs:label :Owl "Käuzchen"))`)
	loaded, err := syntax.ReadFiles(t.Context(), []string{"zoo.ofn"}, syntax.Options{})
	d.check(err)
	type version struct {
		path, text string
		revision   store.Revision
	}
	var versions []version
	for _, format := range []string{"kb", "ofn", "owx", "rdf", "ttl", "nt", "omn", "obo"} {
		var written bytes.Buffer
		_, err := syntax.Write(&written, loaded.Base, format, syntax.WriteOptions{})
		d.check(err)
		d.Repo.KB = d.store.Blank(format)
		for _, style := range []struct {
			end, suffix, option string
			encoding.Encoding
		}{
			{"\n", "", "", unicode.UTF8},
			{"\r\n", "", "", unicode.UTF8BOM},
			{" \t\n\r\n", "", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
			{"\n", "", "latin1", charmap.ISO8859_1},
			{"\r\n", ".gz", "", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		} {
			text, err := style.NewEncoder().String(strings.ReplaceAll(strings.TrimSpace(written.String()), "\n", style.end))
			d.check(err)
			path := "my terms/zoo." + format + style.suffix
			d.put(path, text)
			d.Options.Encoding = style.option
			versions = append(versions, version{path, text, d.commit(path)})
		}
		here := workingFolder()
		d.Options.Encoding = ""
		for _, v := range versions {
			if d.enter(v.revision); d.text(v.path) != v.text {
				t.Errorf("%s of revision %d is %q, want %q", v.path, v.revision.Number, d.text(v.path), v.text)
			}
			if raw, _ := os.ReadFile(v.path); (string(raw) == v.text) == strings.HasSuffix(v.path, ".gz") {
				t.Errorf("%s is not packed as its name says", v.path)
			}
			if statuses, err := d.Status(t.Context(), v.revision); err != nil || statuses[0].State != "unchanged" {
				t.Errorf("%s of revision %d: %+v, %v", v.path, v.revision.Number, statuses, err)
			}
		}
		d.Chdir(here)
		versions = nil
	}
}
