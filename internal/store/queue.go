package store

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

const (
	riverSchema = "kb_river"
	// riverVersion is River's last migration that has been taken up. Raise it together with a migration of our own,
	// since only that makes a database out of date.
	riverVersion = 8
)

// migrateRiver makes or updates River's tables.
func migrateRiver(ctx context.Context, config *pgxpool.Config) error {
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return err
	}
	defer pool.Close()
	if err := dbsqlc.New(pool).QueueSchemaCreate(ctx); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: riverSchema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	applied, err := migrator.ExistingVersions(ctx)
	if err == nil && len(applied) < riverVersion {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: riverVersion})
	}
	return err
}

// River returns what a River client needs to find the jobs of this knowledge base.
func (k *KB) River() (driver *riverpgxv5.Driver, schema, queue string) {
	return riverpgxv5.New(k.store.pool), riverSchema, fmt.Sprint("kb", k.id)
}

// RenewLeases shows that some of River's jobs are still being done. It also hands back to the queue those that no
// worker has renewed within the lease, and those whose pause is over.
func (k *KB) RenewLeases(ctx context.Context, held []int, lease time.Duration) error {
	return explain(k.queries.JobRenew(ctx, k.id, held, lease.Seconds()))
}
