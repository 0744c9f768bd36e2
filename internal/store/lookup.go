package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// AboutAny returns the statements of a revision that mention any of some IRIs, unless loading all of it would be about as quick.
func (k *KB) AboutAny(ctx context.Context, revision Revision, iris []string) (statements []kb.Term, ok bool, err error) {
	most := worthLookingUp(revision)
	texts, err := k.queries.TermsStatements(ctx, k.id, each(iris, termKey), revision.Number, most+1)
	if err != nil || len(texts) > most {
		return nil, false, err
	}
	statements, err = parseAll(texts)
	return statements, true, err
}

// Describing is [KB.Naming] with the definitions and deprecations too.
func (k *KB) Describing(ctx context.Context, revision Revision, iris []string) (statements []kb.Term, err error) {
	terms, err := k.terms(ctx, revision, iris)
	for _, t := range terms {
		statements = slices.Concat(statements, t.Naming(), t.Sources)
	}
	return statements, err
}

// Sharing returns the IRIs that have had, on whatever branch, a label, definition or exact synonym that one of
// some statements gives, and perhaps a few more.
func (k *KB) Sharing(ctx context.Context, statements []kb.Term) ([]string, error) {
	var buckets []string
	wanted := map[string]bool{}
	for _, s := range statements {
		if digest, ok := index.DigestOf(s); ok {
			buckets, wanted[digest.Word()] = append(buckets, digest.Bucket()), true
		}
	}
	if len(buckets) == 0 {
		return nil, nil
	}
	return k.spelt(ctx, buckets, func(word string) bool { return wanted[word] })
}
