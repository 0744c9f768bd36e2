package jobs

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/kbctl/kbctl/internal/store"
)

// lease is how long a job stays with a worker that has fallen silent.
const lease = 10 * time.Second

// leases are the numbers that River has for the jobs in hand.
type leases struct {
	mu   sync.Mutex
	held []int
}

func (l *leases) hold(id int) (release func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.held = append(l.held, id)
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		i := slices.Index(l.held, id)
		l.held = slices.Delete(l.held, i, i+1)
	}
}

func (l *leases) list() []int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.held)
}

// renew keeps the leases until ctx ends. It outlasts a restart of the database.
func (w *Worker) renew(ctx context.Context) {
	for {
		bounded, cancel := context.WithTimeout(ctx, lease/2) // a connection may have died without a word
		if err := w.Repo.RenewLeases(bounded, w.leases.list(), lease); err != nil && ctx.Err() == nil {
			w.Logger.Warn("lost the database, and trying again", "error", err)
		}
		cancel()
		if store.Pause(ctx, time.Second) != nil {
			return
		}
	}
}
