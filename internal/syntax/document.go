package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/detect"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A document is one file on its way to becoming statements. An RDF file waits as a graph until its imports are read.
type document struct {
	data     []byte
	file     *source.File
	format   string
	graph    *rdf.Graph
	content  *source.Document
	warnings []string

	at         location
	base       location    // of its references, which differs after a redirect
	importedAs string      // the IRI by which it was first reached; empty for a file that the user named
	sees       []*document // those whose declarations it may rely on
}

// open tells the encoding and the format of a file, and reads it as far as can be done alone.
func (l *loader) open(name string, data []byte, at location, options Options) (*document, error) {
	text, warnings, err := textOf(name, data, options.Encoding)
	if err != nil {
		return nil, err
	}
	candidates, err := detect.Formats(name, text, FormatOf(name))
	if err != nil {
		return nil, err
	}
	d := &document{data: data, warnings: warnings, file: &source.File{
		Name: name, Text: charset.WithNewlines(text, candidates[0]),
		MaxDepth: options.MaxDepth, MaxExpansion: options.MaxExpansion, Known: options.Known, Skip: options.Skip, Former: options.former,
		Context: l.contextsOf(at), NewIRI: options.NewIRI,
	}}
	if err := d.readAsOneOf(candidates); err != nil {
		return nil, detect.Explain(d.file, err)
	}
	return d, nil
}

func textOf(name string, data []byte, encoding string) (text string, warnings []string, err error) {
	if err := detect.NotBinary(name, data); err != nil {
		return "", nil, err
	}
	text, warning, err := charset.Decode(name, data, encoding)
	if warning != nil {
		warnings = []string{warning.Error()}
	}
	return text, warnings, err
}

// readAsOneOf takes the first format that fits. If none does, the one that got furthest has the best error.
func (d *document) readAsOneOf(candidates []string) (best error) {
	hint := FormatOf(d.file.Name)
	for _, name := range candidates {
		f, err := formatNamed(name)
		switch {
		case err != nil:
		case f.parse != nil:
			d.graph, err = f.parse(d.file)
		default:
			d.content, err = f.read(d.file)
		}
		if err == nil && best != nil && d.graph == nil && !slices.ContainsFunc(d.statements().Statements, func(s kb.Term) bool { return s.Kind() != kb.Prefix }) {
			return best // a file that is cut short after its prefixes is no empty ontology
		}
		if err == nil {
			d.format = name
			return nil
		}
		if best == nil || hint == name && lineOf(err) >= lineOf(best) || lineOf(err) > lineOf(best) && hint != candidates[0] {
			best = err
		}
	}
	return best
}

func lineOf(err error) int {
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return fault.Line
	}
	return 0
}

// imports returns the IRIs that the document imports, in an order that does not depend on its format.
func (d *document) imports() []string {
	var iris []string
	if d.content == nil {
		iris = d.graph.Imports()
	} else {
		for _, s := range d.content.Statements {
			if s.Kind() == kb.Import {
				iris = append(iris, s.Arg(0).Text())
			}
		}
	}
	for i := range iris {
		iris[i] = iri.Mend(iris[i])
	}
	slices.Sort(iris)
	return slices.Compact(iris)
}

// statements returns what the document says when it is read alone.
func (d *document) statements() *source.Document {
	if d.content != nil {
		return d.content
	}
	alone, _ := d.graph.Document(nil) // a fault will show when it is read in earnest
	return cmp.Or(alone, &source.Document{})
}

// name returns the document's Ontology statement, or zero.
func (d *document) name() kb.Term {
	if d.content == nil {
		return d.graph.Name()
	}
	statements := d.content.Statements
	if i := slices.IndexFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Ontology }); i >= 0 {
		return statements[i]
	}
	return 0
}

// errorAt returns an error at the given statement.
func (d *document) errorAt(statement kb.Term, format string, args ...any) error {
	content := d.statements()
	if i := slices.Index(content.Statements, statement); i >= 0 {
		return d.file.Errorf(content.Offsets[i], format, args...)
	}
	return source.ErrorIn(d.file.Name, format, args...)
}

func (d *document) warnAt(statement kb.Term, format string, args ...any) {
	d.warnings = append(d.warnings, d.errorAt(statement, format, args...).Error())
}

// entities returns those that other documents may use without declaring them.
func (d *document) entities() []kb.Term {
	if d.graph != nil {
		return d.graph.Declarations()
	}
	return kb.Signature(d.content.Statements...)
}

// closure returns the other documents that d sees, directly or not.
func (d *document) closure() []*document {
	all, seen := []*document{d}, map[*document]bool{d: true}
	for i := 0; i < len(all); i++ {
		for _, other := range all[i].sees {
			if !seen[other] {
				all, seen[other] = append(all, other), true
			}
		}
	}
	return all[1:]
}

// finish turns the graphs into statements, and restores what each document carries.
func finish(documents []*document) error {
	for _, d := range slices.Backward(documents) { // imports come after the files that lead to them
		if err := d.readWithImports(); err != nil {
			return err
		}
	}
	entities := map[*document][]kb.Term{}
	for _, d := range documents {
		if d.graph == nil {
			continue
		}
		known := kb.Signature(d.file.Known...)
		for _, other := range d.closure() {
			if entities[other] == nil {
				entities[other] = other.entities()
			}
			known = append(known, entities[other]...)
		}
		var err error
		if d.content, err = d.graph.Document(known); err != nil {
			return err
		}
	}
	if err := readSupplements(documents); err != nil {
		return err
	}
	for _, d := range documents {
		if err := restore(d.content); err != nil {
			return err
		}
		d.checkNames()
	}
	return nil
}

// relabel gives each anonymous individual of the document the label that f returns for its own.
func (d *document) relabel(f func(individual kb.Term) string) {
	var renamed func(t kb.Term) kb.Term
	renamed = func(t kb.Term) kb.Term {
		if t.Kind() == kb.AnonymousIndividual {
			return kb.Leaf(kb.AnonymousIndividual, f(t))
		}
		return t.Map(renamed)
	}
	for i, s := range d.content.Statements {
		if source.HasAnonymous(s) {
			d.content.Statements[i] = renamed(s)
		}
	}
}

// keepApart relabels anonymous individuals, since a label means nothing outside its own file. Those of an import
// are marked by its IRI, so they never change with the importer. The others change only where two files clash.
func keepApart(documents []*document) {
	if len(documents) == 1 {
		return
	}
	owners := map[kb.Term]*document{}
	for n, d := range documents {
		suffix := d.labelSuffix(n)
		d.relabel(func(individual kb.Term) string {
			if owner := owners[individual]; d.importedAs != "" || owner != nil && owner != d {
				return individual.Text() + suffix
			}
			owners[individual] = d
			return individual.Text()
		})
	}
}

// labelSuffix returns what [keepApart] adds to a label in the document, which is the nth from zero.
func (d *document) labelSuffix(n int) string {
	if d.importedAs != "" {
		return fmt.Sprintf("-%08x", crc32.ChecksumIEEE([]byte(d.importedAs)))
	}
	return fmt.Sprint("-", n+1)
}
