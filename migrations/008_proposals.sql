-- Work that one user asks for and another does: jobs for workers, and requests for maintainers.
-- What is written in the asker's name must be what they asked for; see mandate.

-- +goose Up

-- A right on a whole table would let anyone who can connect LOCK it. Rights on columns do not.
-- +goose StatementBegin
DO $$
DECLARE
    name text;
    columns text;
BEGIN
    FOREACH name IN ARRAY ARRAY['river_job', 'river_queue'] LOOP
        SELECT string_agg(quote_ident(attname), ', ') INTO columns
        FROM pg_attribute WHERE attrelid = ('kb_river.' || name)::regclass AND attnum > 0 AND NOT attisdropped;
        EXECUTE format('REVOKE INSERT, UPDATE, DELETE ON kb_river.%I FROM PUBLIC', name);
        EXECUTE format('GRANT UPDATE (%s) ON kb_river.%I TO PUBLIC', columns, name);
        IF name = 'river_queue' THEN
            EXECUTE format('GRANT INSERT (%s) ON kb_river.%I TO PUBLIC', columns, name);
        END IF;
    END LOOP;
END $$;
-- +goose StatementEnd

ALTER TABLE kb_private.jobs
    ADD by_policy boolean NOT NULL DEFAULT false,
    -- Of a proposal, until it is over. The keys of its statements are null if it is older than these columns.
    ADD added     uuid[],
    ADD removed   uuid[],
    ADD layout    bytea;
UPDATE kb_private.jobs j SET by_policy = true
FROM kb_private.policies p
WHERE j.finished_at IS NULL AND j.request = jsonb_build_object('line', j.title)
  AND p.kb_id = j.kb_id AND p.policy = kb_private.policy_of(j.kb_id, j.branch) AND j.title = ANY (string_to_array(p.settings ->> 'queue', E'\n'));

-- A change that the gate refused, kept for a maintainer to decide.
CREATE TABLE kb_private.requests (
    kb_id     integer NOT NULL,
    request   bigint NOT NULL,
    state     text NOT NULL CHECK (state IN ('open', 'approved', 'rejected', 'withdrawn')),
    branch    text NOT NULL,
    base      bigint, -- what the change was made to
    merged    bigint,
    prefer    text,
    message   text NOT NULL,
    change    bytea NOT NULL, -- as a pack
    added     uuid[] NOT NULL,
    removed   uuid[] NOT NULL,
    layout    bytea,
    origins   jsonb,
    attempt   bigint NOT NULL, -- the refusal whose findings it shows
    author    text NOT NULL,
    opened_at timestamptz NOT NULL,
    reviewer  text,
    reason    text,
    closed_at timestamptz,
    closed_in xid8,
    revision  bigint, -- what it became
    PRIMARY KEY (kb_id, request),
    FOREIGN KEY (kb_id, attempt) REFERENCES kb_private.verdicts,
    FOREIGN KEY (kb_id, base) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, merged) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);
CREATE INDEX ON kb_private.requests (closed_in) WHERE closed_in IS NOT NULL;
CALL kb_private.secure('requests', false);

CREATE VIEW kb.requests WITH (security_invoker) AS
SELECT k.name AS kb, request, state, q.branch, base, merged, q.message, cardinality(added)::bigint AS added, cardinality(removed)::bigint AS removed,
       q.attempt, v.kinds, q.author, opened_at, reviewer, q.reason, closed_at, q.revision
FROM kb_private.requests q JOIN kb_private.verdicts v USING (kb_id, attempt) JOIN kb_private.kbs k ON k.id = q.kb_id;
GRANT SELECT ON kb.requests TO PUBLIC;

CREATE TYPE kb_private.mandate AS (
    kind    text, -- run, proposal or request
    number  bigint,
    author  text,
    branch  text,
    base    bigint,
    merged  bigint,
    prefer  text,
    title   text,
    line    text, -- of a run: the plugin and the task
    may_act boolean,
    added   uuid[],
    removed uuid[]
);

