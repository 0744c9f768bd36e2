package store

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/kb"
)

// A draft is a revision that has no number yet.
type draft struct {
	Revision
	PackBase   int    `json:"pack_base,omitempty"`
	PackSize   int    `json:"pack_size"`
	LayoutHash string `json:"layout,omitempty"`
}

// An inserter is the query that stores a draft: RevisionAppend or, for a dump, RestoreRevision.
type inserter func(ctx context.Context, kb int32, revision []byte, packBoxes []string, packData [][]byte) (int, error)

// append writes a revision that is base with a change made. The change must add only what
// base lacks, and remove only what it has. The receiver must be within tx.
func (k *KB) append(ctx context.Context, tx pgx.Tx, insert inserter, r, base Revision, change kb.Change, layout []byte) (Revision, error) {
	stack, err := k.stack(ctx, base.Number)
	if err != nil {
		return r, err
	}
	kept := layersKept(stack, sizeOf(change))
	net, err := k.flatten(ctx, stack[kept:], kb.AllBoxes, change)
	if err != nil {
		return r, err
	}
	packed := make(chan packSet, 1)
	go func() { packed <- encodePacks(net) }()
	content, err := k.stage(ctx, tx, base, change)
	if err != nil {
		return r, err
	}

	d := draft{Revision: r, PackSize: sizeOf(net)}
	d.Base, d.Content, d.Size = base.Number, content.String(), base.Size+len(change.Added)-len(change.Removed)
	if kept > 0 {
		d.PackBase = stack[kept-1].Revision
	}
	if layout != nil {
		d.LayoutHash = layoutHash(layout)
	}
	packs := <-packed
	number, err := insert(ctx, k.id, toJSON(d), packs.boxes, packs.data)
	if err == nil && layout != nil {
		err = k.queries.LayoutInsert(ctx, k.id, number, layout)
	}
	if err != nil {
		return r, err
	}
	return k.Revision(ctx, number)
}

type packSet struct {
	boxes []string
	data  [][]byte
}

func encodePacks(change kb.Change) (packs packSet) {
	in := func(box kb.Box, statements []kb.Term) (found []kb.Term) {
		for _, s := range statements {
			if s.Box() == box {
				found = append(found, s)
			}
		}
		return found
	}
	for box := range eachBox(BoxesOf(change.Added) | BoxesOf(change.Removed)) {
		packs.boxes = append(packs.boxes, box.String())
		packs.data = append(packs.data, encodePack(kb.Change{Added: in(box, change.Added), Removed: in(box, change.Removed)}))
	}
	return packs
}

// stage copies a change to where the next revision takes it from, and returns the digest of base with that change.
func (k *KB) stage(ctx context.Context, tx pgx.Tx, base Revision, change kb.Change) (digest, error) {
	content, err := parseDigest(base.Content)
	if err != nil || change.IsEmpty() {
		return content, err
	}
	if err := k.queries.ChangeStage(ctx, k.id); err != nil {
		return content, err
	}
	var text []byte
	names, row := map[kb.Box]any{}, make([]any, 3)
	rows := pgx.CopyFromSlice(sizeOf(change), func(i int) ([]any, error) {
		added := i < len(change.Added)
		var statement kb.Term
		if added {
			statement = change.Added[i]
		} else {
			statement = change.Removed[i-len(change.Added)]
		}
		box := statement.Box()
		if names[box] == nil {
			names[box] = box.String()
		}
		text = storedForm(text, statement)
		content.include(sha256.Sum256(text), added)
		row[0], row[1], row[2] = added, names[box], text
		return row, nil
	})
	_, err = tx.CopyFrom(ctx, pgx.Identifier{"pg_temp", "incoming"}, []string{"added", "box", "owl"}, rows)
	return content, err
}

var dropNUL = strings.NewReplacer(`\\`, `\\`, `\u0000`, `\ufffd`)

// toJSON encodes one of this package's records for jsonb, which cannot hold NUL.
func toJSON(record any) []byte {
	data, err := json.Marshal(record)
	if err != nil {
		panic(err) // they hold only strings, numbers and JSON that was checked
	}
	return []byte(dropNUL.Replace(string(data)))
}
