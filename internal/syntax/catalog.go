package syntax

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// catalogName is what Protégé calls the catalog that it keeps beside an ontology.
const catalogName = "catalog-v001.xml"

// A catalog is an OASIS XML catalog: it says where the files of IRIs are.
type catalog struct {
	entries []catalogEntry
	next    []*catalog
	busy    bool // being searched; catalogs may name each other
}

type catalogEntry struct {
	name, target string
	isPrefix     bool
	base         location
}

// A catalogElement is any element of a catalog file.
type catalogElement struct {
	XMLName  xml.Name
	Base     string           `xml:"base,attr"`
	Name     string           `xml:"name,attr"`
	SystemID string           `xml:"systemId,attr"`
	URI      string           `xml:"uri,attr"`
	Start    string           `xml:"uriStartString,attr"`
	Rewrite  string           `xml:"rewritePrefix,attr"`
	Catalog  string           `xml:"catalog,attr"`
	Children []catalogElement `xml:",any"`
}

func (l *loader) catalog(path string) (*catalog, error) {
	at := location{path: path}
	if c := l.catalogs[l.key(at)]; c != nil {
		return c, nil
	}
	name, data, err := readPath(l.ctx, path, l.options)
	if err != nil {
		return nil, err
	}
	root, err := parseCatalog(name, data)
	if err != nil {
		return nil, err
	}
	l.catalogsRead = append(l.catalogsRead, File{Path: path, Role: CatalogFile, Data: data})
	c := &catalog{}
	l.catalogs[l.key(at)] = c
	return c, l.addEntries(c, root, at)
}

func parseCatalog(name string, data []byte) (*catalogElement, error) {
	text, _, err := decode(name, data, "")
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var root catalogElement
	err = decoder.Decode(&root)
	if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
		line, column := decoder.InputPos()
		return nil, &source.Error{File: name, Line: line, Column: column, Cause: "this catalog is not well-formed XML: " + fault.Msg}
	}
	if err != nil || root.XMLName.Local != "catalog" {
		return nil, errorIn(name, "this is not an XML catalog")
	}
	return &root, nil
}

func (l *loader) addEntries(c *catalog, e *catalogElement, base location) error {
	if at, ok := base.resolve(e.Base); ok && e.Base != "" {
		base = at
	}
	switch e.XMLName.Local {
	case "uri", "system":
		c.entries = append(c.entries, catalogEntry{name: e.Name + e.SystemID, target: e.URI, base: base})
	case "rewriteURI":
		c.entries = append(c.entries, catalogEntry{name: e.Start, target: e.Rewrite, isPrefix: true, base: base})
	case "nextCatalog":
		if at, _ := base.resolve(e.Catalog); l.isFile(at) {
			next, err := l.catalog(at.path)
			if err != nil {
				return err
			}
			c.next = append(c.next, next)
		}
	}
	for i := range e.Children {
		if err := l.addEntries(c, &e.Children[i], base); err != nil {
			return err
		}
	}
	return nil
}

// lookUp returns where the catalog maps an IRI: by whole names, then by the longest prefix, then by further catalogs.
func (c *catalog) lookUp(iri string) []location {
	if c.busy {
		return nil
	}
	c.busy = true
	defer func() { c.busy = false }()
	matches := slices.DeleteFunc(slices.Clone(c.entries), func(e catalogEntry) bool {
		return e.name != iri && (!e.isPrefix || !strings.HasPrefix(iri, e.name))
	})
	slices.SortStableFunc(matches, func(a, b catalogEntry) int { return len(b.name) - len(a.name) })
	var found []location
	for _, e := range matches {
		if at, ok := e.base.resolve(e.target + iri[len(e.name):]); ok {
			found = append(found, at)
		}
	}
	for _, next := range c.next {
		if len(found) == 0 {
			found = next.lookUp(iri)
		}
	}
	return found
}
