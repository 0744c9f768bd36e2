package syntax_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/kb"
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	text, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := kbtest.Statements("Ontology(<urn:o>) SubClassOf(鸟 Café) AnnotationAssertion(rdfs:label 鸟 \"two\nlines 🐦\")")
	for _, format := range syntax.LosslessFormats() {
		clean := written(t, format, want)
		for name, text := range map[string]string{
			"clean":            clean,
			"mark":             "\uFEFF" + clean,
			"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
			"CR":               strings.ReplaceAll(clean, "\n", "\r"),
			"no final newline": strings.TrimSpace(clean),
			"blank lines":      "\n\n" + clean + "\n \n",
			"UTF-16":           encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, "\n", "\r\n")),
			"unmarked UTF-16":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
			"UTF-32":           encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
			"gzip":             gzipped(clean),
			"gzip twice":       gzipped(gzipped(clean)),
			"gzip in members":  gzipped(clean[:len(clean)-9]) + gzipped(clean[len(clean)-9:]),
		} {
			t.Run(format+"/"+name, func(t *testing.T) { formattest.Same(t, content(t, text, syntax.Options{}), want) })
		}
	}
}

func TestContentOverrulesExtension(t *testing.T) {
	want := kbtest.Statements("Ontology(<urn:o>) SubClassOf(A B)")
	for _, format := range syntax.LosslessFormats() {
		for _, extension := range append(syntax.LosslessFormats(), "owl", "txt") {
			if format == "kb" && extension == "omn" || format == "omn" && extension == "kb" { // these two start alike
				continue
			}
			name := "données 鸟." + extension
			inFolder(t, map[string]string{name: written(t, format, want)})
			loaded, err := syntax.ReadFiles(t.Context(), []string{name}, syntax.Options{})
			if err != nil {
				t.Errorf("%s as %s: %v", format, extension, err)
				continue
			}
			formattest.Same(t, loaded.Base.Statements(kb.AllBoxes&^kb.PrefixBox), want)
			if origin := loaded.Origin(want[1]); !strings.HasPrefix(origin, name+":") {
				t.Errorf("the origin is %q", origin)
			}
		}
	}
}

