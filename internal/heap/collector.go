package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// heapHeadroom is the least that the heap may grow between collections.
const heapHeadroom = 64 << 20

// TuneCollector spares a short run the many collections that Go makes while its heap is small.
// A heap larger than the headroom is collected as usual, so large inputs need no more memory.
func TuneCollector() {
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
}

func paceCollector(live uint64) {
	const smallestHeap = 4 << 20 // the runtime scales this by the percentage too
	debug.SetGCPercent(int(max(100, 100*heapHeadroom/max(live, smallestHeap))))
	// The next collection finds this object dead, and so calls back.
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(sample[0].Value.Uint64())
	}, struct{}{})
}
