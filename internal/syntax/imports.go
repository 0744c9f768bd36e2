package syntax

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A loader gathers the files that the user named and, breadth first, those that they import.
type loader struct {
	ctx     context.Context
	options Options

	documents []*document
	named     int                  // how many of them the user named; these come first
	byIRI     map[string]*document // by the IRIs that lead to them
	opened    map[string]*document // by [loader.key]; also neighbours that were only looked at
	catalogs  map[string]*catalog
	failed    map[location]error

	catalogsRead []File
	missing      []missingImport

	stored   map[string][]kb.Term // the imported statements of [Options.Stored], by IRI
	borrowed []kb.Term            // those of them that stand in for files
}

func newLoader(ctx context.Context, options Options) *loader {
	options.MaxSize = cmp.Or(options.MaxSize, DefaultMaxSize)
	return &loader{ctx: ctx, options: options, byIRI: map[string]*document{}, opened: map[string]*document{}, catalogs: map[string]*catalog{}, failed: map[location]error{}}
}

func (l *loader) openNamed(path string) error {
	at := location{path: path}
	if l.opened[l.key(at)] != nil {
		return nil
	}
	name, data, err := l.options.ReadRaw(l.ctx, path)
	if err != nil {
		return err
	}
	d, err := l.open(name, data, at, l.options)
	if err != nil {
		return err
	}
	for _, other := range l.documents {
		d.sees, other.sees = append(d.sees, other), append(other.sees, d)
	}
	d.at, d.base, l.opened[l.key(at)] = at, at, d
	l.documents, l.named = append(l.documents, d), l.named+1
	return nil
}

// openImport reads an import by itself, so that it means the same whoever imports it.
func (l *loader) openImport(at location) (*document, error) {
	if d := l.opened[l.key(at)]; d != nil {
		return d, nil
	}
	if err := l.failed[at]; err != nil { // a server that has asked for a pause is not asked again
		return nil, err
	}
	data, from, err := at.read(l.ctx, l.options)
	if err != nil {
		l.failed[at] = err
		return nil, err
	}
	options := l.options
	if options.Known, options.NewIRI, options.Skip = nil, nil, 0; charset.IsEvident(data) {
		options.Encoding = ""
	}
	d, err := l.open(at.String(), data, from, options)
	if err != nil {
		return nil, err
	}
	d.at, d.base, l.opened[l.key(at)] = at, from, d
	return d, nil
}

func (l *loader) followImports() error {
	if l.options.Imports == KeepImports {
		return l.consultImports()
	}
	if l.options.Catalog != "" {
		if _, err := l.catalog(l.options.Catalog); err != nil {
			return err
		}
	}
	for i := 0; i < len(l.documents); i++ {
		d := l.documents[i]
		iris := d.imports()
		if len(iris) > 0 && l.options.Imports == IgnoreImports {
			d.warnAt(importOf(iris[0]), "%s left out, as --ignore-imports asks: <%s>", counted(len(iris), "import is", "imports are"), strings.Join(iris, ">, <"))
			continue
		}
		for _, iri := range iris {
			if err := l.follow(d, iri); err != nil {
				return err
			}
		}
	}
	return l.reportMissing()
}

// consultImports reads the imports for what they declare, where a named file's format needs that. One that cannot be read stops nothing.
func (l *loader) consultImports() error {
	if !slices.ContainsFunc(l.documents, func(d *document) bool { return d.format != "ofn" && d.format != "owx" }) {
		return nil
	}
	warnings := make([][]string, l.named)
	for i, d := range l.documents {
		warnings[i] = slices.Clip(d.warnings)
	}
	for i := 0; i < len(l.documents); i++ {
		for _, iri := range l.documents[i].imports() {
			if err := l.follow(l.documents[i], iri); err != nil && i < l.named {
				warnings[i] = append(warnings[i], fmt.Sprintf("%v; so what the import <%s> declares is not known", err, iri))
			}
		}
	}
	if l.documents, l.borrowed = l.documents[:l.named], nil; l.ctx.Err() != nil {
		return l.ctx.Err()
	}
	for i, d := range l.documents {
		d.warnings = warnings[i]
	}
	clear(l.byIRI)
	return nil
}

func importOf(iri string) kb.Term { return kb.New(kb.Import, kb.Leaf(kb.IRI, iri)) }

