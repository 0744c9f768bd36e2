package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Pairs returns the conclusions about some classes in the result of a classification.
func (k *KB) Pairs(ctx context.Context, result int, classes []kb.Term) ([]kb.Term, error) {
	if len(classes) == 0 {
		return nil, nil
	}
	texts, err := k.queries.HierarchyPairs(ctx, k.Name, result, each(each(classes, kb.Term.Text), storedIRI), k.id)
	if err != nil {
		return nil, err
	}
	return parseAll(texts)
}

// Used returns those of some entities that occur in a revision.
func (k *KB) Used(ctx context.Context, revision Revision, entities []kb.Term) ([]kb.Term, error) {
	if len(entities) == 0 {
		return nil, nil
	}
	uses, err := k.uses(ctx, revision, each(entities, kb.Term.Text))
	return slices.DeleteFunc(slices.Clone(entities), func(e kb.Term) bool { return uses[e.Text()][e.Kind()] == 0 }), err
}

// AxiomsAbout returns the logical statements of a revision that mention some names. It has to look at the statements
// of all boxes that do, and counts those. If they are more than most, it returns none.
func (k *KB) AxiomsAbout(ctx context.Context, revision Revision, names []kb.Term, most int) (statements []kb.Term, count int, err error) {
	texts, err := k.queries.TermAxioms(ctx, most+1, k.id, each(each(names, kb.Term.Text), termKey), revision.Number)
	if err != nil {
		return nil, 0, err
	}
	count = len(texts)
	statements, err = parseAll(slices.DeleteFunc(texts, func(text string) bool { return text == "" }))
	return statements, count, err
}

// Pack returns a compact form of some statements, from which [Unpack] reads them in the same order.
func Pack(statements []kb.Term) []byte { return encodePack(kb.Change{Added: statements}) }

// Unpack reads what [Pack] wrote.
func Unpack(data []byte) ([]kb.Term, error) {
	change, err := decodePack(data)
	return change.Added, err
}