-- The job that this transaction has done, or the request that it has approved; all null if there is none.
-- The time is compared too, since a restored dump has the transaction numbers of another server.
-- +goose StatementBegin
CREATE FUNCTION kb_private.mandate_of(kb integer) RETURNS kb_private.mandate
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    m mandate;
    xact xid8 := pg_current_xact_id();
BEGIN
    SELECT kind, job, author, branch, revision, (request ->> 'merged')::bigint, request ->> 'prefer', title,
           request ->> 'line', request -> 'may_act' = 'true', added, removed
    INTO m FROM jobs WHERE kb_id = kb AND finished_in = xact AND finished_at >= now();
    IF NOT FOUND THEN
        SELECT 'request', request, author, branch, base, merged, prefer, message, NULL, false, added, removed
        INTO m FROM requests WHERE kb_id = kb AND closed_in = xact AND closed_at >= now();
    END IF;
    RETURN m;
END $$;
-- +goose StatementEnd

-- Checks that this transaction may begin to write in someone's name.
-- +goose StatementBegin
CREATE FUNCTION kb_private.check_author(kb integer, author text) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF (mandate_of(kb)).kind IS NOT NULL THEN
        RAISE 'a transaction can do only one job, or approve one request';
    ELSIF author IS NOT NULL AND (role_of(kb, author) IN ('writer', 'maintainer')) IS NOT TRUE THEN
        RAISE insufficient_privilege USING MESSAGE = format('its author, %s, is no longer a writer here', author);
    END IF;
END $$;
-- +goose StatementEnd

-- Whether a new revision changes a statement that the mandate gives no cause to change.
-- +goose StatementBegin
CREATE FUNCTION kb_private.exceeds(m kb_private.mandate, r kb_private.revisions) RETURNS boolean
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    kb_name text := (SELECT name FROM kbs WHERE id = r.kb_id);
    theirs bigint[] := ARRAY(SELECT kb.ancestors(kb_name, m.merged));
    brought bigint[] := ARRAY(SELECT unnest(theirs) EXCEPT SELECT kb.ancestors(kb_name, r.base) WHERE m.merged IS NOT NULL);
    executes boolean := EXISTS (SELECT FROM revisions WHERE kb_id = r.kb_id AND revision = ANY (theirs) AND kind = 'action');
BEGIN
    RETURN EXISTS (
        SELECT FROM (
            SELECT op, unnest(statements) AS id FROM changes WHERE kb_id = r.kb_id AND revision = r.revision
            EXCEPT SELECT 'add', unnest(m.added) WHERE m.merged IS NULL
            EXCEPT SELECT 'remove', unnest(m.removed) WHERE m.merged IS NULL
            EXCEPT SELECT op, unnest(statements) FROM changes WHERE kb_id = r.kb_id AND revision = ANY (brought)
        ) unasked JOIN statements s ON s.kb_id = r.kb_id AND s.id = unasked.id
        -- Executing actions again makes new facts, and settling a conflict puts one known statement in the place of another.
        WHERE NOT (executes AND box IN ('abox', 'fuzzy', 'agent', 'declaration'))
          AND NOT ((m.merged IS NOT NULL OR m.prefer IS NOT DISTINCT FROM 'incoming') AND since < r.revision
                   AND box IN ('prefix', 'header', 'label', 'default', 'action')));
END $$;
-- +goose StatementEnd