func declaring(encoding, label string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>
<rdf:RDF xmlns:rdf="` + kb.RDF + `" xmlns:rdfs="` + kb.RDFS + `"><rdf:Description rdf:about="urn:a" rdfs:label="` + label + `"/></rdf:RDF>`
}

func TestLegacyEncodings(t *testing.T) {
	for _, c := range []struct{ text, chosen, want string }{
		{encoded(t, charmap.ISO8859_1, declaring("ISO-8859-1", "café")), "", "café"},
		{encoded(t, simplifiedchinese.GBK, declaring("GB2312", "鸟")), "", "鸟"},
		{encoded(t, charmap.Windows1252, declaring("UTF-8", "5 €")), "cp1252", "5 €"},
		{declaring("UTF-16", "café"), "", "café"},
		{"\uFEFF" + declaring("ISO-8859-1", "café"), "latin1", "café"},
		{encoded(t, charmap.Macintosh, `Ontology(AnnotationAssertion(rdfs:label <urn:a> "café"))`), "MacRoman", "café"},
	} {
		want := kbtest.Statements(`AnnotationAssertion(rdfs:label <urn:a> "` + c.want + `")`)
		formattest.Same(t, content(t, c.text, syntax.Options{Encoding: c.chosen}), want)
	}
	loaded, err := load(t, declaring("ISO-8859-1", "café"), syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(t, loaded.Warnings, "the bytes look like UTF-8")
}

func TestBadFilesAreCalledWhatTheyAre(t *testing.T) {
	wide := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Ontology()")
	packed := gzipped(kbtest.EveryConstruct)
	for text, want := range map[string]string{
		"":                              "standard input: the file is empty",
		"\uFEFF \n":                     "the file is empty",
		"Ontology(\n# caf\xe9 au lait)": "standard input:2:6: byte 0xE9 is not UTF-8; save the file as UTF-8, or name its encoding",
		"Ontology( # 鸟\xe9\xb8":         "ends in the middle of a UTF-8 character",
		wide[:len(wide)-1]:              "not valid UTF-16",
		declaring("EBCDIC", "a"):        `unknown encoding "EBCDIC"`,
		packed[:len(packed)/2]:          "this gzip file is cut short",
		packed[:len(packed)-8] + "\x00\x00\x00\x00\x01\x00\x00\x00":         "this gzip file is damaged",
		"\n<!DOCTYPE html>\n<html lang=en>":                                 "this is an HTML page",
		"<!-- saved -->\n<html><body>404</body></html>":                     "this is an HTML page",
		"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>":     "a web server's error message",
		"Prefix(:=<urn:a#>)\n":                                              `expected "Prefix(" or "Ontology(", but the text ends here`,
		"Prefix(:=<urn:a#>) Ontology(DisjointClasses(:A :B\u00a0:C))":       "1:50: this is a no-break space",
		"[Term]\nid: A:1\nis_a:\u00a0A:2":                                   "3:6: this is a no-break space",
		"BASE <x:> <a> a\u00a0<b> .":                                        "this is a no-break space",
		"\x1b[32mA SubClassOf B":                                            "colour code",
		"```turtle\n<urn:a> a <urn:b> .\n```":                               "Markdown code fence",
		"// saved\n{\"@id\": \"urn:a\"}":                                    "JSON with a comment",
		"404: Not Found":                                                    "a web server's error message",
		"version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 2":  "this is a Git LFS pointer",
		`[ { "id": "urn:a" } ]`:                                             "this is JSON",
		"PK\x03\x04\x14\x00\xff":                                            "this is a zip archive",
		"Ontology(\n<<<<<<< HEAD\n=======\nUniqueNames()\n>>>>>>> other\n)": "standard input:2:1: this is the marker of a merge conflict",
	} {
		_, err := load(t, text, syntax.Options{})
		wantError(t, err, want)
	}
}

func TestLimits(t *testing.T) {
	padded := "Ontology(" + strings.Repeat(" ", 1<<20) + ")"
	for _, text := range []string{padded, gzipped(padded)} {
		_, err := load(t, text, syntax.Options{MaxSize: int64(len(padded)) - 1})
		wantError(t, err, "raise the limit with --max-size")
		content(t, text, syntax.Options{MaxSize: int64(len(padded))})
	}
	deep := kbtest.Statements("SubClassOf(A " + strings.Repeat("ObjectSomeValuesFrom(r ", 100) + "B" + strings.Repeat(")", 101))
	for _, format := range syntax.LosslessFormats() {
		text := written(t, format, deep)
		_, err := load(t, text, syntax.Options{MaxDepth: 50})
		wantError(t, err, "raise the limit with --max-depth")
		formattest.Same(t, content(t, text, syntax.Options{MaxDepth: 110}), deep)
	}
	entities := `<!DOCTYPE r [<!ENTITY a "` + strings.Repeat("x", 1000) + `">]>` + strings.SplitN(declaring("", "&a;&a;"), "\n", 2)[1]
	_, err := load(t, entities, syntax.Options{MaxExpansion: 1500})
	wantError(t, err, "--max-expansion")
	content(t, entities, syntax.Options{})
}

func TestWhatIsNotReasonedWithIsReportedOnce(t *testing.T) {
	for text, want := range map[string]string{
		turtleHead + "\n<urn:a> owl:onProperty 1 .": "standard input:2: 1 triple that maps to no OWL axiom is kept",
	} {
		loaded, err := load(t, text, syntax.Options{})
		if err != nil {
			t.Fatal(err)
		}
		wantWarning(t, loaded.Warnings, want)
	}
}

// FuzzReadFiles checks that no bytes cause a panic, and that whatever is accepted survives being written.
func FuzzReadFiles(f *testing.F) {
	for i, format := range syntax.LosslessFormats() {
		text := written(f, format, kbtest.Statements(extras))
		f.Add(text, uint8(i))
		f.Add(gzipped(text), uint8(i+1))
	}
	for i := range syntax.LosslessFormats() {
		f.Add("format-version: 1.2\nidspace: S)A urn:h", uint8(i))
	}
	f.Add(declaring("latin1", "caf\xe9"), uint8(0))
	f.Add("\xff\xfeO\x00n\x00t\x00o\x00l\x00o\x00g\x00y\x00(\x00)\x00", uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		if loaded, err := load(t, text, syntax.Options{Imports: syntax.KeepImports, MaxSize: 1 << 16}); err == nil {
			// A made-up bare triple may well map to an axiom once it is in RDF.
			checkTrip(t, syntax.LosslessFormats()[int(choice)%len(syntax.LosslessFormats())], loaded.Base.Statements(kb.AllBoxes&^kb.TripleBox))
		}
	})
}
