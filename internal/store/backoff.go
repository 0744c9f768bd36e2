package store

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// spaceOutConnections makes a pool wait before each try to connect, the longer the more of its tries have failed.
// A worker polls ten times a second, and would hammer a server that is down or full.
func spaceOutConnections(config *pgxpool.Config) {
	const step, longest = 20 * time.Millisecond, 2 * time.Second
	var tries atomic.Int32 // since the last that succeeded
	config.BeforeConnect = func(ctx context.Context, _ *pgx.ConnConfig) error {
		failed := tries.Add(1) - config.MaxConns
		if failed <= 0 {
			return nil
		}
		return Pause(ctx, min(time.Duration(failed)*step, longest))
	}
	config.AfterConnect = func(context.Context, *pgx.Conn) error {
		tries.Store(0)
		return nil
	}
}

// Pause waits for some time, or fails when ctx ends.
func Pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
