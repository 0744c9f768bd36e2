// Package store keeps every version of knowledge bases in PostgreSQL. Package db is its public part.
//
// It knows no reasoner: it writes the changes, verdicts and runs that it is given.
// A Store and its KBs are safe for concurrent use.
package store

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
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
	// SCRAM takes a password as SASLprep leaves it, which pgx does only in part. Other methods take it as it was typed.
	if prepared := saslPrep(config.ConnConfig.Password); prepared != config.ConnConfig.Password {
		first := config.Copy()
		first.ConnConfig.Password = prepared
		if s, err := openPool(ctx, first); codeOf(err) != codeBadPassword && codeOf(err) != codeProtocol {
			return s, err
		}
	}
	return openPool(ctx, config)
}

func openPool(ctx context.Context, config *pgxpool.Config) (*Store, error) {
	spaceOutConnections(config)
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
		if err := Pause(ctx, pause); err != nil {
			return err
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
	// mandate, if not nil, begins each transaction, and lets it write in another user's name.
	mandate func(context.Context, *dbsqlc.Queries) error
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
	return &KB{name, row.Lineage, Role(row.Role), row.ID, s, s.queries, new(packCache), nil}, nil
}

func (s *Store) noSuchKB(ctx context.Context, name string) error {
	hint := "a first commit creates it"
	if names, _ := s.queries.KBList(ctx); len(names) > 0 {
		hint = "you can see " + strings.Join(names, ", ")
	}
	return errorOf(ErrNotFound, "there is no knowledge base %q, or you have no role in it; %s", name, hint)
}

// KBOrBlank is [Store.KB] for work that may create the knowledge base, and gives a [Store.Blank] one if there is none.
func (s *Store) KBOrBlank(ctx context.Context, name string) (*KB, error) {
	k, err := s.KB(ctx, name)
	if errors.Is(err, ErrNotFound) {
		return s.Blank(name), nil
	}
	return k, err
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
