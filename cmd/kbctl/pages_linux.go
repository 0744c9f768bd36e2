package main

import (
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

// preferHugePages is for commands that load a knowledge base. Faulting a new heap in 4 KiB at a time can take
// longer than filling it, and many systems give huge pages only on request. Go has no way to ask, so this
// maps a block without touching it, asks for that, and frees it for the heap to grow into.
var preferHugePages = sync.OnceFunc(func() {
	const block = 256 << 20
	if unix.Madvise(make([]byte, block), unix.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
})
