// Package heap prepares the process's memory for a large knowledge base.
package heap

import (
	"math"
	"sync"
)

var once sync.Once

// PreferHugePages lets the heap grow in huge pages. Faulting new memory in 4 KiB at a time can take longer than
// filling it, and many systems give huge pages only on request. Jobs of a few dozen megabytes should go without: they lose
// by it, most of all on a virtual machine that has given its free memory back to the host.
// Only the first call counts; expected is about how many bytes the job will take.
func PreferHugePages(expected int64) {
	const least, most = 256 << 20, 4 << 30
	once.Do(func() { requestHugePages(min(max(expected, least), most, math.MaxInt/4)) })
}
