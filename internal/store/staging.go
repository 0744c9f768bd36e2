package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/kb"
)

// partSize is how many rows go to the server at a time.
const partSize = 10_000

// stage writes the change of the next revision, with its index, and returns the digest of base with that change.
func (k *KB) stage(ctx context.Context, r, base Revision, change kb.Change) (digest, error) {
	content, err := parseDigest(base.Content)
	if err != nil || change.IsEmpty() {
		return content, err
	}
	if err := k.queries.StageBegin(ctx, k.id, base.Number, r.lineBranch()); err != nil {
		return content, err
	}
	added, removed := keyAll(change.Added, true, &content), keyAll(change.Removed, false, &content)
	// The server has the most to do, so the rest is prepared while it takes the statements.
	prepared := inBackground(func() *indexer {
		if r.Kind == Result {
			return nil
		}
		return newIndexer(base, change, added, removed)
	})
	err = k.stageStatements(ctx, added, true)
	if err == nil {
		err = k.stageStatements(ctx, removed, false)
	}
	if x := prepared(); err == nil && x != nil {
		err = x.write(ctx, k)
	}
	return content, err
}

// lineBranch is the branch by which a revision joins a line. Results follow one another, whatever they were asked of.
func (r Revision) lineBranch() string {
	if r.Kind == Result {
		return ""
	}
	return r.Branch
}

// A keyed is a statement with its key and its stored form.
type keyed struct {
	key       [16]byte
	statement kb.Term
	box       kb.Box
	text      []byte
}

// keyAll counts statements into or out of a digest, and returns them in the order of their keys.
func keyAll(statements []kb.Term, added bool, content *digest) []keyed {
	all := make([]keyed, len(statements))
	hash := func(from, to int) (sum digest) {
		var text, slab []byte
		for i, s := range statements[from:to] {
			if text = storedForm(text, s); cap(slab)-len(slab) < len(text) {
				slab = make([]byte, 0, min(2*cap(slab), 1<<20)+len(text))
			}
			slab = append(slab, text...)
			hash := sha256.Sum256(text)
			sum.include(hash, true)
			all[from+i] = keyed{idOf(hash).Bytes, s, s.Box(), slab[len(slab)-len(text):]}
		}
		return sum
	}
	first := inBackground(func() digest { return hash(0, len(all)/2) })
	content.include(hash(len(all)/2, len(all)), added)
	content.include(first(), added)
	slices.SortFunc(all, func(a, b keyed) int {
		return cmp.Compare(binary.BigEndian.Uint64(a.key[:]), binary.BigEndian.Uint64(b.key[:]))
	})
	return all
}

func (k *KB) stageStatements(ctx context.Context, statements []keyed, added bool) error {
	boxes := map[kb.Box]string{}
	for part := range slices.Chunk(statements, partSize) {
		rows := dbsqlc.StageStatementsParams{
			Kb: k.id, Added: added, Ids: make([]pgtype.UUID, len(part)), Boxes: make([]string, len(part)), Texts: make([][]byte, len(part)),
		}
		for i, s := range part {
			if boxes[s.box] == "" {
				boxes[s.box] = s.box.String()
			}
			rows.Ids[i], rows.Boxes[i], rows.Texts[i] = pgtype.UUID{Bytes: s.key, Valid: true}, boxes[s.box], s.text
		}
		if err := k.queries.StageStatements(ctx, rows); err != nil {
			return err
		}
	}
	return nil
}

func inBox(box kb.Box, statements []kb.Term) (found []kb.Term) {
	for _, s := range statements {
		if s.Box() == box {
			found = append(found, s)
		}
	}
	return found
}

// inBackground starts work, and returns a function that waits for its value, once.
func inBackground[T any](work func() T) func() T {
	done := make(chan T, 1)
	go func() { done <- work() }()
	return func() T { return <-done }
}
