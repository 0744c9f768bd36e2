// Package migrations holds the database schema, as goose migrations.
//
// A migration that has been released is never edited: a change to the schema is a new file.
package migrations

import "embed"

// Files are the migrations, numbered from 1 without gaps.
//
//go:embed *.sql
var Files embed.FS
