-- name: SchemaVersion :one
SELECT kb_private.schema_version()::bigint;

-- name: SchemaIndexed :one
SELECT kb_private.is_indexed()::boolean;

-- name: SchemaLock :exec
-- The key is "kbctl" in ASCII. The lock lasts until the transaction ends.
SELECT pg_advisory_xact_lock(461212185708);

-- name: SchemaCreate :exec
-- Makes the place for goose's own table.
CREATE SCHEMA IF NOT EXISTS kb_private;

-- name: SchemaOwner :one
SELECT pg_get_userbyid(nspowner)::text AS name, (pg_get_userbyid(nspowner) = current_user)::boolean AS is_user
FROM pg_catalog.pg_namespace WHERE nspname = 'kb_private';