-- Checks a revision that has just been written in another's name against what they asked for, and links the two.
-- +goose StatementBegin
CREATE FUNCTION kb_private.check_mandate(m kb_private.mandate, r kb_private.revisions) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    asked boolean;
BEGIN
    IF m.kind = 'run' THEN
        asked := (SELECT run IS NULL FROM jobs WHERE kb_id = r.kb_id AND job = m.number) AND CASE r.kind
            WHEN 'result' THEN r.parents[1] = m.base
            WHEN 'action' THEN m.may_act AND r.branch = m.branch AND (r.parents[1] = m.base OR EXISTS (
                SELECT FROM revisions WHERE kb_id = r.kb_id AND revision = r.parents[1] AND committed_at >= now() AND committer = session_user))
        END;
    ELSE
        IF m.kind = 'request' THEN
            UPDATE requests SET revision = r.revision WHERE kb_id = r.kb_id AND request = m.number AND revision IS NULL;
        ELSE
            PERFORM FROM jobs WHERE kb_id = r.kb_id AND job = m.number AND attempt IS NULL;
        END IF;
        asked := FOUND AND r.kind IN ('edit', 'merge') AND r.branch = m.branch AND r.message = m.title AND r.git_commit IS NULL
            AND r.parents[2] IS NOT DISTINCT FROM m.merged AND (m.added IS NULL OR NOT exceeds(m, r));
    END IF;
    IF asked IS NOT TRUE THEN
        RAISE insufficient_privilege USING MESSAGE = format('this is not what %s asked for, so it cannot be written in their name', m.author);
    END IF;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.job_insert(j kb_private.jobs) RETURNS bigint
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    j.job := (SELECT coalesce(max(o.job), 0) + 1 FROM jobs o WHERE kb_id = j.kb_id);
    INSERT INTO jobs (kb_id, job, kind, branch, revision, title, request, change, added, removed, layout, by_policy, author, queued_at)
    VALUES (j.kb_id, j.job, j.kind, j.branch, j.revision, j.title, j.request, j.change, coalesce(j.added, '{}'), coalesce(j.removed, '{}'),
            j.layout, j.by_policy, j.author, clock_timestamp());
    -- Someone is waiting for a proposal, so it goes first.
    INSERT INTO kb_river.river_job (kind, queue, args, priority, max_attempts)
    VALUES ('kbctl', 'kb' || j.kb_id, jsonb_build_object('job', j.job), CASE j.kind WHEN 'proposal' THEN 1 ELSE 2 END, 25);
    RETURN j.job;
END $$;
-- +goose StatementEnd

