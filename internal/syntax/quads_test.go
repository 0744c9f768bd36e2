package syntax_test

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// asLines writes quads as N-Quads, in order and once each.
func asLines(quads iter.Seq[rdf.Quad]) []string {
	var lines []string
	for q := range quads {
		line := ""
		for _, t := range []kb.Term{q.Subject, q.Predicate, q.Object, q.Graph} {
			switch t.Kind() {
			case kb.IRI:
				line += turtle.Bracketed(t.Text()) + " "
			case kb.AnonymousIndividual:
				line += "_:" + t.Text() + " "
			case kb.Literal:
				if text, datatype, language := t.Literal(); language != "" {
					line += `"` + turtle.Escaped(text) + `"@` + language + " "
				} else {
					line += `"` + turtle.Escaped(text) + `"^^` + turtle.Bracketed(datatype.Text()) + " "
				}
			}
		}
		lines = append(lines, line+".")
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func quadsOf(t *testing.T, name, text string) ([]string, error) {
	inFolder(t, map[string]string{name: text})
	quads, _, err := syntax.ReadQuads(t.Context(), name, "x:/d/f", syntax.Options{})
	if err != nil {
		return nil, err
	}
	return asLines(quads), nil
}

func TestQuadsAreAsWritten(t *testing.T) {
	const integer, date = kb.XSD + "integer", kb.XSD + "date"
	triples := []string{`<x:/d/a> <x:p> "01"^^<` + integer + `> .`, `<x:/d/a> <x:p> "b"^^<` + date + `> .`, `<x:/d/a> <x:p> _: .`}
	quads := append(slices.Clone(triples), `<x:/d/c> <x:p> "d"@de <x:/g> .`)
	inTurtle := `<a> <x:p> 01, "b"^^<` + date + `>, [] .`
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"f.ttl":  {inTurtle, triples},
		"f.owl":  {inTurtle, triples},
		"f.trig": {inTurtle + ` GRAPH </g> { <c> <x:p> "d"@de }`, quads},
		"f.nt":   {strings.ReplaceAll(strings.Join(triples, "\n"), "_:", "_:n"), triples},
		"f.nq":   {strings.ReplaceAll(strings.Join(quads, "\r"), "_:", "_:n"), quads},
		"f.rdf": {`<r:Description xmlns:r="` + kb.RDF + `" xmlns="x:" r:about="a"><p r:datatype="` + integer + `">01</p>
			<p r:datatype="` + date + `">b</p><p r:nodeID="n"/></r:Description>`, triples},
		"f.jsonld": {`[{"@id": "a", "x:p": [{"@value": "01", "@type": "` + integer + `"}, {"@value": "b", "@type": "` + date + `"}, {}]},
			{"@id": "/g", "@graph": {"@id": "c", "x:p": {"@value": "d", "@language": "de"}}}]`, quads},
	} {
		lines, err := quadsOf(t, name, c.text)
		if got := regexp.MustCompile(`_:\w+`).ReplaceAllString(strings.Join(lines, "\n"), "_:"); err != nil || got != strings.Join(c.want, "\n") {
			t.Errorf("%s gives %v\n%s", name, err, got)
		}
	}
	first, _ := quadsOf(t, "f.nt", "_:a <x:p> _:a .")
	if second, _ := quadsOf(t, "f.nt", "_:a <x:p> _:a ."); slices.Equal(first, second) {
		t.Error("two files share a blank node:", first)
	}
}

func TestAnOntologyMayBreachTheGrammar(t *testing.T) {
	inXML := func(nodes string) string {
		return `<r:RDF xmlns:r="` + kb.RDF + `" xml:base="x:/">` + nodes + `</r:RDF>`
	}
	for _, c := range []struct{ name, text, cause string }{
		{"f.ttl", `<x:a> a owl:Class .`, `the prefix "owl" is not declared`},
		{"f.ttl", `PREFIX : <x:> . :a a :b .`, `takes no "."`},
		{"f.ttl", `@PREFIX : <x:> . :a a :b .`, "lower case"},
		{"f.ttl", `@prefix 3d: <x:> . <x:a> a <x:b> .`, "not a name for a prefix"},
		{"f.ttl", `@prefix : <x:> . :a a :-b .`, "no prefixed name such as"},
		{"f.ttl", `@prefix : <x:> . :a a :100% .`, "no prefixed name such as"},
		{"f.ttl", `_:a:b a <x:b> .`, "not a label"},
		{"f.ttl", `<x:a> a <x:b> . [] .`, "no properties"},
		{"f.ttl", `<x:a> <x:p> """a"""" .`, "needs a backslash"},
		{"f.ttl", `<x:a> <x:p> "\uD83D\uDC26" .`, `\U0001F426`},
		{"f.ttl", `<x:a> <x:p> "a"@en_US .`, "language tag"},
		{"f.trig", `{ <x:a> a <x:b c> }`, "has a space"},
		{"f.nq", `<x:a> <x:p> <b> <x:g> .`, "relative"},
		{"f.nq", `<x:a> <x:p> <x:b> <x:g> . <x:a> <x:p> <x:c> .`, "one line of its own"},
		{"f.rdf", inXML(`<r:Property r:ID="3d"/>`), "must be an XML name"},
		{"f.rdf", inXML(`<r:Property r:ID="p"/><r:Property r:ID="p"/>`), "given twice"},
	} {
		_, err := quadsOf(t, c.name, c.text)
		wantError(t, err, c.cause)
		if warnings := mustRead(t, syntax.Options{}, c.name).Warnings; !strings.Contains(strings.Join(warnings, "\n"), c.cause) {
			t.Errorf("%s gives the warnings %q", c.text, warnings)
		}
	}
	for name, text := range map[string]string{"f.nt": `<x:a> a <x:b> .`, "f.ttl": `{ <x:a> a <x:b> }`, "f.owl": "Ontology()"} {
		if _, err := quadsOf(t, name, text); err == nil {
			t.Errorf("%s is accepted as %s", text, name)
		}
	}
}

func TestGraphsAreOneOntology(t *testing.T) {
	const below = " <" + kb.RDFS + "subClassOf> "
	for _, text := range []string{
		"<x:g> { <x:a>" + below + "<x:b> } { <x:b>" + below + "<x:c> }",
		"<x:a>" + below + "<x:b> <x:g> .\n<x:b>" + below + "<x:c> .",
		`{"@context": {"under": {"@id": "` + kb.RDFS + `subClassOf", "@type": "@id"}}, "@graph": [
			{"@id": "x:g", "@graph": [{"@id": "x:a", "under": "x:b"}]}, {"@id": "x:b", "under": "x:c"}]}`,
	} {
		loaded, err := load(t, text, syntax.Options{})
		if err != nil {
			t.Fatal(err)
		}
		wantAxioms(t, loaded, "SubClassOf(<x:a> <x:b>) SubClassOf(<x:b> <x:c>)")
		wantWarning(t, loaded.Warnings, "named graphs are read together")
	}
	_, err := load(t, "@prefix : <x:> . :a :p :b :c .", syntax.Options{})
	wantError(t, err, `expected ".", ";" or ","`)
}

func TestRemoteContextsComeFromTheCatalog(t *testing.T) {
	files := map[string]string{"f.jsonld": "{\n" + `"@context": "https://example.org/c", "@id": "x:a", "under": "x:b"}`}
	inFolder(t, files)
	_, err := syntax.ReadFiles(t.Context(), []string{"f.jsonld"}, syntax.Options{Imports: syntax.FetchImports})
	wantError(t, err, "f.jsonld:2:1: cannot find the context <https://example.org/c>: contexts are never downloaded")

	files["catalog-v001.xml"] = catalog(`<rewriteURI uriStartString="https://example.org/" rewritePrefix="kept/"/>`)
	files["kept/c"], files["kept/d"] = `{"@context": ["d"]}`, `{"@context": {"under": {"@id": "`+kb.RDFS+`subClassOf", "@type": "@id"}}}`
	inFolder(t, files)
	loaded := mustRead(t, syntax.Options{}, "f.jsonld")
	if wantAxioms(t, loaded, "SubClassOf(<x:a> <x:b>)"); len(loaded.Files) != len(files) {
		t.Errorf("%d files are kept with the revision", len(loaded.Files))
	}
	if _, _, err := syntax.ReadQuads(t.Context(), "f.jsonld", "", syntax.Options{}); err != nil {
		t.Error(err)
	}

	files["kept/d"] = `{"@context": "c"}`
	inFolder(t, files)
	_, err = syntax.ReadFiles(t.Context(), []string{"f.jsonld"}, syntax.Options{})
	wantError(t, err, "includes itself")
}

func TestTriplesSayWhatAnExportDoes(t *testing.T) {
	want := content(t, kbtest.EveryConstruct, syntax.Options{})
	lines := asLines(syntax.Triples(kb.NewBase(want...), false))
	got := slices.DeleteFunc(content(t, strings.Join(lines, "\n"), syntax.Options{}), func(s kb.Term) bool {
		return s.Kind() == kb.Declaration && !slices.Contains(want, s)
	})
	formattest.Same(t, got, want)

	base := kb.NewBase(kbtest.Statements("Imported(<x:o> SubClassOf(<x:a> <x:b>)) Inferred(SubClassOf(<x:a> <x:c>))")...)
	for merge, want := range map[bool]int{false: 1, true: 2} {
		if text := strings.Join(asLines(syntax.Triples(base, merge)), "\n"); strings.Count(text, "subClassOf") != want {
			t.Error(text)
		}
	}
}
