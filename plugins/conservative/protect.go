package conservative

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func entries(request *plugins.Request) []string {
	return strings.Fields(request.Values["protect"].Text)
}

// protection returns the test for the names that the entries protect, or nil if there are none, and so all are protected.
func protection(entries []string, old *kb.Base) (func(kb.Term) bool, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	var imported kb.Set
	var prefixes []string
	iris := map[string]bool{}
	for _, entry := range entries {
		iri := strings.TrimSuffix(strings.TrimPrefix(entry, "<"), ">")
		switch prefix, isPrefix := strings.CutSuffix(iri, "*"); {
		case entry == "imports":
			for _, name := range importedNames(old) {
				imported.Add(name)
			}
		case iri != "*" && !strings.Contains(iri, ":"):
			return nil, fmt.Errorf("cannot protect %q: give \"imports\", an IRI prefix ending in *, or the full IRI of a term", entry)
		case isPrefix:
			prefixes = append(prefixes, prefix)
		default:
			iris[iri] = true
		}
	}
	return func(name kb.Term) bool {
		return imported.Has(name) || iris[name.Text()] ||
			slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name.Text(), prefix) })
	}, nil
}

func importedNames(base *kb.Base) []kb.Term {
	return kb.Signature(slices.DeleteFunc(base.Statements(kb.LogicalBoxes|kb.DeclarationBox),
		func(s kb.Term) bool { return s.Kind() != kb.Imported })...)
}

// idleEntries warns of the entries that protect nothing, since a slip in one would let any change pass.
func idleEntries(request *plugins.Request) (warnings []string) {
	if len(entries(request)) == 0 {
		return nil
	}
	names := slices.DeleteFunc(kb.Signature(request.Base.Axioms(kb.TBox|kb.RBox)...), kb.Term.IsBuiltIn)
	for _, entry := range entries(request) {
		if protected, err := protection([]string{entry}, request.Base); err == nil && !slices.ContainsFunc(names, protected) {
			warnings = append(warnings, fmt.Sprintf("%q protects nothing: it matches no term in the axioms of the old version", entry))
		}
	}
	return warnings
}
