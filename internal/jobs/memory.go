package jobs

import (
	"crypto/rand"
	"errors"
	"runtime/debug"
	"sync/atomic"

	"github.com/kbctl/kbctl/kb"
)

// ErrFull says that a worker has stopped between jobs, so that a new process can take its place. Interned terms are
// never freed, since anything may hold one, and that is the safe way to be rid of them.
var ErrFull = errors.New("the worker holds too many terms")

// A worker with no job in hand stops once it holds fewTerms. One that is never idle finishes its jobs and stops at manyTerms.
const (
	fewTerms  = 100_000
	manyTerms = 10_000_000
)

// A gauge tells when a worker should stop.
type gauge struct {
	running atomic.Int32
	full    chan struct{}
}

// during counts a job as running until the function that it returns is called.
func (g *gauge) during() (end func()) {
	g.running.Add(1)
	return func() {
		idle := g.running.Add(-1) == 0
		// Terms are numbered densely, so a new one tells how many there are.
		if held := kb.Leaf(kb.Text, rand.Text()); held > manyTerms || idle && held > fewTerms {
			select {
			case g.full <- struct{}{}:
			default:
			}
		}
		if idle {
			debug.FreeOSMemory()
		}
	}
}
