-- name: TermsTaken :many
SELECT kb_private.taken(@kb, @keys::uuid[])::bigint;

-- name: TermsReserve :one
SELECT kb_private.reserve(@kb, @keys::uuid[], @keep)::boolean;
