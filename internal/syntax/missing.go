package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A missingImport is one for which no file was found.
type missingImport struct {
	importer *document
	iri      string
	notes    []string // near misses
}

// reportMissing names all the imports that are still missing, once each, in one error or one warning.
func (l *loader) reportMissing() error {
	var missing []missingImport
	var iris []string
	for _, m := range l.missing {
		if d := l.byIRI[m.iri]; d != nil { // a file that was found later answers to it
			m.importer.sees = append(m.importer.sees, d)
		} else if !slices.Contains(iris, m.iri) {
			missing, iris = append(missing, m), append(iris, m.iri)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	if l.options.IgnoreMissing {
		missing[0].importer.warnAt(importOf(iris[0]), "%s not found, and left out as --ignore-missing-imports asks: <%s>",
			counted(len(iris), "import is", "imports are"), strings.Join(iris, ">, <"))
		return nil
	}
	faults := make([]error, len(missing))
	for i, m := range missing {
		faults[i] = m.importer.errorAt(importOf(m.iri), "cannot find the import <%s>%s", m.iri, strings.Join(m.notes, ""))
	}
	if len(faults) == 1 {
		return fmt.Errorf("%w; put its file beside this one, map it in %s or with --catalog, download it with --fetch-imports, "+
			"or go on without it with --ignore-missing-imports or --ignore-imports", faults[0], catalogName)
	}
	return fmt.Errorf("%w\n%d imports are missing. Put their files beside those that import them, map them in %s or with --catalog, "+
		"download them with --fetch-imports, or go on without them with --ignore-missing-imports", errors.Join(faults...), len(faults), catalogName)
}
