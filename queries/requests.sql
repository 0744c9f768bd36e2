-- name: RequestOpen :one
SELECT kb_private.request_open(@kb, @request, @change, @layout)::bigint;

-- name: RequestUpdate :exec
SELECT kb_private.request_update(@kb, @request, @attempt);

-- name: RequestClose :exec
SELECT kb_private.request_close(@kb, @request, @state, @reason, @reviewed);

-- name: RequestList :many
-- The one with the given number or, if that is zero, any.
SELECT to_jsonb(q)::jsonb FROM kb.requests q
WHERE kb = @kb AND (state = 'open' OR @closed::boolean) AND @request::bigint IN (0, request) ORDER BY request;

-- name: RequestOfAttempt :one
SELECT request FROM kb_private.requests WHERE kb_id = @kb AND attempt = @attempt;

-- name: RequestChange :one
SELECT change, layout, prefer, origins FROM kb_private.requests WHERE kb_id = @kb AND request = @request;
