package store

import (
	"context"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/kb"
)

// The content of a revision is a stack of layers: a checkpoint, and net differences on top of it. A layer is
// one revision's packs, a pack for each box. A new revision absorbs the layers beneath it until it is less than
// half of the next, as in a log-structured merge tree. So a stack is logarithmically high, and a statement
// is packed logarithmically often.
type layer = dbsqlc.RevisionLayersRow

// checkpointShare bounds the differences on top of a checkpoint, to one part in so many of its size.
const checkpointShare = 8

// layersKept says how many layers of a stack stay beneath a new change of the given size.
func layersKept(stack []layer, size int) int {
	kept := len(stack)
	for ; kept > 1 && stack[kept-1].PackSize <= 2*size; kept-- {
		size += stack[kept-1].PackSize
	}
	if kept == 0 {
		return 0
	}
	for _, l := range stack[1:kept] {
		size += l.PackSize
	}
	if size*checkpointShare >= stack[0].PackSize {
		return 0
	}
	return kept
}

// Load returns the statements that a revision has in the given boxes. The zero Revision has none.
func (k *KB) Load(ctx context.Context, revision Revision, boxes kb.Box) (*kb.Base, error) {
	if boxes == 0 {
		return kb.NewBase(), nil
	}
	content, err := k.loadOwn(ctx, revision.Number, boxes)
	if err != nil || revision.Kind != Result {
		return content, err
	}
	rest, err := k.loadOwn(ctx, revision.Parents[0], boxes)
	if err != nil {
		return nil, err
	}
	return rest.Apply(kb.Change{Added: content.Statements(kb.AllBoxes)}), nil
}

// Difference returns the change that turns one revision into another. It loads no layer that they share.
func (k *KB) Difference(ctx context.Context, from, to Revision) (kb.Change, error) {
	return k.DifferenceIn(ctx, from, to, kb.AllBoxes)
}

// DifferenceIn is [KB.Difference] within some boxes.
func (k *KB) DifferenceIn(ctx context.Context, from, to Revision, boxes kb.Box) (kb.Change, error) {
	var stacks [2][]layer
	for i, r := range []Revision{from, to} {
		numbers := []int{r.Number}
		if r.Kind == Result {
			numbers = []int{r.Parents[0], r.Number}
		}
		for _, number := range numbers {
			stack, err := k.stack(ctx, number)
			if err != nil {
				return kb.Change{}, err
			}
			stacks[i] = append(stacks[i], stack...)
		}
	}
	old, next := stacks[0], stacks[1]
	for len(old) > 0 && len(next) > 0 && old[0] == next[0] {
		old, next = old[1:], next[1:]
	}
	undone, err := k.flatten(ctx, old, boxes, kb.Change{})
	if err != nil {
		return kb.Change{}, err
	}
	done, err := k.flatten(ctx, next, boxes, kb.Change{})
	return compose(kb.Change{Added: undone.Removed, Removed: undone.Added}, done), err
}

// loadOwn leaves out what a result takes from its parent.
func (k *KB) loadOwn(ctx context.Context, revision int, boxes kb.Box) (*kb.Base, error) {
	stack, err := k.stack(ctx, revision)
	if err != nil {
		return nil, err
	}
	net, err := k.flatten(ctx, stack, boxes, kb.Change{})
	return kb.NewBase(net.Added...), err
}

func (k *KB) stack(ctx context.Context, revision int) ([]layer, error) {
	if revision == 0 {
		return nil, nil
	}
	stack, err := k.queries.RevisionLayers(ctx, k.id, revision)
	if err == nil && len(stack) == 0 {
		err = errorOf(ErrNotFound, "there is no revision %d", revision)
	}
	return stack, err
}

// flatten returns the net change, in the given boxes, of some layers and then top.
func (k *KB) flatten(ctx context.Context, stack []layer, boxes kb.Box, top kb.Change) (kb.Change, error) {
	packs, err := k.fetch(ctx, stack, boxes)
	if err != nil {
		return kb.Change{}, err
	}
	for _, l := range slices.Backward(stack) {
		var added, removed [][]kb.Term
		for box := range eachBox(boxes) {
			pack := packs[packKey{l.Revision, box}]
			added, removed = append(added, pack.Added), append(removed, pack.Removed)
		}
		below := kb.Change{Added: slices.Concat(added...), Removed: slices.Concat(removed...)}
		top = compose(below, top)
	}
	return top, nil
}

