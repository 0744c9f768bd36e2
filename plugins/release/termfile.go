package release

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A comment starts at a # that begins a word, since IRIs have them too.
var comment = source.Pattern(`(^|\s)#.*`)

// readTerms reads a list of terms, one a line. A list often serves for several ontologies, so a line that
// names nothing in this one gets a warning; that all do is an error.
func readTerms(file plugins.File, base *kb.Base) (terms []kb.Term, warnings []string, err error) {
	text, warning, err := charset.Decode(file.Name, file.Data, file.Encoding)
	if err != nil {
		return nil, nil, err
	} else if warning != nil {
		warnings = append(warnings, warning.Error())
	}
	index := names.New(base)
	var missing []*source.Error
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		entry := strings.TrimSpace(comment().ReplaceAllString(line, ""))
		if entry == "" {
			continue
		}
		iri, err := index.Find(strings.TrimSpace(line), names.Any) // a label may have a # in it
		if len(index.Entities(iri)) == 0 {
			iri, err = index.Find(entry, names.Any)
		}
		if found := index.Entities(iri); len(found) > 0 {
			terms = append(terms, found...)
			continue
		}
		fault := &source.Error{File: file.Name, Line: i + 1, Column: 1, Cause: "the ontology has no term " + source.Excerpt(entry)}
		if err != nil {
			fault.Cause = index.WithHint(err).Error()
		}
		if _, unknown := errors.AsType[*names.Unknown](err); err != nil && !unknown && !strings.Contains(entry, ":") {
			return nil, nil, fault // several terms have this label
		}
		missing = append(missing, fault)
	}
	switch {
	case len(terms)+len(missing) == 0:
		return nil, nil, &source.Error{File: file.Name, Cause: "the file lists no term"}
	case len(terms) == 0:
		return nil, nil, missing[0]
	}
	const shown = 10
	for _, fault := range missing[:min(shown, len(missing))] {
		warnings = append(warnings, fault.Error())
	}
	if len(missing) > shown {
		warnings = append(warnings, fmt.Sprintf("%s: %d more terms are not in the ontology", file.Name, len(missing)-shown))
	}
	return kb.Signature(terms...), warnings, nil
}
