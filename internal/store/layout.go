package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"math"

	"github.com/jackc/pgx/v5"
)

func layoutHash(layout []byte) string {
	hash := sha256.Sum256(layout)
	return hex.EncodeToString(hash[:])
}

// Layout returns the [Attempt.Layout] of a revision, or nil if it has none.
func (k *KB) Layout(ctx context.Context, revision int) ([]byte, error) {
	layout, err := k.queries.LayoutGet(ctx, k.id, revision)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return layout, err
}

// NearestLayout follows first parents, from a revision itself, to one that has a layout. It returns zero if there is none.
func (k *KB) NearestLayout(ctx context.Context, revision int) (int, error) {
	return k.queries.LayoutNearest(ctx, k.id, revision)
}

// LayoutStart returns at most the first size bytes of the layout that a revision has.
func (k *KB) LayoutStart(ctx context.Context, revision, size int) ([]byte, error) {
	return k.queries.LayoutStart(ctx, int32(min(size, math.MaxInt32)), k.id, revision)
}

// Layouts follows first parents, from a revision itself, and returns the first few layouts by their revisions.
func (k *KB) Layouts(ctx context.Context, revision, most int) (map[int][]byte, error) {
	rows, err := k.queries.LayoutLine(ctx, k.id, revision, int32(min(most, math.MaxInt32)))
	layouts := make(map[int][]byte, len(rows))
	for _, row := range rows {
		layouts[row.Revision] = row.Data
	}
	return layouts, err
}
