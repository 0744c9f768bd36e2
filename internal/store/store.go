// Package store keeps every version of knowledge bases in PostgreSQL. Package db is its public part.
//
// It knows no reasoner: it writes the changes, verdicts and runs that it is given.
// A Store and its KBs are safe for concurrent use.
package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

// A Store is a database, which holds any number of knowledge bases.
type Store struct {
	pool    *pgxpool.Pool
	queries *dbsqlc.Queries
}

// Open connects to the database at a URL, or a connection string in libpq's other form, and brings its schema up to date.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &Store{pool: pool, queries: dbsqlc.New(pool)}
	if err := s.awaitServer(ctx); err != nil {
		pool.Close()
		return nil, err
	}
	return s, nil
}

// awaitServer migrates, and waits for a server that is starting up or recovering from a crash.
func (s *Store) awaitServer(ctx context.Context) error {
	const patience, pause = time.Minute, 50 * time.Millisecond
	for start := time.Now(); ; {
		if err := s.migrate(ctx); codeOf(err) != codeNotReady || time.Since(start) > patience {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// Close ends the store's connections.
func (s *Store) Close() { s.pool.Close() }

// A KB is one knowledge base, as the connected user sees it.
type KB struct {
	Name string
	// Lineage is a random identifier that a restored copy shares with its original.
	Lineage string
	// Role is the user's when the KB was found.
	Role Role

	id      int32
	store   *Store
	queries *dbsqlc.Queries
	packs   *packCache
	job     int // see ForJob
}

// KB finds a knowledge base. One in which the user has no role is [ErrNotFound] too.
func (s *Store) KB(ctx context.Context, name string) (*KB, error) {
	row, err := s.queries.KBGet(ctx, name)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, s.noSuchKB(ctx, name)
	}
	if err != nil {
		return nil, err
	}
	return &KB{name, row.Lineage, Role(row.Role), row.ID, s, s.queries, new(packCache), 0}, nil
}

func (s *Store) noSuchKB(ctx context.Context, name string) error {
	hint := "a first commit creates it"
	if names, _ := s.queries.KBList(ctx); len(names) > 0 {
		hint = "you can see " + strings.Join(names, ", ")
	}
	return errorOf(ErrNotFound, "there is no knowledge base %q, or you have no role in it; %s", name, hint)
}

// Blank returns a knowledge base that does not exist. It reads as an empty one, and cannot be written.
func (s *Store) Blank(name string) *KB {
	return &KB{Name: name, Role: Maintainer, store: s, queries: s.queries, packs: new(packCache)}
}

// Create returns the knowledge base itself or, for a [Store.Blank] one, that which [Store.CreateKB] makes of it.
func (k *KB) Create(ctx context.Context) (*KB, error) {
	if k.id != 0 {
		return k, nil
	}
	return k.store.CreateKB(ctx, k.Name)
}

// CreateKB is [Store.KB], but first creates a knowledge base that is missing, with the user as its maintainer.
func (s *Store) CreateKB(ctx context.Context, name string) (*KB, error) {
	if err := s.queries.KBCreate(ctx, name); err != nil {
		return nil, explain(err)
	}
	return s.KB(ctx, name)
}

// transact runs work, which may have to wait for other writers, in a transaction.
func (s *Store) transact(ctx context.Context, work func(pgx.Tx) error) error {
	tx, err := s.pool.BeginTx(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted})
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
