package heap

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// Go has no way to ask for its heap, so this maps a block without touching it, asks for that, and frees it to be reused.
func requestHugePages(block int64) {
	if unix.Madvise(make([]byte, block), unix.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