DROP FUNCTION kb_private.job_queue(integer, jsonb, bytea);
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_queue(kb integer, job jsonb, change bytea, layout bytea DEFAULT NULL) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    j jobs := jsonb_populate_record(NULL::jobs, job);
BEGIN
    PERFORM take_turn(kb, 'writer', 'queue a job');
    j.kb_id := kb;
    j.change := change;
    j.layout := layout;
    j.by_policy := false;
    j.author := session_user;
    RETURN job_insert(j);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.job_finish(kb integer, number bigint, last_state text, failure text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    j record;
BEGIN
    PERFORM take_turn(kb, 'writer', 'end a job');
    SELECT author, by_policy, finished_at INTO j FROM jobs WHERE kb_id = kb AND job = number;
    IF last_state <> 'cancelled' OR j.author <> session_user OR j.by_policy THEN
        PERFORM demand(kb, 'maintainer', 'work on jobs, or cancel those of others or of a policy');
    END IF;
    IF j.author IS NULL OR j.finished_at IS NOT NULL THEN
        RAISE 'job % is over already', number USING ERRCODE = 'KB002';
    ELSIF last_state NOT IN ('done', 'failed', 'cancelled') THEN
        RAISE 'a job cannot end as %', last_state;
    ELSIF last_state = 'done' THEN
        PERFORM check_author(kb, CASE WHEN NOT j.by_policy THEN j.author END);
    END IF;
    UPDATE jobs SET state = last_state, error = nullif(failure, ''), finished_at = clock_timestamp(),
                    finished_in = CASE last_state WHEN 'done' THEN pg_current_xact_id() END,
                    worker = CASE last_state WHEN 'cancelled' THEN worker ELSE session_user END
    WHERE kb_id = kb AND job = number;
END $$;
-- +goose StatementEnd

-- A proposal's change is needed until the transaction that ends its job does.
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_discard() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    UPDATE jobs SET change = NULL, layout = NULL, added = '{}', removed = '{}', finished_in = NULL WHERE kb_id = NEW.kb_id AND job = NEW.job;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE CONSTRAINT TRIGGER discard AFTER UPDATE OF finished_at ON kb_private.jobs DEFERRABLE INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION kb_private.job_discard();

-- A worker holds each job on a lease, which it renews every second. That needs no session, so it works through a
-- pooler, and no lock that someone else could take. The rest is the upkeep that River leaves to a leader, who might
-- not see this queue.
DROP FUNCTION kb_private.worker_attend, kb_private.job_rescue;
-- +goose StatementBegin
CREATE FUNCTION kb_private.job_renew(kb integer, held bigint[], lease interval) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, 'maintainer', 'work on jobs');
    UPDATE kb_river.river_job SET attempted_at = now() WHERE id IN (
        SELECT id FROM kb_river.river_job WHERE queue = 'kb' || kb AND id = ANY (held) FOR UPDATE SKIP LOCKED);
    DELETE FROM kb_river.river_job WHERE id IN (
        SELECT id FROM kb_river.river_job WHERE queue = 'kb' || kb AND state = 'completed' FOR UPDATE SKIP LOCKED);
    WITH due AS (
        UPDATE kb_river.river_job SET state = 'available' WHERE id IN (
            SELECT id FROM kb_river.river_job
            WHERE queue = 'kb' || kb AND (state IN ('retryable', 'scheduled') AND scheduled_at <= now()
                OR state = 'running' AND greatest(attempted_at, pg_postmaster_start_time()) < now() - lease)
            FOR UPDATE SKIP LOCKED)
        RETURNING (args ->> 'job')::bigint AS job
    )
    UPDATE jobs SET state = 'queued' WHERE kb_id = kb AND job IN (
        SELECT job FROM jobs WHERE kb_id = kb AND job IN (SELECT job FROM due) AND finished_at IS NULL FOR NO KEY UPDATE SKIP LOCKED);
END $$;
-- +goose StatementEnd

-- Keeps the change of the refusal that this transaction has just recorded. A worker's is that of its job.
-- +goose StatementBegin
CREATE FUNCTION kb_private.request_open(kb integer, request jsonb, change bytea, layout bytea) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    q requests := jsonb_populate_record(NULL::requests, request);
    m mandate;
BEGIN
    PERFORM take_turn(kb, 'writer', 'request a review');
    m := mandate_of(kb);
    SELECT v.branch, v.head, v.message, v.author INTO q.branch, q.base, q.message, q.author FROM verdicts v
    WHERE kb_id = kb AND v.attempt = q.attempt AND verdict = 'refused' AND details -> 'final' IS DISTINCT FROM 'true'
      AND v.author = coalesce(m.author, session_user) AND attempted_at >= now()
      AND NOT EXISTS (SELECT FROM requests o WHERE o.kb_id = kb AND o.attempt = v.attempt);
    IF NOT FOUND THEN
        RAISE 'a request needs a refusal of its own, which a maintainer could override';
    END IF;
    IF is_protected(kb, q.branch) THEN
        PERFORM demand(kb, 'maintainer', format('judge a request for the protected branch %s (others propose, with commit --request)', q.branch));
    END IF;
    q.change := change;
    q.layout := layout;
    IF m.kind IS NOT NULL THEN
        SELECT j.change, j.layout, m.added, m.removed, m.base, m.merged, m.prefer INTO q.change, q.layout, q.added, q.removed, q.base, q.merged, q.prefer
        FROM jobs j WHERE kb_id = kb AND job = m.number AND m.kind = 'proposal' AND j.request -> 'request' = 'true';
        IF NOT FOUND THEN
            RAISE insufficient_privilege USING MESSAGE = format('%s asked for no review', m.author);
        END IF;
    END IF;
    q.request := (SELECT coalesce(max(o.request), 0) + 1 FROM requests o WHERE kb_id = kb);
    INSERT INTO requests (kb_id, request, state, branch, base, merged, prefer, message, change, added, removed, layout, origins, attempt, author, opened_at)
    VALUES (kb, q.request, 'open', q.branch, q.base, q.merged, q.prefer, q.message, q.change, coalesce(q.added, '{}'), coalesce(q.removed, '{}'),
            q.layout, q.origins, q.attempt, q.author, clock_timestamp());
    PERFORM audit(kb, 'open request', q.request::text, q.author);
    RETURN q.request;
