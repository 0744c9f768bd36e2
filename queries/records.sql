-- name: VerdictRecord :one
SELECT kb_private.verdict_record(@kb, @verdict)::bigint;

-- name: VerdictGet :one
SELECT (to_jsonb(v) || jsonb_build_object('witnesses', (
    SELECT jsonb_agg(to_jsonb(w) || jsonb_build_object('similar', w.others) ORDER BY w.witness)
    FROM kb_private.witnesses w WHERE w.kb_id = v.kb_id AND w.attempt = v.attempt)))::jsonb
FROM kb_private.verdicts v WHERE v.kb_id = @kb AND v.revision = @revision::bigint;

-- name: RunRecord :one
SELECT kb_private.run_record(@kb, @run, @output)::bigint;

-- name: RunFind :one
-- The newest answer to a question, at the given revision if there is one.
SELECT run, revision, result_revision, output FROM kb_private.runs
WHERE kb_id = @kb AND question = @question::text ORDER BY revision = @revision DESC, run DESC LIMIT 1;

-- name: RunLastResult :one
SELECT result_revision FROM kb_private.runs WHERE kb_id = @kb AND series = @series::text ORDER BY run DESC LIMIT 1;
