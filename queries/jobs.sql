-- name: JobQueue :one
SELECT kb_private.job_queue(@kb, @job, @change, @layout)::bigint;

-- name: JobList :many
-- Those with the given numbers or, with none, those that are not over and the newest others.
SELECT (to_jsonb(j) || jsonb_build_object('answer', coalesce(
           (SELECT answer FROM kb_private.runs r WHERE r.kb_id = @kb AND r.run = j.run),
           (SELECT verdict FROM kb_private.verdicts v WHERE v.kb_id = @kb AND v.attempt = j.attempt))))::jsonb
FROM (SELECT job, kind, branch, revision, title, author, queued_at, state, run, attempt, error FROM kb_private.jobs
      WHERE kb_id = @kb AND CASE WHEN cardinality(@numbers::bigint[]) > 0 THEN job = ANY (@numbers::bigint[])
            ELSE finished_at IS NULL OR job > (SELECT max(job) FROM kb_private.jobs WHERE kb_id = @kb) - @newest::bigint END) j
ORDER BY j.job;

-- name: JobStart :one
SELECT kb_private.job_start(@kb, @job)::boolean;

-- name: JobRequest :one
SELECT request, change, layout FROM kb_private.jobs WHERE kb_id = @kb AND job = @job;

-- name: JobFinish :exec
SELECT kb_private.job_finish(@kb, @job, @state, @failure);

-- name: JobRenew :exec
SELECT kb_private.job_renew(@kb, @held::bigint[], make_interval(secs => @lease::float8));

-- name: QueueSchemaCreate :exec
CREATE SCHEMA IF NOT EXISTS kb_river;