END $$;
-- +goose StatementEnd

-- Lets an open request show the findings of a later refusal.
-- +goose StatementBegin
CREATE FUNCTION kb_private.request_update(kb integer, number bigint, refusal bigint) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'maintainer', 'review a request');
    UPDATE requests q SET attempt = refusal FROM verdicts v
    WHERE q.kb_id = kb AND request = number AND state = 'open'
      AND v.kb_id = kb AND v.attempt = refusal AND verdict = 'refused' AND v.branch = q.branch AND attempted_at >= now();
    IF NOT FOUND THEN
        RAISE 'request % is not open', number USING ERRCODE = 'KB002';
    END IF;
    PERFORM audit(kb, 'update request', number::text, refusal::text);
END $$;
-- +goose StatementEnd

-- Closes a request, once. An approval comes first in the transaction that lands it, and names the attempt that was reviewed.
-- +goose StatementBegin
CREATE FUNCTION kb_private.request_close(kb integer, number bigint, last_state text, why text, reviewed bigint) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    q record;
BEGIN
    PERFORM take_turn(kb, CASE last_state WHEN 'withdrawn' THEN 'writer' ELSE 'maintainer' END, 'approve or reject a request');
    SELECT state, author, attempt, opened_at INTO q FROM requests WHERE kb_id = kb AND request = number;
    IF q.state IS DISTINCT FROM 'open' THEN
        RAISE 'request % is %', number, coalesce(q.state || ' already', 'not there') USING ERRCODE = 'KB002';
    ELSIF last_state = 'open' OR last_state <> 'withdrawn' AND coalesce(why, '') = '' THEN
        RAISE 'a request is withdrawn, or approved or rejected with a reason';
    ELSIF last_state = 'withdrawn' AND q.author <> session_user THEN
        RAISE insufficient_privilege USING MESSAGE = format('only its author, %s, may withdraw request %s; a maintainer may reject it', q.author, number);
    ELSIF last_state = 'approved' AND q.attempt <> reviewed THEN
        RAISE 'request % has new findings', number USING ERRCODE = 'KB002';
    ELSIF last_state = 'approved' THEN
        -- A restored copy has no users yet, which does not mean that anyone's role was taken away.
        PERFORM check_author(kb, (SELECT min(subject) FROM events WHERE kb_id = kb AND subject = q.author
                                  AND action IN ('grant', 'revoke') AND happened_at > q.opened_at));
    END IF;
    UPDATE requests SET state = last_state, reason = nullif(why, ''), closed_at = clock_timestamp(),
                        reviewer = CASE WHEN last_state <> 'withdrawn' THEN session_user END,
                        closed_in = CASE last_state WHEN 'approved' THEN pg_current_xact_id() END
    WHERE kb_id = kb AND request = number;
    PERFORM audit(kb, 'close request', number::text, last_state);
END $$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION kb_private.mandate_of, kb_private.check_author, kb_private.exceeds, kb_private.check_mandate,
    kb_private.job_insert, kb_private.job_discard FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.job_queue, kb_private.job_renew,
    kb_private.request_open, kb_private.request_update, kb_private.request_close TO PUBLIC;
