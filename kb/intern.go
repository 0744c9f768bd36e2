package kb

import (
	"hash/maphash"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A node is the stored form of a term. Its text or operands lie in large pointer-free slabs,
// which keeps millions of terms cheap for the collector.
type node struct {
	data  unsafe.Pointer
	size  uint32
	kind  Kind
	marks marks
}

func (n *node) text() string { return unsafe.String((*byte)(n.data), n.size) }
func (n *node) args() []Term { return unsafe.Slice((*Term)(n.data), n.size) }

const (
	mostTerms = 1 << 29 // every collection scans the list of pages, so it is no longer than need be
	pageBits  = 14
	shardBits = 3 // in each family
	slabSize  = 1 << 14
)

type page [1 << pageBits]node

var (
	// Pages never move, so reading a term takes no lock.
	pages    [mostTerms >> pageBits]atomic.Pointer[page]
	lastTerm atomic.Uint32
	shards   [families][1 << shardBits]shard
	seed     = maphash.MakeSeed()
	// The first page exists from the start so that the zero Term can be read.
	_ = pageOf(0)
)

func (t Term) node() *node { return &pages[t>>pageBits].Load()[t&(1<<pageBits-1)] }

func pageOf(t Term) *page {
	slot := &pages[t>>pageBits]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, new(page))
	}
	return slot.Load()
}

// A shard is one part of the hash table from structure to term. Finding a term takes no lock; adding one does.
type shard struct {
	table atomic.Pointer[table]
	_     [56]byte // keeps what every lookup reads off the cache line that every addition writes

	sync.Mutex
	used  int
	bytes []byte
	terms []Term
	_     [56]byte
}

const families = 4

// familyOf keeps apart the terms of boxes that are loaded side by side, so that cores seldom write to one shard.
func familyOf(kind Kind) int {
	switch {
	case kind.IsEntity():
		return 0
	case kind.IsLeaf() || kind == Literal:
		return 1
	case kind == AnnotationAssertion || kind == Annotation || kind == Annotated || kind == Declaration:
		return 2
	}
	return 3
}

// A table has a power of two of slots. Each is zero, or half of a hash above a term.
type table []atomic.Uint64

// intern returns the term of the given structure: text for a leaf, else operands.
func intern(kind Kind, text string, args []Term, m marks) Term {
	hash := hashOf(kind, text, args)
	s := &shards[familyOf(kind)][hash>>(64-shardBits)]
	if slots := s.table.Load(); slots != nil {
		if t, _ := slots.find(uint32(hash), kind, text, args); t != 0 {
			return t
		}
	}
	s.Lock()
	t, free := s.roomy().find(uint32(hash), kind, text, args)
	if t == 0 {
		t = s.store(kind, text, args, m)
		free.Store(hash<<32 | uint64(t))
	}
	s.Unlock()
	return t
}

func hashOf(kind Kind, text string, args []Term) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := (uint64(kind) + 1) * odd
	if text != "" {
		return h ^ maphash.String(seed, text)
	}
	for _, a := range args {
		h = (h ^ uint64(a)) * odd
		h ^= h >> 32
	}
	return h * odd
}

// find returns the term of the structure, or else the free slot where it belongs.
func (slots table) find(hash uint32, kind Kind, text string, args []Term) (Term, *atomic.Uint64) {
	mask := uint32(len(slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := slots[i].Load()
		if slot == 0 {
			return 0, &slots[i]
		}
		if uint32(slot>>32) != hash {
			continue
		}
		if n := Term(slot).node(); n.kind == kind {
			if kind.IsLeaf() && n.text() == text || !kind.IsLeaf() && slices.Equal(n.args(), args) {
				return Term(slot), nil
			}
		}
	}
}

func (s *shard) store(kind Kind, text string, args []Term, m marks) Term {
	t := Term(lastTerm.Add(1))
	if t >= mostTerms || len(text) > maxText {
		panic("kb: out of room for terms")
	}
	n := node{kind: kind, marks: m, size: uint32(len(text) + len(args))}
	if len(text) > 0 {
		n.data = keep(&s.bytes, unsafe.Slice(unsafe.StringData(text), len(text)))
	} else if len(args) > 0 {
		n.data = keep(&s.terms, args)
	}
	pageOf(t)[t&(1<<pageBits-1)] = n
	s.used++
	return t
}

const maxText = 1<<31 - 1

// keep copies items to the end of a slab, starting a new slab rather than moving a full one.
func keep[T any](slab *[]T, items []T) unsafe.Pointer {
	if cap(*slab)-len(*slab) < len(items) {
		*slab = make([]T, 0, max(slabSize, len(items)))
	}
	start := len(*slab)
	*slab = append(*slab, items...)
	return unsafe.Pointer(&(*slab)[start])
}

// roomy returns the shard's table, after replacing it if it is too full for one more term.
func (s *shard) roomy() table {
	var old table
	if current := s.table.Load(); current != nil {
		old = *current
	}
	if s.used*8 < len(old)*5 {
		return old
	}
	// No one else sees the new table yet, so it is filled without the cost of atomic stores.
	const small = 1 << 14 // up to here a step saved is worth more than the room wasted
	plain := make([]uint64, max(64, 2*len(old), min(4*len(old), small)))
	clear(plain) // a fresh page that is read before it is written faults twice
	mask := uint32(len(plain) - 1)
	for j := range old {
		if slot := old[j].Load(); slot != 0 {
			i := uint32(slot>>32) & mask
			for plain[i] != 0 {
				i = (i + 1) & mask
			}
			plain[i] = slot
		}
	}
	grown := table(unsafe.Slice((*atomic.Uint64)(unsafe.Pointer(&plain[0])), len(plain)))
	s.table.Store(&grown)
	return grown
}
