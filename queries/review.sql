-- name: AttemptPage :many
SELECT (to_jsonb(v) - 'details')::jsonb FROM kb_private.verdicts v
WHERE kb_id = @kb AND attempt <= @newest AND verdict <> 'accepted' ORDER BY attempt DESC LIMIT @most::bigint;

-- name: AttemptsBetween :many
-- The objections to changes that were made to some revisions.
SELECT (to_jsonb(v) - 'details')::jsonb FROM kb_private.verdicts v
WHERE kb_id = @kb AND coalesce(head, 0) BETWEEN @oldest::bigint AND @newest::bigint AND verdict <> 'accepted'
ORDER BY attempt DESC LIMIT @most::bigint;

-- name: AttemptGet :one
SELECT (to_jsonb(v) || jsonb_build_object('witnesses', (
    SELECT jsonb_agg(to_jsonb(w) || jsonb_build_object('similar', w.others) ORDER BY w.witness)
    FROM kb_private.witnesses w WHERE w.kb_id = v.kb_id AND w.attempt = v.attempt)))::jsonb
FROM kb_private.verdicts v WHERE v.kb_id = @kb AND v.attempt = @attempt;

-- name: RunPage :many
-- On one revision, or on all if that is zero.
SELECT run, revision, result_revision, plugin, task, arguments, answer, author, started_at,
       extract(epoch FROM duration)::float8 AS seconds, details
FROM kb_private.runs
WHERE kb_id = @kb AND run <= @newest AND @revision::bigint IN (0, revision) ORDER BY run DESC LIMIT @most::bigint;

-- name: RunOutput :one
SELECT output FROM kb_private.runs WHERE kb_id = @kb AND run = @run;

-- name: RunClassification :one
SELECT coalesce(max(result_revision), 0)::bigint FROM kb_private.runs
WHERE kb_id = @kb AND revision = @revision AND plugin = 'owl' AND task = 'classify' AND answer = 'done';
