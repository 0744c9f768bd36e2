package store

import (
	"context"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/migrations"
)

// migrate costs two queries if the schema is current.
func (s *Store) migrate(ctx context.Context) error {
	if current, err := isCurrent(ctx, s.queries); current || err != nil {
		return err
	}
	// The lock belongs to a transaction, since behind a pooler there is no session to hold it.
	lock, err := s.pool.BeginTx(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted})
	if err != nil {
		return err
	}
	defer func() { _ = lock.Rollback(ctx) }() // a failure closes the connection, which unlocks too
	if err := s.queries.WithTx(lock).SchemaLock(ctx); err != nil {
		return err
	}
	err = s.applyMigrations(ctx)
	if codeOf(err) == codeForbidden {
		return errorOf(ErrForbidden, "the database needs to be set up for this kbctl, which only its owner may do, by running any command (%v)", explain(err))
	}
	if err != nil {
		return fmt.Errorf("setting up the database: %w", explain(err))
	}
	return nil
}

func isCurrent(ctx context.Context, queries *dbsqlc.Queries) (bool, error) {
	files, _ := fs.Glob(migrations.Files, "*.sql") // the pattern is sound
	version, err := queries.SchemaVersion(ctx)
	switch code := codeOf(err); {
	case code == codeNoSchema || code == codeNoRoutine || code == codeForbidden: // not there, or half made
		return false, nil
	case version > len(files):
		return false, fmt.Errorf("the database has schema version %d, and this kbctl knows only %d; upgrade kbctl", version, len(files))
	}
	if version < len(files) || err != nil {
		return false, err
	}
	return queries.SchemaIndexed(ctx)
}

// applyMigrations acts as the owner of the schema, so that one role owns everything, whoever migrates.
func (s *Store) applyMigrations(ctx context.Context) error {
	config := s.pool.Config()
	conn, err := pgx.ConnectConfig(ctx, config.ConnConfig) // the pool may have room only for the lock's
	if err != nil {
		return err
	}
	defer conn.Close(context.WithoutCancel(ctx))
	queries := dbsqlc.New(conn)
	if current, err := isCurrent(ctx, queries); current || err != nil {
		return err
	}
	if err := queries.SchemaCreate(ctx); err != nil {
		return err
	}
	owner, err := queries.SchemaOwner(ctx)
	if err != nil {
		return err
	}
	if !owner.IsUser {
		config.ConnConfig.RuntimeParams["role"] = owner.Name
	}
	if err := migrateRiver(ctx, config); codeOf(err) == codeProtocol && !owner.IsUser {
		return fmt.Errorf("through a pooler only %s, who owns the schema, can do that: %w", owner.Name, err)
	} else if err != nil {
		return err
	}
	database := stdlib.OpenDB(*config.ConnConfig)
	defer database.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, database, migrations.Files,
		goose.WithTableName("kb_private.migrations"), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	if _, err = provider.Up(ctx); err != nil {
		return err
	}
	return indexOldRevisions(ctx, conn)
}
