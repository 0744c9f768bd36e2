package edit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

func rename(_ context.Context, d *draft) error {
	term, err := d.term("old")
	if err != nil {
		return err
	}
	name := d.Values["new"].Text
	iri, err := d.names.IRI(name)
	switch {
	case term.IsBuiltIn():
		return fmt.Errorf("%s belongs to OWL itself", d.Show(term))
	case err != nil:
		return fmt.Errorf("%w; rename changes a term's IRI, and not its label", err)
	case iri == term.Text():
		return nil
	case d.names.Kinds(iri) != 0 || d.names.HasLabel(iri):
		return fmt.Errorf(`%s is taken, by %s; to make two terms one, use "merge"`, name, d.Show(kb.Leaf(kb.IRI, iri)))
	}
	uses := d.uses(term)
	if len(uses) == 0 {
		return fmt.Errorf("only imports use %s, and they are left as they are", d.Show(term))
	}
	// In OBO, a relation with a shorthand takes its IRI from a cross-reference.
	byReference := names.ID(iri) != "" && slices.ContainsFunc(uses, func(s kb.Term) bool { return propertyOf(s, term) == names.Shorthand.Text() })
	for _, s := range uses {
		renamed, property := substitute(local(s), term, iri), propertyOf(s, term)
		if text := textOf(s); text != "" && (text == names.ID(term.Text()) || text == term.Text()) && (property == oboID || property == crossReference && byReference) {
			renamed = withText(renamed, cmp.Or(names.ID(iri), iri))
		}
		d.replace(s, renamed)
	}
	d.renamedTo, d.warnings = iri, append(d.warnings, d.names.Guesses()...)
	return nil
}

// substitute puts another IRI for that of a term, whatever it stands for there.
func substitute(statement, term kb.Term, iri string) kb.Term {
	if refersByID(statement.Bare(), term) {
		statement = withText(statement, cmp.Or(names.ID(iri), iri))
	}
	var visit func(kb.Term) kb.Term
	visit = func(t kb.Term) kb.Term {
		if t.Kind() <= kb.IRI && t.Text() == term.Text() {
			return kb.Leaf(t.Kind(), iri)
		}
		return t.Map(visit)
	}
	return visit(statement)
}
