package jobs

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// A quietHandler lets a message that keeps coming through at growing intervals, with a count of the times between.
type quietHandler struct {
	slog.Handler
	*repeats
}

type repeats struct {
	mu        sync.Mutex
	now       func() time.Time
	byMessage map[string]*repeat
}

type repeat struct {
	shown, seen time.Time
	interval    time.Duration
	held        int
}

const shortestInterval, longestInterval = 15 * time.Second, 15 * time.Minute

func newQuietHandler(inner slog.Handler, now func() time.Time) quietHandler {
	return quietHandler{inner, &repeats{now: now, byMessage: map[string]*repeat{}}}
}

func (h quietHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return quietHandler{h.Handler.WithAttrs(attrs), h.repeats}
}

func (h quietHandler) WithGroup(name string) slog.Handler {
	return quietHandler{h.Handler.WithGroup(name), h.repeats}
}

func (h quietHandler) Handle(ctx context.Context, record slog.Record) error {
	held, due := h.count(record.Message)
	if !due {
		return nil
	}
	if held > 0 {
		record = record.Clone()
		record.Add("repeated", held)
	}
	return h.Handler.Handle(ctx, record)
}

func (r *repeats) count(message string) (held int, due bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	now, last := r.now(), r.byMessage[message]
	switch {
	case last == nil:
		last = &repeat{interval: shortestInterval}
		r.byMessage[message] = last
	case now.Sub(last.shown) < last.interval:
		last.seen, last.held = now, last.held+1
		return 0, false
	case now.Sub(last.seen) >= last.interval: // it had stopped
		last.interval = shortestInterval
	default:
		last.interval = min(2*last.interval, longestInterval)
	}
	held, last.shown, last.seen, last.held = last.held, now, now, 0
	return held, true
}
