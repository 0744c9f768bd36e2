// Package results writes what a query gives, in the W3C's formats and in two for spreadsheets.
package results

import (
	"bufio"
	"io"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Result is a table, which is computed while it is read. An error comes last.
type Result struct {
	Kind     Kind
	Columns  []string
	Rows     iter.Seq2[[]term.Term, error]
	Prefixes source.Prefixes
}

// A Kind is what the rows of a result are.
type Kind int

// The kinds.
const (
	Solutions Kind = iota
	Boolean        // one row, with an xsd:boolean
	Graph          // subject, predicate and object
)

// A Format is a way to write results.
type Format struct {
	Name, MediaType string
	// OnlyGraphs marks the syntaxes of RDF. The others write a graph as a table of three columns.
	OnlyGraphs bool
	// Defused formats depart from the standard of their media type, so that a spreadsheet sees no formula.
	Defused bool

	write func(w *bufio.Writer, r Result) error
}

// Formats are all there are, those to prefer first.
var Formats = []Format{
	{Name: "json", MediaType: "application/sparql-results+json", write: writeJSON},
	{Name: "xml", MediaType: "application/sparql-results+xml", write: writeXML},
	{Name: "w3c-csv", MediaType: "text/csv", write: csv.write},
	{Name: "w3c-tsv", MediaType: "text/tab-separated-values", write: tsv.write},
	{Name: "csv", MediaType: "text/csv", Defused: true, write: csv.writeDefused},
	{Name: "tsv", MediaType: "text/tab-separated-values", Defused: true, write: tsv.writeDefused},
	{Name: "ttl", MediaType: "text/turtle", OnlyGraphs: true, write: writeTurtle},
	{Name: "nt", MediaType: "application/n-triples", OnlyGraphs: true, write: writeNTriples},
	{Name: "rdf", MediaType: "application/rdf+xml", OnlyGraphs: true, write: writeRDFXML},
}

// Named returns the format of a name.
func Named(name string) (Format, bool) {
	if i := slices.IndexFunc(Formats, func(f Format) bool { return f.Name == name }); i >= 0 {
		return Formats[i], true
	}
	return Format{}, false
}

// Write streams a result. After an error the output is cut short, or was never begun.
func (f Format) Write(w io.Writer, r Result) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := f.write(buffer, r); err != nil {
		return err
	}
	return buffer.Flush()
}

// put writes texts. A buffer remembers a failure, which [each] asks for.
func put(w *bufio.Writer, texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

// each writes the rows, until there is an error.
func each(w *bufio.Writer, r Result, write func(row []term.Term) error) error {
	for row, err := range r.Rows {
		if err == nil {
			err = write(row)
		}
		if err == nil {
			_, err = w.Write(nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