// compose returns the net effect of two changes, each of which adds only what is absent and removes only what is present.
func compose(first, second kb.Change) kb.Change {
	return kb.Change{
		Added:   surviving(first.Added, second.Removed, second.Added, first.Removed),
		Removed: surviving(first.Removed, second.Added, second.Removed, first.Added),
	}
}

// surviving returns a without notA, and then b without notB.
func surviving(a, notA, b, notB []kb.Term) []kb.Term {
	return appendWithout(appendWithout(slices.Grow([]kb.Term(nil), len(a)+len(b)), a, notA), b, notB)
}

func appendWithout(to, terms, unwanted []kb.Term) []kb.Term {
	if len(terms) == 0 || len(unwanted) == 0 {
		return append(to, terms...)
	}
	var set kb.Set
	for _, t := range unwanted {
		set.Add(t)
	}
	for _, t := range terms {
		if !set.Has(t) {
			to = append(to, t)
		}
	}
	return to
}

func sizeOf(change kb.Change) int { return len(change.Added) + len(change.Removed) }

func eachBox(boxes kb.Box) func(yield func(kb.Box) bool) {
	return func(yield func(kb.Box) bool) {
		for rest := boxes; rest != 0 && yield(1<<bits.TrailingZeros16(uint16(rest))); {
			rest &= rest - 1
		}
	}
}

type packKey struct {
	revision int
	box      kb.Box
}

// fetch returns the packs of some layers, reading those that are not in the cache.
func (k *KB) fetch(ctx context.Context, stack []layer, boxes kb.Box) (map[packKey]kb.Change, error) {
	packs, wanted := k.packs.lookUp(stack, boxes)
	for missing, revisions := range wanted {
		rows, err := k.queries.PackList(ctx, k.id, revisions, boxNames(missing))
		if err != nil {
			return nil, err
		}
		expectToDecode(rows)
		// One after another: cores that intern terms side by side lose more to each other's caches than they gain.
		for _, row := range rows {
			if packs[packKey{row.Revision, boxNamed(row.Box)}], err = decodePack(row.Data); err != nil {
				return nil, fmt.Errorf("revision %d, %s box: %w", row.Revision, row.Box, err)
			}
		}
	}
	k.packs.keep(packs)
	return packs, nil
}

// expectToDecode asks for huge pages if the packs are large.
func expectToDecode(packs []dbsqlc.PackListRow) {
	const large, growth = 4 << 20, 32
	var size int64
	for _, pack := range packs {
		size += int64(len(pack.Data))
	}
	if size > large {
		heap.PreferHugePages(size * growth)
	}
}

func boxNamed(name string) kb.Box {
	for box := range eachBox(kb.AllBoxes) {
		if box.String() == name {
			return box
		}
	}
	return 0
}

// A packCache holds decoded packs, which never change. It makes loading a neighbouring revision cheap.
type packCache struct {
	mu    sync.Mutex
	packs map[packKey]kb.Change
}

// cachedPacks is how many packs the cache holds before it starts afresh.
const cachedPacks = 4096

// lookUp returns an entry for each pack, empty if it is not cached, and the revisions that lack each set of boxes.
func (c *packCache) lookUp(stack []layer, boxes kb.Box) (packs map[packKey]kb.Change, wanted map[kb.Box][]int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	packs, wanted = map[packKey]kb.Change{}, map[kb.Box][]int{}
	for _, l := range stack {
		var missing kb.Box
		for box := range eachBox(boxes) {
			key := packKey{l.Revision, box}
			pack, cached := c.packs[key]
			if packs[key] = pack; !cached && l.PackSize > 0 {
				missing |= box
			}
		}
		if missing != 0 {
			wanted[missing] = append(wanted[missing], l.Revision)
		}
	}
	return packs, wanted
}

func (c *packCache) keep(packs map[packKey]kb.Change) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.packs == nil || len(c.packs) > cachedPacks {
		c.packs = map[packKey]kb.Change{}
	}
	maps.Copy(c.packs, packs)
}

func (c *packCache) clone() *packCache {
	c.mu.Lock()
	defer c.mu.Unlock()
	return &packCache{packs: maps.Clone(c.packs)}
}
