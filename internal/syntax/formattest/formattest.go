// Package formattest holds the checks that every lossless format must pass.
package formattest

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Format is a reader and a writer under test.
type Format struct {
	Read  func(*source.File) (*source.Document, error)
	Write func(io.Writer, []kb.Term) error
	Holds func(kb.Term) bool
}

// Mapped returns the reader of a syntax of RDF.
func Mapped(parse func(*source.File) (*rdf.Graph, error)) func(*source.File) (*source.Document, error) {
	return func(file *source.File) (*source.Document, error) {
		graph, err := parse(file)
		if err != nil {
			return nil, err
		}
		return graph.Document(nil)
	}
}

// Statements reads text, and returns its statements apart from prefixes.
func (f Format) Statements(t testing.TB, text string) []kb.Term {
	t.Helper()
	doc, err := f.Read(&source.File{Name: "f", Text: text})
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, text)
	}
	return doc.Base().Statements(kb.AllBoxes &^ kb.PrefixBox)
}

// Text writes the statements.
func (f Format) Text(t testing.TB, statements []kb.Term) string {
	t.Helper()
	var text strings.Builder
	if err := f.Write(&text, statements); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// Same reports the statements that are in only one of got and want, prefixes aside.
func Same(t testing.TB, got, want []kb.Term) bool {
	t.Helper()
	change := kb.NewBase(kb.NewBase(want...).Statements(kb.AllBoxes &^ kb.PrefixBox)...).Diff(kb.NewBase(got...))
	for _, s := range change.Removed {
		t.Errorf("missing %.2000s", s)
	}
	for _, s := range change.Added {
		t.Errorf("extra   %.2000s", s)
	}
	return change.IsEmpty()
}

// RoundTrip checks that what the format holds of the statements comes back exactly, and that their order does not show.
func (f Format) RoundTrip(t testing.TB, statements []kb.Term) {
	t.Helper()
	statements = slices.DeleteFunc(kb.NewBase(statements...).Statements(kb.AllBoxes), func(s kb.Term) bool { return !f.Holds(s) })
	text := f.Text(t, statements)
	if !Same(t, f.Statements(t, text), statements) {
		t.Fatalf("in\n%.6000s", text)
	}
	if slices.Reverse(statements); f.Text(t, statements) != text {
		t.Error("the text depends on the order of the statements")
	}
}

// Rejects checks that each text is refused with an error that starts as given.
func (f Format) Rejects(t *testing.T, errorFor map[string]string) {
	t.Helper()
	for text, want := range errorFor {
		if _, err := f.Read(&source.File{Name: "f", Text: text, MaxDepth: 20}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.300s\n got %v\nwant %s", text, err, want)
		}
	}
}

// Fuzz checks that no text makes the reader panic, and that what it accepts survives a round trip.
func (f Format) Fuzz(fuzz *testing.F, seeds ...string) {
	for _, seed := range seeds {
		fuzz.Add(seed)
	}
	fuzz.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			return
		}
		doc, err := f.Read(&source.File{Name: "f", Text: text})
		if err != nil {
			return
		}
		if slices.ContainsFunc(doc.Statements, func(s kb.Term) bool { return !f.Holds(s) }) {
			return
		}
		f.RoundTrip(t, doc.Statements)
	})
}

// Benchmark measures reading and writing an ontology in the style of the OBO Foundry.
func (f Format) Benchmark(b *testing.B) {
	statements := sample(20_000)
	text := f.Text(b, statements)
	run := func(name string, step func() error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := step(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("read", func() error {
		_, err := f.Read(&source.File{Text: text})
		return err
	})
	run("write", func() error { return f.Write(io.Discard, statements) })
}

func sample(classes int) []kb.Term {
	const namespace = "http://example.org/obo/"
	name := func(kind kb.Kind, i int) kb.Term { return kb.Leaf(kind, fmt.Sprintf("%sEX_%07d", namespace, i)) }
	partOf, definition := kb.Leaf(kb.ObjectProperty, namespace+"part_of"), kb.Leaf(kb.AnnotationProperty, namespace+"definition")
	statements := []kb.Term{kb.New(kb.Prefix, kb.Leaf(kb.Text, "obo"), kb.Leaf(kb.IRI, namespace))}
	for i := range classes {
		class, label := name(kb.Class, i), kb.StringLiteral(fmt.Sprint("process number ", i), "en")
		text := kb.StringLiteral(fmt.Sprint("Any process that starts with step ", i, " and ends in a change of the state of a cell."), "")
		statements = append(statements,
			kb.New(kb.Declaration, class),
			kb.New(kb.SubClassOf, class, name(kb.Class, i/2)),
			kb.New(kb.SubClassOf, class, kb.New(kb.ObjectSomeValuesFrom, partOf, name(kb.Class, i/3))),
			kb.New(kb.AnnotationAssertion, kb.Label, name(kb.IRI, i), label),
			kb.Annotate(kb.New(kb.AnnotationAssertion, definition, name(kb.IRI, i), text), kb.New(kb.Annotation, kb.Label, label)))
	}
	return statements
}
