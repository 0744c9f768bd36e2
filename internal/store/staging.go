package store

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/jackc/pgx/v5/pgtype"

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
	// The server has the most to do, so the rest is prepared while it takes the statements.
	prepared := inBackground(func() *indexer {
		keys := hashAll(change, &content)
		if r.Kind == Result {
			return nil
		}
		return newIndexer(base, change, keys)
	})
	err = k.stageStatements(ctx, change.Added, true)
	if err == nil {
		err = k.stageStatements(ctx, change.Removed, false)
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

// hashAll counts a change into a digest, and returns the key of each statement.
func hashAll(change kb.Change, content *digest) map[kb.Term]pgtype.UUID {
	keys := make(map[kb.Term]pgtype.UUID, sizeOf(change))
	var text []byte
	for i, s := range slices.Concat(change.Added, change.Removed) {
		text = storedForm(text, s)
		hash := sha256.Sum256(text)
		content.include(hash, i < len(change.Added))
		keys[s] = idOf(hash)
	}
	return keys
}

func (k *KB) stageStatements(ctx context.Context, statements []kb.Term, added bool) error {
	sent := func() error { return nil }
	for box := range eachBox(BoxesOf(statements)) {
		for part := range slices.Chunk(inBox(box, statements), partSize) {
			texts := storedForms(part)
			if err := sent(); err != nil {
				return err
			}
			sent = inBackground(func() error { return k.queries.StageStatements(ctx, k.id, box.String(), added, texts) })
		}
	}
	return sent()
}

func storedForms(statements []kb.Term) [][]byte {
	texts, all := make([][]byte, len(statements)), make([]byte, 0, 256*len(statements))
	var text []byte
	for i, s := range statements {
		text = storedForm(text, s)
		all = append(all, text...)
		texts[i] = all[len(all)-len(text):]
	}
	return texts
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