func (l *loader) follow(importer *document, iri string) error {
	if len(l.byIRI) == 0 { // the first import: only now do the names of the named files matter
		for _, d := range l.documents {
			l.answerTo(d, d.name())
		}
	}
	d := l.byIRI[iri]
	if d == nil {
		search := &search{loader: l, importer: importer, iri: iri}
		found, err := search.find()
		if err != nil {
			return err
		}
		if found == nil {
			return l.borrow(importer, iri, search.notes)
		}
		d = l.admit(found, importer, iri)
		l.byIRI[iri] = d
	}
	importer.sees = append(importer.sees, d)
	return nil
}

func (l *loader) answerTo(d *document, name kb.Term) {
	for _, iri := range name.Args() {
		if l.byIRI[iri.Text()] == nil {
			l.byIRI[iri.Text()] = d
		}
	}
}

// admit adds a document that was found for an import, unless it is there already.
func (l *loader) admit(found, importer *document, iri string) *document {
	if slices.Contains(l.documents, found) {
		return found
	}
	name := found.name()
	// A cycle may lead back to an older copy of a named file, as when that file is an export.
	if name != 0 && importer.importedAs != "" {
		if d := l.byIRI[name.Arg(0).Text()]; d != nil && d.importedAs == "" {
			return d
		}
	}
	found.importedAs = iri
	l.documents = append(l.documents, found)
	l.answerTo(found, name)
	return found
}

// borrow takes an import that no file answers to from the stored knowledge base, with all that it imports there.
func (l *loader) borrow(importer *document, iri string, notes []string) error {
	if err := l.loadStored(); err != nil {
		return err
	}
	if l.stored[iri] == nil {
		l.missing = append(l.missing, missingImport{importer, iri, notes})
		return nil
	}
	importer.warnAt(importOf(iri), "no file was found for the import <%s>, so it stays as it was committed", iri)
	d := &document{content: &source.Document{}}
	for queue := []string{iri}; len(queue) > 0; queue = queue[1:] {
		statements := l.stored[queue[0]]
		if statements == nil || l.byIRI[queue[0]] != nil {
			continue
		}
		l.byIRI[queue[0]], d.content.Statements = d, append(d.content.Statements, statements...)
		for _, s := range statements {
			if s.Arg(1).Kind() == kb.Import {
				queue = append(queue, s.Arg(1).Arg(0).Text())
			}
		}
	}
	importer.sees, l.borrowed = append(importer.sees, d), append(l.borrowed, d.content.Statements...)
	return nil
}

func (l *loader) loadStored() error {
	if l.stored != nil || l.options.Stored == nil {
		return nil
	}
	base, err := l.options.Stored()
	if err != nil {
		return fmt.Errorf("looking for stored imports: %w", err)
	}
	l.stored = importsOf(base.Statements(kb.AllBoxes))
	return nil
}

// importsOf groups imported statements by the IRI under which they were imported, and also by their ontology's own.
func importsOf(statements []kb.Term) map[string][]kb.Term {
	groups := map[string][]kb.Term{}
	var names []kb.Term
	for _, s := range statements {
		if s.Kind() == kb.Imported {
			groups[s.Arg(0).Text()] = append(groups[s.Arg(0).Text()], s)
			if s.Arg(1).Kind() == kb.Ontology {
				names = append(names, s)
			}
		}
	}
	slices.SortFunc(names, kb.Compare)
	for _, s := range names {
		for _, iri := range s.Arg(1).Args() {
			if groups[iri.Text()] == nil {
				groups[iri.Text()] = groups[s.Arg(0).Text()]
			}
		}
	}
	return groups
}

// foundImports is the origin of statements that no file has.
var foundImports = kb.Leaf(kb.IRI, "urn:kbctl:found")

// withFoundImports records the imports that were found but would pass for missing: those with no name and no axioms,
// and those that are another file under a second IRI.
func (l *loader) withFoundImports(base *kb.Base) *kb.Base {
	var names []kb.Term
	for _, declaration := range source.MissingImports(base) {
		if iri := declaration.Arg(0); l.byIRI[iri.Text()] != nil {
			names = append(names, kb.New(kb.Imported, foundImports, kb.New(kb.Ontology, iri)))
		}
	}
	return base.Apply(kb.Change{Added: names})
}
