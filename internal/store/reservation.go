package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

// Unused returns those of some IRIs that no revision of any branch mentions, and that are not reserved.
func (k *KB) Unused(ctx context.Context, iris []string) ([]string, error) {
	taken, err := k.queries.TermsTaken(ctx, k.id, each(iris, termKey))
	iris = slices.Clone(iris)
	for _, n := range taken {
		iris[n-1] = ""
	}
	return slices.DeleteFunc(iris, func(iri string) bool { return iri == "" }), explain(err)
}

// Minting returns the knowledge base for one write, which fails with [ErrMoved] unless some IRIs are still unused.
// A write that leaves its change waiting, and so in no revision, must reserve them.
func (k *KB) Minting(iris []string, reserve bool) *KB {
	if len(iris) == 0 {
		return k
	}
	return k.onMandate(func(ctx context.Context, queries *dbsqlc.Queries) error {
		free, err := queries.TermsReserve(ctx, k.id, each(iris, termKey), reserve)
		if err == nil && !free {
			return ErrMoved
		}
		return err
	})
}
