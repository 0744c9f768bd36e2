-- Work for workers. A row of jobs says what is wanted, by whom, and what came of it; River's row only
-- carries its number to a worker. River's own migrations have run, in the schema kb_river.
-- Error KB002 means that a job is over already.

-- +goose Up
CREATE TABLE kb_private.jobs (
    kb_id       integer NOT NULL REFERENCES kb_private.kbs,
    job         bigint NOT NULL,
    kind        text NOT NULL CHECK (kind IN ('run', 'proposal')),
    branch      text NOT NULL,
    revision    bigint, -- to ask, or that the change was made to
    title       text NOT NULL,
    request     jsonb NOT NULL,
    change      bytea, -- of a proposal, as a pack, until it is over
    author      text NOT NULL,
    queued_at   timestamptz NOT NULL,
    state       text NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    worker      text,
    finished_at timestamptz,
    finished_in xid8, -- the transaction that wrote its outcome
    run         bigint,
    attempt     bigint,
    error       text,
    PRIMARY KEY (kb_id, job),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);
CREATE INDEX ON kb_private.jobs (finished_in) WHERE finished_in IS NOT NULL;
CREATE INDEX ON kb_private.jobs (kb_id, job) WHERE finished_at IS NULL;
ALTER TABLE kb_private.jobs ENABLE ROW LEVEL SECURITY;
CREATE POLICY visible ON kb_private.jobs FOR SELECT USING (kb_id = ANY ((SELECT kb_private.visible())::integer[]));
GRANT SELECT ON kb_private.jobs TO PUBLIC;

CREATE VIEW kb.jobs WITH (security_invoker) AS
SELECT k.name AS kb, job, kind, branch, revision, title, author, queued_at, state, worker, finished_at, run, attempt, error
FROM kb_private.jobs JOIN kb_private.kbs k ON k.id = kb_id;
GRANT SELECT ON kb.jobs TO PUBLIC;

-- Each knowledge base has a queue, which only its maintainers see.
CREATE FUNCTION kb_private.queues() RETURNS text[]
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
    SELECT ARRAY(SELECT 'kb' || id FROM kbs WHERE role_in(id) = 'maintainer')
$$;

-- +goose StatementBegin
DO $$ BEGIN
    GRANT USAGE ON SCHEMA kb_river TO PUBLIC;
    GRANT SELECT, UPDATE, DELETE ON kb_river.river_job TO PUBLIC;
    GRANT SELECT, INSERT, UPDATE ON kb_river.river_queue TO PUBLIC;
    ALTER TABLE kb_river.river_job ENABLE ROW LEVEL SECURITY;
    ALTER TABLE kb_river.river_queue ENABLE ROW LEVEL SECURITY;
    CREATE POLICY maintained ON kb_river.river_job USING (queue = ANY ((SELECT kb_private.queues())::text[]));
    CREATE POLICY maintained ON kb_river.river_queue USING (name = ANY ((SELECT kb_private.queues())::text[]));
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.job_queue(kb integer, job jsonb, change bytea) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    j jobs := jsonb_populate_record(NULL::jobs, job);
BEGIN
    PERFORM take_turn(kb, 'writer', 'queue a job');
    j.job := (SELECT coalesce(max(o.job), 0) + 1 FROM jobs o WHERE kb_id = kb);
    INSERT INTO jobs (kb_id, job, kind, branch, revision, title, request, change, author, queued_at)
    VALUES (kb, j.job, j.kind, j.branch, j.revision, j.title, j.request, job_queue.change, author_of(kb), clock_timestamp());
    -- Someone is waiting for a proposal, so it goes first.
    INSERT INTO kb_river.river_job (kind, queue, args, priority, max_attempts)
    VALUES ('kbctl', 'kb' || kb, jsonb_build_object('job', j.job), CASE j.kind WHEN 'proposal' THEN 1 ELSE 2 END, 25);
    RETURN j.job;
END $$;
-- +goose StatementEnd

-- Reports whether the job is still wanted.
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_start(kb integer, number bigint) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, 'maintainer', 'work on jobs');
    UPDATE jobs SET state = 'running', worker = session_user WHERE kb_id = kb AND job = number AND finished_at IS NULL;
    RETURN FOUND;
END $$;
-- +goose StatementEnd

