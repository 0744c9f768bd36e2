package syntax

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/detect"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// readings counts the calls of [ReadQuads], so that no two share a blank node.
var readings atomic.Int64

// ReadQuads reads a file of RDF strictly by the W3C's grammar, with no mapping to OWL. The extension tells the syntax, or
// the content where the extension leaves it open. The base "" is the file's own address.
func ReadQuads(ctx context.Context, path, base string, options Options) (quads iter.Seq[rdf.Quad], warnings []string, err error) {
	l := newLoader(ctx, options)
	if base = cmp.Or(base, addressOf(path)); !iri.IsAbsolute(base) || !iri.IsWellFormed(base) {
		return nil, nil, fmt.Errorf("the base %s is not an absolute IRI", source.Excerpt(base))
	}
	name, data, err := l.options.ReadRaw(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	text, warnings, err := textOf(name, data, options.Encoding)
	if err != nil {
		return nil, nil, err
	}
	candidates, err := syntaxesOf(name, text)
	if err != nil {
		return nil, nil, err
	}
	if candidates[0] == "rdf" {
		text = charset.WithNewlines(text, "rdf")
	}
	d := &document{file: &source.File{
		Name: name, Text: text, Strict: true, Base: base,
		MaxDepth: options.MaxDepth, MaxExpansion: options.MaxExpansion, Context: l.contextsOf(location{path: path}),
	}}
	if err := d.readAsOneOf(candidates); err != nil {
		return nil, nil, detect.Explain(d.file, err)
	}
	for _, w := range d.graph.Warnings() {
		warnings = append(warnings, w.Error())
	}
	return d.graph.Quads(fmt.Sprintf("f%db", readings.Add(1))), condensed(warnings), nil
}

// syntaxesOf returns the syntaxes of RDF that a file may be in.
func syntaxesOf(name, text string) ([]string, error) {
	hint := FormatOf(name)
	if f, err := formatNamed(hint); err == nil && f.parse != nil && !strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".owl") {
		return []string{hint}, nil
	}
	candidates, err := detect.Formats(name, text, "ttl")
	if err != nil {
		return nil, err
	}
	if f, err := formatNamed(candidates[0]); err != nil || f.parse == nil {
		return nil, source.ErrorIn(name, "this is in the format %s, which has no triples; convert it, or read it as an ontology", candidates[0])
	}
	return candidates, nil
}

func addressOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// Triples returns the triples of a knowledge base as an export in Turtle has them, with its imports merged if asked.
// Conclusions are plain axioms here. A triple may come twice.
func Triples(base *kb.Base, mergeImports bool) iter.Seq[rdf.Quad] {
	statements := selected(base, mergeImports)
	for i, s := range statements {
		if s.Kind() == kb.Inferred {
			statements[i] = s.Arg(0)
		}
	}
	held, unheld := (&format{holds: rdf.Holds}).divide(statements)
	for _, s := range unheld {
		held = append(held, carried(s))
	}
	return rdf.Triples(held)
}
