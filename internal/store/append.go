package store

import (
	"context"
	"encoding/json"
	"strings"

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
// base lacks, and remove only what it has. The receiver must be within a transaction.
func (k *KB) append(ctx context.Context, insert inserter, r, base Revision, change kb.Change, layout []byte) (Revision, error) {
	stack, err := k.stack(ctx, base.Number)
	if err != nil {
		return r, err
	}
	kept := layersKept(stack, sizeOf(change))
	net, err := k.flatten(ctx, stack[kept:], kb.AllBoxes, change)
	if err != nil {
		return r, err
	}
	packed := inBackground(func() packSet { return encodePacks(net) })
	content, err := k.stage(ctx, r, base, change)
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
	packs := packed()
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
	for box := range eachBox(BoxesOf(change.Added) | BoxesOf(change.Removed)) {
		packs.boxes = append(packs.boxes, box.String())
		packs.data = append(packs.data, encodePack(kb.Change{Added: inBox(box, change.Added), Removed: inBox(box, change.Removed)}))
	}
	return packs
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
