package syntax

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// catalogName is what Protégé calls the catalog that it keeps beside an ontology.
const catalogName = "catalog-v001.xml"

// A catalog is an OASIS XML catalog: it says where the files of IRIs are.
type catalog struct {
	entries   []catalogEntry
	delegates []delegate
	next      []*catalog
	busy      bool // being searched; catalogs may name each other
}

// A match is how an entry's name fits an IRI. The standard tries them in this order.
type match uint8

const (
	byName match = iota
	byPrefix
	bySuffix
)

type catalogEntry struct {
	name, target string
	match        match
	base         location
}

// A delegate is the catalog for the IRIs that start in some way.
type delegate struct {
	start   string
	catalog *catalog
}

// A catalogElement is any element of a catalog file.
type catalogElement struct {
	XMLName      xml.Name
	Base         string           `xml:"base,attr"`
	Name         string           `xml:"name,attr"`
	SystemID     string           `xml:"systemId,attr"`
	URI          string           `xml:"uri,attr"`
	Start        string           `xml:"uriStartString,attr"`
	SystemStart  string           `xml:"systemIdStartString,attr"`
	Suffix       string           `xml:"uriSuffix,attr"`
	SystemSuffix string           `xml:"systemIdSuffix,attr"`
	Rewrite      string           `xml:"rewritePrefix,attr"`
	Catalog      string           `xml:"catalog,attr"`
	Children     []catalogElement `xml:",any"`
}

func (l *loader) catalog(path string) (*catalog, error) {
	at := location{path: path}
	if c := l.catalogs[l.key(at)]; c != nil {
		return c, nil
	}
	name, data, err := l.options.ReadRaw(l.ctx, path)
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

// mapped returns where an IRI's file is, by the user's catalog and then those beside the documents.
func (l *loader) mapped(iri string, documents []*document) ([]location, error) {
	var paths []string
	if l.options.Catalog != "" {
		paths = append(paths, l.options.Catalog)
	}
	for _, d := range documents {
		if at := (location{path: filepath.Join(filepath.Dir(d.at.path), catalogName)}); !d.at.isRemote() && l.isFile(at) {
			paths = append(paths, at.path)
		}
	}
	var targets []location
	for _, path := range paths {
		c, err := l.catalog(path)
		if err != nil {
			return nil, err
		}
		targets = append(targets, c.lookUp(iri)...)
	}
	return targets, nil
}

func parseCatalog(name string, data []byte) (*catalogElement, error) {
	text, _, err := charset.Decode(name, data, "")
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
		return nil, source.ErrorIn(name, "this is not an XML catalog")
	}
	return &root, nil
}

func (l *loader) addEntries(c *catalog, e *catalogElement, base location) error {
	if at, ok := base.resolve(e.Base); ok && e.Base != "" {
		base = at
	}
	switch e.XMLName.Local {
	case "uri", "system":
		c.entries = append(c.entries, catalogEntry{normalized(e.Name + e.SystemID), e.URI, byName, base})
	case "rewriteURI", "rewriteSystem":
		c.entries = append(c.entries, catalogEntry{normalized(e.Start + e.SystemStart), e.Rewrite, byPrefix, base})
	case "uriSuffix", "systemSuffix":
		c.entries = append(c.entries, catalogEntry{normalized(e.Suffix + e.SystemSuffix), e.URI, bySuffix, base})
	case "nextCatalog", "delegateURI", "delegateSystem":
		if at, _ := base.resolve(e.Catalog); l.isFile(at) {
			other, err := l.catalog(at.path)
			if err != nil {
				return err
			}
			if e.XMLName.Local == "nextCatalog" {
				c.next = append(c.next, other)
			} else {
				c.delegates = append(c.delegates, delegate{normalized(e.Start + e.SystemStart), other})
			}
		}
	}
	for i := range e.Children {
		if err := l.addEntries(c, &e.Children[i], base); err != nil {
			return err
		}
	}
	return nil
}

// normalized returns the form in which a catalog compares IRIs (OASIS XML Catalogs 1.1, section 6.3): all but plain ASCII is escaped.
func normalized(name string) string {
	var out strings.Builder
	for i := 0; i < len(name); i++ {
		switch {
		case name[i] == '%' && i+2 < len(name) && iri.IsPlain(name[i:i+3]):
			out.WriteString(strings.ToUpper(name[i : i+3]))
			i += 2
		case iri.IsPlain(name[i : i+1]):
			out.WriteByte(name[i])
		default:
			fmt.Fprintf(&out, "%%%02X", name[i])
		}
	}
	return out.String()
}

// lookUp returns where the catalog maps an IRI: by whole names, the longest prefix and the longest suffix, and failing those by other catalogs.
func (c *catalog) lookUp(name string) []location {
	if c.busy {
		return nil
	}
	c.busy = true
	defer func() { c.busy = false }()
	name = normalized(name)
	matches := slices.DeleteFunc(slices.Clone(c.entries), func(e catalogEntry) bool {
		return e.name != name && (e.match != byPrefix || !strings.HasPrefix(name, e.name)) && (e.match != bySuffix || !strings.HasSuffix(name, e.name))
	})
	slices.SortStableFunc(matches, func(a, b catalogEntry) int { return cmp.Or(cmp.Compare(a.match, b.match), len(b.name)-len(a.name)) })
	var found []location
	for _, e := range matches {
		if e.match == byPrefix {
			e.target += name[len(e.name):]
		}
		if at, ok := e.base.resolve(e.target); ok {
			found = append(found, at)
		}
	}
	delegates := slices.DeleteFunc(slices.Clone(c.delegates), func(d delegate) bool { return !strings.HasPrefix(name, d.start) })
	slices.SortStableFunc(delegates, func(a, b delegate) int { return len(b.start) - len(a.start) })
	for _, d := range delegates {
		if len(found) == 0 {
			found = d.catalog.lookUp(name)
		}
	}
	for _, next := range c.next {
		if len(found) == 0 && len(delegates) == 0 {
			found = next.lookUp(name)
		}
	}
	return found
}
