package source

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// MissingImports returns the import declarations that nothing in the base answers to: no ontology has the IRI as its
// name or version, and no header statement or logical axiom is imported under it.
func MissingImports(base *kb.Base) []kb.Term {
	var imports []kb.Term
	var present kb.Set
	for _, s := range base.Axioms(kb.HeaderBox) {
		switch s.Kind() {
		case kb.Import:
			imports = append(imports, s)
		case kb.Ontology:
			for _, iri := range s.Args() {
				present.Add(iri)
			}
		}
	}
	isPresent := func(declaration kb.Term) bool { return present.Has(declaration.Arg(0)) }
	if imports = slices.DeleteFunc(imports, isPresent); len(imports) == 0 {
		return nil
	}
	for _, s := range base.Statements(kb.HeaderBox | kb.LogicalBoxes) {
		if s.Kind() == kb.Imported {
			present.Add(s.Arg(0))
		}
	}
	imports = slices.DeleteFunc(imports, isPresent)
	slices.SortFunc(imports, kb.Compare)
	return imports
}
