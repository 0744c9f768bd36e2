// Package heap prepares the process's memory for a large knowledge base.
package heap

import "sync"

var once sync.Once

// PreferHugePages lets the heap grow in huge pages. Faulting new memory in 4 KiB at a time can take longer than
// filling it, and many systems give huge pages only on request. It costs a few milliseconds, so small jobs go without.
func PreferHugePages() { once.Do(requestHugePages) }
