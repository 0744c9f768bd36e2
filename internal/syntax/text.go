package syntax

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Text is a file that is open for editing: it keeps its text, and where each statement stands in it.
type Text struct {
	d       *document
	data    []byte
	options Options
	done    bool
	suffix  string // that the labels of its anonymous individuals may have among those of other files
}

// OpenText reads a file as far as can be done alone; [FinishTexts] does the rest. The data is unpacked, and
// importedAs is "" for a file that the user named.
func OpenText(name string, data []byte, importedAs string, options Options) (*Text, error) {
	if options.Skip = 0; importedAs != "" {
		if options.Known = nil; charset.IsEvident(data) {
			options.Encoding = ""
		}
	}
	d, err := newLoader(context.Background(), options).open(name, data, location{path: name}, options)
	if err != nil {
		return nil, err
	}
	if d.importedAs = importedAs; d.graph != nil {
		d.graph.StartTrace()
	}
	return &Text{d: d, data: data, options: options}, nil
}

// FinishTexts gives the texts that lack it the meaning that they have among the others. No file is looked for: an import that is
// not among the texts is taken from the imported statements among stored, or else left out.
func FinishTexts(texts []*Text, stored []kb.Term) error {
	documents, byIRI := make([]*document, len(texts)), map[string]*document{}
	var unfinished []*document
	for i, t := range texts {
		documents[i], byIRI[t.d.importedAs], t.d.sees, t.suffix = t.d, t.d, nil, t.d.labelSuffix(i)
		if !t.done {
			unfinished = append(unfinished, t.d)
		}
		t.done = true
	}
	var absent map[string][]kb.Term
	for _, d := range documents {
		for _, iri := range d.imports() {
			if byIRI[iri] == nil {
				byIRI[iri] = answering(documents, iri)
			}
			if byIRI[iri] == nil {
				if absent == nil {
					absent = importsOf(stored)
				}
				byIRI[iri] = &document{content: &source.Document{Statements: absent[iri]}}
			}
			d.sees = append(d.sees, byIRI[iri])
		}
		for _, other := range documents {
			if other != d && other.importedAs == "" && d.importedAs == "" {
				d.sees = append(d.sees, other)
			}
		}
	}
	if err := finish(unfinished); err != nil || len(unfinished) == len(documents) {
		return err
	}
	return readSupplements(documents)
}

// answering returns the document whose ontology has the IRI as its name or version, or nil.
func answering(documents []*document, iri string) *document {
	for _, d := range documents {
		if slices.Contains(d.name().Args(), kb.Leaf(kb.IRI, iri)) {
			return d
		}
	}
	return nil
}

// Format returns the name of the text's format.
func (t *Text) Format() string {
	if hint := FormatOf(t.d.file.Name); t.d.format == "ttl" && (hint == "nt" || hint == "nq") {
		return "nt"
	}
	return t.d.format
}

// Trace returns which triples each statement was read from, if the format is one of RDF.
func (t *Text) Trace() *rdf.Trace { return t.d.graph.Trace() }

// Held returns statements as the text's format writes them: some are disguised as annotations, or carried in them.
func (t *Text) Held(statements []kb.Term) ([]kb.Term, error) {
	f, err := formatNamed(t.d.format)
	if err != nil {
		return nil, err
	}
	held, unheld := f.divide(slices.Clone(statements))
	for _, s := range unheld {
		if !mayCarry(s) {
			return nil, fmt.Errorf("%s cannot hold %v", f.name, s)
		}
		held = append(held, carried(s))
	}
	return held, nil
}

// Unmarked returns a statement with the labels that its anonymous individuals have in this text,
// which reading may have marked to keep them apart from those of other files.
func (t *Text) Unmarked(statement kb.Term) kb.Term {
	if statement.Kind() == kb.AnonymousIndividual {
		return kb.Leaf(kb.AnonymousIndividual, strings.TrimSuffix(statement.Text(), t.suffix))
	}
	if !source.HasAnonymous(statement) {
		return statement
	}
	return statement.Map(t.Unmarked)
}

// Document returns the text and its statements, which are not marked as imported.
func (t *Text) Document() *source.Document { return t.d.content }

// Encode returns a text in the encoding that this one has, after its byte-order mark if it has one.
func (t *Text) Encode(text string) ([]byte, error) {
	return charset.Encode(text, t.data, t.options.Encoding, t.d.format == "rdf" || t.d.format == "owx")
}

// Decoded returns the text with the line ends that the file has.
func (t *Text) Decoded() string {
	text, _, _ := charset.Decode("", t.data, t.options.Encoding) // it has been read before
	return text
}