-- Ends a job, once. A worker calls it first in the transaction that writes the outcome.
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_finish(kb integer, number bigint, last_state text, failure text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'writer', 'end a job');
    IF last_state <> 'cancelled' OR EXISTS (SELECT FROM jobs WHERE kb_id = kb AND job = number AND author <> session_user) THEN
        PERFORM demand(kb, 'maintainer', 'work on jobs, or cancel those of others');
    END IF;
    UPDATE jobs SET state = last_state, error = nullif(failure, ''), change = NULL, finished_at = clock_timestamp(),
                    finished_in = CASE last_state WHEN 'done' THEN pg_current_xact_id() END
    WHERE kb_id = kb AND job = number AND finished_at IS NULL;
    IF NOT FOUND THEN
        RAISE 'job % is over already', number USING ERRCODE = 'KB002';
    END IF;
END $$;
-- +goose StatementEnd

-- What a worker writes for a job is the work of whoever queued it.
CREATE FUNCTION kb_private.author_of(kb integer) RETURNS text LANGUAGE sql SET search_path = kb_private, pg_temp AS $$
    SELECT coalesce((SELECT author FROM jobs WHERE kb_id = kb AND finished_in = pg_current_xact_id() LIMIT 1), session_user)
$$;

-- +goose StatementBegin
CREATE FUNCTION kb_private.link_job() RETURNS trigger LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF TG_TABLE_NAME = 'runs' THEN
        UPDATE jobs SET run = NEW.run WHERE kb_id = NEW.kb_id AND finished_in = pg_current_xact_id();
    ELSE
        UPDATE jobs SET attempt = NEW.attempt WHERE kb_id = NEW.kb_id AND finished_in = pg_current_xact_id();
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER link_job AFTER INSERT ON kb_private.runs FOR EACH ROW EXECUTE FUNCTION kb_private.link_job();
CREATE TRIGGER link_job AFTER INSERT ON kb_private.verdicts FOR EACH ROW EXECUTE FUNCTION kb_private.link_job();

-- Shows a worker to be alive for as long as this connection is, even if its machine vanishes without closing it.
CREATE FUNCTION kb_private.worker_attend(worker text) RETURNS void LANGUAGE sql AS $$
    SELECT set_config('tcp_keepalives_idle', '20', false), set_config('tcp_keepalives_interval', '5', false),
           set_config('tcp_keepalives_count', '4', false), pg_advisory_lock(hashtextextended(worker, 0))
$$;

-- The upkeep that River leaves to a leader, who might not see this queue. It also need not wait
-- for a job to seem stuck: a worker that does not hold its lock is gone.
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_rescue(kb integer, caller text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, 'maintainer', 'work on jobs');
    DELETE FROM kb_river.river_job WHERE state = 'completed' AND queue = 'kb' || kb;
    WITH rescued AS (
        UPDATE kb_river.river_job SET state = 'available'
        WHERE queue = 'kb' || kb AND state IN ('running', 'retryable', 'scheduled') AND CASE
            WHEN state <> 'running' THEN scheduled_at <= now()
            WHEN attempted_by[cardinality(attempted_by)] = caller THEN false
            ELSE pg_try_advisory_xact_lock(hashtextextended(attempted_by[cardinality(attempted_by)], 0)) END
        RETURNING (args ->> 'job')::bigint AS job
    )
    UPDATE jobs SET state = 'queued' WHERE kb_id = kb AND job IN (SELECT job FROM rescued) AND finished_at IS NULL;
END $$;
-- +goose StatementEnd

-- Applies a branch's policy as its head moves. Protection is the one setting that other branches do not take from main.
-- +goose StatementBegin
CREATE FUNCTION kb_private.policy_apply(kb integer, branch_name text, next bigint) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    p policies := (SELECT o FROM policies o WHERE kb_id = kb AND policy = policy_of(kb, branch_name));
BEGIN
    IF p.branch = branch_name AND p.settings ->> 'protected' = 'true' THEN
        PERFORM demand(kb, 'maintainer', format('move the protected branch %s (others propose, with commit or run --queue)', branch_name));
    END IF;
    PERFORM job_queue(kb, jsonb_build_object('kind', 'run', 'branch', branch_name, 'revision', next, 'title', line,
                                             'request', jsonb_build_object('line', line)), NULL)
    FROM string_to_table(p.settings ->> 'queue', E'\n') AS line;
END $$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION kb_private.author_of, kb_private.link_job, kb_private.policy_apply FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.queues, kb_private.job_queue, kb_private.job_start, kb_private.job_finish,
    kb_private.worker_attend, kb_private.job_rescue TO PUBLIC;
