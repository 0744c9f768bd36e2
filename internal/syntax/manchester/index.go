package manchester

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// An index maps terms to terms. It is a chained hash table in two arrays, which is several times quicker to build than a map.
type index struct {
	buckets []int32 // one more than the position of the first entry
	entries []entry
}

type entry struct {
	key, value kb.Term
	next       int32
}

// lazyIndex returns a function that indexes a pair for each of the items, once.
func lazyIndex[T any](items func() []T, pair func(T) (key, value kb.Term)) func() index {
	return sync.OnceValue(func() index {
		all := items()
		x := index{make([]int32, len(all)|1), make([]entry, len(all))}
		for i, item := range all {
			key, value := pair(item)
			bucket := x.bucket(key)
			x.entries[i], *bucket = entry{key, value, *bucket}, int32(i+1)
		}
		return x
	})
}

func (x index) bucket(key kb.Term) *int32 {
	const odd = 0x9e3779b1
	return &x.buckets[uint64(key*odd)*uint64(len(x.buckets))>>32]
}

// get returns the values of a key, in order and each once.
func (x index) get(key kb.Term) (values []kb.Term) {
	for at := *x.bucket(key); at != 0; at = x.entries[at-1].next {
		if e := x.entries[at-1]; e.key == key {
			values = append(values, e.value)
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}
