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
	pageBits  = 14
	shardBits = 4
	slabSize  = 1 << 14
)

type page [1 << pageBits]node

var (
	// Pages never move, so reading a term takes no lock.
	pages    [1 << (32 - pageBits)]atomic.Pointer[page]
	lastTerm atomic.Uint32
	shards   [1 << shardBits]shard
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

// A shard is one independently locked part of the hash table from structure to term.
type shard struct {
	sync.Mutex
	slots []slot
	used  int
	bytes []byte
	terms []Term
	_     [40]byte // keeps neighbouring locks on separate cache lines
}

type slot struct {
	hash uint32
	term Term
}

// intern returns the term of the given structure: text for a leaf, else operands.
func intern(kind Kind, text string, args []Term, m marks) Term {
	hash := hashOf(kind, text, args)
	s := &shards[hash>>(64-shardBits)]
	s.Lock()
	if s.used*8 >= len(s.slots)*5 {
		s.grow()
	}
	at := s.find(uint32(hash), kind, text, args)
	if at.term == 0 {
		*at = slot{uint32(hash), s.store(kind, text, args, m)}
	}
	t := at.term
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

// find returns the slot that holds the structure, or the empty one where it belongs.
func (s *shard) find(hash uint32, kind Kind, text string, args []Term) *slot {
	mask := uint32(len(s.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		at := &s.slots[i]
		if at.term == 0 {
			return at
		}
		if at.hash != hash {
			continue
		}
		if n := at.term.node(); n.kind == kind {
			if kind.IsLeaf() && n.text() == text || !kind.IsLeaf() && slices.Equal(n.args(), args) {
				return at
			}
		}
	}
}

func (s *shard) store(kind Kind, text string, args []Term, m marks) Term {
	t := Term(lastTerm.Add(1))
	if t == 0 || len(text) > maxText {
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

func (s *shard) grow() {
	old := s.slots
	s.slots = make([]slot, max(64, 2*len(old)))
	mask := uint32(len(s.slots) - 1)
	for _, entry := range old {
		if entry.term != 0 {
			i := entry.hash & mask
			for s.slots[i].term != 0 {
				i = (i + 1) & mask
			}
			s.slots[i] = entry
		}
	}
}
