// Package syntax is the front door to every file format. It unpacks and decodes files, tells their
// format from their content, follows their imports, and writes knowledge bases out again without loss.
package syntax

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/jsonld"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/internal/syntax/obographs"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/omn"
	"github.com/kbctl/kbctl/internal/syntax/owx"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/rdfxml"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// A format is a reader and a writer.
type format struct {
	// name is what --format calls it. It is also an extension.
	name string
	// A format has either read or parse. What triples mean depends on the imports, which are read in between.
	read  func(*source.File) (*source.Document, error)
	parse func(*source.File) (*rdf.Graph, error)
	write func(io.Writer, []kb.Term) error
	// holds reports whether write takes the statement, and read gives it back. Nil holds everything.
	holds func(kb.Term) bool
	// simplify, if not nil, brings an ontology down to what other tools look for in the format. Then writePlain writes it.
	simplify   func([]kb.Term) source.Simplified
	writePlain func(io.Writer, []kb.Term) error
	// partial says that the format holds so little of OWL that writing simplifies without being asked to.
	partial bool
}

var formats = []format{
	{name: "kb", read: kbl.Read, write: kbl.Write},
	{name: "obo", read: obo.Read, write: obo.Write, holds: obo.Holds, simplify: obo.Simplify, writePlain: obo.WritePlain},
	{name: "json", read: obographs.Read, write: obographs.Write, holds: obographs.Holds, simplify: obographs.Simplify, writePlain: obographs.Write, partial: true},
	{name: "ofn", read: ofn.Read, write: ofn.Write, holds: ofn.Holds},
	{name: "omn", read: omn.Read, write: omn.Write, holds: omn.Holds},
	{name: "owx", read: owx.Read, write: owx.Write, holds: owx.Holds},
	{name: "rdf", parse: rdfxml.Parse, write: rdfxml.Write, holds: rdfxml.Holds},
	{name: "ttl", parse: turtle.Parse, write: turtle.Write, holds: turtle.Holds},
	{name: "nt", parse: turtle.ParseNTriples, write: turtle.WriteNTriples, holds: turtle.NTriplesHolds},
	{name: "trig", parse: turtle.ParseTriG, write: turtle.Write, holds: turtle.Holds},
	{name: "nq", parse: turtle.ParseNQuads, write: turtle.WriteNTriples, holds: turtle.NTriplesHolds},
	{name: "jsonld", parse: jsonld.Parse, write: jsonld.Write, holds: jsonld.Holds},
}

// otherExtensions maps the extensions that are not the name of a format to one that is.
var otherExtensions = map[string]string{
	"owl": "rdf", "xml": "rdf", "rdfs": "rdf", "fss": "ofn", "turtle": "ttl", "n3": "ttl", "ntriples": "nt", "nquads": "nq",
}

// Formats returns the names of the formats, in order.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	slices.Sort(names)
	return names
}

// LosslessFormats returns the names of the formats from which all that is written comes back.
func LosslessFormats() []string {
	return slices.DeleteFunc(Formats(), func(name string) bool {
		f, _ := formatNamed(name)
		return f.partial
	})
}

// FormatOf returns the name of the format that a path's extension suggests, ".gz" aside, or "".
func FormatOf(path string) string {
	extension := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
	if slices.Contains(Formats(), extension) {
		return extension
	}
	return otherExtensions[extension]
}

func formatNamed(name string) (*format, error) {
	for i := range formats {
		if formats[i].name == name {
			return &formats[i], nil
		}
	}
	return nil, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(Formats(), ", "))
}
