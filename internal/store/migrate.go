package store

import (
	"context"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/migrations"
)

// migrate costs one query if the schema is current.
func (s *Store) migrate(ctx context.Context) error {
	if current, err := isCurrent(ctx, s.queries); current || err != nil {
		return err
	}
	pooled, err := s.pool.Acquire(ctx)
	if err != nil {
		return err
	}
	conn := pooled.Hijack()
	defer conn.Close(context.WithoutCancel(ctx))
	queries := dbsqlc.New(conn)
	if err := queries.SchemaLock(ctx); err != nil {
		return err
	}
	if current, err := isCurrent(ctx, queries); current || err != nil {
		return err
	}
	err = s.applyMigrations(ctx, queries)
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
	return version == len(files), err
}

// applyMigrations acts as the owner of the schema, so that one role owns everything, whoever migrates.
func (s *Store) applyMigrations(ctx context.Context, queries *dbsqlc.Queries) error {
	if err := queries.SchemaCreate(ctx); err != nil {
		return err
	}
	owner, err := queries.SchemaOwner(ctx)
	if err != nil {
		return err
	}
	config := s.pool.Config()
	config.ConnConfig.RuntimeParams["role"] = owner
	if err := migrateRiver(ctx, config); err != nil {
		return err
	}
	database := stdlib.OpenDB(*config.ConnConfig)
	defer database.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, database, migrations.Files,
		goose.WithTableName("kb_private.migrations"), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}
