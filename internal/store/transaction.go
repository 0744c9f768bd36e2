package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

type lockDeadline struct{}

// lockGrace is how long a write may wait for a lock once the time is up: enough for other writers to take their turn.
const lockGrace = 2 * time.Second

// Overtime lets an outcome be read and written after the time for reasoning is up. That takes longer the more
// statements there are, but waiting for a lock gets only a moment more. An interruption still ends it at once.
func Overtime(ctx context.Context, statements int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	grace := 10*time.Second + time.Duration(statements)*100*time.Microsecond
	late, cancel := context.WithTimeout(context.WithValue(context.WithoutCancel(ctx), lockDeadline{}, deadline), max(time.Until(deadline), 0)+grace)
	stop := context.AfterFunc(ctx, func() {
		if !errors.Is(ctx.Err(), context.DeadlineExceeded) {
			cancel()
		}
	})
	return late, func() { stop(); cancel() }
}

// transact runs work, which may have to wait for other writers, in a transaction.
func (s *Store) transact(ctx context.Context, work func(pgx.Tx) error) error {
	begin := "BEGIN ISOLATION LEVEL READ COMMITTED"
	if deadline, ok := ctx.Value(lockDeadline{}).(time.Time); ok {
		wait := min(max(time.Until(deadline), 0)+lockGrace, math.MaxInt32*time.Millisecond)
		begin += fmt.Sprint("; SET LOCAL lock_timeout = ", wait.Milliseconds())
	}
	tx, err := s.pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: begin})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback(ctx) }() // a failure closes the connection, which rolls back too
	if err := work(tx); err != nil {
		return explain(err)
	}
	// Stopping now would leave the outcome unknown.
	err = tx.Commit(context.WithoutCancel(ctx))
	if failure, ok := errors.AsType[*pgconn.PgError](err); err != nil && (!ok || failure.SeverityUnlocalized != "ERROR") {
		return fmt.Errorf("the connection was lost at the last step, so all or nothing was written; see the log: %w", err)
	}
	return explain(err)
}

// within returns the knowledge base as a transaction sees it. What it loads is cached apart,
// since the numbers of revisions that are rolled back will be used again.
func (k *KB) within(tx pgx.Tx) *KB {
	inner := *k
	inner.queries, inner.packs = k.queries.WithTx(tx), k.packs.clone()
	return &inner
}

// write runs one statement that writes.
func (k *KB) write(ctx context.Context, work func(*dbsqlc.Queries) error) error {
	return k.transact(ctx, func(tx pgx.Tx) error { return work(k.queries.WithTx(tx)) })
}

func (k *KB) onMandate(mandate func(context.Context, *dbsqlc.Queries) error) *KB {
	acting := *k
	acting.mandate = mandate
	return &acting
}

func (k *KB) transact(ctx context.Context, work func(pgx.Tx) error) error {
	return k.store.transact(ctx, func(tx pgx.Tx) error {
		if k.mandate != nil {
			if err := k.mandate(ctx, k.queries.WithTx(tx)); err != nil {
				return err
			}
		}
		return work(tx)
	})
}
