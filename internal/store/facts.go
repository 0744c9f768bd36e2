package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// Facts looks up the ABox of a revision individual by individual, for as long as that is quicker than loading it.
type Facts struct {
	// Special has the facts that say more than a class name, a link or a value of named individuals.
	Special []kb.Term

	kb       *KB
	revision Revision
	budget   int
}

// Facts returns nil if the revision has more than plain OWL.
func (k *KB) Facts(ctx context.Context, revision Revision) (*Facts, error) {
	uses, err := k.uses(ctx, revision, []string{index.Anywhere})
	if err != nil || revision.Number == 0 || uses[index.Anywhere].BeyondOWL() > 0 {
		return nil, err
	}
	f := &Facts{kb: k, revision: revision, budget: worthLookingUp(revision)}
	f.Special, err = f.filedUnder(ctx, index.Anywhere)
	return f, err
}

// About returns the facts that mention some named individuals, unless those are too many.
func (f *Facts) About(ctx context.Context, individuals []kb.Term) (facts []kb.Term, found bool, err error) {
	const perQuery = 10 // a query costs about as much as so many statements
	uses, err := f.kb.uses(ctx, f.revision, each(individuals, kb.Term.Text))
	for _, count := range uses {
		f.budget -= count.Facts() + perQuery
	}
	if f.budget < 0 || err != nil {
		return nil, false, err
	}
	for iri := range uses {
		more, err := f.filedUnder(ctx, iri)
		if err != nil {
			return nil, false, err
		}
		facts = append(facts, more...)
	}
	return facts, true, nil
}

func (f *Facts) filedUnder(ctx context.Context, iri string) ([]kb.Term, error) {
	texts, err := f.kb.queries.TermStatements(ctx, f.kb.id, storedIRI(iri), f.revision.Number)
	if err != nil {
		return nil, err
	}
	statements, err := parseAll(texts)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(statements, func(s kb.Term) bool { return s.Box() != kb.ABox }), nil
}
